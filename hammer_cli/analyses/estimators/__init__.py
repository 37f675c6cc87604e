"""The list of estimators of natural mortality."""
