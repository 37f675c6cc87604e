"""The choice of tables and footnotes for a reader: all of them, one of them, or the answer alone.

An analysis lays out each of its tables once. A sheet says whether it belongs to the short output,
which of its sentences are needed to read it, and which are only definitions.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from hammer_cli.analyses.registry import ANALYSES, PRINTED_BY_RUN
from hammer_cli.origin import Origin
from hammer_cli.output.labels import names_of, title_of
from hammer_cli.output.sheets import Sheet
from hammer_cli.output.tidy import tidy_sheet
from hammer_cli.results import Result, merged_tables


def all_sheets(results: Sequence[Result]) -> list[Sheet]:
    """Return every table, with its definitions among its notes."""
    return [sheet.in_full() for result in results for sheet in _sheets(result)]


def brief_sheets(results: Sequence[Result], command: str) -> list[Sheet]:
    """Return the short output of a command. `run` prints the main table of a few analyses."""
    if command != "run":
        return [sheet for result in results for sheet in _sheets(result) if sheet.is_brief]
    printed = (result for name in PRINTED_BY_RUN for result in results if result.command == name)
    return [
        sheet
        for result in printed
        for sheet in _sheets(result)
        if sheet.is_brief and sheet.table == next(iter(result.tables))
    ]


def sheets_of_table(results: Sequence[Result], name: str) -> list[Sheet]:
    """Return one table as its analysis lays it out, or else with its columns as they are."""
    own = [result for result in results if name in result.tables]
    if sheets := [sheet for result in own for sheet in _sheets(result) if sheet.table == name]:
        return sheets
    analysis = ANALYSES[own[0].command]
    return [tidy_sheet(analysis.titles[name], merged_tables(own)[name], analysis.labels)]


def _sheets(result: Result) -> list[Sheet]:
    return ANALYSES[result.command].sheets(result)


def with_names(sheets: Iterable[Sheet], origins: Sequence[Origin]) -> list[Sheet]:
    """Call each stock by its name in titles, headers and footnotes, as a document should."""
    names = names_of(origins)
    by_id = {origin.id: name for origin, name in names.items()}

    def named(note: str) -> str:
        head, colon, text = note.partition(": ")
        ids = head.split(", ")
        if colon and set(ids) <= set(by_id):
            return f"{'; '.join(by_id[id] for id in ids)}: {text}"
        return note

    return [
        _retitled(sheet, names)._replace(
            header=[by_id.get(cell, cell) for cell in sheet.header],
            notes=list(map(named, sheet.notes)),
            closing=list(map(named, sheet.closing)),
        )
        for sheet in sheets
    ]


def with_short_titles(
    sheets: Iterable[Sheet], origins: Sequence[Origin], width: int
) -> list[Sheet]:
    """Call the stocks by name and id, by name, or by id: the longest with which all titles fit."""
    sheets = list(sheets)
    for names in (
        {origin: title_of(origin) for origin in origins},
        names_of(origins),
        {origin: origin.id for origin in origins},
    ):
        titled = [_retitled(sheet, names) for sheet in sheets]
        if all(len(sheet.title) <= width for sheet in titled):
            break
    return titled


def _retitled(sheet: Sheet, names: Mapping[Origin, str]) -> Sheet:
    for origin, name in names.items():
        if sheet.title.startswith(prefix := f"{title_of(origin)}: "):
            return sheet._replace(title=f"{name}: {sheet.title.removeprefix(prefix)}")
    return sheet


def _without_repeated_leads(sheets: Iterable[Sheet]) -> Iterator[Sheet]:
    said: set[tuple[str, ...]] = set()
    for sheet in sheets:
        yield sheet._replace(
            lead=[text for text in sheet.lead if (text, *sheet.stocks) not in said]
        )
        said.update((text, *sheet.stocks) for text in sheet.lead)


def said_once(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Keep one copy of each footnote. A footnote that stocks share follows the last of its tables.

    Where only some of the stocks share a footnote, the footnote names those stocks. A sentence
    under the title stays with the first table of its stock.
    """
    sheets = list(_without_repeated_leads(sheets))
    places: dict[str, list[int]] = {}
    for number, sheet in enumerate(sheets):
        for note in dict.fromkeys(sheet.notes):
            places.setdefault(note, []).append(number)
    notes: list[list[str]] = [[] for _ in sheets]
    shared: list[list[str]] = [[] for _ in sheets]
    for note, numbers in places.items():
        stocks = dict.fromkeys(stock for number in numbers for stock in sheets[number].stocks)
        alike = [i for i, sheet in enumerate(sheets) if sheet.table == sheets[numbers[-1]].table]
        if len(stocks) < 2 or len(numbers) < 2:
            notes[numbers[-1] if len(stocks) < 2 else numbers[0]].append(note)
        elif {stock for i in alike for stock in sheets[i].stocks} <= set(stocks):
            shared[alike[-1]].append(note)
        else:
            shared[alike[-1]].append(f"{', '.join(stocks)}: {note}")
    return [
        sheet._replace(notes=own, closing=closing)
        for sheet, own, closing in zip(sheets, notes, shared, strict=True)
    ]
