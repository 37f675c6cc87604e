"""The options of `hammer rebuild`, some of which `hammer compare` shares."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from hammer_cli.age.equilibrium import HIGHEST_F
from hammer_cli.age.projection import LONGEST
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments, stock_keys
from hammer_cli.analyses.stock_keys import Reads
from hammer_cli.analyses.stock_request import FishedRequest
from hammer_cli.core.joint import Joint
from hammer_cli.errors import input_error
from hammer_cli.inputs.yaml.nodes import Node, from_python
from hammer_cli.inputs.yaml.parse import parse_yaml
from hammer_cli.inputs.yaml.shapes import Number, Shape
from hammer_cli.inputs.yaml.uncertain import Estimate, uncertain_share
from hammer_cli.inputs.yaml.values import Proportion
from hammer_cli.notices import Log
from hammer_cli.origin import Origin, Place

FISHERY, ALL_AGES = STARTS = ("fishery", "all-ages")
PUPS, BIOMASS = MEASURES = ("pups", "biomass")
MOST_RATES = 10
Depletion = float | Mapping[str, object]
"""An uncertain proportion in its strict form."""


@dataclass(frozen=True)
class RebuildRequest(FishedRequest):
    depletion: Depletion
    f: tuple[float, ...]
    target: float | None
    start: str
    probability: float
    within: int | None
    depletion_of: str

    @property
    def needs_msy(self) -> bool:
        return self.target is None or not self.f

    def reads(self, stock: Stock) -> Reads:
        reads = stock_keys.draws(stock) | stock_keys.estimates(stock)
        if self.needs_msy or self.depletion_of == BIOMASS:
            reads |= stock_keys.biomass(stock)
        return reads | stock_keys.fishery(stock, self.has_ages)


def depletion_given(depletion: object, log: Log) -> Depletion:
    if depletion is None:
        raise input_error(
            "--depletion",
            "missing-flag",
            "hammer needs to know how depleted the stock is today.",
            "Give the yearly number of pups as a proportion of the unfished number, such as "
            "`--depletion 0.15`.",
        )
    return _read(Estimate(Proportion(above=0, most=1)), depletion, "--depletion", log)


def drawn_depletion(depletion: Depletion, log: Log) -> Joint:
    """Return the depletion as a part of a stock, so that it is drawn with the other parts."""
    flag = Origin("", "--depletion", log=log)
    return Joint({"depletion": uncertain_share(depletion, "", flag)})


def rates_given(f: object) -> tuple[float, ...]:
    given = f if isinstance(f, Iterable) and not isinstance(f, str) else [] if f is None else [f]
    rates = [_read(Number(least=0, most=HIGHEST_F), rate, "--f", Log()) for rate in given]
    if len(rates) > MOST_RATES:
        raise input_error(
            "--f",
            "too-many-values",
            f"You gave {len(rates)} fishing mortalities.",
            f"Give at most {MOST_RATES}.",
        )
    return tuple(dict.fromkeys(rates))


def target_given(given: object) -> float | None:
    target = None if given is None else proportion_given(given, "--target")
    if target == 1:
        raise input_error(
            "--target",
            "out-of-range",
            "A stock approaches its unfished size but never reaches it.",
            "Give a target below 1.",
        )
    return target


def years_given(within: object) -> int | None:
    if within is None:
        return None
    if isinstance(within, Real) and float(within) > 1900:
        raise input_error(
            "--within",
            "calendar-year",
            f"The value {within} looks like a calendar year.",
            "Give the number of years from now, such as 30.",
        )
    return arguments.whole(within, "--within", 1, LONGEST)


def proportion_given(given: object, flag: str) -> float:
    return _read(Proportion(above=0, most=1), given, flag, Log())


def _read(shape: Shape, given: object, flag: str, log: Log) -> Any:
    """Read the value of a flag in the same way as a value in a file."""
    place = Place(flag)
    node: Node = (
        parse_yaml(given, flag, False) if isinstance(given, str) else from_python(given, place)
    )
    return shape.read(node, "", Origin(flag, flag, log=log))
