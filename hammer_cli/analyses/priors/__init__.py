"""Distributions fitted to the Monte Carlo, and text to paste into an assessment model."""

HEADING = "Priors"
ASSUMPTIONS = (
    "Priors are fitted one at a time. JABBA and SPiCT treat r and the shape of the production "
    "curve as independent, although both are computed from the same draws.",
)
CITATIONS = ("Cortés 2022",)
