"""This package covers rmax by seven methods: Table 7 of Cortés (2022)."""

HEADING = "rmax by seven methods"
