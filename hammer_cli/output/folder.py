"""The files of a results folder."""

from __future__ import annotations

from collections.abc import Sequence

from hammer_cli.output.files import Content
from hammer_cli.output.formats import csv_chunks
from hammer_cli.output.record import RECORD, run_record
from hammer_cli.results import Result, merged_tables

REPORT = "report.html"
REPORTED = ("run", "batch", "trend", "stage")
"""The commands whose folder also holds figures and a report."""


def folder_files(
    command: str, results: Sequence[Result], figure_formats: Sequence[str] | None
) -> dict[str, Content]:
    """Each file's content, by its path. The formats are besides PNG; None draws no figures."""
    tables = merged_tables(results)
    files: dict[str, Content] = {f"{name}.csv": csv_chunks(tables[name]) for name in tables}
    for result in results:
        files |= {f"exports/{name}": text for name, text in result.exports.items()}
    if command in REPORTED:
        from hammer_cli.output.report import report

        pictures = []
        if figure_formats is not None:
            from hammer_cli.output.figures import draw

            pictures = draw(results, figure_formats)
        for picture in pictures:
            files |= {
                f"figures/{picture.name}.{form}": data for form, data in picture.files.items()
            }
        files[REPORT] = report(results, pictures)
    return files | {RECORD: run_record(command, results, [*files, RECORD])}
