"""Tables of measured animals."""
