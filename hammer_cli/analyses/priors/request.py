"""The options of `hammer priors`, and the rules between them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from hammer_cli.age.stock import EQUILIBRIUM, LOW_BIOMASS, RMAX, Stock
from hammer_cli.analyses import stock_keys
from hammer_cli.analyses.priors.curve import derives_zfrac, is_uncertain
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
MAPPING_GIVEN = Unused("an option replaces this key", "Remove the setting or --r-mapping.")
MAPPING_OF_PAPER = Unused(
    "the published method uses r = rmax", "Remove the setting or --as-published."
)
NO_R = Unused("the export for Stock Synthesis has no r", "Add --for jabba or --for spict.")


def mapping_in_file(stock: Stock) -> str | None:
    return stock.origin.document.get("priors", {}).get("r_mapping")


@dataclass(frozen=True)
class PriorsRequest(FishedRequest):
    as_published: bool
    targets: tuple[str, ...]
    r_mapping: str | None
    """The mapping that the user asked for. `mapping_of` gives the mapping of a stock."""
    steepness: str
    m: str
    nages: int | None
    sexes: int | None
    pool: bool
    vary: Mapping[str, list[str]]

    def __post_init__(self) -> None:
        self._check_stock_synthesis()
        self._check_pool()
        needs_target = self.r_mapping == LOW_BIOMASS or self.targets
        if self.r_mapping not in (None, RMAX) and needs_target and not self.is_for_production_model:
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

    def _check_pool(self) -> None:
        if self.vary and not self.pool:
            raise input_error(
                "--vary",
                "missing-flag",
                "The variants of --vary give one set of priors only if they are pooled.",
                "Add --pool. To see the variants side by side, use `hammer compare`.",
            )
        if self.pool and (self.steepness == FIXED or self.m == AT_AGE):
            raise input_error(
                "--pool",
                "flags-conflict",
                "A pool has no deterministic value, which --steepness fixed and --m at-age need.",
                "Remove --pool, or export steepness and natural mortality as priors.",
            )

    @property
    def is_for_production_model(self) -> bool:
        return any(target != SS3 for target in self.targets)

    @property
    def is_only_for_ss3(self) -> bool:
        return self.targets == (SS3,)

    @property
    def reads_mapping(self) -> bool:
        """Return whether each file chooses its own mapping."""
        return not (self.r_mapping or self.as_published or self.is_only_for_ss3)

    @property
    def fits_curve(self) -> bool:
        """Return whether a prior is fitted to a file's own h or zfrac, where that value varies."""
        return self.steepness == PRIOR and (SS3 in self.targets or not self.targets)

    def mapping_of(self, stock: Stock) -> str:
        if not self.reads_mapping:
            return self.r_mapping or RMAX
        return mapping_in_file(stock) or (EQUILIBRIUM if stock.states_recruitment else RMAX)

    def needs_msy(self, stock: Stock) -> bool:
        return self.mapping_of(stock) == EQUILIBRIUM or self.is_for_production_model

    def only_for(self, target: str) -> PriorsRequest:
        """Return the request without the options that belong to the other exports."""
        if target == SS3:
            return replace(self, targets=(target,), r_mapping=None)
        return replace(self, targets=(target,), steepness=PRIOR, m=PRIOR, nages=None, sexes=None)

    def reads(self, stock: Stock) -> Reads:
        reads = stock_keys.draws(stock) | self._reads_of_curve(stock)
        if self.as_published:
            reads |= stock_keys.as_published(stock)
        else:
            reads |= stock_keys.estimated({"steepness.alpha"})
        if self.steepness == FIXED and not stock.states_recruitment:
            reads |= stock_keys.estimates(stock)
        if self.m == AT_AGE:
            reads |= stock_keys.estimated(stock_keys.mortality_at_estimates(stock))
        if self.needs_msy(stock):
            reads |= stock_keys.fishery(stock, self.has_ages) | stock_keys.biomass(stock)
        if self.reads_mapping:
            reads |= stock_keys.estimated({"priors.r_mapping"})
        if self.pool:
            reads |= stock_keys.estimated({"variants"})
        return reads

    def _reads_of_curve(self, stock: Stock) -> Reads:
        """Return what the parameters of a file's own curve read, apart from the equilibrium."""
        reads = Reads()
        if self.fits_curve and is_uncertain(stock):
            reads |= stock_keys.drawn({"steepness.h", "steepness.zfrac"})
        if SS3 in self.targets or (self.fits_curve and self.pool):
            reads |= stock_keys.estimated(stock_keys.recruitment().drawn)
            if derives_zfrac(stock):
                reads |= stock_keys.estimates(stock)
        return reads

    def why_unread(self, model: Model, key: str) -> Unused | None:
        unused = super().why_unread(model, key)
        if not (unused and key.startswith("priors")):
            return unused
        if self.is_only_for_ss3:
            return NO_R
        return MAPPING_GIVEN if self.r_mapping else MAPPING_OF_PAPER

    def unused_options(self, models: Sequence[Model]) -> Iterable[tuple[str, Unused]]:
        is_used = any(isinstance(model, Stock) and self.needs_msy(model) for model in models)
        return () if is_used else self.unused_ages(NO_HARVEST_RATE)
