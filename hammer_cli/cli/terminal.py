"""Results to stdout; messages and progress to stderr."""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TextIO

from hammer_cli.errors import RunError
from hammer_cli.output.sheets import printable, wrap

if TYPE_CHECKING:
    from rich.progress import Progress

PIPE_WIDTH = 80
PATIENCE = 0.5
"""Seconds before a progress bar appears."""
COLOURS = {"error": "1;31", "warning": "1;33", "note": "2"}


def width_of(stream: TextIO) -> int:
    try:
        return max(os.get_terminal_size(stream.fileno()).columns or PIPE_WIDTH, 40)
    except (OSError, ValueError):
        return PIPE_WIDTH


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def tell(level: str, message: str) -> None:
    """One line in a log or a pipe, so that it can be searched; wrapped on a terminal."""
    text = f"{level}: {printable(message)}"
    if sys.stderr.isatty():
        text = "\n".join(wrap(text, width_of(sys.stderr), "  "))
    if wants_colour(sys.stderr):
        text = f"\x1b[{COLOURS[level]}m{level}:\x1b[0m{text[len(level) + 1 :]}"
    with contextlib.suppress(OSError):
        print(text, file=sys.stderr)


def emit(chunks: Iterable[str]) -> None:
    """Write to stdout. A reader that has seen enough, such as `head`, is no failure."""
    try:
        for chunk in chunks:
            sys.stdout.write(chunk)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise RunError(f"cannot write the results: {error.strerror}") from error


@contextlib.contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress of long work, on a terminal only. A short run never imports rich."""
    from hammer_cli.core.work import watcher

    started = time.monotonic()
    bar: Progress | None = None

    def show(label: str, share: float) -> None:
        nonlocal bar
        if bar is None and time.monotonic() - started > PATIENCE:
            bar = _start_bar()
        if bar is not None:
            bar.update(bar.task_ids[0], description=printable(label), completed=share)

    token = watcher.set(show if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        watcher.reset(token)
        if bar is not None:
            bar.stop()


def _start_bar() -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    bar.add_task("", total=1)
    bar.start()
    return bar
