"""The options of `hammer compare`, and the quantities that it can compare."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from hammer_cli.age.equilibrium import MSY_QUANTITIES
from hammer_cli.age.quantities import FURTHER, TABLE_8
from hammer_cli.age.recruitment import H
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments, stock_keys
from hammer_cli.analyses.rebuild.request import BIOMASS, Depletion
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import FishedRequest
from hammer_cli.errors import input_error
from hammer_cli.origin import Model
from hammer_cli.request import Unused

UNFISHED = (*TABLE_8, *FURTHER)
OF_SURVIVAL = {"s0", "m"}
OF_STEEPNESS = {"steepness", "spr_mer", "alpha_hat"}
LIMITS_OF_F = ("f_crash", "f_mer")
AT_MSY = (*MSY_QUANTITIES, "yield_msy")
AT_F = ("r_at_f", "depletion_at_f", "yield_at_f")
YEARS = "years"
R_RARE = "r_rare"
QUANTITIES = (*UNFISHED, *LIMITS_OF_F, R_RARE, *AT_MSY, *AT_F, YEARS)
OF_SLOPE = ("f_crash", R_RARE, "r_at_f")
"""The quantities that need only the slope of a recruitment curve at the origin."""
INVOLVE_TIME = {
    *("rmax", "lambda", "inflection", "shape", R_RARE, "r_at_f", YEARS),
    *("generation_time", "generation_time_r0", "generation_time_cohort"),
}
USUAL = ("rmax", "generation_time", "steepness", "f_crash")
NO_FISHING = Unused(
    "none of the compared quantities depends on the fishery",
    "Add a quantity such as --quantity f_crash, or a fishing mortality with --f.",
)
NO_RECRUITMENT = Unused(
    "the compared quantities come from the life table alone",
    "Add a quantity that involves fishing, such as --quantity f_crash.",
)
NO_SHAPE = Unused(
    "at a given zfrac, beta affects none of the compared quantities",
    "Add a quantity such as --quantity f_msy.",
)


@dataclass(frozen=True)
class CompareRequest(FishedRequest):
    vary: Mapping[str, list[str]]
    f: float | None
    depletion: Depletion | None
    depletion_of: str
    target: float | None
    quantities: tuple[str, ...]
    pool: bool

    @property
    def depends_on_fishery(self) -> bool:
        """Return whether any compared quantity depends on the fishery.

        The years to rebuild without fishing do so only if the depletion is in biomass.
        """
        if set(self.quantities) - {*UNFISHED, R_RARE, YEARS}:
            return True
        return YEARS in self.quantities and (bool(self.f) or self.depletion_of == BIOMASS)

    def reads(self, stock: Stock) -> Reads:
        """Declare what the medians and intervals read. The deterministic column is not shown."""
        names = set(self.quantities)
        if names <= OF_SURVIVAL and not stock.mortality.viable:
            reads = stock_keys.mortality_of_draws(stock)
        else:
            reads = stock_keys.draws(stock)
        reads |= stock_keys.estimated({"variants"})
        if names & set(UNFISHED):
            reads |= stock_keys.estimated({"mortality.viable"})
        if names & OF_STEEPNESS:
            reads |= stock_keys.estimated({"steepness.alpha"})
        if "f_mer" in names:
            reads |= stock_keys.f_mer(stock)
        if R_RARE in names:
            reads |= stock_keys.recruitment()
        if YEARS in names:
            reads |= stock_keys.recruitment() | stock_keys.biomass(stock)
        if names & set(AT_MSY):
            reads |= stock_keys.biomass(stock)
        if names & {"yield_msy", "yield_at_f"}:
            reads |= stock_keys.catch(stock)
        if self.depends_on_fishery:
            reads |= stock_keys.fishery(stock, self.has_ages)
        if not names & INVOLVE_TIME:
            reads = reads.without(stock_keys.incubation(stock))
        if names <= {*UNFISHED, *OF_SLOPE} and H not in stock.estimates():
            reads = reads.without({"steepness.beta"})
        return reads

    def why_unread(self, model: Model, key: str) -> Unused | None:
        unused = super().why_unread(model, key)
        if unused and key.startswith("fishery") and not self.depends_on_fishery:
            return NO_FISHING
        is_of_curve = key.startswith("steepness") and key != "steepness.alpha"
        if unused and is_of_curve:
            return NO_RECRUITMENT if set(self.quantities) <= set(UNFISHED) else NO_SHAPE
        return unused

    def unused_options(self, models: Sequence[Model]) -> Iterator[tuple[str, Unused]]:
        if not self.depends_on_fishery:
            yield from self.unused_ages(NO_FISHING)
        if self.depletion is None and self.depletion_of == BIOMASS:
            yield "--depletion-of", Unused("it needs a depletion", "Add --depletion.")


def quantities_of(
    given: str | Iterable[str] | None,
    has_fishery: bool,
    f: float | None,
    depletion: Depletion | None,
    target: float | None,
) -> tuple[str, ...]:
    """Return the quantities that were named, and those that --f and --depletion ask for."""
    names = arguments.choices(given, QUANTITIES, "--quantity")
    for flag, value, is_needed in (
        ("--f", f, set(AT_F) & set(names)),
        ("--depletion", depletion, YEARS in names or target),
    ):
        if is_needed and value is None:
            raise input_error(
                "", "missing-flag", f"This comparison needs {flag}.", f"Add {flag} with its value."
            )
    uses_f = {*AT_F, YEARS} & set(names)
    names = names or [*USUAL, *(("f_msy", "yield_msy") if has_fishery else ())]
    if f is not None and not uses_f:
        names += AT_F
    if depletion is not None and YEARS not in names:
        names.append(YEARS)
    return tuple(names)
