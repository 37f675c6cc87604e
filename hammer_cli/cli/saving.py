"""The files that the options of a command ask for."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from functools import partial
from typing import TYPE_CHECKING

from hammer_cli.analyses.arguments import choices
from hammer_cli.analyses.reading import all_sheets, with_names
from hammer_cli.analyses.registry import has_report
from hammer_cli.cli.destination import FIGURE_FORMATS, STDOUT, Output
from hammer_cli.errors import input_error
from hammer_cli.notices import Log, Notice, counted, merged
from hammer_cli.origin import Origin
from hammer_cli.output import ownership
from hammer_cli.output.files import (
    REPORT,
    Staging,
    is_unedited,
    output_is_input,
    require_unedited,
)
from hammer_cli.results import Result, merged_tables, origins_of

if TYPE_CHECKING:
    from hammer_cli.analyses.folder import Presentation


def require_report(command: str) -> None:
    """Refuse a document for the repeat of a command that writes no report."""
    if not has_report(command):
        raise input_error(
            "--document",
            "flag-has-no-effect",
            f"The recorded command, `hammer {command}`, writes no report.",
            "Remove --document, or save the tables with --workbook.",
        )


def save(
    command: str, results: Sequence[Result], output: Output, earlier_inputs: Collection[str] = ()
) -> Log:
    """Save every file or no file, and return the notices of what was saved and what was kept.

    `earlier_inputs` are the checksums of the inputs of a run that is being repeated.
    """
    log = Log()
    if not output.saves_files:
        return log
    from hammer_cli.analyses.folder import Presentation
    from hammer_cli.output.formats import csv_chunks

    origins = origins_of(results)
    formats = choices(output.figure_formats or (), FIGURE_FORMATS, "--figure-format")
    presentation = Presentation(results, None if output.no_figures else formats, output.jobs)
    with Staging({file for origin in origins for file in origin.files}) as staging:
        if output.workbook is not None:
            from hammer_cli.output.workbook import workbook

            notices = merged(notice for result in results for notice in result.log)
            sheets = with_names(all_sheets(results), origins)
            book = workbook(sheets, merged_tables(results), notices)
            staging.write(output.workbook, book, ownership.is_own_workbook)
            log.note("", "workbook-written", f"hammer wrote the workbook {output.workbook}.")
        if output.document is not None:
            from hammer_cli.output.word.document import as_document

            staging.write(output.document, as_document(presentation.report), ownership.is_sealed)
            log.note("", "document-written", f"hammer wrote the document {output.document}.")
        if output.draws_file is not None and output.draws_file != STDOUT:
            draws = csv_chunks(*results[0].draws.values())
            staging.write(output.draws_file, draws, ownership.is_table_of_draws)
            log.note("", "draws-written", f"hammer wrote the draws to {output.draws_file}.")
        if output.write is not None and output.write != STDOUT:
            require_unedited(output.write)
            (text,) = results[0].files.values()
            staging.write(output.write, text, is_unedited)
            log.note("", "stock-written", f"hammer wrote the stock file to {output.write}.")
        if output.out is not None:
            inputs = {*earlier_inputs, *_input_checksums(origins)}
            log += _stage_folder(staging, output.out, command, presentation, inputs)
        for path in staging.staged if earlier_inputs else ():
            if ownership.file_checksum(path) in earlier_inputs:
                raise output_is_input(path, "the recorded run")
    return Log([*log, *_warn_of_kept(staging.kept)])


def _stage_folder(
    staging: Staging,
    folder: str,
    command: str,
    presentation: Presentation,
    input_checksums: Collection[str],
) -> Log:
    from hammer_cli.analyses.folder import folder_files
    from hammer_cli.output.earlier import EarlierFiles
    from hammer_cli.output.record import RECORD, run_record

    log, results = Log(), presentation.results
    files = folder_files(command, presentation)
    editable = {name for result in results for name in result.files}
    earlier = EarlierFiles(folder)
    checksums = dict(earlier.checksums)
    for name, content in files.items():
        path = os.path.join(folder, name)
        if name in editable:  # Its own last line shows an edit, which an older record cannot.
            checksums[name] = staging.write(path, content, is_unedited)
            log.note("", "stock-written", f"hammer wrote the stock file to {path}.")
        else:
            checksums[name] = staging.write(path, content, partial(earlier.is_own, name))
    record = run_record(command, results, files, checksums, input_checksums)
    staging.write(os.path.join(folder, RECORD), record, partial(earlier.is_own, RECORD))

    if left := earlier.leftovers(files):
        log.note(
            folder,
            "earlier-files",
            f"This folder also contains {counted(len(left), 'file')} from an earlier run, such "
            f"as {left[0]}.",
            "Take care not to mix the results of the two runs.",
        )
    advice = f"The report is {os.path.join(folder, REPORT)}." if REPORT in files else ""
    log.note("", "files-written", f"hammer wrote {len(files) + 1} files to {folder}.", advice)
    return log


def _input_checksums(origins: Sequence[Origin]) -> set[str]:
    """Return the checksum of each input file, and of each table that an input refers to."""
    paths = set()
    for origin in origins:
        names = {origin.file, *(reading.grid.file for reading in origin.readings)}
        for path in filter(os.path.isfile, names):
            status = os.stat(path)
            if (status.st_dev, status.st_ino) in origin.files:
                paths.add(path)
    return {checksum for path in paths if (checksum := ownership.file_checksum(path))}


def _warn_of_kept(kept: dict[str, str]) -> list[Notice]:
    log = Log()
    for path, new_name in kept.items():
        log.warn(
            path,
            "file-kept",
            "A result needed the name of a file of yours, so hammer renamed your file.",
            "Check that your scripts read the right file.",
            f"The new name is {new_name}.",
        )
    return merged(log)
