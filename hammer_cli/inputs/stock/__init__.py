"""This package covers what a stock file means."""
