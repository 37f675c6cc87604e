"""This package covers results as text, files, figures and pages."""
