"""The checks that every analysis makes on its arguments before it computes anything."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import TypeAlias, TypeVar

from hammer_cli.errors import input_error, suggest
from hammer_cli.inputs.load import load_all, parse_dict, resolve
from hammer_cli.inputs.text import fold
from hammer_cli.limits import MAX_DRAWS, MAX_KEPT_VALUES
from hammer_cli.origin import Model

Given: TypeAlias = Model | str | os.PathLike[str] | Mapping[str, object]
"""A model, a path, a folder, a bundled name, or a dict laid out like a file."""
Stocks: TypeAlias = Given | Iterable[Given]

COMMAND_FOR = {"stock": "run", "trend": "trend", "stage": "stage"}
FEW_DRAWS = 1000
Kind = TypeVar("Kind", bound=Model)


def models(given: object, kind: type[Kind], needs_births: bool = True) -> list[Kind]:
    """Return the models that were given or named, all of one kind and each with its own id.

    Without `needs_births`, a stock may give only what natural mortality needs.
    """
    if hasattr(given, "columns"):
        raise input_error(
            "",
            "wrong-argument",
            "This function needs a model, but it was given a table.",
            "Put the table in a dict that has the same keys as a file.",
        )
    single = isinstance(given, str | os.PathLike | Mapping)
    given_models: list[Model] = []
    for item in given if isinstance(given, Iterable) and not single else [given]:
        if isinstance(item, str | os.PathLike):
            given_models.extend(load_all([os.fspath(item)], (), needs_births))
        elif isinstance(item, Mapping):
            given_models.append(resolve(*parse_dict(item), (), needs_births))
        elif isinstance(item, Model):
            given_models.append(item)
        else:
            raise input_error(
                "",
                "wrong-argument",
                f"This function was given a value of the type {type(item).__name__}.",
                "Give a model, a path or a dict.",
            )
    if not given_models:
        raise input_error("", "no-input", "There is nothing to analyse.", "Give at least one file.")
    files: dict[str, str] = {}
    for each in given_models:
        origin = each.origin
        if not isinstance(each, kind):
            raise origin.error(
                "",
                "wrong-kind",
                f"This is a {each.kind} file, but the command needs a {kind.KIND} file.",
                f"Analyse the file with `hammer {COMMAND_FOR[each.kind]}`.",
            )
        if needs_births and not getattr(each, "has_births", True):
            raise origin.error(
                "fecundity",
                "missing-key",
                "This analysis needs the births, but the stock does not describe them fully.",
                "Complete `maturity` and `fecundity`, or use `hammer mortality`.",
            )
        if origin.id in files:
            raise origin.error(
                "",
                "same-id",
                f"This file and {files[origin.id]} would both be called {origin.id} in the "
                "results.",
                "Rename one of the two files, or give each file its own `id`.",
            )
        files[origin.id] = origin.file
    return [each for each in given_models if isinstance(each, kind)]


def model(given: object, kind: type[Kind]) -> Kind:
    given_models = models(given, kind)
    if len(given_models) > 1:
        raise input_error(
            "",
            "several-inputs",
            f"This analysis reads one {kind.KIND} file, but it was given {len(given_models)}.",
            "Give one file, or use `hammer run` for several files.",
        )
    return given_models[0]


def whole(value: object, flag: str, least: int, most: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise input_error(
            flag,
            "out-of-range",
            f"The value {value!r} is not allowed.",
            f"Give a whole number of at least {least:,}.",
        )
    if int(value) > most:
        raise input_error(
            flag,
            "out-of-range",
            f"The value {int(value):,} is above the limit.",
            f"Give a number of at most {most:,}.",
        )
    return int(value)


def sampling(n: object, seed: object, cores: object) -> tuple[int, int, int | None]:
    """Check the options of every simulation, and return them as `SimulationRequest` orders them."""
    return whole(n, "--n", 1, MAX_DRAWS), whole(seed, "--seed", 0, 2**64 - 1), jobs(cores)


def flag(value: object, name: str) -> bool:
    """Check an option that is on or off. Without this check, the text "false" would turn it on."""
    if value not in (True, False):
        raise input_error(
            name, "wrong-argument", f"The value {value!r} is not allowed.", "Give True or False."
        )
    return bool(value)


def jobs(value: object) -> int | None:
    return None if value is None else whole(value, "--jobs", 1, 100_000)


def require_room(n: int, values_per_draw: int) -> None:
    if n * values_per_draw > MAX_KEPT_VALUES:
        raise input_error(
            "--n",
            "too-many-draws",
            "So many draws would need too much memory, because each draw of this model keeps "
            f"{values_per_draw:,} values.",
            f"Use at most {MAX_KEPT_VALUES // values_per_draw:,} draws.",
        )


def choice(value: str, choices: Iterable[str], flag: str) -> str:
    known = {fold(name): name for name in choices}
    if fold(str(value)) not in known:
        raise input_error(
            flag,
            "unknown-name",
            f"hammer does not know the name {value!r}.",
            suggest(str(value), known.values()),
        )
    return known[fold(str(value))]


def choices(values: str | Iterable[str] | None, known: Iterable[str], flag: str) -> list[str]:
    """Return names that were given one at a time or with commas between them."""
    given = [values] if isinstance(values, str) else values or ()
    return list(
        dict.fromkeys(choice(n, known, flag) for value in given for n in str(value).split(","))
    )
