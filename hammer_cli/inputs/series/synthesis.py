"""The index block of a Stock Synthesis data file, and the tables that r4ss makes of it."""

from __future__ import annotations

import re

from hammer_cli.errors import input_error
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.headers import parse_header
from hammer_cli.notices import Log, counted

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
    if "#" not in text:
        return text
    blocks = [
        (start, rows)
        for match in HEADER.finditer(text)
        if (rows := _block(text[match.end() :])) and any(rows)
        for start in [text.count("\n", 0, match.start())]
    ]
    if not blocks:
        return text
    if len(blocks) > 1:
        lines = " and ".join(str(start + 1) for start, _ in blocks)
        raise input_error(
            file,
            "ambiguous-index",
            f"The blocks at lines {lines} could each be the index of abundance, because discards "
            "have the same layout.",
            "Save the index block in its own file.",
        )
    ((start, rows),) = blocks
    fleets = FLEET_TABLE.search(text)
    for fleet, units, errors, *_ in (
        [*line.split(), "", ""] for line in (fleets[1].splitlines() if fleets else ())
    ):
        if any(row[2:3] == [fleet] for row in rows) and (
            units not in ABUNDANCE_UNITS or errors == "-1"
        ):
            raise input_error(
                file,
                "fleet-not-abundance",
                f"Fleet {fleet} is not an index of abundance with errors on the log scale. Its "
                f"units are {units}, and its error type is {errors}.",
                "Save the rows of the other fleets in their own file.",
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

    positions = {
        "year": first("year", "yr"),
        "series": first("fleetname", "fleet", "index"),
        "value": first("obs"),
        "cv": first(*SE_NAMES),
    }
    if None in positions.values() or first("month", "seas") is None:
        return {}
    return {role: position for role, position in positions.items() if position is not None}


def without_unused(grid: Grid, log: Log) -> Grid:
    """Stock Synthesis does not fit a row whose year or fleet is negative, or whose `Use` is."""
    marks = [
        cells
        for name, cells in zip(grid.header, grid.columns, strict=True)
        if parse_header(name).name in ("year", "yr", "fleet", "index", "use")
    ]
    kept = [row for row in range(len(grid.lines)) if not any(c[row][:1] == "-" for c in marks)]
    if not kept:
        raise input_error(
            grid.file,
            "no-data",
            "Every row has a negative year, fleet or Use, which marks the row as unused.",
            "Remove the minus sign from the rows that you want to fit.",
        )
    if len(kept) < len(grid.lines):
        log.note(
            grid.file,
            "unused-rows",
            f"hammer leaves out {counted(len(grid.lines) - len(kept), 'row')} with a negative "
            "year, fleet or Use, as Stock Synthesis does.",
        )
    return grid.only(kept)
