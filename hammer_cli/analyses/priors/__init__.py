"""This package covers distributions fitted to the Monte Carlo, and text to paste into an assessment
model.
"""

HEADING = "Priors"
ASSUMPTIONS = (
    "Priors are fitted one at a time. JABBA and SPiCT treat r and the shape of the production "
    "curve as independent, although the shape is computed from rmax.",
)
CITATIONS = ("Cortés 2022",)
