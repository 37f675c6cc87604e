"""Where a model came from, so that any later error can name its file, line and key."""

from __future__ import annotations

import copy
import re
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from hammer_cli.errors import InputError

FileId = tuple[int, int]
"""Device and inode: what identifies a file through links and other spellings of its path."""


def key_of(setting: str) -> str:
    """The key that a --set changes."""
    return setting.partition("=")[0].strip().lower()


class Place(NamedTuple):
    """A line of a file. Line 0 stands for input that has no lines."""

    file: str
    line: int = 0

    def say(self, key: str, message: str) -> str:
        parts = [self.file, f"line {self.line}" if self.line else "", key]
        return f"{', '.join(part for part in parts if part)}: {message}"


@dataclass(eq=False, repr=False)
class Origin:
    """The record of one input. Its reader fills it in; nothing changes it afterwards."""

    id: str
    file: str
    document: dict[str, Any] = field(default_factory=dict)
    """The input in its one strict spelling. Reading it again gives the same model."""
    folder: str = ""
    """What the paths inside the input are relative to."""
    places: dict[str, Place] = field(default_factory=dict)
    files: set[FileId] = field(default_factory=set)
    overrides: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"Origin({self.id!r})"

    @property
    def name(self) -> str:
        return self.document.get("name", self.id)

    def overridden(self) -> list[str]:
        """The keys that --set has changed."""
        return list(map(key_of, self.overrides))

    def part(self, name: str) -> str:
        """What messages call one of its regions."""
        return name if name == self.id else f"{self.id}, {name}"

    def say(self, key: str, message: str) -> str:
        """A message about a key, placed at the nearest line that the file has for it."""
        known = key
        while known and known not in self.places:
            known = known.rpartition(".")[0]
        return self.places.get(known, Place(self.file)).say(key, message)

    def error(self, key: str, message: str) -> InputError:
        return InputError(self.say(key, message))

    def warn(self, key: str, message: str) -> None:
        self.warnings.append(self.say(key, message))

    def unplaced_warnings(self) -> list[str]:
        """Its warnings without the file's path and line, for text that outlives the file."""
        place = rf"^{re.escape(self.file)}(?:, line \d+)?[,:]? "
        return [re.sub(place, "", warning) for warning in self.warnings]


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A stock, a trend assessment or a life cycle, validated and immutable.

    Get one from `load` or `from_dict`. Only `id`, `kind` and `to_dict` are public.
    """

    KIND: ClassVar[str]
    origin: Origin

    def __repr__(self) -> str:
        return f"<{self.kind} {self.id}: {self.origin.name}>"

    @property
    def id(self) -> str:
        return self.origin.id

    @property
    def kind(self) -> str:
        """One of "stock", "trend" and "stage"."""
        return self.KIND

    def to_dict(self) -> dict[str, Any]:
        """A copy of its values in their strict spelling, to change and give to `from_dict`."""
        return copy.deepcopy(self.origin.document)
