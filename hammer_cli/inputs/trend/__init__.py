"""This package covers what a trend file means."""
