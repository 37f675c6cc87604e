"""The options of `hammer rebuild`, checked."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

from hammer_cli.age.equilibrium import HIGHEST_F
from hammer_cli.age.projection import LONGEST
from hammer_cli.analyses import arguments
from hammer_cli.errors import InputError
from hammer_cli.inputs.yaml.nodes import Node, from_python
from hammer_cli.inputs.yaml.parse import parse_yaml
from hammer_cli.inputs.yaml.shapes import Number, Shape
from hammer_cli.inputs.yaml.uncertain import Estimate
from hammer_cli.inputs.yaml.values import Proportion
from hammer_cli.origin import Origin, Place

FISHERY, ALL_AGES = STARTS = ("fishery", "all-ages")
MOST_RATES = 10


class Question(NamedTuple):
    depletion: Any
    """An uncertain value in its strict form."""
    f: list[float]
    target: float | None
    start: str
    probability: float
    within: int | None


def question_of(
    depletion: object, f: object, target: object, start: str, probability: object, within: object
) -> Question:
    given = f if isinstance(f, Iterable) and not isinstance(f, str) else [] if f is None else [f]
    rates = [_read(Number(least=0, most=HIGHEST_F), rate, "--f") for rate in given]
    if len(rates) > MOST_RATES:
        raise InputError(f"--f: is given {len(rates)} times; the limit is {MOST_RATES}")
    question = Question(
        _share(depletion, "--depletion", uncertain=True),
        list(dict.fromkeys(rates)),
        None if target is None else _share(target, "--target"),
        arguments.choice(start, STARTS, "--start"),
        _share(probability, "--probability"),
        None if within is None else _years(within),
    )
    if question.target == 1:
        raise InputError("--target: must be below 1, which a stock nears but never reaches")
    return question


def _years(within: object) -> int:
    if isinstance(within, Real) and float(within) > 1900:
        raise InputError(f"--within: is a number of years from now, not a year such as {within}")
    return arguments.whole(within, "--within", 1, LONGEST)


def _share(given: object, flag: str, uncertain: bool = False) -> Any:
    shape = Proportion(above=0, most=1)
    return _read(Estimate(shape) if uncertain else shape, given, flag)


def _read(shape: Shape, given: object, flag: str) -> Any:
    """As a file's value would be read."""
    place = Place(flag)
    node: Node = (
        parse_yaml(given, flag, False) if isinstance(given, str) else from_python(given, place)
    )
    return shape.read(node, "", Origin(flag, flag))
