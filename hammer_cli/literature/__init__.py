"""The published values that `hammer reproduce` checks, and the code that recomputes them."""
