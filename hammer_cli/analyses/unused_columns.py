"""The settings of a table that concern a column which hammer does not read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.selection import KEYWORDS, Selection
from hammer_cli.inputs.tables.vocabulary import Role
from hammer_cli.inputs.text import fold
from hammer_cli.request import Unused

FLAGS = {keyword: f"--{keyword}" for keyword in KEYWORDS} | {
    "columns": "--column",
    "units": "--unit",
}


class RoleSetting(NamedTuple):
    """One entry of a selection, with the role to which it applies."""

    keyword: str
    role: str
    """Empty for a code that marks a missing value in every column."""
    text: str

    @property
    def label(self) -> str:
        return f"{FLAGS[self.keyword]} {self.text}"


RolesRead = Callable[[Reading, str], Collection[str]]
"""A function that gives the roles to which a keyword of a selection can apply."""


def roles_of_columns(reading: Reading, keyword: str) -> set[str]:
    return {str(role) for role, _ in reading.used.values()}


def _role_settings(selection: Selection) -> Iterator[RoleSetting]:
    """Yield the entries that a reader can pass over. It refuses others that match nothing."""
    for role, unit in selection.units.items():
        yield RoleSetting("units", role, f"{role}={unit}")
    for text in selection.missing:
        yield RoleSetting("missing", fold(text.rpartition("=")[0]), text)
    for role, header in selection.columns.items():
        if header and role in (Role.CV, Role.SE):
            yield RoleSetting("columns", role, f"{role}={header}")


def judged_settings(
    readings: Sequence[Reading], roles_read: RolesRead = roles_of_columns
) -> dict[RoleSetting, Unused | None]:
    """Return each entry of the tables' selections, with None if any table uses the entry."""
    judged: dict[RoleSetting, Unused | None] = {}
    for reading in readings:
        for setting in _role_settings(reading.selection):
            if not setting.role or setting.role in roles_read(reading, setting.keyword):
                judged[setting] = None
            else:
                judged.setdefault(setting, _no_column(setting))
    return judged


def _no_column(setting: RoleSetting) -> Unused:
    reason = f"hammer reads no column of this table as {setting.role}"
    if setting.keyword == "columns":
        return Unused(reason, "Remove this setting.")
    return Unused(
        reason, f"If the table has that column, name it with `--column {setting.role}=HEADER`."
    )


def unused_flags(
    readings: Sequence[Reading],
    keywords: Collection[str] = KEYWORDS,
    roles_read: RolesRead = roles_of_columns,
) -> Iterator[tuple[str, Unused]]:
    """Yield each flag of a selection that no table uses, among the flags of some keywords."""
    for setting, unused in judged_settings(readings, roles_read).items():
        if unused and setting.keyword in keywords:
            yield setting.label, unused


def why_selection_unread(readings: Sequence[Reading], key: str) -> Unused | None:
    """Say why no table uses a key of a file's selection, such as "units.cv"."""
    keyword, _, role = key.partition(".")
    reasons = [
        unused
        for setting, unused in judged_settings(readings).items()
        if setting.keyword == keyword and (keyword == "missing" or role == setting.role)
    ]
    return reasons[0] if reasons and all(reasons) else None
