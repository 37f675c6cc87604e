"""The index block of a Stock Synthesis data file, and the tables that r4ss makes of it."""

from __future__ import annotations

import re

from hammer_cli.errors import InputError
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header

HEADER = re.compile(
    r"^[ \t]*#[_ \t]*(?:year|yr)[\s,]+(?:month|seas|season)[\s,]+(?:fleet|index|flt|survey)\S*"
    r"[\s,]+(?!catch|discard)\S+[\s,]+[^\s#]+[ \t]*(?:#.*)?$",
    re.IGNORECASE | re.MULTILINE,
)
FLEET_TABLE = re.compile(r"^#[_ ]*fleet\s+units\s+err.*\n((?:\d.*\n)+)", re.I | re.MULTILINE)
END = "-9999"
# Of Stock Synthesis's units of a survey: numbers, biomass, spawning biomass, recruits, depletion.
ABUNDANCE_UNITS = {"0", "1", "30", "33", "34"}
SE_NAMES = ("selog", "se", "stderr", "err", "logse")


def as_table(text: str, file: str) -> str:
    """The index block alone, as tab-separated lines. Text that has none is left as it is."""
    blocks = [
        (start, rows)
        for match in (HEADER.finditer(text) if "#" in text else ())
        if (rows := _block(text[match.end() :])) and any(rows)
        for start in [text.count("\n", 0, match.start())]
    ]
    if not blocks:
        return text
    if len(blocks) > 1:
        lines = " and ".join(str(start + 1) for start, _ in blocks)
        raise InputError(
            f"{file}: has several blocks like an index, at lines {lines}, and discards look the "
            "same; save the index block as a file of its own"
        )
    ((start, rows),) = blocks
    fleets = FLEET_TABLE.search(text)
    for fleet, units, errors, *_ in (
        [*line.split(), "", ""] for line in (fleets[1].splitlines() if fleets else ())
    ):
        if any(row[2:3] == [fleet] for row in rows) and (
            units not in ABUNDANCE_UNITS or errors == "-1"
        ):
            raise InputError(
                f"{file}: fleet {fleet} is not an abundance with a log-scale error (its units are "
                f"{units}, and its error type {errors}); save the other fleets' rows as a "
                "file of their own"
            )
    return "\n" * start + "year\tmonth\tfleet\tobs\tse_log" + "\n".join(map("\t".join, rows))


def _block(text: str) -> list[list[str]]:
    """The cells of each line after the header, up to the terminator or a line of another length."""
    rows: list[list[str]] = []
    for line in text.split("\n"):
        cells = line.partition("#")[0].replace(",", " ").split()
        if cells[:1] == [END] or (len(cells) == 1 and "#" in line):
            break
        rows.append(cells)
    return rows


def roles_of(grid: Grid) -> dict[str, int]:
    """The roles in a table of Stock Synthesis's own headers, or none if it is another table."""
    at = {parse_header(name).name: i for i, name in reversed(list(enumerate(grid.header)))}

    def first(*names: str) -> int | None:
        return next((at[name] for name in names if name in at), None)

    found = {
        "year": first("year", "yr"),
        "series": first("fleetname", "fleet", "index"),
        "value": first("obs"),
        "cv": first(*SE_NAMES),
    }
    if None in found.values() or first("month", "seas") is None:
        return {}
    return {role: position for role, position in found.items() if position is not None}


def without_unused(grid: Grid, warnings: list[str]) -> Grid:
    """Stock Synthesis does not fit a row whose year or fleet is negative, or whose `Use` is."""
    marks = [
        cells
        for name, cells in zip(grid.header, grid.columns, strict=True)
        if parse_header(name).name in ("year", "yr", "fleet", "index", "use")
    ]
    kept = [row for row in range(len(grid.lines)) if not any(c[row][:1] == "-" for c in marks)]
    if not kept:
        raise InputError(f"{grid.file}: every row has a negative year or fleet, so none is in use")
    if len(kept) < len(grid.lines):
        warnings.append(
            f"{grid.file}: {len(grid.lines) - len(kept):,} rows with a negative year or fleet are "
            "left out, as Stock Synthesis leaves them out of its fit"
        )
    return grid.only(kept)
