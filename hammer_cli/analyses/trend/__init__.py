"""This package covers Red List trends."""

HEADING = "Red List trend"
ASSUMPTIONS = (
    "Log abundance is a random walk with drift. Relative indices share one trend; census series "
    "each have their own, and are summed.",
    "Years beyond the data are projected at the fitted mean rate, and growth levels off at a "
    "ceiling. Projected years hold no information of their own.",
    "Years before the data are back-cast at the mean rate of the observed years. Intervals are "
    "equal-tailed.",
    "The likely status is the most probable category of decline alone. It is evidence for an "
    "assessment, not an assessment.",
)
CITATIONS = ("Winker et al. 2020", "Rigby et al. 2018", "IUCN 2024")
