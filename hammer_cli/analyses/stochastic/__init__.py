"""The Leslie matrix Monte Carlo: Table 8 of Cortés (2022)."""

HEADING = "Productivity, with uncertainty"
ASSUMPTIONS = (
    "The model is of females, in yearly steps, with no density dependence and no plus group. "
    "Its growth rate is the maximum, rmax, only if the vital rates are those of a depleted, "
    "unfished stock.",
    "Each draw takes growth, maturity, litter size, a lifespan and one estimator of natural "
    "mortality, M. Limits are the 2.5th and 97.5th percentiles of the draws.",
    "The deterministic column uses the deterministic M and the longest lifespan, so it need not "
    "lie near the median of the draws.",
    "Unless a file sets steepness: {alpha: r0}, steepness takes R0 S0 as the lifetime "
    "reproductive rate, as Cortés (2022) does. That counts first-year survival twice.",
)
CITATIONS = ("Cortés 2022",)
