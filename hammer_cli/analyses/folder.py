"""The files of a results folder."""

from __future__ import annotations

from collections.abc import Sequence

from hammer_cli.analyses.registry import has_report
from hammer_cli.output.files import REPORT, Content
from hammer_cli.output.formats import csv_chunks
from hammer_cli.results import Result, merged_tables


def folder_files(
    command: str, results: Sequence[Result], figure_formats: Sequence[str] | None, jobs: int | None
) -> dict[str, Content]:
    """Return the content of each file but the record, by its path.

    The formats are besides PNG; None draws no figures.
    """
    tables = merged_tables(results)
    files: dict[str, Content] = {f"{name}.csv": csv_chunks(tables[name]) for name in tables}
    for result in results:
        files |= {f"exports/{name}": text for name, text in result.exports.items()} | result.files
    if has_report(command):
        from hammer_cli.analyses.report import figure_plans, report_of
        from hammer_cli.output.report import render

        pictures = []
        if figure_formats is not None:
            from hammer_cli.output.pictures import draw

            pictures = draw(figure_plans(results), figure_formats, jobs, results[0].log)
        for picture in pictures:
            files |= {
                f"figures/{picture.name}.{form}": data for form, data in picture.files.items()
            }
        files[REPORT] = render(report_of(results, pictures))
    return files
