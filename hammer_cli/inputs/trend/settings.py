"""The settings that apply to one region of a trend file."""

from __future__ import annotations

from typing import Any, NamedTuple

from hammer_cli.errors import InputError
from hammer_cli.origin import Origin


class Settings(NamedTuple):
    """A region's own keys, with the file's keys for all regions as their defaults."""

    origin: Origin
    number: int

    @property
    def own(self) -> dict[str, Any]:
        return self.origin.document["regions"][self.number]

    def get(self, name: str, default: Any = None) -> Any:
        return self.own.get(name, self.origin.document.get(name, default))

    def key(self, name: str) -> str:
        shared = name.split(".")[0] in set(self.origin.document) - set(self.own)
        return name if shared else f"regions.{self.number}.{name}"

    def error(self, name: str, code: str, message: str, advice: str) -> InputError:
        return self.origin.error(self.key(name), code, message, advice)

    @property
    def region(self) -> str:
        """Return the subject of a notice about this region."""
        return self.origin.part(self.own["name"])
