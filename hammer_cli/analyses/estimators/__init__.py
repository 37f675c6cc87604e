"""This package covers the list of estimators of natural mortality."""
