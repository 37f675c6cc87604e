"""The words for the choices that an input file can make."""

from __future__ import annotations

from hammer_cli.age.growth import CURVE_NAMES
from hammer_cli.age.stock import OWN
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stock.measures import KINDS

SOURCES_OF_M = {name: each.label for name, each in ESTIMATORS.items()} | {OWN: "the stated M"}
# The choices of a key are found by the last part of its name.
CHOICES = {
    "length": KINDS,
    "model": {
        **CURVE_NAMES,
        "linear": "linear",
        "power": "power, a xᵇ",
        "exponential": "exponential, a exp(b x)",
        "relative": "indices of one stock",
        "census": "counts that are added",
        "average": "average of separate stocks",
    },
    "theoretical": {"observed": "the observed lifespan"},
    "method": {"cortes": "Cortés (2022)", "elasmobranch": "for elasmobranchs"},
    "deterministic": SOURCES_OF_M,
    "stochastic": SOURCES_OF_M,
    "estimators": SOURCES_OF_M,
    "longevity": {
        "drawn": "that of each life table",
        "observed": "observed",
        "theoretical": "theoretical",
        "linf95": "age at 95% of L∞",
    },
    "combine": {"draw": "one at random", "mean": "their mean", "lowest": "the lowest M"},
    "alpha": {"r0": "included once", "r0-s0": "included twice"},
    "r_mapping": {
        "rmax": "the maximum growth rate",
        "low-biomass": "growth at low biomass",
        "equilibrium": "the equilibrium yield",
    },
    "criterion": {name: name for name in ("A1", "A2", "A3", "A4")},
    "window": {"full": "three whole generations", "jara": "as in JARA"},
    "weights_at": {"start": "the start of the period", "present": "the present"},
    "status_rule": {"2018": "Vulnerable", "jara": "Near Threatened, as in JARA"},
    "definition": {
        "cohort": "mean age of the mothers of a cohort",
        "stable": "mean age of mothers at the stable age distribution",
        "r0": "time to grow by the net reproductive rate",
    },
    "variance_groups": {
        "equal": "one for all series",
        "series": "one for each series",
        "fixed": "none is estimated",
    },
    "variance_correction": {
        "auto": "unless it distorts the change",
        "always": "always",
        "never": "never",
    },
    "zeros": {"auto": "chosen from the data", "jara": "as in JARA", "missing": "left out"},
    "rate_from": {"all": "all years", "last-generation": "the last generation"},
    "sex": {"female": "female", "male": "male", "both": "both"},
    "scale": {"log": "logarithm of the index", "linear": "index divided by its first value"},
}


def in_words(key: str, choice: str) -> str:
    """Return the words for a choice. Any other text is the user's own, and stays as it is."""
    return CHOICES.get(key.rpartition(".")[2], {}).get(choice, choice)
