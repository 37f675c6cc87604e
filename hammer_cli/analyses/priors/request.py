"""The options of `hammer priors`, and the rules between them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from hammer_cli.age.stock import EQUILIBRIUM, LOW_BIOMASS, RMAX, Stock
from hammer_cli.analyses import stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import FishedRequest
from hammer_cli.errors import input_error
from hammer_cli.origin import Model
from hammer_cli.request import Unused

PRIOR, FIXED, AT_AGE = "prior", "fixed", "at-age"
SS3 = "ss3"
NO_HARVEST_RATE = Unused(
    "the fished ages affect only the equilibrium mapping, and the harvest rate that an export for "
    "JABBA or SPiCT quotes",
    "Add --r-mapping equilibrium, --for jabba or --for spict.",
)


@dataclass(frozen=True)
class PriorsRequest(FishedRequest):
    as_published: bool
    targets: tuple[str, ...]
    r_mapping: str
    steepness: str
    m: str
    nages: int | None
    sexes: int | None

    def __post_init__(self) -> None:
        self._check_stock_synthesis()
        needs_target = self.r_mapping == LOW_BIOMASS or self.targets
        if self.r_mapping != RMAX and needs_target and not self.is_for_production_model:
            raise input_error(
                "--r-mapping",
                "flag-has-no-effect",
                "This option applies only to the exports for JABBA and SPiCT.",
                "Add --for jabba or --for spict.",
            )
        if self.r_mapping == EQUILIBRIUM and self.as_published:
            raise input_error(
                "--as-published",
                "flags-conflict",
                "The paper does not use --r-mapping equilibrium.",
                "Remove one of the two options.",
            )

    def _check_stock_synthesis(self) -> None:
        at_age = self.m == AT_AGE
        if SS3 not in self.targets and (at_age or self.sexes or self.steepness != PRIOR):
            raise input_error(
                "",
                "flag-has-no-effect",
                "--steepness, --m, --nages and --sexes apply only to the export for Stock "
                "Synthesis.",
                "Add --for ss3, or remove these options.",
            )
        if at_age and (self.nages is None or self.sexes is None):
            raise input_error(
                "",
                "missing-flag",
                "To export natural mortality at age, hammer needs the number of ages and sexes in "
                "your model. With a wrong number of values, Stock Synthesis would misread the rest "
                "of the control file.",
                "Give --nages and --sexes as they are in your data file.",
            )
        if self.nages is not None and not at_age:
            raise input_error(
                "--nages",
                "flags-conflict",
                "This option applies only to natural mortality at age.",
                "Remove --nages, or give --m at-age.",
            )

    @property
    def is_for_production_model(self) -> bool:
        return any(target != SS3 for target in self.targets)

    @property
    def needs_msy(self) -> bool:
        return self.r_mapping == EQUILIBRIUM or self.is_for_production_model

    def only_for(self, target: str) -> PriorsRequest:
        """Return the request without the options that belong to the other exports."""
        if target == SS3:
            return replace(self, targets=(target,), r_mapping=RMAX)
        return replace(self, targets=(target,), steepness=PRIOR, m=PRIOR, nages=None, sexes=None)

    def reads(self, stock: Stock) -> Reads:
        reads = stock_keys.draws(stock)
        if self.as_published:
            reads |= stock_keys.as_published(stock)
        else:
            reads |= stock_keys.estimated({"steepness.alpha"})
        if self.steepness == FIXED:
            reads |= stock_keys.estimates(stock)
        if self.m == AT_AGE:
            reads |= stock_keys.estimated(stock_keys.mortality_at_estimates(stock))
        if self.needs_msy:
            reads |= stock_keys.fishery(stock, self.has_ages) | stock_keys.biomass(stock)
        return reads

    def unused_options(self, models: Sequence[Model]) -> Iterable[tuple[str, Unused]]:
        return () if self.needs_msy else self.unused_ages(NO_HARVEST_RATE)
