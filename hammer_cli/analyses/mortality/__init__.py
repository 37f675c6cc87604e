"""Natural mortality at age, as in Table 6 of Cortés (2022)."""

HEADING = "Natural mortality"
