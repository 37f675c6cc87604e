"""Results laid out for reading. Each analysis has a module of its name, with a `sheets`."""

from __future__ import annotations

import importlib

from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result


def sheets_of(result: Result) -> list[Sheet]:
    return importlib.import_module(f"{__name__}.{result.command}").sheets(result)
