"""A life history fitted to measured animals, and written as a stock file."""

HEADING = "Fits to the specimens"
ASSUMPTIONS = (
    "The limits of the fits hold sampling error alone. They omit ageing error, the selectivity of "
    "the gear, the chance that the curve is the wrong one, and repeated (back-calculated) lengths "
    "of one animal, which make them too narrow.",
    "Growth and maturity are fitted apart, and are drawn independently.",
)
CITATIONS = ("Firth 1993",)
