"""This package covers natural mortality at age: Table 6 of Cortés (2022)."""

HEADING = "Natural mortality"
