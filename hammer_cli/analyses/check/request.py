"""The options of a check, and the kinds of table to which each option applies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from hammer_cli.analyses.unused_columns import FLAGS
from hammer_cli.errors import input_error
from hammer_cli.origin import Model
from hammer_cli.request import Request, Unused

ABUNDANCE, SPECIES, SPECIMENS = KINDS = ("abundance", "species", "specimens")
ONLY_FOR = {
    "--series": ABUNDANCE,
    "--skip-bad-rows": SPECIES,
    "--sex": SPECIMENS,
    "--mature": SPECIMENS,
    "--length-unit": SPECIMENS,
    "--weight-unit": SPECIMENS,
    "--with-unsexed": SPECIMENS,
}


@dataclass(frozen=True)
class CheckRequest(Request):
    """The checked options of `hammer check`, which reads every key of a file."""

    kind: str | None
    """The kind of table, or None for YAML files."""
    flags: tuple[str, ...]
    """The flags for a table that the user gave."""

    def record(self) -> dict[str, object]:
        return {"kind": self.kind} if self.kind else {}

    def unused_options(self, models: Sequence[Model]) -> Iterator[tuple[str, Unused]]:
        for flag in self.flags:
            if (kind := ONLY_FOR.get(flag, self.kind)) != self.kind:
                unused = Unused(
                    f"{flag} applies only to a table of {kind}",
                    f"If the file is such a table, add `--kind {kind}`.",
                )
                yield flag, unused


def check_request(kind: str | None, keywords: Mapping[str, object]) -> CheckRequest:
    flags = tuple(
        FLAGS.get(name, f"--{name.replace('_', '-')}") for name, value in keywords.items() if value
    )
    # Scripts may give --sex with a YAML file, because earlier releases accepted it.
    if kind is None and set(flags) - {"--sex"}:
        raise input_error(
            "",
            "flag-has-no-effect",
            "Options such as --column apply only to a table.",
            "If this file is a table, give its kind with --kind.",
        )
    return CheckRequest(kind, flags)
