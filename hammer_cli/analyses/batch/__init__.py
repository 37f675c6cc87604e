"""rmax for each species of a table."""

HEADING = "Species"
ASSUMPTIONS = (
    "Half of the pups are female; all females mature at one age; M is the same at all ages; "
    "adults have no last age.",
)
CITATIONS = ("Pardo et al. 2016", "García et al. 2008")
