"""This package covers the list of bundled files."""
