"""Trend files: their keys, their checks and the assessments that they describe."""
