"""The title and the answer with which a report opens."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.inputs.load import KINDS
from hammer_cli.notices import Log
from hammer_cli.origin import Origin
from hammer_cli.output.labels import with_interval
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

Names = Mapping[Origin, str]


def has_overview(result: Result) -> bool:
    """Return whether a report opens with a table and a figure that compare several inputs."""
    return _has_several_answers(result) and hasattr(ANALYSES[result.command], "headline")


def _has_several_answers(result: Result) -> bool:
    """Return whether a result has several inputs, each of which has an answer of its own."""
    return len(result.origins) > 1 and not ANALYSES[result.command].compares


def title_of_report(results: Sequence[Result], names: Names) -> str:
    main = results[0]
    is_one_analysis = all(result.command == main.command for result in results)
    heading = ANALYSES[main.command].about.HEADING if is_one_analysis else "Demographic analysis"
    document = main.origins[0].document
    subject = names[main.origins[0]] if document.get("kind") in KINDS else document.get("species")
    if len(names) > 1:
        subject = f"{len(names)} stocks"
    return f"{heading}: {subject}" if subject else heading


def answers_of(result: Result, names: Names) -> list[str]:
    """Return the answer of an analysis, with a paragraph for each input that has its own."""
    analysis = ANALYSES[result.command]
    is_named = len(names) > 1 and not (analysis.compares and len(result.origins) > 1)
    is_split = _has_several_answers(result)
    parts = [_for_one(result, origin) for origin in result.origins] if is_split else [result]
    answers = {part.origins[0]: " ".join(analysis.answer(part)) for part in parts}
    return [f"{names[o]}: {text}" if is_named else text for o, text in answers.items() if text]


def _for_one(result: Result, origin: Origin) -> Result:
    tables = {name: table.where(stock=origin.id) for name, table in result.tables.items()}
    return Result(result.command, result.request, [origin], tables, log=Log(result.log))


def overview_of(result: Result, names: Names) -> tuple[list[str], Sheet]:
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
            sentences.append(f"The median {name} ranges from {low} to {high}.")
    header = ["Stock", *(label for label, _ in headline.values())]
    return sentences[:2], Sheet("The median of each stock, with its 95% interval", header, rows)
