"""rmax by seven methods, as in Table 7 of Cortés (2022)."""

HEADING = "rmax by seven methods"
