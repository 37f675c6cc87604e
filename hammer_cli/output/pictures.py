"""Figures drawn to files' contents, on several cores where the system can fork."""

from __future__ import annotations

import io
import multiprocessing
import re
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import matplotlib

from hammer_cli.core.work import MOST_THREADS, cores, report_progress
from hammer_cli.output.style import STYLE, Plan

# No date in a file, so that the same run writes the same bytes.
UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}

# What the forked processes draw. They inherit it, so no result has to be pickled.
_plans: Sequence[Plan] = ()


class Picture(NamedTuple):
    command: str
    subject: str | None
    """The id of the one input that it shows, if there is one."""
    name: str
    caption: str
    files: dict[str, bytes]
    """By format."""


class Drawn(NamedTuple):
    files: dict[str, bytes]
    lacks_letters: bool


def draw(
    plans: Sequence[tuple[str, Plan]], formats: Sequence[str], problems: list[str]
) -> list[Picture]:
    """Each command's plans, as PNG and in the further formats."""
    pictures: list[Picture] = []
    lacks_letters = False
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # a user's own settings could hand names to LaTeX
        matplotlib.rcParams.update(STYLE)
        drawings = _draw_all([plan for _, plan in plans], list(dict.fromkeys(["png", *formats])))
        for (command, plan), drawn in zip(plans, drawings, strict=True):
            name = _file_name(plan.name, [picture.name for picture in pictures])
            pictures.append(Picture(command, plan.subject, name, plan.caption, drawn.files))
            lacks_letters |= drawn.lacks_letters
            report_progress("figures", len(pictures) / len(plans))
    if lacks_letters:
        problems.append("the figures' font lacks some letters of a name, so they show as boxes")
    return pictures


def _draw_all(plans: Sequence[Plan], formats: Sequence[str]) -> Iterator[Drawn]:
    global _plans
    _plans, numbers = plans, range(len(plans))
    pool = _pool(min(cores(), MOST_THREADS, len(plans)))
    try:
        yield from (pool.map if pool else map)(_draw_one, numbers, [formats] * len(plans))
    finally:
        _plans = ()
        if pool:
            pool.shutdown(cancel_futures=True)


def _pool(workers: int) -> ProcessPoolExecutor | None:
    """None where forking is unsafe or cannot help. A fresh process would import all again."""
    if sys.platform != "linux" or workers < 2:
        return None
    try:
        return ProcessPoolExecutor(
            workers,
            multiprocessing.get_context("fork"),
            initializer=signal.signal,  # Ctrl-C is for the parent to handle
            initargs=(signal.SIGINT, signal.SIG_IGN),
        )
    except OSError:  # some containers have no semaphores
        return None


def _draw_one(number: int, formats: Sequence[str]) -> Drawn:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        figure, files = _plans[number].draw(), {}
        # Laid out once here. Left to itself, savefig would draw the figure twice for each format.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)
        for form in formats:
            buffer = io.BytesIO()
            figure.savefig(buffer, format=form, metadata=UNDATED[form])
            files[form] = buffer.getvalue()
    return Drawn(files, any("missing from font" in str(each.message) for each in caught))


def _file_name(wanted: str, taken: list[str]) -> str:
    name = re.sub(r"[^\w]+", "-", wanted.lower()).strip("-")[-100:]
    return f"{name}-{len(taken) + 1}" if name in taken else name
