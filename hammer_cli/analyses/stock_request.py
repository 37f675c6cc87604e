"""The requests that the analyses of a stock share, and the reasons why a key is not read."""

from __future__ import annotations

from dataclasses import dataclass

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.stock_keys import CORRELATIONS, SPREADS, Reads, steps_of
from hammer_cli.inputs.stock.parts import litters_alone
from hammer_cli.origin import Model
from hammer_cli.request import Request, SimulationRequest, Unused

FISHING = "`hammer fishing`, `msy`, `rebuild` and `priors`"
NOT_NEEDED = Unused(
    "this analysis does not need the value",
    "Remove the setting, or choose another command.",
    is_general=True,
)
ONLY_ESTIMATE = Unused(
    "this analysis uses the estimate of this value, and not its uncertainty",
    "Remove the setting, or change the estimate.",
)
NO_DRAWS = Unused(
    "the key applies only to draws, and this analysis has none",
    "To choose natural mortality for this analysis, set mortality.deterministic.",
    is_general=True,
)
AGES_GIVEN = Unused(
    "the given ages replace the selectivity", "Remove the setting, or --first-age and --last-age."
)
# The explanation of each key or section. The longest match applies.
REASONS = {
    "au": Unused("only the method au reads this key", "Use it with `hammer deterministic`."),
    "fecundity.incubation_months": Unused(
        "a stock at equilibrium does not depend on the time that its eggs take to hatch",
        "The incubation affects rmax, generation time and rebuilding.",
    ),
    "fishery": Unused(
        "this analysis has no fishing", f"The fishery affects {FISHING}.", is_general=True
    ),
    "growth": Unused(
        "no result of this analysis depends on this part of the growth curve",
        "Growth matters through lifespan.theoretical, the estimators of natural mortality, and "
        "values that are given by length.",
    ),
    "lifespan.observed": Unused(
        "the point estimates use the theoretical lifespan", "Set lifespan.theoretical."
    ),
    "priors": Unused(
        "this analysis exports no prior for r", "Use `hammer priors`.", is_general=True
    ),
    "mortality.combine": Unused(
        "the draws have only one source of natural mortality",
        "List several estimators in mortality.stochastic.",
    ),
    "mortality.deterministic": Unused(
        "the draws get natural mortality from mortality.stochastic",
        "Set mortality.stochastic. To draw your own M, add `user` to that list.",
    ),
    "mortality.error": Unused(
        "the draws use no estimator to which this error applies",
        "Give the error of a source that mortality.stochastic names, such as {user: 0.2}.",
    ),
    "mortality.longevity": Unused(
        "this analysis does not use that estimator",
        "Name the estimator in mortality.stochastic or mortality.deterministic.",
    ),
    "mortality.viable": Unused(
        "this analysis has its own rule for the draws that cannot grow",
        "The key affects `hammer stochastic` without --as-published.",
    ),
    "steepness.alpha": Unused(
        "these results do not depend on the choice of the paper's form of steepness",
        "The key affects `hammer stochastic` and `priors` without --as-published.",
    ),
    "steepness": Unused(
        "these results come from the life table alone",
        f"The recruitment of an assessment affects {FISHING}.",
    ),
    "variants": Unused("this analysis does not compare variants", "Use `hammer compare`."),
    "weight": Unused(
        "no result of this analysis depends on this part of the length-weight relation",
        "Weight affects yield, and estimators of natural mortality such as lorenzen-1996.",
    ),
}
OF_DRAWS = ("stochastic", "error", "combine", "viable")


@dataclass(frozen=True)
class StockRequest(Request):
    """A request for an analysis of stock files."""

    def reads(self, stock: Stock) -> Reads:
        """Declare the keys of the file that the analysis reads."""
        raise NotImplementedError

    def why_unread(self, model: Model, key: str) -> Unused | None:
        assert isinstance(model, Stock)
        reads, steps = self.reads(model), steps_of(key)
        if not _is_uncertainty(model, steps):
            return None if reads.value_of(key) else _reason(model, steps, reads)
        if not reads.uncertainty_of(key):
            return ONLY_ESTIMATE if reads.value_of(key) else _reason(model, steps, reads)
        section = steps[:-2]
        if not set(steps) & set(CORRELATIONS) and "covariance" in _entries(model, section):
            matrix = ".".join([*section, "covariance"])
            return Unused(f"{matrix} gives the uncertainty of this value", f"Set {matrix}.")
        return None


@dataclass(frozen=True)
class DrawsRequest(SimulationRequest, StockRequest):
    """A request for an analysis that draws life histories."""


@dataclass(frozen=True)
class FishedRequest(DrawsRequest):
    """A request whose options can name the ages that are fished."""

    first_age: int | None
    last_age: int | None

    @property
    def has_ages(self) -> bool:
        return self.first_age is not None or self.last_age is not None

    def unused_ages(self, unused: Unused) -> list[tuple[str, Unused]]:
        """Return the flags of the ages that were given, each with one explanation."""
        ages = {"--first-age": self.first_age, "--last-age": self.last_age}
        return [(flag, unused) for flag, age in ages.items() if age is not None]


def _entries(stock: Stock, steps: list[str]) -> dict[str, object]:
    """Return the mapping at a key of the file, which is empty if the key has another value."""
    value = stock.origin.document
    for step in steps:
        value = value.get(step, {}) if isinstance(value, dict) else {}
    return value if isinstance(value, dict) else {}


def _is_uncertainty(stock: Stock, steps: list[str]) -> bool:
    """Return whether a key changes the draws of a value, but not its estimate."""
    if steps[-1] in ("min", "max"):
        return bool({"value", "mean", "mode"} & set(_entries(stock, steps[:-1])))
    return steps[-1] in SPREADS or bool(set(steps) & set(CORRELATIONS))


def _reason(stock: Stock, steps: list[str], reads: Reads) -> Unused:
    section, key = steps[0], ".".join(steps[:2])
    if section == "mortality" and key.partition(".")[2] in OF_DRAWS and not reads.drawn:
        return NO_DRAWS
    if key == "fishery.selectivity" and reads.value_of("fishery"):
        return AGES_GIVEN
    if key == "fishery.release_mortality" and reads.value_of("fishery"):
        return Unused("every captured animal is kept", "Set a fishery.retention below 1.")
    if key == "fecundity.litter" and stock.litter_by:
        form = "by_age" if "litter" in stock.by_age else f"at_{stock.litter_by}"
        return Unused(
            f"the life table gets its litter sizes from fecundity.{form}",
            f"To use your litter size, add `--set fecundity.{form}=null`.",
        )
    if section == "au" and stock.delay:
        return Unused(
            "the method au cannot express the delay between laying and hatching",
            "Remove the setting.",
        )
    if key == "fecundity.gestation_months" and litters_alone(stock.origin):
        return Unused("the list of litters already includes the gestation", "Set fecundity.by_age.")
    if key == "fecundity.gestation_months" and "maternity" in stock.parts:
        return Unused("the maternity ogive already includes the gestation", "Set maternity.")
    if section == "maturity" and reads.value_of("maternity"):
        return Unused("the births follow the maternity ogive", "Set maternity.")
    return REASONS.get(key) or REASONS.get(section, NOT_NEEDED)
