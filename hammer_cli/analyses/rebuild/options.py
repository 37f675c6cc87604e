"""This module covers the options of `hammer rebuild`, checked."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

from hammer_cli.age.equilibrium import HIGHEST_F
from hammer_cli.age.projection import LONGEST
from hammer_cli.analyses import arguments
from hammer_cli.errors import input_error
from hammer_cli.inputs.yaml.nodes import Node, from_python
from hammer_cli.inputs.yaml.parse import parse_yaml
from hammer_cli.inputs.yaml.shapes import Number, Shape
from hammer_cli.inputs.yaml.uncertain import Estimate
from hammer_cli.inputs.yaml.values import Proportion
from hammer_cli.notices import Log
from hammer_cli.origin import Origin, Place

FISHERY, ALL_AGES = STARTS = ("fishery", "all-ages")
PUPS, BIOMASS = MEASURES = ("pups", "biomass")
MOST_RATES = 10


class RebuildRequest(NamedTuple):
    depletion: Any
    """`depletion` gives an uncertain value in its strict form."""
    f: list[float]
    target: float | None
    start: str
    probability: float
    within: int | None
    depletion_of: str


def checked_request(
    depletion: object,
    f: object,
    target: object,
    start: str,
    probability: object,
    within: object,
    depletion_of: str,
    log: Log,
) -> RebuildRequest:
    given = f if isinstance(f, Iterable) and not isinstance(f, str) else [] if f is None else [f]
    rates = [_read(Number(least=0, most=HIGHEST_F), rate, "--f", Log()) for rate in given]
    if len(rates) > MOST_RATES:
        raise input_error(
            "--f",
            "too-many-values",
            f"You gave {len(rates)} fishing mortalities.",
            f"Give at most {MOST_RATES}.",
        )
    request = RebuildRequest(
        _read(Estimate(Proportion(above=0, most=1)), depletion, "--depletion", log),
        list(dict.fromkeys(rates)),
        None if target is None else _share(target, "--target"),
        arguments.choice(start, STARTS, "--start"),
        _share(probability, "--probability"),
        None if within is None else _years(within),
        arguments.choice(depletion_of, MEASURES, "--depletion-of"),
    )
    if request.target == 1:
        raise input_error(
            "--target",
            "out-of-range",
            "A stock approaches its unfished size but never reaches it.",
            "Give a target below 1.",
        )
    return request


def _years(within: object) -> int:
    if isinstance(within, Real) and float(within) > 1900:
        raise input_error(
            "--within",
            "calendar-year",
            f"The value {within} looks like a calendar year.",
            "Give the number of years from now, such as 30.",
        )
    return arguments.whole(within, "--within", 1, LONGEST)


def _share(given: object, flag: str) -> float:
    return _read(Proportion(above=0, most=1), given, flag, Log())


def _read(shape: Shape, given: object, flag: str, log: Log) -> Any:
    """Read the value of a flag in the same way as a value in a file."""
    place = Place(flag)
    node: Node = (
        parse_yaml(given, flag, False) if isinstance(given, str) else from_python(given, place)
    )
    return shape.read(node, "", Origin(flag, flag, log=log))
