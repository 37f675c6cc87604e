"""This module covers what every command does around its analysis: find the stocks, write the files,
print.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from hammer_cli.analyses.arguments import choices
from hammer_cli.analyses.registry import ANALYSES, has_report
from hammer_cli.cli.options import Format
from hammer_cli.cli.terminal import emit, progress_bar, tell, wants_colour, width_of
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import TABLE_ENDINGS, load_all
from hammer_cli.inputs.locate import default_stocks
from hammer_cli.inputs.text import STDIN, fold
from hammer_cli.notices import Level, Log, Notice, counted, merged, note
from hammer_cli.origin import Model
from hammer_cli.output.files import REPORT, Staging, require_unedited, require_writable
from hammer_cli.output.sheets import Sheet, as_markdown, as_text, tidy_sheet
from hammer_cli.results import Result, Table, merged_tables

FIGURE_FORMATS = ("png", "svg", "pdf")
LAID_OUT = (Format.table, Format.markdown, Format.latex)


class Output(NamedTuple):
    """This class describes where results go, and in what form."""

    format: Format = Format.table
    out: str | None = None
    table_name: str | None = None
    workbook: str | None = None
    draws_file: str | None = None
    no_figures: bool = False
    figure_formats: Sequence[str] | None = None
    jobs: int | None = None
    write: str | None = None
    """`write` gives the name under which the result's one editable file is saved."""

    def check(self) -> None:
        """Refuse bad options before the analysis starts."""
        choices(self.figure_formats or (), FIGURE_FORMATS, "--figure-format")
        if self.figure_formats and (self.out is None or self.no_figures):
            raise input_error(
                "--figure-format",
                "flag-has-no-effect",
                "This run saves no figures.",
                "Remove --no-figures."
                if self.no_figures
                else "Add --out with the name of a folder.",
            )
        if self.out is not None:
            require_writable(self.out)
        if self.workbook is not None:
            if not self.workbook.lower().endswith(".xlsx"):
                raise input_error(
                    "--workbook",
                    "wrong-file-ending",
                    "The name of a workbook must end in .xlsx.",
                    "Give a name such as results.xlsx.",
                )
            require_writable(os.path.dirname(self.workbook))
        if self.draws_file == "-" or (self.draws_file or "").lower().endswith(".xlsx"):
            raise input_error(
                "--draws",
                "wrong-file-ending",
                "The draws can be saved only in a CSV file.",
                "Give a name such as draws.csv.",
            )
        if self.draws_file is not None and not os.path.exists(self.draws_file):
            require_writable(os.path.dirname(self.draws_file))
        if self.write == STDIN and (self.table_name or self.format is not Format.table):
            raise input_error(
                "--write -",
                "flags-conflict",
                "This option prints the stock file and no tables.",
                "Remove --format and --table.",
            )
        if self.write is not None and self.write.lower().endswith(TABLE_ENDINGS):
            raise input_error(
                "--write",
                "wrong-file-ending",
                f"A stock file is not a table, so it cannot be saved as {self.write}.",
                "Give a name that ends in .yaml.",
            )


def read_models(given: Sequence[str] | None, overrides: Sequence[str] | None) -> list[Model]:
    if not given:
        folder, description = default_stocks()
        tell(note("", "default-input", f"You gave no stock, so hammer uses {description}."))
        given = [folder]
    return load_all(given, overrides or ())


def present(
    analyse: Callable[[], Result | list[Result]], output: Output, command: str | None = None
) -> None:
    """Run an analysis, save its files, and print its results and notices.

    The files are saved first, so a closed pipe cannot lose them. The warnings follow the tables and
    notes, so they stay in view.
    """
    output.check()
    with progress_bar():
        outcome = analyse()
        results = outcome if isinstance(outcome, list) else [outcome]
        chunks = _chunks(results, output)
        command = command or results[0].command
        written = _write(command, results, output)
    emit(chunks)
    notices = _for_terminal(results, output, output.out is not None and has_report(command))
    for notice in [*sorted(notices, key=lambda notice: notice.level is Level.WARNING), *written]:
        tell(notice)
    if results[0].failure:
        raise results[0].failure


def _for_terminal(results: Sequence[Result], output: Output, reported: bool) -> list[Notice]:
    """Merge the notices, without repeating what the tables, the exports or the report show."""
    laid_out = output.format in LAID_OUT and not output.table_name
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
    if output.write == STDIN:
        return results[0].files.values()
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
        return _render(
            _sheets(results),
            output.format,
        )
    from hammer_cli.output.formats import csv_chunks, json_chunks

    if output.format is Format.json and len(results) > 1 and not picked:
        return _json_object(tables)
    main = tables[picked] if picked else _first_in_report(results).table
    return csv_chunks(main) if output.format is Format.csv else json_chunks(main)


def _sheets(results: Sequence[Result]) -> list[Sheet]:
    return [sheet for result in results for sheet in ANALYSES[result.command].sheets(result)]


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


def _write(command: str, results: Sequence[Result], output: Output) -> Log:
    """Save every file or no file, and return notes of what was saved."""
    log = Log()
    if output.out is output.draws_file is output.workbook is None and output.write in (None, STDIN):
        return log
    from hammer_cli.analyses.folder import folder_files
    from hammer_cli.output.formats import csv_chunks
    from hammer_cli.output.record import leftovers

    inputs = {file for result in results for origin in result.origins for file in origin.files}
    with Staging(inputs) as staging:
        if output.workbook is not None:
            from hammer_cli.output.workbook import workbook

            notices = merged(notice for result in results for notice in result.log)
            staging.write(
                output.workbook, workbook(_sheets(results), merged_tables(results), notices)
            )
            log.note("", "workbook-written", f"hammer wrote the workbook {output.workbook}.")
        if output.draws_file is not None:
            staging.write(output.draws_file, csv_chunks(*results[0].draws.values()))
            log.note("", "draws-written", f"hammer wrote the draws to {output.draws_file}.")
        if output.write is not None and output.write != STDIN:
            require_unedited(output.write)
            staging.write(output.write, *results[0].files.values())
            log.note("", "stock-written", f"hammer wrote the stock file to {output.write}.")
        if output.out is not None:
            for path in (os.path.join(output.out, name) for r in results for name in r.files):
                require_unedited(path)
                log.note("", "stock-written", f"hammer wrote the stock file to {path}.")
            formats = choices(output.figure_formats or (), FIGURE_FORMATS, "--figure-format")
            files = folder_files(
                command, results, None if output.no_figures else formats, output.jobs
            )
            if earlier := leftovers(output.out, files):
                log.note(
                    output.out,
                    "earlier-files",
                    f"This folder also contains {counted(len(earlier), 'file')} from an earlier "
                    f"run, such as {earlier[0]}.",
                    "Take care not to mix the results of the two runs.",
                )
            for name, content in files.items():
                staging.write(os.path.join(output.out, name), content)
            advice = (
                f"Open {os.path.join(output.out, REPORT)} to read the report."
                if REPORT in files
                else ""
            )
            log.note(
                "", "files-written", f"hammer wrote {len(files)} files to {output.out}.", advice
            )
    return log
