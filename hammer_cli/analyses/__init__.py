"""Each analysis has one folder here, and one line in registry.py."""
