"""What goes into a report, and in what order."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.input_chapter import input_blocks
from hammer_cli.analyses.opening import (
    Names,
    answers_of,
    has_overview,
    overview_of,
    title_of_report,
)
from hammer_cli.analyses.reading import said_once, with_names
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stock.mortality import METHOD_TAGS
from hammer_cli.notices import Level, counted
from hammer_cli.output.attention import one_for_each_cause
from hammer_cli.output.labels import capitalised, names_of
from hammer_cli.output.report import (
    Block,
    Bullets,
    Chapter,
    Illustration,
    Listing,
    Paragraph,
    Report,
    shortened,
)
from hammer_cli.output.report_text import notes_for_readers, notices_for_readers
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result, origins_of
from hammer_cli.version import __version__

if TYPE_CHECKING:
    from hammer_cli.output.pictures import Picture
    from hammer_cli.output.style import FigurePlan

OVERVIEW = "overview"


def figure_plans(results: Sequence[Result]) -> list[tuple[str, FigurePlan]]:
    """Return the figures of each command, after any figure that compares several stocks."""
    from hammer_cli.output.style import FigurePlan, interval_panels

    plans = [(r.command, plan) for r in results for plan in ANALYSES[r.command].figures(r)]
    if has_overview(main := _ordered(results)[0]):
        panels = {
            label: list(main.table.where(quantity=name).rows())
            for name, (label, _) in ANALYSES[main.command].headline.items()
        }
        names = list(names_of(main.origins).values())
        draw = partial(interval_panels, "The stocks compared", names, panels)
        caption = "The median and the 95% interval for each stock."
        plans.insert(0, (OVERVIEW, FigurePlan(OVERVIEW, caption, draw)))
    return plans


def report_of(results: Sequence[Result], pictures: Sequence[Picture]) -> Report:
    """Return the answer, the methods, the inputs, the results, the warnings and the references."""
    results = _ordered(results)
    names = names_of(origins_of(results))
    rank = [OVERVIEW, *(result.command for result in results)]
    pictures = sorted(pictures, key=lambda picture: rank.index(picture.command))
    opening: list[Block] = [_illustration(picture, names) for picture in pictures[:1]]

    if has_overview(results[0]):
        answered: Sequence[Result] = results[:1]
        answer, overview = overview_of(results[0], names)
        opening.append(overview)
    else:
        answered = _leading(results)
        answer = [text for result in answered for text in answers_of(result, names)]
        answer += ANALYSES[results[0].command].sheets(results[0])[0].lead

    cite = Citations()
    methods = _methods(results, names, cite)
    warnings, notes = _notices(results, names)
    if warnings:
        verb = "follows" if len(warnings) == 1 else "follow"
        answer.append(
            f"Please read the {counted(len(warnings), 'warning')} that {verb} the results."
        )
    findings = _findings(results, answered, pictures[1:], names)
    chapters = [
        Chapter("Methods", methods, "methods"),
        Chapter("Inputs", input_blocks(names), "inputs"),
        Chapter("Results", list(findings), "results"),
        Chapter("Warnings", [Bullets(warnings)] if warnings else [], "warnings"),
        Chapter("Notes on this run", [Bullets(notes)] if notes else [], "notes", is_folded=True),
        Chapter("References", cite.listed(), "references"),
    ]
    return Report(
        title_of_report(results, names), answer, opening, [c for c in chapters if c.blocks]
    )


def _ordered(results: Sequence[Result]) -> list[Result]:
    return sorted(results, key=lambda result: list(ANALYSES).index(result.command))


def _leading(results: Sequence[Result]) -> list[Result]:
    """Return the first result of each input."""
    first = {origin: result for result in reversed(results) for origin in result.origins}
    return [result for result in results if result in first.values()]


def _methods(results: Sequence[Result], names: Names, cite: Citations) -> list[Block]:
    """Return each paragraph once, with the names of its inputs unless it applies to all."""
    users: dict[str, list[Result]] = {}
    for number, result in enumerate(results):
        said = _said_of_more_stocks(result, results[:number], cite)
        for text in ANALYSES[result.command].methods(result, cite):
            if text not in said:
                users.setdefault(text, []).append(result)
    paragraphs = []
    for text, own in users.items():
        origins = origins_of(own)
        alike = [o for o in names if o.document.get("kind") == origins[0].document.get("kind")]
        whose = "; ".join(names[origin] for origin in origins)
        paragraphs.append(text if len(origins) == len(alike) else f"{whose}: {text}")
    paragraphs.append(f"All calculations were made with hammer {__version__}.")
    _cite_tables(results, cite)
    return [Paragraph(text) for text in paragraphs]


def _said_of_more_stocks(result: Result, earlier: Sequence[Result], cite: Citations) -> set[str]:
    """Return the paragraphs that an earlier analysis, of more stocks, would have for these."""
    said = set()
    for wider in (other for other in earlier if set(result.origins) < set(other.origins)):
        narrowed = copy.copy(wider)
        narrowed.origins = result.origins
        said.update(ANALYSES[wider.command].methods(narrowed, cite))
    return said


def _cite_tables(results: Sequence[Result], cite: Citations) -> None:
    """Add the source of each method and estimator that a table names."""
    for table in (table for result in results for table in result.tables.values()):
        for column, registry in (("method", METHODS), ("estimator", ESTIMATORS)):
            for name in set(table.get(column, ())) & set(registry):
                cite(registry[name].citation)


def _notices(results: Sequence[Result], names: Names) -> tuple[list[list[str]], list[list[str]]]:
    logged = (notice for result in results for notice in result.log if not notice.under_table)
    notices = notices_for_readers(one_for_each_cause(logged, list(names)), names)
    return (
        [notice.lines() for notice in notices if notice.level is Level.WARNING],
        [notice.lines() for notice in notices if notice.level is Level.NOTE],
    )


def _findings(
    results: Sequence[Result], answered: Sequence[Result], pictures: Sequence[Picture], names: Names
) -> Iterator[Block]:
    """Yield the tables and figures of each analysis, under its heading if there are several."""
    unplaced, said = list(pictures), set[tuple[str, ...]]()
    for result in results:
        subjects = (None, *(origin.id for origin in result.origins))
        shown = [p for p in unplaced if p.command == result.command and p.subject in subjects]
        unplaced = [picture for picture in unplaced if picture not in shown]
        answers = [] if result in answered else answers_of(result, names)
        blocks: list[Block] = [
            *map(Paragraph, answers),
            *_tables(result, names, said),
            *(_illustration(picture, names) for picture in shown),
            *(Listing(*file) for file in (result.exports | result.files).items()),
        ]
        heading = ANALYSES[result.command].about.HEADING
        if len(names) > 1 and len(result.origins) == 1:
            heading += f": {names[result.origins[0]]}"
        yield from [Chapter(heading, blocks)] if len(results) > 1 else blocks


def _tables(result: Result, names: Names, said: set[tuple[str, ...]]) -> list[Sheet]:
    """Return the tables of one analysis, without the footnotes that an earlier table has."""

    def unsaid(sheet: Sheet) -> list[str]:
        stocks = sheet.stocks or [origin.id for origin in result.origins]
        notes = notes_for_readers(sheet._replace(to_type=[*sheet.to_type, *METHOD_TAGS.values()]))
        new = [note for note in notes if any((note, id) not in said for id in stocks)]
        said.update((note, id) for note in new for id in stocks)
        return new

    sheets = ANALYSES[result.command].report_sheets(result)
    sheets = said_once([sheet._replace(notes=unsaid(sheet)) for sheet in sheets])
    prefix = f"{names[result.origins[0]]}: " if len(names) == 1 else ""
    return [
        shortened(sheet._replace(title=_without(prefix, sheet.title)))
        for sheet in with_names(sheets, list(names))
    ]


def _without(prefix: str, title: str) -> str:
    if not prefix or not title.startswith(prefix):
        return title
    rest = title.removeprefix(prefix)
    return rest if rest.startswith("rmax") else capitalised(rest)


def _illustration(picture: Picture, names: Names) -> Illustration:
    whose = [f"{name}." for origin, name in names.items() if origin.id == picture.subject]
    caption = " ".join([*(whose if len(names) > 1 else ()), picture.caption])
    return Illustration(caption, picture.files["png"])
