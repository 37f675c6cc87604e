"""What every command does around its analysis: find the stocks, write the files, print."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from hammer_cli.analyses.arguments import choices
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.cli.options import Format
from hammer_cli.cli.terminal import emit, progress_bar, tell, wants_colour, width_of
from hammer_cli.errors import InputError, RunError
from hammer_cli.inputs.load import TABLE_ENDINGS, load_all
from hammer_cli.inputs.locate import default_stocks
from hammer_cli.inputs.text import STDIN, fold
from hammer_cli.origin import Model
from hammer_cli.output.files import REPORT, Staging, require_unedited, require_writable
from hammer_cli.output.sheets import Sheet, as_markdown, as_text, tidy_sheet
from hammer_cli.results import Result, Table, merged_tables

FIGURE_FORMATS = ("png", "svg", "pdf")


class Output(NamedTuple):
    """Where results go, and in what form."""

    format: Format = Format.table
    out: str | None = None
    table: str | None = None
    draws: str | None = None
    no_figures: bool = False
    figure_formats: Sequence[str] | None = None
    write: str | None = None
    """Where the result's one editable file goes."""

    def check(self) -> None:
        """Fail before the run, not after it."""
        choices(self.figure_formats or (), FIGURE_FORMATS, "--figure-format")
        if self.figure_formats and (self.out is None or self.no_figures):
            raise InputError("--figure-format: needs --out, and cannot go with --no-figures")
        if self.out is not None:
            require_writable(self.out)
        if self.draws == "-" or (self.draws or "").lower().endswith(".xlsx"):
            raise InputError("--draws: needs the name of a CSV file; stdout is for the summary")
        if self.draws is not None and not os.path.exists(self.draws):
            require_writable(os.path.dirname(self.draws))
        if self.write == STDIN and (self.table or self.format is not Format.table):
            raise InputError("--write -: prints the stock file, so takes no --format or --table")
        if self.write is not None and self.write.lower().endswith(TABLE_ENDINGS):
            raise InputError(f"--write: the stock file is YAML, so name it .yaml, not {self.write}")


def read_models(given: Sequence[str] | None, overrides: Sequence[str] | None) -> list[Model]:
    if not given:
        folder, sentence = default_stocks()
        tell("note", sentence)
        given = [folder]
    return load_all(given, overrides or ())


def present(
    analyse: Callable[[], Result | list[Result]], output: Output, command: str | None = None
) -> None:
    """Files are written first, so a closed pipe cannot lose them. Warnings come last, in view."""
    output.check()
    with progress_bar():
        found = analyse()
        results = found if isinstance(found, list) else [found]
        chunks = _chunks(results, output)
        written = _write(command or results[0].command, results, output)
    emit(chunks)
    for note in _notes(results, output, reported=any(note.endswith(REPORT) for note in written)):
        tell("note", note)
    for warning in dict.fromkeys(text for result in results for text in result.warnings):
        tell("warning", warning)
    for note in written:
        tell("note", note)
    if results[0].failure:
        raise RunError(results[0].failure)


def _notes(results: Sequence[Result], output: Output, reported: bool) -> list[str]:
    """Each note once. Several routine counts of draws become one line."""
    laid_out = output.format in (Format.table, Format.markdown) and not output.table
    lists = (r.notes_besides_tables() if laid_out or reported else r.notes for r in results)
    notes = list(dict.fromkeys(note for listed in lists for note in listed))
    routine = {note: share for result in results for note, share in result.routine.items()}
    stocks = {origin.id for result in results if result.routine for origin in result.origins}
    if len(routine) < 2:
        return notes
    if len(stocks) == 1 and not reported:
        first, *others = routine
        line = "; ".join([first, *(note.rpartition(" draws, ")[2] for note in others)])
    else:
        where = "The report counts them" if reported else "Run one stock alone to see its counts"
        line = (
            "A few draws were unusual, such as those drawn again as impossible: at most "
            f"{max(max(routine.values()), 0.001):.1%} of any one kind. {where}"
        )
    return [*(note for note in notes if note not in routine), line]


def _chunks(results: Sequence[Result], output: Output) -> Iterable[str]:
    if output.write == STDIN:
        return results[0].files.values()
    if len(results) == 1 and results[0].exports:
        return ["\n".join(results[0].exports.values())]
    tables = merged_tables(results)
    picked = output.table and fold(output.table.removesuffix(".csv"))
    if picked and picked not in tables:
        raise InputError(f"--table: with these options the tables are {', '.join(tables)}")
    if output.format in (Format.table, Format.markdown):
        if picked:
            return _render([tidy_sheet(picked, tables[picked])], output.format)
        return _render(
            [sheet for result in results for sheet in ANALYSES[result.command].sheets(result)],
            output.format,
        )
    from hammer_cli.output.formats import csv_chunks, json_chunks

    if output.format is Format.json and len(results) > 1 and not picked:
        return _json_object(tables)
    main = tables[picked] if picked else _first_in_report(results).table
    return csv_chunks(main) if output.format is Format.csv else json_chunks(main)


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
        text = as_markdown(sheet) if format is Format.markdown else as_text(sheet, width, colour)
        yield "\n" + text if number else text


def _write(command: str, results: Sequence[Result], output: Output) -> list[str]:
    """Write every file or none, and say what was written."""
    if output.out is None and output.draws is None and output.write in (None, STDIN):
        return []
    from hammer_cli.analyses.folder import folder_files
    from hammer_cli.output.formats import csv_chunks
    from hammer_cli.output.record import leftovers

    notes = []
    inputs = {file for result in results for origin in result.origins for file in origin.files}
    with Staging(inputs) as staging:
        if output.draws is not None:
            staging.write(output.draws, csv_chunks(*results[0].draws.values()))
            notes.append(f"Wrote the draws to {output.draws}")
        if output.write is not None and output.write != STDIN:
            require_unedited(output.write)
            staging.write(output.write, *results[0].files.values())
            notes.append(f"Wrote the stock file to {output.write}")
        if output.out is not None:
            for name in (name for result in results for name in result.files):
                require_unedited(os.path.join(output.out, name))
                notes.append(f"Wrote the stock file to {os.path.join(output.out, name)}")
            formats = choices(output.figure_formats or (), FIGURE_FORMATS, "--figure-format")
            files = folder_files(command, results, None if output.no_figures else formats)
            if earlier := leftovers(output.out, files):
                count = (
                    f"{len(earlier)} {'files' if len(earlier) > 1 else 'file'} of an earlier run"
                )
                notes.append(f"{output.out} also holds {count}, such as {earlier[0]}")
            for name, content in files.items():
                staging.write(os.path.join(output.out, name), content)
            hint = f"; open {os.path.join(output.out, REPORT)}" if REPORT in files else ""
            notes.append(f"Wrote {len(files)} files to {output.out}{hint}")
    return notes
