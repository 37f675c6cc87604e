"""Figures drawn to the contents of files, on several cores where the system can fork."""

from __future__ import annotations

import io
import re
import warnings
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import matplotlib
from matplotlib.figure import Figure

from hammer_cli.core.processes import call_each
from hammer_cli.notices import Log
from hammer_cli.output.layout import lay_out
from hammer_cli.output.style import STYLE, FigurePlan

SAVING: dict[str, dict[str, Any]] = {
    # Run-length coding is the fastest, and suits the flat colours of a figure.
    "png": {"pil_kwargs": {"compress_level": 1, "compress_type": zlib.Z_RLE}},
    # No date in a file, so that the same run writes the same bytes.
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}


class Picture(NamedTuple):
    command: str
    subject: str | None
    """The id of the input that the picture shows, if it shows only one."""
    name: str
    caption: str
    files: dict[str, bytes]
    """The content of the picture's file in each format."""


class SavedFigure(NamedTuple):
    parts: list[dict[str, bytes]]
    lacks_letters: bool


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # a user's own settings could hand names to LaTeX
        matplotlib.rcParams.update(STYLE)
        yield


def open_figures(plans: Sequence[FigurePlan]) -> dict[str, Figure]:
    """Draw figures that the caller can show, change or save."""
    figures: dict[str, Figure] = {}
    with _styled():
        for plan in plans:
            parts = _laid_out(plan)
            for name, figure in zip(_part_names(plan, len(parts)), parts, strict=True):
                figures[_file_name(name, list(figures))] = figure
    return figures


def draw(
    plans: Sequence[tuple[str, FigurePlan]], formats: Sequence[str], jobs: int | None, log: Log
) -> list[Picture]:
    """Draw each command's figures, as PNG and in any further formats."""
    pictures: list[Picture] = []
    shown = {(plan.subject, plan.topic) for _, plan in plans if not plan.is_spare}
    plans = [(c, p) for c, p in plans if not (p.is_spare and (p.subject, p.topic) in shown)]
    with _styled():
        forms = list(dict.fromkeys(["png", *formats]))
        drawings = call_each(
            [partial(_draw_one, plan, forms) for _, plan in plans], jobs, "figures"
        )
    for (command, plan), drawn in zip(plans, drawings, strict=True):
        count = len(drawn.parts)
        for i, wanted in enumerate(_part_names(plan, count)):
            name = _file_name(wanted, [picture.name for picture in pictures])
            caption = plan.caption + (f" Part {i + 1} of {count}." if count > 1 else "")
            pictures.append(Picture(command, plan.subject, name, caption, drawn.parts[i]))
    if any(drawn.lacks_letters for drawn in drawings):
        log.note(
            "",
            "letters-missing",
            "The font of the figures lacks some letters in a name, so those letters appear as "
            "boxes.",
            "Write the name in Latin letters if the figures must show it.",
        )
    return pictures


def _draw_one(plan: FigurePlan, formats: Sequence[str]) -> SavedFigure:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        parts = [{form: _saved(figure, form) for form in formats} for figure in _laid_out(plan)]
    return SavedFigure(parts, any("missing from font" in str(each.message) for each in caught))


def _laid_out(plan: FigurePlan) -> list[Figure]:
    drawn = plan.draw()
    parts = [drawn] if isinstance(drawn, Figure) else drawn
    for figure in parts:
        lay_out(figure)
    return parts


def _saved(figure: Figure, form: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=form, **SAVING[form])
    return buffer.getvalue()


def _part_names(plan: FigurePlan, count: int) -> list[str]:
    return [plan.name, *(f"{plan.name}-part-{number}" for number in range(2, count + 1))]


def _file_name(wanted: str, taken: list[str]) -> str:
    name = re.sub(r"[^\w]+", "-", wanted.lower()).strip("-")[-100:]
    return f"{name}-{len(taken) + 1}" if name in taken else name
