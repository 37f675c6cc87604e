"""A table of measured animals."""
