"""The Leslie matrix Monte Carlo: Table 8 of Cortés (2022)."""

HEADING = "Productivity, with uncertainty"
ASSUMPTIONS = (
    "The model is of females, in yearly steps, with no density dependence. "
    "Its growth rate is the maximum, rmax, only if the vital rates are those of a depleted, "
    "unfished stock.",
    "Each draw takes growth, maturity, litter size, a lifespan and one estimator of natural "
    "mortality, M. Limits are the 2.5th and 97.5th percentiles of the draws.",
    "The deterministic column uses the deterministic M and the longest lifespan, so it need not "
    "lie near the median of the draws.",
    "Steepness takes R0 as the lifetime reproductive rate, unless a note under the table says "
    "otherwise.",
)
CITATIONS = ("Cortés 2022",)
