"""The keys of a stock file that each part of a calculation reads.

A request joins these parts to declare what its analysis reads. `tests/settings/` changes every key
of several files, and so checks each declaration against the results.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from hammer_cli.age.fishery import ALL, LENGTH
from hammer_cli.age.maturity import MATERNITY, breeding, maturing
from hammer_cli.age.mortality import longevity_of
from hammer_cli.age.stock import ELASMOBRANCH, OWN, SAME_LENGTH, Stock
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stock.lifespan import MOST_UNDERAGED
from hammer_cli.inputs.text import fold

Keys = set[str]
CORRELATIONS = ("correlation", "covariance")
SPREADS = ("se", "sd", "cv", "log_sd", "lcl", "ucl")
LENGTH_AT_AGE = {"growth", "units.length", "conversions"}
WEIGHT_AT_AGE = {*LENGTH_AT_AGE, "weight", "units.weight"}
MEAN_LITTER = {"fecundity.litter", "fecundity.eggs_per_year"}


@dataclass(frozen=True)
class Reads:
    """Keys that are read with their uncertainty, and keys of which only the estimate is read."""

    drawn: frozenset[str] = frozenset()
    estimated: frozenset[str] = frozenset()

    def __or__(self, other: Reads) -> Reads:
        return Reads(self.drawn | other.drawn, self.estimated | other.estimated)

    def without(self, keys: Keys) -> Reads:
        return Reads(self.drawn - keys, self.estimated - keys)

    def value_of(self, key: str) -> bool:
        return _overlaps(key, self.drawn | self.estimated)

    def uncertainty_of(self, key: str) -> bool:
        """Return whether an uncertainty is read. A correlation belongs to its whole section."""
        steps = steps_of(key)
        end = next((i for i, step in enumerate(steps) if step in CORRELATIONS), len(steps))
        return _overlaps(".".join(steps[:end]), self.drawn)


def drawn(keys: Iterable[str]) -> Reads:
    return Reads(drawn=frozenset(keys))


def estimated(keys: Iterable[str]) -> Reads:
    return Reads(estimated=frozenset(keys))


def steps_of(key: str) -> list[str]:
    """Split a key into its names. `lifespan: 30` is short for `lifespan: {observed: 30}`."""
    first, *rest = map(fold, key.split("."))
    if first == "lifespan" and rest[:1] not in (["observed"], ["theoretical"], ["plus_group"]):
        return [first, "observed", *rest]
    return [first, *rest]


def _overlaps(key: str, read: Iterable[str]) -> bool:
    """Return whether a key is one of some keys, lies inside one of them, or contains one."""
    steps = steps_of(key)
    return any(
        all(mine == theirs for mine, theirs in zip(steps, steps_of(other), strict=False))
        for other in read
    )


def draws(stock: Stock) -> Reads:
    """Return what the life tables of the draws read."""
    return mortality_of_draws(stock) | drawn(births(stock))


def estimates(stock: Stock) -> Reads:
    """Return what the life table at the point estimates reads."""
    return estimated(mortality_at_estimates(stock) | births(stock))


def as_published(stock: Stock) -> Reads:
    """Return what the paper's script reads besides `draws`. It draws the theoretical lifespan."""
    keys = _pace_of_growth(stock) if stock.tmax_from_curve else set()
    if "jensen-maturity" in stock.mortality.stochastic:
        keys |= ogive(stock, maturing(stock))
    return drawn(keys)


def mortality_of_draws(stock: Stock) -> Reads:
    names = stock.mortality.stochastic
    has_error_by_name = isinstance(stock.origin.document.get("mortality", {}).get("error"), dict)
    keys = {"mortality.stochastic", "lifespan.observed"}
    for name in names:
        keys |= estimator(stock, name)
        if name != OWN or has_error_by_name:
            keys.add(f"mortality.error.{name}")
    if len(names) > 1:
        keys.add("mortality.combine")
    return drawn(keys) | estimated(lifespan(stock))


def mortality_at_estimates(stock: Stock) -> Keys:
    source = estimator(stock, stock.mortality.deterministic)
    return {"mortality.deterministic"} | source | lifespan(stock)


def estimator(stock: Stock, name: str) -> Keys:
    """Return the keys from which one source of natural mortality is calculated."""
    if name == OWN:
        return {"mortality.deterministic"}
    traits = ESTIMATORS[name].needs + (ESTIMATORS[name].optional if stock.growth_model else ())
    return {key for trait in traits for key in _trait(stock, name, trait)}


def _trait(stock: Stock, name: str, trait: str) -> Keys:
    if trait == "a50":
        return median_age(stock, maturing(stock))
    if trait == "tmax":
        longevity = longevity_of(stock, name)
        own = {"observed": {"lifespan.observed"}, "linf95": _pace_of_growth(stock)}
        return {f"mortality.longevity.{name}"} | own.get(longevity, set())
    return {
        "age": set(),
        "k": {"growth.k"},
        "t0": _pace_of_growth(stock) if _starts_at_l0(stock) else {"growth.t0"},
        "linf": {"growth.linf", "units.length"},
        "exponent": {"weight.d"},
        "grams": WEIGHT_AT_AGE,
        "length": LENGTH_AT_AGE,
        "curve": LENGTH_AT_AGE,
    }[trait]


def _starts_at_l0(stock: Stock) -> bool:
    return "l0" in stock.origin.document.get("growth", ())


def _pace_of_growth(stock: Stock) -> Keys:
    """Return the keys that give the age at a proportion of linf."""
    start = {"growth.l0", "growth.linf"} if _starts_at_l0(stock) else {"growth.t0"}
    return {"growth.model", "growth.k", *start}


def lifespan(stock: Stock) -> Keys:
    """Return the keys that give the last age at the point estimates."""
    given, observed = stock.origin.document.get("lifespan"), stock.observed_lifespan
    keys = {"lifespan.theoretical", "mortality.method"}
    is_elasmobranch = stock.mortality.method == ELASMOBRANCH
    if is_elasmobranch or observed == stock.tmax:
        keys.add("lifespan.observed")
    is_stated = isinstance(given, dict) and "theoretical" in given
    is_fixed = "observed_lifespan" not in stock.parts["lifespan"].values
    at_a_limit = observed and is_fixed and stock.tmax in (observed, MOST_UNDERAGED * observed)
    if stock.growth_model and not is_stated and not at_a_limit:
        keys |= _pace_of_growth(stock)
    return keys


def median_age(stock: Stock, part: str) -> Keys:
    """Return the keys that give the middle of an ogive. With no ogive, the litters give it."""
    if part not in stock.origin.document:
        return {"fecundity.by_age"}
    keys = {f"{part}.{name}" for name in ("a", "b", "a50", "l50", "age", "by_age", "length")}
    return keys | (LENGTH_AT_AGE if "l50" in stock.origin.document[part] else set())


def ogive(stock: Stock, part: str) -> Keys:
    return {part} | median_age(stock, part)


def gestation(stock: Stock) -> Keys:
    return set() if MATERNITY in stock.parts else {"fecundity.gestation_months"}


def incubation(stock: Stock) -> Keys:
    return {"fecundity.incubation_months"} if stock.lays_eggs else set()


def daughters() -> Keys:
    """Return the keys that turn a litter into daughters a year."""
    names = ("cycle_years", "share_pregnant", "hatching", "female_fraction", "sex_ratio")
    return {f"fecundity.{name}" for name in names}


def births(stock: Stock) -> Keys:
    litter = {"fecundity.at_length", "fecundity.at_age", "fecundity.by_age"}
    if stock.litter_by is None:
        litter |= MEAN_LITTER
    elif stock.litter_by == LENGTH:
        litter |= LENGTH_AT_AGE
    schedule = ogive(stock, breeding(stock)) | gestation(stock) | incubation(stock)
    return schedule | litter | daughters() | {"lifespan.plus_group"}


def fishery(stock: Stock, has_ages: bool) -> Reads:
    """Return what fishing mortality at age reads. With `has_ages`, options give the selectivity."""
    parts = ["retention"] if has_ages else ["selectivity", "retention"]
    keys = {f"fishery.{part}" for part in parts}
    if stock.fishery and stock.fishery.retention != ALL:
        keys.add("fishery.release_mortality")
    if stock.fishery and any(getattr(stock.fishery, part).by == LENGTH for part in parts):
        keys |= LENGTH_AT_AGE
    return drawn(keys) | recruitment()


def recruitment() -> Reads:
    return drawn({"steepness.h", "steepness.zfrac", "steepness.beta"})


def f_mer(stock: Stock) -> Reads:
    """Return what F_MER reads besides the fishery: steepness.alpha, unless the file has a curve."""
    return estimated(() if stock.states_recruitment else {"steepness.alpha"})


def biomass(stock: Stock) -> Reads:
    """Return what a relative yield or biomass reads. A factor that all ages share cancels out."""
    if stock.growth_model is None:
        return Reads()
    if stock.weight_length != SAME_LENGTH:
        return drawn({*LENGTH_AT_AGE, "weight.d", "weight.length"})
    return drawn({*_pace_of_growth(stock), "weight.d", "weight.length"})


def catch(stock: Stock) -> Reads:
    """Return what a yield in weight reads."""
    return drawn(WEIGHT_AT_AGE if stock.growth_model else ())
