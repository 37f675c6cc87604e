"""This module covers the keywords that point at the columns of a table which a trend or stage file
names.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping

from hammer_cli.errors import input_error
from hammer_cli.inputs.load import from_dict, load
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.tables.selection import Pairs, selection_of


def as_settings(
    section: str, columns: Pairs, where: Pairs, series: str | Iterable[str] | None
) -> list[str]:
    """Write the selection as --set would give it, under a section such as "trend."."""
    given = selection_of(ROLES, columns, where, series).record()
    return [
        f"{section}{key}={json.dumps(value, ensure_ascii=False)}" for key, value in given.items()
    ]


def with_settings(given: object, settings: list[str]) -> object:
    """Read a file or a dict with the settings applied. With no settings, return it unchanged."""
    if not settings:
        return given
    if isinstance(given, str | os.PathLike):
        return load(given, settings)
    if isinstance(given, Mapping):
        return from_dict(given, overrides=settings)
    raise input_error(
        "",
        "wrong-argument",
        "The keywords columns, where and series cannot change a model, because the model has "
        "already read its tables.",
        "Give a path or a dict in place of the model.",
    )
