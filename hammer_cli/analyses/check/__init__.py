"""What a file resolves to."""
