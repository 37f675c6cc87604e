"""The assumptions and citations that a report lists for each analysis."""

from __future__ import annotations

from collections.abc import Sequence

from hammer_cli.age.solvers import METHODS
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.results import Result

CORTES = (
    "Cortés (2022). Estimates of vital rates and population dynamics parameters of interest for "
    "hammerhead sharks in the western North Atlantic Ocean. SEDAR77-AW04."
)
CITATIONS = {
    "stochastic": [CORTES],
    "trend": [
        "Winker, Pacoureau and Sherley (2020). JARA: 'Just Another Red-List Assessment'. bioRxiv, "
        "doi:10.1101/672899.",
        "Rigby et al., supplement to the 2018 Red List assessment of the great hammerhead: the "
        "global weighting and the status rule.",
    ],
    "stage": [
        "Gómez García, Hearn, Espinoza and White. Virtual Population Analysis of the critically "
        "endangered Scalloped Hammerhead (Sphyrna lewini) in the Eastern Tropical Pacific."
    ],
    "batch": [
        "Pardo et al. (2016), and its supplement.",
        "García et al. (2008): the earlier rmax.",
    ],
}
ASSUMPTIONS = {
    "stochastic": [
        "The model is of females, in yearly steps, with no density dependence and no plus group. "
        "Its growth rate is rmax only if the vital rates are those of a depleted, unfished stock.",
        "Each draw takes growth, maturity, litter size, a lifespan and one estimator of M. "
        "Limits are the 2.5th and 97.5th percentiles of the draws.",
        "The deterministic column uses the deterministic M and the longest lifespan, so it need "
        "not lie near the median of the draws.",
        "Unless a file sets steepness: {alpha: r0}, steepness takes R0 S0 as the lifetime "
        "reproductive rate, as Cortés (2022) does. That counts first-year survival twice.",
    ],
    "priors": [
        "Priors are fitted one at a time. JABBA and SPiCT treat r and the shape as independent, "
        "although the shape is computed from rmax."
    ],
    "fishing": [
        "F acts fully from the age at first capture. Fishing and sensitivity always use the "
        "correct life table."
    ],
    "trend": [
        "Log abundance is a random walk with drift. Relative indices share one trend; census "
        "series each have their own, and are summed.",
        "Years beyond the data are projected at the fitted mean rate, and growth levels off at a "
        "ceiling. Projected years hold no information of their own.",
        "The change compares the medians of two three-year windows, whose centres are one year "
        "less than three generations apart, as in JARA. Intervals are equal-tailed.",
        "The likely status is the most probable category of decline alone. It is evidence for an "
        "assessment, not an assessment.",
    ],
    "stage": [
        "Rates are constant over time, with no density dependence, and their priors are "
        "independent. lambda is the long-run yearly growth factor.",
        "Unless the run is as published: births depend on females alone, or on both sexes if the "
        "file sets two_sex; draws are weighted by how near ln(lambda) is to the observed trend; "
        "and each scenario multiplies F within the same draws.",
    ],
    "batch": [
        "Half of the pups are female; all females mature at one age; M is the same at all ages; "
        "adults have no last age.",
    ],
}


def assumptions(results: Sequence[Result]) -> list[str]:
    return list(dict.fromkeys(text for r in results for text in ASSUMPTIONS.get(r.command, ())))


def citations(results: Sequence[Result]) -> list[str]:
    """The papers implemented, then the source of each method and estimator that was used."""
    papers = [text for result in results for text in CITATIONS.get(result.command, ())]
    used: dict[str, dict[str, None]] = {}
    for table in (table for result in results for table in result.tables.values()):
        for column, registry in (("method", METHODS), ("estimator", ESTIMATORS)):
            for name in dict.fromkeys(table.get(column, ())):
                if name in registry:
                    used.setdefault(registry[name].citation, {})[name] = None
    uses = [f"{citation}: {', '.join(names)}." for citation, names in sorted(used.items())]
    return list(dict.fromkeys(papers + uses))
