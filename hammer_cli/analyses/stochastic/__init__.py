"""The Monte Carlo simulation of the Leslie matrix, as in Table 8 of Cortés (2022)."""

HEADING = "Productivity, with uncertainty"
