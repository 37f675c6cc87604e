"""This package compares variants of a stock, such as other assumptions or other fishing rules."""

HEADING = "Comparison of variants"
ASSUMPTIONS = (
    "All variants use the same random numbers, so a difference between variants does not come "
    "from chance in the simulation.",
    "The quantities that involve fishing describe only the draws in which the stock can grow, "
    "and assume a stock at equilibrium.",
)
CITATIONS = ("Cortés 2022",)
