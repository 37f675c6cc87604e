"""What every command does around its analysis: find the stocks, save the files and print."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from hammer_cli.analyses.registry import ANALYSES, has_report
from hammer_cli.cli.destination import LAID_OUT, STDOUT, Format, Output
from hammer_cli.cli.saving import save, sheets_of
from hammer_cli.cli.terminal import emit, progress_bar, tell, wants_colour, width_of
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import load_all
from hammer_cli.inputs.locate import default_stocks
from hammer_cli.inputs.text import fold
from hammer_cli.notices import Level, Notice, merged, note
from hammer_cli.origin import Model
from hammer_cli.output.sheets import Sheet, as_markdown, as_text, tidy_sheet
from hammer_cli.results import Result, Table, merged_tables

if TYPE_CHECKING:
    from hammer_cli.analyses.rerun import EarlierRun


def read_models(given: Sequence[str] | None, overrides: Sequence[str] | None) -> list[Model]:
    if not given:
        folder, description = default_stocks()
        tell(note("", "default-input", f"You gave no stock, so hammer uses {description}."))
        given = [folder]
    return load_all(given, overrides or ())


def present(
    analyse: Callable[[], Result | list[Result]],
    output: Output,
    run: str | EarlierRun | None = None,
) -> None:
    """Run an analysis, save its files, and print its results and notices.

    `run` is the name of a command that runs several analyses, or the earlier run that is repeated.

    The files are saved first, so a closed pipe cannot lose them. The warnings follow the tables and
    notes, so they stay in view.
    """
    output.check()
    command, earlier_inputs = run if isinstance(run, tuple) else (run, ())
    with progress_bar():
        outcome = analyse()
        results = outcome if isinstance(outcome, list) else [outcome]
        chunks = _chunks(results, output)
        command = command or results[0].command
        written = save(command, results, output, earlier_inputs)
    emit(chunks)
    notices = _for_terminal(results, output, output.out is not None and has_report(command))
    for notice in [*sorted(notices, key=lambda notice: notice.level is Level.WARNING), *written]:
        tell(notice)
    if results[0].failure:
        raise results[0].failure


def _for_terminal(results: Sequence[Result], output: Output, reported: bool) -> list[Notice]:
    """Merge the notices, without repeating what the tables, the exports or the report show."""
    laid_out = output.format in LAID_OUT and not output.table_name and output.draws_file != STDOUT
    notices = [notice for result in results for notice in result.log]
    if laid_out or reported:
        notices = [notice for notice in notices if not notice.under_table]
    if reported and len({origin for result in results for origin in result.origins}) > 1:
        notices = [
            notice._replace(detail="", advice="The report gives the details.")
            if notice.level is Level.NOTE and notice.detail
            else notice
            for notice in notices
        ]
    return merged(notices)


def _chunks(results: Sequence[Result], output: Output) -> Iterable[str]:
    if output.write == STDOUT:
        return results[0].files.values()
    if output.draws_file == STDOUT:
        return _for_programs(list(results[0].draws.values()), output.format)
    if len(results) == 1 and results[0].exports:
        return ["\n".join(results[0].exports.values())]
    tables = merged_tables(results)
    picked = output.table_name and fold(output.table_name.removesuffix(".csv"))
    if picked and picked not in tables:
        raise input_error(
            "--table",
            "unknown-name",
            f"This run has no table named {picked}.",
            f"Choose one of these: {', '.join(tables)}.",
        )
    if output.format in LAID_OUT:
        if picked:
            return _render([tidy_sheet(picked, tables[picked])], output.format)
        return _render(sheets_of(results), output.format)
    if output.format is Format.json and len(results) > 1 and not picked:
        return _json_object(tables)
    main = tables[picked] if picked else _first_in_report(results).table
    return _for_programs([main], output.format)


def _for_programs(tables: Sequence[Table], format: Format) -> Iterator[str]:
    """Return the rows of the tables at full precision, as CSV unless the format is TSV or JSON."""
    from hammer_cli.output.formats import csv_chunks, json_chunks, tsv_chunks

    writers = {Format.tsv: tsv_chunks, Format.json: json_chunks}
    return writers.get(format, csv_chunks)(*tables)


def _first_in_report(results: Sequence[Result]) -> Result:
    return min(results, key=lambda result: list(ANALYSES).index(result.command))


def _json_object(tables: dict[str, Table]) -> Iterator[str]:
    from hammer_cli.output.formats import json_chunks

    for number, (name, table) in enumerate(tables.items()):
        yield f'{"," if number else "{"}"{name}": '
        yield from json_chunks(table)
    yield "}\n"


def _render(sheets: Sequence[Sheet], format: Format) -> Iterator[str]:
    width, colour = width_of(sys.stdout), wants_colour(sys.stdout)
    for number, sheet in enumerate(sheets):
        if format is Format.latex:
            from hammer_cli.output.latex import as_latex

            text = as_latex(sheet)
        else:
            text = (
                as_markdown(sheet) if format is Format.markdown else as_text(sheet, width, colour)
            )
        yield "\n" + text if number else text
