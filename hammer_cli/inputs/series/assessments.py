"""The conventions of the data files of Stock Synthesis and SPiCT."""

from __future__ import annotations

import re
from itertools import takewhile

from hammer_cli.errors import input_error
from hammer_cli.inputs.tables.reading import Reading
from hammer_cli.inputs.tables.vocabulary import Role, cell_key, parse_header
from hammer_cli.notices import Log, counted

SIGNS = re.compile(r"^[ \t]*(-9999\s|#[_ \t]*(year|yr)[\s,]+(month|seas))", re.I | re.MULTILINE)
FLEET_ROW = re.compile(r"[1-9]\d{0,2} \d+ -?\d+( \d)?")
INDEX_ROW = re.compile(r"-?\d{1,4}( -?[\d.]+){2}( -?[\d.]+(e[+-]?\d+)?){2}", re.IGNORECASE)
ABUNDANCE_UNITS = {"0", "1", "30", "33", "34"}
"""Stock Synthesis's codes for numbers, biomass, spawning biomass, recruits and depletion."""
NORMAL_ERROR = "-1"
SPICT_CATCH, SPICT_EFFORT = 1, 999


def index_block(text: str, file: str, log: Log) -> str:
    """Return the indices of a Stock Synthesis data file as a table, and other text unchanged.

    The block follows the first table of the fleets' units. Discards have the same layout later on.
    """
    if not ("#" in text or "-9999" in text) or not SIGNS.search(text):
        return text
    lines = text.split("\n")
    bare = (" ".join(line.partition("#")[0].replace(",", " ").split()) for line in lines)
    data = {number: line for number, line in enumerate(bare) if line}
    numbers, rows = list(data), list(data.values())
    after_units = (i for i in range(1, len(rows)) if FLEET_ROW.fullmatch(rows[i - 1]))
    start = next((i for i in after_units if INDEX_ROW.fullmatch(rows[i])), 0)
    if not rows or not INDEX_ROW.fullmatch(rows[start]):
        return text
    units = [row.split() for row in takewhile(FLEET_ROW.fullmatch, rows[:start][::-1])]
    fleets = {fleet: rest for fleet, *rest in units}
    above = " ".join(
        lines[numbers[max(start - len(units) - 1, 0)] if start else 0 : numbers[start]]
    )
    is_other = re.search(r"fleets_with_discard|fleet[\s,]+(catch|discard)\b", above, re.IGNORECASE)
    if is_other or rows[start].startswith("-9999"):
        message = "This Stock Synthesis file has no index of abundance."
        raise input_error(file, "no-index", message, "Give a data file that has an index block.")
    has_years = all(re.fullmatch(r"\d{4}", row) for row in rows[:2])
    first, last = map(int, rows[:2]) if has_years else (0, 9999)
    table, reasons = [""] * len(lines), set()
    for number, row in zip(numbers[start:], rows[start:], strict=True):
        if row.startswith("-9999") or not INDEX_ROW.fullmatch(row):
            break
        year, month, fleet, value, error = row.split()
        unit, error_type, *_ = fleets.get(fleet, ("1", "0"))
        if unit not in ABUNDANCE_UNITS:
            reasons.add(f"the rows of fleet {fleet}, whose units are not abundance")
        elif not first <= abs(int(year)) <= last:
            reasons.add(f"the rows outside the years of the model, {first} to {last}")
        else:
            if error_type == NORMAL_ERROR:
                error = repr(float(error) / float(value)) if float(value) > 0 else ""
            table[number] = "\t".join((year, month, fleet, value, error))
    if reasons:
        log.note(file, "unused-rows", f"hammer leaves out {' and '.join(sorted(reasons))}.")
    header = "year\tmonth\tfleet\tobs\tse_log"
    return "\n".join([*table[: max(numbers[start] - 1, 0)], header, *table[numbers[start] :]])


def known_roles(reading: Reading) -> dict[str, int]:
    """Return the roles in a table of either program, and leave out the rows that are no index."""
    grid = reading.grid
    at = {parse_header(name).name: i for i, name in reversed(list(enumerate(grid.header)))}

    def first(*names: str) -> int:
        return next((at[name] for name in names if name in at), -1)

    roles: dict[str, int] = {
        Role.SERIES: first("fleetname", "fleet", "index"),
        Role.VALUE: first("obs"),
    }
    if {"timestart", "timeend", "fleet", "obs"} <= set(at):
        roles[Role.YEAR] = at["timestart"]
        columns = (
            map(cell_key, grid.columns[at[n]]) for n in ("timestart", "timeend", "fleet", "obs")
        )
        unused = [
            start != end
            or fleet in (SPICT_CATCH, SPICT_EFFORT)
            or (isinstance(value, float) and value <= 0)
            for start, end, fleet, value in zip(*columns, strict=True)
        ]
        reason = "of catch or effort, or with no positive value, as SPiCT defines them"
    else:
        roles |= {
            Role.YEAR: first("year", "yr"),
            Role.CV: first("selog", "se", "stderr", "err", "logse"),
        }
        if -1 in (*roles.values(), first("month", "seas")):
            return {}
        marks = [grid.columns[at[n]] for n in ("year", "yr", "fleet", "index", "use") if n in at]
        unused = [any(cell.startswith("-") for cell in row) for row in zip(*marks, strict=True)]
        reason = "with a negative year, fleet or Use, which Stock Synthesis does not fit"
    if all(unused):
        message = f"The table has only rows {reason}."
        raise reading.error("no-index", message, "Give a table that has an index of abundance.")
    if any(unused):
        message = f"hammer leaves out {counted(sum(unused), 'row')} {reason}."
        reading.log.note(grid.file, "unused-rows", message)
    reading.grid = grid.only([row for row, is_unused in enumerate(unused) if not is_unused])
    return roles
