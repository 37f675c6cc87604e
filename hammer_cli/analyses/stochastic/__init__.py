"""This package covers the Leslie matrix Monte Carlo: Table 8 of Cortés (2022)."""

HEADING = "Productivity, with uncertainty"
ASSUMPTIONS = (
    "The model follows females in yearly steps, with no density dependence. The growth rate is "
    "the maximum rate (rmax) only if the vital rates are those of a depleted, unfished stock.",
    "Each simulation (draw) has its own growth, maturity, litter size, lifespan and estimator of "
    "natural mortality (M). A 95% interval runs from the 2.5th to the 97.5th percentile of the "
    "draws.",
    "The deterministic column uses the deterministic M and the longest lifespan, so it can "
    "differ from the median of the draws.",
    "Steepness uses R0 as the lifetime reproductive rate, unless a note under the table says "
    "otherwise.",
)
CITATIONS = ("Cortés 2022",)
