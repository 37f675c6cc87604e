"""The list of bundled files."""
