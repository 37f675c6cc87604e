"""This module renders HTML: a report that needs no other file, and tables for a notebook."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import jinja2

from hammer_cli.core.references import Reference
from hammer_cli.output.sheets import Sheet, printable
from hammer_cli.version import __version__

MOST_ROWS = 2000
Illustration = tuple[str, bytes]
"""An illustration is a caption with its PNG."""


class Part(NamedTuple):
    """A part has the results of one analysis for one input."""

    heading: str
    answer: list[str]
    sheets: list[Sheet]
    pictures: list[Illustration]
    exports: dict[str, str]
    """The exports are text files, keyed by their names."""


class Chapter(NamedTuple):
    name: str
    document: Mapping[str, object]
    inputs: Sheet | None
    parts: list[Part]


class Report(NamedTuple):
    title: str
    answer: list[str]
    picture: Illustration | None
    overview: Sheet | None
    chapters: list[Chapter]
    warnings: list[list[str]]
    notes: list[list[str]]
    assumptions: list[str]
    citations: Mapping[Reference, Sequence[str]]
    """The citations give each work, with the methods and estimators that come from it."""


def render(report: Report) -> str:
    return _template("report.html").render(report._asdict(), version=__version__)


def for_notebook(sheets: Sequence[Sheet], warnings: Sequence[str]) -> str:
    return _template("notebook.html").render(sheets=sheets, warnings=warnings)


def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hammer_cli"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["printable"] = printable
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.globals["most_rows"] = MOST_ROWS
    return environment.get_template(name)
