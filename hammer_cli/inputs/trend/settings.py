"""The settings that hold for one region of a trend file."""

from __future__ import annotations

from typing import Any, NamedTuple

from hammer_cli.errors import InputError
from hammer_cli.origin import Origin


class Settings(NamedTuple):
    """A region's own keys, over those that the file gives for all regions."""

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

    def error(self, name: str, message: str) -> InputError:
        return self.origin.error(self.key(name), message)

    def warn(self, message: str) -> None:
        self.origin.warnings.append(f"{self.origin.part(self.own['name'])}: {message}")
