"""This module covers what goes into a report: each analysis's tables, figures, assumptions and
citations.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.core.references import Reference, references
from hammer_cli.notices import Level, Log, texts_at
from hammer_cli.origin import Origin
from hammer_cli.output.report import Part, Report
from hammer_cli.results import Result

if TYPE_CHECKING:
    from hammer_cli.output.pictures import Picture


def report_of(results: Sequence[Result], pictures: Sequence[Picture]) -> Report:
    ordered = sorted(results, key=lambda result: list(ANALYSES).index(result.command))
    origins = dict.fromkeys(origin for result in results for origin in result.origins)
    notices = [notice for result in results for notice in result.log if not notice.under_table]
    return Report(
        chapters={
            origin: [_part(r, origin, pictures) for r in ordered if origin in r.origins]
            for origin in origins
        },
        overview=[sheet for r in ordered for sheet in ANALYSES[r.command].overview(r)],
        warnings=texts_at(Level.WARNING, notices),
        notes=texts_at(Level.NOTE, notices),
        assumptions=_once(text for r in ordered for text in ANALYSES[r.command].about.ASSUMPTIONS),
        citations=_citations(ordered),
    )


def _once(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def _part(result: Result, origin: Origin, pictures: Sequence[Picture]) -> Part:
    analysis, alone = ANALYSES[result.command], result
    if len(result.origins) > 1:
        tables = {name: table.where(stock=origin.id) for name, table in result.tables.items()}
        alone = Result(result.command, result.options, [origin], tables, log=Log(result.log))
    shown = [
        (picture.caption, picture.files["png"])
        for picture in pictures
        if picture.command == result.command and picture.subject in (None, origin.id)
    ]
    exports = {
        f"exports/{name}": text
        for name, text in result.exports.items()
        if name.rpartition("-")[0] == origin.id
    }
    return Part(
        analysis.about.HEADING, analysis.report_sheets(alone), shown, exports | result.files
    )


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
