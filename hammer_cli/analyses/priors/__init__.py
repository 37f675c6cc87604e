"""Distributions fitted to the Monte Carlo, and text to paste into an assessment model."""

HEADING = "Priors"
