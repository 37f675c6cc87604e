"""This package covers maximum sustainable yield, from the life table at equilibrium."""

HEADING = "Maximum sustainable yield"
ASSUMPTIONS = (
    "Density affects only the survival of newborns, and only females are counted. Unless the "
    "inputs give a stock-recruit curve, the curve is Beverton-Holt with the slope R0 at the "
    "origin, so a very depleted stock grows at rmax.",
    "Yield and rebuilding always use the correct life table, even when the other results repeat "
    "the paper's calculations.",
)
CITATIONS = ("Winker et al. 2020b",)
