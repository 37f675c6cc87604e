"""Maximum sustainable yield, from the life table at equilibrium."""

HEADING = "Maximum sustainable yield"
ASSUMPTIONS = (
    "Density acts on newborns alone, by a Beverton-Holt curve whose slope at the origin is R0, so "
    "that a rare stock grows at rmax. Only females are counted.",
    "Yield and rebuilding always use the correct life table, also in a run that is as published.",
)
CITATIONS = ("Winker et al. 2020b",)
