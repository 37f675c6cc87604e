"""This package covers what a stage file means."""
