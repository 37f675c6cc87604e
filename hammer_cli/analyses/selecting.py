"""The keywords that select the columns and rows of a table which a trend or stage file names."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any

from hammer_cli.analyses.unused_columns import FLAGS
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import from_dict, load
from hammer_cli.inputs.series.format import ROLES
from hammer_cli.inputs.tables.selection import selection_of
from hammer_cli.inputs.text import fold
from hammer_cli.origin import Model
from hammer_cli.results import Usage


class FlagSetting(str):
    """A setting that hammer wrote for a flag such as --where, and that the user never typed."""

    flag: str


def as_settings(section: str, *keywords: Any) -> list[str]:
    """Write the keywords of a selection as settings of --set, under a section such as `trend.`."""
    given = selection_of(ROLES, *keywords).record()
    settings: list[str] = []
    for keyword, value in given.items():
        setting = FlagSetting(f"{section}{keyword}={json.dumps(value, ensure_ascii=False)}")
        setting.flag = FLAGS[keyword]
        settings.append(setting)
    return settings


def named_by_flag(usage: Usage, model: Model) -> Usage:
    """Return a usage in which each setting from `as_settings` has the name of its flag."""
    flags = {
        f"--set {setting}": setting.flag
        for setting in model.origin.overrides
        if isinstance(setting, FlagSetting)
    }
    return {flags.get(label, label): unused for label, unused in usage.items()}


def position_of(step: str, names: Sequence[str]) -> int | None:
    """Return the entry of a list that one step of a key gives, by its name or its position."""
    return next(
        (i for i, name in enumerate(names) if step == str(i) or fold(name) == fold(step)), None
    )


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
