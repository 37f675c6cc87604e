"""The keywords that point at the columns of a table which a trend or stage file names."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping

from hammer_cli.errors import InputError
from hammer_cli.inputs.load import from_dict, load
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.tables.selection import Pairs, selection_of


def as_settings(
    section: str, columns: Pairs, where: Pairs, series: str | Iterable[str] | None
) -> list[str]:
    """As --set would give them, under a section such as "trend."."""
    given = selection_of(ROLES, columns, where, series).record()
    return [
        f"{section}{key}={json.dumps(value, ensure_ascii=False)}" for key, value in given.items()
    ]


def with_settings(given: object, settings: list[str]) -> object:
    """A file or a dict, read with those settings. With none it is left as it is."""
    if not settings:
        return given
    if isinstance(given, str | os.PathLike):
        return load(given, settings)
    if isinstance(given, Mapping):
        return from_dict(given, overrides=settings)
    raise InputError("columns, where and series need a path or a dict: a model has read its tables")
