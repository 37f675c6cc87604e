"""The checks on arguments that every analysis makes before it computes anything."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import TypeAlias, TypeVar

from hammer_cli.errors import InputError, suggest
from hammer_cli.inputs.load import from_dict, load_all
from hammer_cli.inputs.text import fold
from hammer_cli.limits import MAX_DRAWS, MAX_KEPT_VALUES
from hammer_cli.origin import Model

Given: TypeAlias = Model | str | os.PathLike[str] | Mapping[str, object]
"""A model, a path, a folder, a bundled name, or a dict laid out like a file."""
Stocks: TypeAlias = Given | Iterable[Given]

COMMAND_FOR = {"stock": "run", "trend": "trend", "stage": "stage"}
FEW_DRAWS = 1000
Kind = TypeVar("Kind", bound=Model)


def models(given: object, kind: type[Kind]) -> list[Kind]:
    """The models that were given or named, all of one kind and each with an id of its own."""
    if hasattr(given, "columns"):
        raise InputError("a table is not a model; put it in a dict laid out like a file")
    single = isinstance(given, str | os.PathLike | Mapping)
    found: list[Model] = []
    for item in given if isinstance(given, Iterable) and not single else [given]:
        if isinstance(item, str | os.PathLike):
            found.extend(load_all([os.fspath(item)]))
        elif isinstance(item, Mapping):
            found.append(from_dict(item))
        elif isinstance(item, Model):
            found.append(item)
        else:
            raise InputError(f"expected a model, a path or a dict, not {type(item).__name__}")
    if not found:
        raise InputError("nothing to analyse: no file was given")
    files: dict[str, str] = {}
    for each in found:
        origin = each.origin
        if not isinstance(each, kind):
            wrong = f"is a {each.kind} file, not a {kind.KIND} file"
            raise origin.error("", f"{wrong}; use `hammer {COMMAND_FOR[each.kind]}`")
        if origin.id in files:
            message = f"has the same id ({origin.id}) as {files[origin.id]}; rename one of them"
            raise origin.error("", message)
        files[origin.id] = origin.file
    return [each for each in found if isinstance(each, kind)]


def model(given: object, kind: type[Kind]) -> Kind:
    found = models(given, kind)
    if len(found) > 1:
        raise InputError(f"give one {kind.KIND} file; `hammer run` takes several")
    return found[0]


def whole(value: object, flag: str, least: int, most: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{flag}: must be a whole number of at least {least:,}, not {value!r}")
    if int(value) > most:
        raise InputError(f"{flag}: {int(value):,} is past the limit of {most:,}")
    return int(value)


def simulation(n: object, seed: object, least: int = 1) -> dict[str, object]:
    """The two options of every simulation, checked."""
    return {"n": whole(n, "--n", least, MAX_DRAWS), "seed": whole(seed, "--seed", 0, 2**64 - 1)}


def flags(**given: object) -> dict[str, bool]:
    """Options that are on or off. The text "false" would otherwise turn one on."""
    for name, value in given.items():
        if value not in (True, False):
            raise InputError(f"{name}: must be True or False, not {value!r}")
    return {name: bool(value) for name, value in given.items()}


def jobs(value: object) -> int | None:
    return None if value is None else whole(value, "--jobs", 1, 100_000)


def require_room(n: int, values_per_draw: int) -> None:
    if n * values_per_draw > MAX_KEPT_VALUES:
        raise InputError(
            f"--n: each draw of this model keeps {values_per_draw:,} values, so its limit is "
            f"{MAX_KEPT_VALUES // values_per_draw:,} draws"
        )


def choice(value: str, choices: Iterable[str], flag: str) -> str:
    known = {fold(name): name for name in choices}
    if fold(str(value)) not in known:
        raise InputError(f"{flag}: {value!r} is not known; {suggest(str(value), known.values())}")
    return known[fold(str(value))]


def choices(values: str | Iterable[str] | None, known: Iterable[str], flag: str) -> list[str]:
    """Names that were given one at a time or with commas between them."""
    given = [values] if isinstance(values, str) else values or ()
    return list(
        dict.fromkeys(choice(n, known, flag) for value in given for n in str(value).split(","))
    )
