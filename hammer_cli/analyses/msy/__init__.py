"""This package covers maximum sustainable yield, from the life table at equilibrium."""

HEADING = "Maximum sustainable yield"
ASSUMPTIONS = (
    "Density affects only the survival of newborns, through a Beverton-Holt curve. The slope of "
    "the curve at the origin is R0, so a very depleted stock grows at rmax. Only females are "
    "counted.",
    "Yield and rebuilding always use the correct life table, even when the other results repeat "
    "the paper's calculations.",
)
CITATIONS = ("Winker et al. 2020b",)
