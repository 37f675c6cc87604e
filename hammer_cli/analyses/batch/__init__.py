"""This package covers rmax for each species of a table."""

HEADING = "Maximum growth rates"
ASSUMPTIONS = (
    "Half of the pups are female, and all females mature at the same age. Natural mortality is "
    "the same at all ages, and adults have no maximum age.",
)
CITATIONS = ("Pardo et al. 2016", "García et al. 2008")
