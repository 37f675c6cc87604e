"""Cells as people write them, such as `7-9`, `~5`, `annual` or `18 months`."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import problem
from hammer_cli.inputs.numbers import NUMBER, tidy
from hammer_cli.inputs.species import names
from hammer_cli.inputs.species.faults import Fault, Faults
from hammer_cli.inputs.tables.cells import read_numbers
from hammer_cli.inputs.tables.grid import Grid
from hammer_cli.inputs.tables.vocabulary import is_missing
from hammer_cli.inputs.text import quote
from hammer_cli.notices import Log, Notice

CYCLES = {"annual": "1", "annually": "1", "yearly": "1", "biennial": "2", "triennial": "3"}
DIGITS = r"(?:\d[\d.,]*|\.\d+)"
DASH = r" ?(?:--?|[\u2010-\u2012\u2212]|to) ?"
RANGE = re.compile(rf"({DIGITS}){DASH}({DIGITS})")
SPREAD = re.compile(rf"({DIGITS}) ?(?:(?:\u00b1|\+/-) ?{DIGITS}|\({DIGITS}{DASH}{DIGITS}\))")
MARKS = re.compile(r"^(?:[~\u2248\u223c]|ca?\.(?= )|ca |approx\.?|about ) ?|[ +*?\u2020\u2021]+$")
BOUND = re.compile(r"[<>\u2264\u2265]|up to|at least|over |under ")
MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
DATE = re.compile(
    rf"\d+[-/.]\d+[-/.]\d+(?:[ t][\d:.]+)?|\d+[-/ .]+{MONTH}.*|{MONTH}[-/ .]+\d+|0\d-\d+|\d+-0\d"
    r"|\d\d?-(?:19|20)\d\d"
)


class CellParts(NamedTuple):
    """The parts of a cell, before its decimal mark is known."""

    low: str = ""
    high: str = ""
    """The high end of a range, or empty for any other cell."""
    unit: str = ""
    marked: bool = False
    fault: Notice | None = None


def take_apart(cell: str, role: str) -> CellParts:
    whole, trait = tidy(cell).lower(), names.trait_of(role)
    if is_missing(cell) or NUMBER.fullmatch(whole):
        return CellParts("" if is_missing(cell) else cell)
    if BOUND.match(whole):
        advice = "Write a value, or a range such as 2-5."
        return CellParts(
            fault=problem("", "only-a-bound", f"{quote(cell)} is only a bound.", advice)
        )
    if DATE.fullmatch(whole) and not re.search(r"\d\.\d+-|-\d+\.\d", whole):
        message = f"{quote(cell)} is a date. A spreadsheet may have turned a range into this date."
        advice = "Type the range again in the form 7 to 9."
        return CellParts(fault=problem("", "date-for-range", message, advice))
    text, unit = MARKS.sub("", whole), ""
    marked = text != whole
    if trait == "interval" and text in CYCLES:
        return CellParts(CYCLES[text], unit="years", marked=True)
    match = re.fullmatch(r"(.*[\d+)]) ?([a-z]+)\.?", text)
    if match and trait in names.TIMES and match[2] in names.TIME_UNITS and len(match[2]) > 1:
        text, unit = MARKS.sub("", match[1]), names.TIME_UNITS[match[2]]
        marked = marked or text != match[1]
    if match := SPREAD.fullmatch(text):
        return CellParts(match[1], "", unit, True)
    if (match := RANGE.fullmatch(text)) and role == trait:
        return CellParts(match[1], match[2], unit, marked)
    return CellParts(text, "", unit, marked) if re.fullmatch(DIGITS, text) else CellParts(cell)


def read_values(
    grid: Grid, units: Mapping[str, str | Sequence[str]], faults: Faults, log: Log
) -> dict[str, Sequence[str] | Array]:
    """Return every column, with traits as numbers in years and ranges as `_min` and `_max`."""
    given = dict(zip(grid.header, grid.columns, strict=True))
    roles = [name for name in given if name in names.NUMERIC]
    written: dict[str, list[CellParts]] = {}
    parts: dict[tuple[str, bool], Sequence[str]] = {}
    for role in roles:
        parts[role, False] = cells = given[role]
        # Taking plain numbers apart would triple the time that a large table takes.
        if not re.fullmatch(r"[0-9.]*", "".join(cells)):
            kinds = {cell: take_apart(cell, role) for cell in set(cells)}
            # A cell that is stored as a number must stay one, though it equals some text.
            written[role] = [
                CellParts(cell) if type(cell) is not str and NUMBER.fullmatch(cell) else kinds[cell]
                for cell in cells
            ]
            parts[role, False] = [cell.low for cell in written[role]]
            parts[role, True] = [cell.high for cell in written[role]]
    split = grid._replace(header=[role for role, _ in parts], columns=list(parts.values()))
    arrays, unread = read_numbers(split, range(len(parts)), log)
    faults.bad.extend(
        Fault(row, split.header[i], notice.code, str(notice)) for i, row, notice in unread
    )
    values = dict(zip(parts, arrays, strict=True))
    marked, converted = [], []
    for role in roles:
        unit, cells = units[role], given[role]
        if isinstance(unit, str) and role not in written:
            values[role, False] /= names.divisor(unit, role)
            continue
        each = [unit] * len(cells) if isinstance(unit, str) else list(unit)
        for row, cell in enumerate(written.get(role, ())):
            each[row] = cell.unit or each[row]
            if cell.fault:
                faults.bad.append(Fault(row, role, cell.fault.code, str(cell.fault)))
            elif cell.marked:
                read = f"{cell.low} to {cell.high}" if cell.high else cell.low
                message = f"hammer reads {quote(cells[row])} as {read}."
                marked.append(Fault(row, role, "marks-ignored", message))
        divisors = np.array([names.divisor(name, role) for name in each])
        for key in {(role, False), (role, True)} & values.keys():
            values[key] /= divisors
        rows = [row for row in np.flatnonzero(divisors != 1).tolist() if each[row] != unit]
        message = "hammer converted the value from {} to years."
        converted += [Fault(i, role, "units-converted", message.format(each[i])) for i in rows]
    if marked:
        log.warn(
            grid.file,
            "marks-ignored",
            f"{faults.summary(sorted(marked))} The uncertainty that such marks express is not "
            "included in rmax.",
            "To include it, write a range such as 7-9.",
        )
    if converted:
        log.note(grid.file, "units-converted", faults.summary(sorted(converted)))
    return _with_ranges(given, values, faults, log)


def _with_ranges(
    given: Mapping[str, Sequence[str]],
    values: Mapping[tuple[str, bool], Array],
    faults: Faults,
    log: Log,
) -> dict[str, Sequence[str] | Array]:
    columns: dict[str, Sequence[str] | Array] = {}
    ranged = []
    for name, cells in given.items():
        if (name, False) not in values:
            columns[name] = cells
            continue
        low, high = values[name, False], values.get((name, True))
        if high is None or np.isnan(high).all():
            columns.setdefault(name, low)
            continue
        ranged.append(name)
        rows, ends = ~np.isnan(high), (f"{name}_min", f"{name}_max")
        if not given.keys() & set(ends):
            columns.update(zip(ends, (low, np.where(rows, high, low)), strict=True))
            continue
        columns[name] = np.where(rows, np.nan, low)
        clash = np.zeros(len(low), dtype=bool)
        for end, own in zip(ends, (low, high), strict=True):
            other = values.get((end, False), np.full(len(low), np.nan))
            clash |= rows & ~np.isnan(other) & (other != own)
            columns[end] = np.where(rows, own, other)
        faults.reject(
            clash,
            name,
            "inconsistent-value",
            "The range in this cell differs from the range in the minimum and maximum columns.",
        )
    if ranged:
        log.note(
            faults.grid.file,
            "ranges-uniform",
            f"For the ranges in {', '.join(ranged)}, hammer treats every value between the two "
            "ends as equally likely.",
        )
    return columns
