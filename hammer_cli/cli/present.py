"""What every command does around its analysis: find the stocks, save the files and print."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from hammer_cli.acceptance import marked
from hammer_cli.analyses import reading
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.cli.destination import LAID_OUT, STDOUT, Format, Output
from hammer_cli.cli.saving import require_report, save
from hammer_cli.cli.telling import tell_all
from hammer_cli.cli.terminal import emit, progress_bar, session, tell, wants_colour, width_of
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import load_all
from hammer_cli.inputs.locate import default_stocks
from hammer_cli.inputs.text import fold
from hammer_cli.notices import Notice, note
from hammer_cli.origin import Model
from hammer_cli.output.sheets import Sheet, as_markdown, as_text
from hammer_cli.results import Result, Table, merged_tables, origins_of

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
    output = output.at_home()
    output.check()
    command, earlier_inputs = run if isinstance(run, tuple) else (run, ())
    if output.document is not None and command:
        require_report(command)
    with progress_bar():
        outcome = analyse()
        results = outcome if isinstance(outcome, list) else [outcome]
        for result in results:
            result.log[:] = marked(result.log, result.origins)
        command = command or results[0].command
        chunks = _chunks(results, output, command)
        written = save(command, results, output, earlier_inputs)
    emit(chunks)
    prints_exports = _prints_exports(results) and not session.get().verbose
    notices = _for_terminal(results, output, command)
    tell_all(notices, written, origins_of(results), only_warnings=prints_exports)
    if results[0].failure:
        raise results[0].failure


def _prints_exports(results: Sequence[Result]) -> bool:
    return len(results) == 1 and bool(results[0].exports)


def _for_terminal(results: Sequence[Result], output: Output, command: str) -> list[Notice]:
    """Return the notices, without the footnotes that the tables or the report of `run` show."""
    has_tables = output.format in LAID_OUT and STDOUT not in (output.draws_file, output.write)
    shows_footnotes = command == "run" or (has_tables and not _prints_exports(results))
    return [
        notice
        for result in results
        for notice in result.log
        if not (shows_footnotes and notice.under_table)
    ]


def _chunks(results: Sequence[Result], output: Output, command: str) -> Iterable[str]:
    if output.write == STDOUT:
        return results[0].files.values()
    if output.draws_file == STDOUT:
        return _for_programs(list(results[0].draws.values()), output.format)
    if _prints_exports(results):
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
        return _render(_sheets(results, output.format, command, picked), output.format)
    if output.format is Format.json and len(results) > 1 and not picked:
        return _json_object(tables)
    main = tables[picked] if picked else _first_in_report(results).table
    return _for_programs([main], output.format)


def _sheets(
    results: Sequence[Result], format: Format, command: str, picked: str | None
) -> list[Sheet]:
    """Choose the tables. Only the terminal has a short output, and only it calls stocks by id."""
    is_whole, origins = session.get().verbose or format is not Format.table, origins_of(results)
    if picked:
        sheets = reading.sheets_of_table(results, picked)
        sheets = [sheet.in_full() for sheet in sheets] if is_whole else sheets
    else:
        sheets = reading.all_sheets(results) if is_whole else reading.brief_sheets(results, command)
    if format is Format.table:
        return reading.said_once(reading.with_short_titles(sheets, origins, width_of(sys.stdout)))
    if format is not Format.latex:  # LaTeX tables float, so each keeps its own footnotes.
        sheets = reading.said_once(sheets)
    return reading.with_names(sheets, origins)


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
