"""This module chooses what goes into a report, and in what order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.core.references import Reference, references
from hammer_cli.inputs.load import KINDS
from hammer_cli.notices import Level, Log
from hammer_cli.origin import Origin
from hammer_cli.output.attention import one_for_each_cause
from hammer_cli.output.inputs_table import inputs_sheet
from hammer_cli.output.labels import capitalised, names_of, title_of, with_interval
from hammer_cli.output.report import Chapter, Part, Report
from hammer_cli.output.report_text import notices_for_readers, without_flags
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

if TYPE_CHECKING:
    from hammer_cli.output.pictures import Picture
    from hammer_cli.output.style import FigurePlan

OVERVIEW = "overview"


def _ordered(results: Sequence[Result]) -> list[Result]:
    return sorted(results, key=lambda result: list(ANALYSES).index(result.command))


def _has_overview(result: Result) -> bool:
    return len(result.origins) > 1 and not ANALYSES[result.command].compares


def figure_plans(results: Sequence[Result]) -> list[tuple[str, FigurePlan]]:
    """Return the figures of each command, after any figure that compares several stocks."""
    from hammer_cli.output.style import FigurePlan, interval_panels

    plans = [(r.command, plan) for r in results for plan in ANALYSES[r.command].figures(r)]
    if _has_overview(main := _ordered(results)[0]):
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
    ordered = _ordered(results)
    main, commands = ordered[0], {result.command for result in results}
    names = names_of(list(dict.fromkeys(origin for r in ordered for origin in r.origins)))
    rank = [OVERVIEW, *(result.command for result in ordered)]
    pictures = sorted(pictures, key=lambda picture: rank.index(picture.command))
    chapters = [_chapter(origin, name, ordered, pictures[1:]) for origin, name in names.items()]
    overview = None
    if _has_overview(main):
        answer, overview = _overview(main, names)
    elif len(chapters) == 1 or ANALYSES[main.command].compares:
        first = chapters[0].parts[0]
        answer = [*first.answer, *first.sheets[0].lead]
        chapters[0].parts[0] = first._replace(answer=[])
    else:
        answer = [f"{c.name}: {' '.join(c.parts[0].answer)}" for c in chapters]
    heading = ANALYSES[main.command].about.HEADING if len(commands) == 1 else "Demographic analysis"
    logged = (notice for result in results for notice in result.log if not notice.under_table)
    notices = one_for_each_cause(logged, list(names))
    document = main.origins[0].document
    subject = chapters[0].name if chapters[0].inputs else document.get("species")
    if len(names) > 1:
        subject = f"{len(names)} stocks"
    return Report(
        title=f"{heading}: {subject}" if subject else heading,
        answer=answer,
        picture=(pictures[0].caption, pictures[0].files["png"]) if pictures else None,
        overview=overview,
        chapters=chapters,
        warnings=notices_for_readers(Level.WARNING, notices, names),
        notes=notices_for_readers(Level.NOTE, notices, names),
        assumptions=_once(text for r in ordered for text in ANALYSES[r.command].about.ASSUMPTIONS),
        citations=_citations(ordered),
    )


def _overview(result: Result, names: dict[Origin, str]) -> tuple[list[str], Sheet]:
    """Return the sentences and the table that compare several stocks."""
    headline, sentences = ANALYSES[result.command].headline, []
    rows = [[names[origin]] for origin in result.origins]
    for quantity, (label, decimals) in headline.items():
        values = list(result.table.where(quantity=quantity).rows())
        for cells, row in zip(rows, values, strict=True):
            cells.append(with_interval(row, decimals).replace("95% interval ", ""))
        medians = [(row["median"], cells[0]) for cells, row in zip(rows, values, strict=True)]
        if known := sorted(pair for pair in medians if not math.isnan(pair[0])):
            low, high = (f"{known[i][0]:.{decimals}f} ({known[i][1]})" for i in (0, -1))
            name = label[0].lower() + label[1:] if label[1].islower() else label
            sentences.append(f"The result for {name} ranges from {low} to {high}.")
    header = ["Stock", *(label for label, _ in headline.values())]
    return sentences[:2], Sheet("Median (95% interval)", header, rows)


def _once(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def _chapter(
    origin: Origin, name: str, results: Sequence[Result], pictures: Sequence[Picture]
) -> Chapter:
    """Return the inputs and the results of one input. Each footnote appears only once."""
    parts, said = [], set(origin.facts)

    def unsaid(notes: Sequence[str]) -> list[str]:
        new = [note for note in notes if note not in said]
        said.update(notes)
        return list(filter(None, map(without_flags, new)))

    for result in results:
        analysis = ANALYSES[result.command]
        if origin not in result.origins[: 1 if analysis.compares else None]:
            continue
        alone = result
        if _has_overview(result):
            tables = {name: table.where(stock=origin.id) for name, table in result.tables.items()}
            alone = Result(result.command, result.request, [origin], tables, log=Log(result.log))
        sheets = [
            sheet._replace(
                title=capitalised(rest)
                if (rest := sheet.title.partition(f"{title_of(origin)}: ")[2])
                else sheet.title,
                header=[name if cell == origin.id else cell for cell in sheet.header],
                notes=unsaid(sheet.notes),
            )
            for sheet in analysis.report_sheets(alone)
        ]
        shown = [
            (picture.caption, picture.files["png"])
            for picture in pictures
            if picture.command == result.command and picture.subject in (None, origin.id)
        ]
        exports = {
            name: text
            for name, text in result.exports.items()
            if name.rpartition("-")[0] == origin.id
        }
        parts.append(
            Part(
                analysis.about.HEADING,
                analysis.answer(alone),
                sheets,
                shown,
                exports | result.files,
            )
        )
    inputs = inputs_sheet(origin) if origin.document.get("kind") in KINDS else None
    return Chapter(name, origin.document, inputs, parts)


def _citations(results: Sequence[Result]) -> dict[Reference, list[str]]:
    """Return the papers implemented, and the source of each method and estimator that was used."""
    used: dict[str, list[str]] = {
        citation: [] for result in results for citation in ANALYSES[result.command].about.CITATIONS
    }
    for table in (table for result in results for table in result.tables.values()):
        for column, registry in (("method", METHODS), ("estimator", ESTIMATORS)):
            for name in _once(table.get(column, ())):
                if name in registry:
                    used.setdefault(registry[name].citation, []).append(name)
    return {references()[citation]: _once(names) for citation, names in sorted(used.items())}
