"""One folder an analysis, listed in registry.py, and what they share."""
