"""Figures. An analysis that has any has a module of its name, with a `figures`."""

from __future__ import annotations

import importlib
import io
import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import matplotlib

from hammer_cli.core.work import report_progress
from hammer_cli.output.figures.style import STYLE
from hammer_cli.results import Result

DRAWN = ("deterministic", "priors", "sensitivity", "fishing", "batch", "trend", "stage")
# No date in a file, so that the same run writes the same bytes.
UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Picture(NamedTuple):
    command: str
    subject: str | None
    """The id of the one input that it shows, if there is one."""
    name: str
    caption: str
    files: dict[str, bytes]
    """By format."""


def draw(results: Sequence[Result], formats: Sequence[str]) -> list[Picture]:
    pictures: list[Picture] = []
    with matplotlib.rc_context(), warnings.catch_warnings(record=True) as caught:
        matplotlib.rcdefaults()  # a user's own settings could hand names to LaTeX
        matplotlib.rcParams.update(STYLE)
        warnings.simplefilter("always", UserWarning)
        plans = [
            (result.command, plan)
            for result in results
            if result.command in DRAWN
            for plan in importlib.import_module(f"{__name__}.{result.command}").figures(result)
        ]
        for command, plan in plans:
            report_progress("figures", len(pictures) / len(plans))
            figure, files = plan.draw(), {}
            for form in dict.fromkeys(["png", *formats]):
                buffer = io.BytesIO()
                figure.savefig(buffer, format=form, metadata=UNDATED[form])
                files[form] = buffer.getvalue()
            name = _file_name(plan.name, [picture.name for picture in pictures])
            pictures.append(Picture(command, plan.subject, name, plan.caption, files))
    if any("missing from font" in str(warning.message) for warning in caught):
        results[0].warnings.append(
            "the figures' font lacks some letters of a name; they show as boxes"
        )
    return pictures


def _file_name(wanted: str, taken: list[str]) -> str:
    name = re.sub(r"[^\w]+", "-", wanted.lower()).strip("-")[-100:]
    return f"{name}-{len(taken) + 1}" if name in taken else name
