"""Models and their origins, with which a later error can name its file, line and key."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from hammer_cli.errors import InputError, input_error
from hammer_cli.notices import Log, Notice, Place

FileId = tuple[int, int]
"""A device and an inode, which identify a file through links and other spellings of its path."""


def key_of(setting: str) -> str:
    """Return the key that a --set changes."""
    return setting.partition("=")[0].strip().lower()


def place_of(setting: str, file: Place) -> Place:
    """Return the place of the values that a --set puts into a file."""
    return Place(f"{file.file} with --set {setting}")


class Facts(NamedTuple):
    """The short sentences that say what the results of a stock assume."""

    m_of_draws: str = ""
    m_at_estimates: str = ""
    lifespan_of_draws: str = ""
    lifespan_at_estimates: str = ""


@dataclass(eq=False, repr=False)
class Origin:
    """The record of one input: where it came from, and how it was read."""

    id: str
    file: str
    document: dict[str, Any] = field(default_factory=dict)
    """The input in its one strict spelling, which gives the same model if it is read again."""
    folder: str = ""
    """The folder to which the paths inside the input are relative."""
    places: dict[str, Place] = field(default_factory=dict)
    files: set[FileId] = field(default_factory=set)
    overrides: list[str] = field(default_factory=list)
    log: Log = field(default_factory=Log)
    basis: list[str] = field(default_factory=list)
    """The source of natural mortality and the lifespan in full, as `hammer check` states them."""
    facts: Facts = field(default_factory=Facts)
    """The parts of `basis`, so that a table of results can state only those that apply."""
    written: Any = None
    """The tree of a YAML input before any override, to which other overrides can be applied."""
    is_record: bool = False
    """Whether the input is the record of an earlier run, which is read as that run read it."""
    readings: list[Any] = field(default_factory=list)
    """How each table of the input was read, for `hammer check`."""
    rebuild: Callable[[Origin], Model] | None = None
    """The reader's function that builds the model again from this record, for unpickling."""

    def __repr__(self) -> str:
        return f"Origin({self.id!r})"

    @property
    def name(self) -> str:
        return self.document.get("name", self.id)

    @property
    def accepted(self) -> Sequence[str]:
        """Return the codes of the warnings that the file accepts."""
        return self.document.get("accept", ())

    def overridden(self) -> list[str]:
        """Return the keys that --set has changed."""
        return list(map(key_of, self.overrides))

    def keys_given_by(self, setting: str) -> list[str]:
        """Return the innermost keys whose values come from one override."""
        sections = {key.rpartition(".")[0] for key in self.places}
        return [
            key
            for key, place in self.places.items()
            if key not in sections and place.file == place_of(setting, self.written.place).file
        ]

    def part(self, name: str) -> str:
        """Return the name by which messages call one region of this input."""
        return name if name == self.id else f"{self.id}, {name}"

    def place(self, key: str) -> Place:
        """Return the position of a key, or of the nearest section that the file has for it."""
        known = key
        while known and known not in self.places:
            known = known.rpartition(".")[0]
        return self.places.get(known, Place(self.file)).at(key)

    def error(self, key: str, code: str, message: str, advice: str) -> InputError:
        return input_error(self.place(key), code, message, advice)

    def conflict(
        self, key: str, rival: str, message: str, advice: str = "Remove one of the two."
    ) -> InputError:
        """Return the error for two keys that exclude each other.

        If an override gave one key, the advice says how an override can remove the other key.
        """
        of_file = [name for name in (key, rival) if not self._is_from_override(name)]
        if len(of_file) == 1:
            (old,) = of_file
            how = f"To remove {old}, add `--set {old}=null`, or `{old}: null` in a variant."
            return self.error(key, "keys-conflict", message, f"{advice} {how}")
        return self.error(key, "keys-conflict", message, advice)

    def _is_from_override(self, key: str) -> bool:
        files = (place_of(setting, self.written.place).file for setting in self.overrides)
        return self.written is not None and self.place(key).file in files

    def warn(
        self,
        key: str,
        code: str,
        message: str,
        advice: str = "",
        detail: str = "",
        *,
        to_type: str = "",
    ) -> None:
        self.log.warn(self.place(key), code, message, advice, detail, to_type=to_type)

    def note(
        self,
        key: str,
        code: str,
        message: str,
        advice: str = "",
        detail: str = "",
        *,
        to_type: str = "",
    ) -> None:
        self.log.note(self.place(key), code, message, advice, detail, to_type=to_type)


def owner_of(notice: Notice, origins: Sequence[Origin]) -> Origin | None:
    """Return the input that a notice is about, or None if it is about no single input."""
    if len(origins) == 1:
        return origins[0]
    for origin in origins:
        starts = (f"{origin.id}, ", f"{origin.file}, ", f"{origin.file} with --set ")
        if f"{notice.subject}, ".startswith(starts):
            return origin
    return next((origin for origin in origins if notice in origin.log), None)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A stock, a trend assessment or a life cycle, validated and immutable.

    Get one from `load` or `from_dict`. Only `id`, `kind` and `to_dict` are public.
    """

    KIND: ClassVar[str]
    origin: Origin

    def __repr__(self) -> str:
        return f"<{self.kind} {self.id}: {self.origin.name}>"

    def __reduce__(self) -> tuple[object, tuple[Origin]]:
        # A model contains functions that cannot be pickled, so it is built again from its record.
        return self.origin.rebuild, (self.origin,)

    @property
    def id(self) -> str:
        return self.origin.id

    @property
    def kind(self) -> str:
        """Return the kind of model, which is "stock", "trend" or "stage"."""
        return self.KIND

    def to_dict(self) -> dict[str, Any]:
        """Return a copy of the model's values, which you can change and give to `from_dict`."""
        return copy.deepcopy(self.origin.document)
