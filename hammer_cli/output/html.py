"""HTML: a report that needs no other file, and tables for a notebook."""

from __future__ import annotations

import base64
from collections.abc import Sequence

import jinja2

from hammer_cli.output.report import Report, shortened
from hammer_cli.output.sheets import Sheet, printable


def _compiled_templates() -> dict[str, jinja2.Template]:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hammer_cli"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["printable"] = printable
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["kind"] = lambda block: type(block).__name__
    names = ("report", "notebook", "table")
    return {name: environment.get_template(f"{name}.html") for name in names}


TEMPLATES = _compiled_templates()
"""Compiled on import, which `hammer run` does while it waits for its analyses."""


def as_page(report: Report) -> str:
    return TEMPLATES["report"].render(report._asdict())


def for_notebook(sheets: Sequence[Sheet], warnings: Sequence[str]) -> str:
    return TEMPLATES["notebook"].render(sheets=map(shortened, sheets), warnings=warnings)
