"""The words that a shell offers after the Tab key. A usual run does not import this module."""

from __future__ import annotations

import glob
import os
from collections.abc import Callable, Collection, Iterable
from typing import Any

from hammer_cli import manual
from hammer_cli.age.stock import MAPPINGS, OWN
from hammer_cli.analyses.compare.request import QUANTITIES
from hammer_cli.analyses.priors.exports import TARGETS
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.cli.destination import FIGURE_FORMATS, Format
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.locate import bundled_files

VALUES: dict[str, Iterable[str]] = {
    "--accept": manual.warnings(),
    "--for": TARGETS,
    "--estimator": [*ESTIMATORS, OWN],
    "--quantity": QUANTITIES,
    "--r-mapping": MAPPINGS,
    "--format": [format.value for format in Format],
    "--figure-format": FIGURE_FORMATS,
}
OTHER_KINDS = ("trend", "stage")
"""The kinds of bundled file that are not stocks. Each kind has a folder of its name."""


def add_completion(command: str, parameter: Any, commands: Collection[str]) -> None:
    """Give an argument or an option of a command its words, if hammer knows any."""
    flag = parameter.opts[0]
    if flag in VALUES:
        _offer(parameter, lambda start: _starting(start, VALUES[flag]))
    elif flag == "--table":
        _offer(parameter, lambda start: _starting(start, _table_names(command)))
    elif flag == "--base":
        _offer(parameter, lambda start: _with_paths(start, _bundled("stock")))
    elif parameter.param_type_name == "argument":
        if command == "stocks":
            _offer(parameter, lambda start: _starting(start, bundled_files()))
        elif command == "help":
            _offer(parameter, lambda start: _starting(start, manual.topics(commands)))
        elif command in ("run", "check"):
            _offer(parameter, lambda start: _with_paths(start, bundled_files()))
        elif command in ANALYSES and (kind := ANALYSES[command].reads):
            _offer(parameter, lambda start: _with_paths(start, _bundled(kind)))


def _offer(parameter: Any, words: Callable[[str], list[str]]) -> None:
    # typer has no public way to add completion to a parameter that already exists.
    parameter._custom_shell_complete = lambda context, parameter, start: words(start)


def _starting(start: str, words: Iterable[str]) -> list[str]:
    return [word for word in words if word.startswith(start)]


def _table_names(command: str) -> list[str]:
    if command in ANALYSES:
        analyses = [command]
    elif command == "run":
        analyses = [name for name, analysis in ANALYSES.items() if analysis.reads]
    else:
        analyses = [name for name, analysis in ANALYSES.items() if analysis.public]
    return [table for name in analyses for table in ANALYSES[name].titles]


def _bundled(kind: str) -> list[str]:
    def kind_of(path: str) -> str:
        folder = os.path.basename(os.path.dirname(path))
        return folder if folder in OTHER_KINDS else "stock"

    return [name for name, path in bundled_files().items() if kind_of(path) == kind]


def _with_paths(start: str, names: Iterable[str]) -> list[str]:
    """Return the bundled names and the paths that match.

    A shell completes paths by itself only when hammer offers nothing.
    """
    matches = _starting(start, names)
    paths = sorted(glob.glob(glob.escape(start) + "*")) if matches else []
    return list(dict.fromkeys([*matches, *paths]))
