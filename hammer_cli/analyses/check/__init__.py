"""`hammer check` shows the values that hammer will use for a file."""
