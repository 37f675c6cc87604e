"""A life history fitted to measured animals, and written as a stock file."""

HEADING = "Fits to measured animals"
