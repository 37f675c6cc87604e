"""Shark demography with uncertainty."""
