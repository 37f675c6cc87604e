"""Fishing reference points from the life table."""

HEADING = "Fishing"
