"""This package covers fishing reference points from the life table."""

HEADING = "Fishing"
