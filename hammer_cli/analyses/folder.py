"""The files of a results folder, and the report that the folder and the document share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from hammer_cli.analyses.registry import has_report
from hammer_cli.output.files import REPORT, Content
from hammer_cli.output.formats import csv_chunks
from hammer_cli.results import Result, merged_tables

if TYPE_CHECKING:
    from hammer_cli.output.pictures import Picture
    from hammer_cli.output.report import Report


class Presentation:
    """The figures and the report of a run, each of which is made at most once.

    `figure_formats` are the formats besides PNG, and None draws no figures.
    """

    def __init__(
        self, results: Sequence[Result], figure_formats: Sequence[str] | None, jobs: int | None
    ) -> None:
        self.results, self.figure_formats, self.jobs = results, figure_formats, jobs

    @cached_property
    def pictures(self) -> list[Picture]:
        if self.figure_formats is None:
            return []
        from hammer_cli.analyses.report import figure_plans
        from hammer_cli.output.pictures import draw

        return draw(figure_plans(self.results), self.figure_formats, self.jobs, self.results[0].log)

    @cached_property
    def report(self) -> Report:
        from hammer_cli.analyses.report import report_of

        return report_of(self.results, self.pictures)


def folder_files(command: str, presentation: Presentation) -> dict[str, Content]:
    """Return the content of each file but the record, by its path."""
    tables = merged_tables(presentation.results)
    files: dict[str, Content] = {f"{name}.csv": csv_chunks(tables[name]) for name in tables}
    for result in presentation.results:
        files |= {f"exports/{name}": text for name, text in result.exports.items()} | result.files
    if has_report(command):
        from hammer_cli.output.html import as_page

        for picture in presentation.pictures:
            files |= {
                f"figures/{picture.name}.{form}": data for form, data in picture.files.items()
            }
        files[REPORT] = as_page(presentation.report)
    return files
