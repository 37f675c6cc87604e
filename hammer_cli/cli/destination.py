"""The options that say where results go, and in what form."""

from __future__ import annotations

import os
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from hammer_cli.analyses.arguments import choices
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import TABLE_ENDINGS
from hammer_cli.output.files import require_writable

STDOUT = "-"
PATHS = ("out", "workbook", "document", "draws_file", "write")
FIGURE_FORMATS = ("png", "svg", "pdf")


class Format(StrEnum):
    table = "table"
    csv = "csv"
    tsv = "tsv"
    json = "json"
    markdown = "markdown"
    latex = "latex"


LAID_OUT = (Format.table, Format.markdown, Format.latex)


class Output(NamedTuple):
    """Where results go, and in what form."""

    format: Format = Format.table
    out: str | None = None
    table_name: str | None = None
    workbook: str | None = None
    document: str | None = None
    draws_file: str | None = None
    no_figures: bool = False
    figure_formats: Sequence[str] | None = None
    jobs: int | None = None
    write: str | None = None
    """The name under which the result's one editable file is saved."""

    def at_home(self) -> Output:
        """Expand a ~ that no shell has expanded, which would otherwise name a new folder."""
        paths = {name: getattr(self, name) for name in PATHS}
        return self._replace(**{k: os.path.expanduser(path) for k, path in paths.items() if path})

    @property
    def saves_files(self) -> bool:
        return any(getattr(self, name) not in (None, STDOUT) for name in PATHS)

    def check(self) -> None:
        """Refuse bad options before the analysis starts."""
        self._check_folder()
        _check_office_file(self.workbook, "workbook", ".xlsx")
        _check_office_file(self.document, "document", ".docx")
        self._check_draws()
        self._check_stock_file()

    def _check_folder(self) -> None:
        choices(self.figure_formats or (), FIGURE_FORMATS, "--figure-format")
        if self.figure_formats and (self.out is None or self.no_figures):
            raise input_error(
                "--figure-format",
                "flag-has-no-effect",
                "This run saves no files of figures.",
                "Remove --no-figures."
                if self.no_figures
                else "Add --out with the name of a folder.",
            )
        if self.out == STDOUT:
            raise input_error(
                "--out",
                "not-a-folder",
                "The name - means standard output, but this option needs a folder.",
                "Give the name of a folder. To print a table for another program, use --format "
                "csv.",
            )
        if self.out is not None:
            require_writable(self.out)

    def _check_draws(self) -> None:
        if self.draws_file == STDOUT:
            if self.table_name or self.format in (Format.markdown, Format.latex):
                raise input_error(
                    "--draws -",
                    "flags-conflict",
                    "This option prints the draws in place of the tables, as csv, tsv or json.",
                    "Remove --table." if self.table_name else "Remove --format.",
                )
        elif (self.draws_file or "").lower().endswith(".xlsx"):
            raise input_error(
                "--draws",
                "wrong-file-ending",
                "The draws can be saved only in a CSV file.",
                "Give a name such as draws.csv.",
            )
        elif self.draws_file is not None and not os.path.exists(self.draws_file):
            require_writable(os.path.dirname(self.draws_file))

    def _check_stock_file(self) -> None:
        if self.write == STDOUT and (self.table_name or self.format is not Format.table):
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


def _check_office_file(path: str | None, kind: str, ending: str) -> None:
    if path is None:
        return
    if not path.lower().endswith(ending):
        raise input_error(
            f"--{kind}",
            "wrong-file-ending",
            f"The name - means standard output, but a {kind} cannot be printed."
            if path == STDOUT
            else f"The name of a {kind} must end in {ending}.",
            f"Give a name such as results{ending}.",
        )
    require_writable(os.path.dirname(path))
