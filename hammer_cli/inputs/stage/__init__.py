"""Stage files: their keys, their checks and the life cycles that they describe."""
