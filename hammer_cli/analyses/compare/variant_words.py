"""The variants of a stock in words, for the methods of a comparison or of pooled priors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.methods_mortality import source
from hammer_cli.analyses.methods_wording import Statement
from hammer_cli.analyses.sentences import listed
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.notices import counted

# The longest match applies, so a key that is not listed has the words of its section.
INPUTS = {
    "growth": "the growth curve",
    "growth.k": "the growth coefficient",
    "growth.linf": "the asymptotic length",
    "weight": "the length-weight relation",
    "maturity": "the maturity ogive",
    "maturity.a50": "the median age at maturity",
    "maturity.l50": "the median length at maturity",
    "maternity": "the maternity ogive",
    "fecundity": "the fecundity",
    "fecundity.litter": "the litter size",
    "fecundity.cycle_years": "the years between litters",
    "fecundity.gestation_months": "the months of gestation",
    "fecundity.eggs_per_year": "the eggs laid in a year",
    "fecundity.hatching": "the proportion of eggs that hatch",
    "lifespan": "the lifespan",
    "lifespan.observed": "the observed lifespan",
    "lifespan.theoretical": "the longest lifespan",
    "mortality": "the treatment of natural mortality",
    "mortality.deterministic": "the deterministic M",
    "mortality.stochastic": "the source of M in the draws",
    "mortality.error": "the error of M",
    "mortality.viable": "the treatment of draws that could not grow",
    "fishery": "the fishery",
    "fishery.selectivity": "the selectivity",
    "fishery.retention": "the retention",
    "fishery.release_mortality": "the release mortality",
    "steepness": "the stock-recruit relation",
    "steepness.h": "the steepness",
}
MOST_VALUES = 8


def variants_in_words(vary: Mapping[str, Sequence[str]], cite: Citations) -> list[Statement]:
    statements: list[Statement] = [_named]
    if vary:
        varied = listed(_varied(key, values, cite) for key, values in vary.items())
        combined = ", in every combination" if len(vary) > 1 else ""
        statements.append(f"The variants differed in {varied}{combined}.")
    return statements


def _named(stock: Stock) -> str:
    named = [
        f"\u201c{name}\u201d changed {listed(dict.fromkeys(map(_input, changes)) or ['nothing'])}"
        for name, changes in stock.origin.document.get("variants", {}).items()
    ]
    return f"Relative to the base case, the variant {listed(named)}." if named else ""


def _input(key: str) -> str:
    key = key.lower()
    while key and key not in INPUTS:
        key = key.rpartition(".")[0]
    return INPUTS.get(key, "another input")


def _varied(key: str, values: Sequence[str], cite: Citations) -> str:
    """Name a varied input, with its values if they can be read without their key."""
    shown = counted(len(values), "alternative")
    if all(value in ESTIMATORS for value in values):
        shown = listed(source(value, cite) for value in values)
    elif "." in key and key.lower() in INPUTS and all(map(NUMBER.fullmatch, values)):
        shown = listed(values) if len(values) <= MOST_VALUES else shown
    return f"{_input(key)} ({shown})"
