"""Elasticities, the stable population, and the sources of uncertainty."""

HEADING = "Sensitivity"
