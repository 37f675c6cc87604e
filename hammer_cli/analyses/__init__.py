"""The analyses, each with one folder here and one line in registry.py."""
