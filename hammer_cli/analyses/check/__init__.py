"""The values that hammer will use for a file, as `hammer check` shows them."""
