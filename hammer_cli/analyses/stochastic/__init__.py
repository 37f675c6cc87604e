"""This package covers the Leslie matrix Monte Carlo: Table 8 of Cortés (2022)."""

HEADING = "Productivity, with uncertainty"
