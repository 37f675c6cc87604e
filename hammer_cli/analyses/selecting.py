"""This module covers the keywords that point at the columns of a table which a trend or stage file
names.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any

from hammer_cli.errors import input_error
from hammer_cli.inputs.load import from_dict, load
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.tables.selection import selection_of


def as_settings(section: str, *keywords: Any) -> list[str]:
    """Write the keywords of a selection as --set would give them, under a section such as
    "trend.".
    """
    given = selection_of(ROLES, *keywords).record()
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
        "Keywords such as columns and where cannot change a model, because the model has "
        "already read its tables.",
        "Give a path or a dict in place of the model.",
    )
