"""What an analysis was asked to do, and what the analysis reads to do it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from hammer_cli.origin import Model


class Unused(NamedTuple):
    """The explanation of a setting that has no effect."""

    reason: str
    """A clause that can follow "because"."""
    advice: str
    is_general: bool = False
    """Whether the reason is true of this analysis for any file, so that a better one may exist."""


@dataclass(frozen=True)
class Request:
    """The checked options of one analysis. Each field has the name of its Python keyword."""

    def record(self) -> dict[str, object]:
        """Return the keywords that repeat the analysis, for run.json.

        The number of cores is left out, because it changes no result.
        """
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in values.items()
            if name != "jobs"
        }

    def why_unread(self, model: Model, key: str) -> Unused | None:
        """Say why the analysis does not read a key of a file, or return None if it reads the key.

        The key is a dotted path in its strict spelling, such as "growth.k.se". A key that names a
        whole section is read if any key inside the section is read.
        """
        return None

    def unused_options(self, models: Sequence[Model]) -> Iterable[tuple[str, Unused]]:
        """Return the flag of each option that was given and that has no effect on any model."""
        return ()


@dataclass(frozen=True)
class SimulationRequest(Request):
    """The options of every analysis that simulates."""

    n: int
    seed: int
    jobs: int | None
