"""This package covers a life history fitted to measured animals, and written as a stock file."""

HEADING = "Fits to measured animals"
ASSUMPTIONS = (
    "The intervals of the fits include only sampling error. They leave out ageing error, the "
    "selectivity of the gear and the choice of the curve.",
    "Growth and maturity are fitted separately, and are drawn independently.",
)
CITATIONS = ("Firth 1993",)
