"""Output to the terminal: results on stdout, and notices and progress on stderr."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TextIO

from hammer_cli.errors import run_error
from hammer_cli.notices import Level, Notice
from hammer_cli.output.sheets import printable, wrap

if TYPE_CHECKING:
    from rich.progress import Progress

PIPE_WIDTH = 80
BAR_DELAY = 0.5
"""The seconds before a progress bar appears."""
REFRESH = 0.1
"""The seconds between two drawings of the progress bar."""
COLOURS = {Level.ERROR: "1;31", Level.WARNING: "1;33", Level.NOTE: "2"}


@dataclass
class Session:
    """How much one command prints, and what it has had to say so far."""

    quiet: bool = False
    verbose: bool = False
    waiting: list[Notice] = field(default_factory=list)
    """Notices that arose before the analysis, and are printed with its own."""
    has_warned: bool = False
    """Whether there has been a warning that is not accepted."""


session: ContextVar[Session] = ContextVar("session")


def width_of(stream: TextIO) -> int:
    try:
        return max(os.get_terminal_size(stream.fileno()).columns or PIPE_WIDTH, 40)
    except (OSError, ValueError):
        return PIPE_WIDTH


def wants_colour(stream: TextIO) -> bool:
    environment = os.environ.get
    # The older console of Windows prints colour codes as text, and sets none of these variables.
    supported = sys.platform != "win32" or any(
        map(environment, ("WT_SESSION", "TERM_PROGRAM", "TERM"))
    )
    return (
        stream.isatty()
        and supported
        and not environment("NO_COLOR")
        and environment("TERM") != "dumb"
    )


def tell(notice: Notice) -> None:
    """Print a notice. A terminal wraps the text, and a pipe gets one line that can be searched."""
    level, lines = notice.level, [printable(line) for line in notice.lines()]
    if level is Level.NOTE and session.get(Session()).quiet:
        return
    lines[0] = f"{level}: {lines[0]}"
    if level is Level.WARNING:  # the manual lists the warnings by their codes
        lines[-1] += f" [{notice.code}]"
    text = " ".join(lines)
    if sys.stderr.isatty():
        width = width_of(sys.stderr)
        further = (part for line in lines[1:] for part in wrap(f"  {line}", width, "    "))
        text = "\n".join([*wrap(lines[0], width, "  "), *further])
    if wants_colour(sys.stderr):
        text = f"\x1b[{COLOURS[level]}m{level}:\x1b[0m{text[len(level) + 1 :]}"
    with contextlib.suppress(OSError):
        print(text, *map(printable, notice.offers), sep="\n", file=sys.stderr)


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
            raise run_error(
                "",
                "cannot-write",
                f"The results could not be printed ({error.strerror}).",
                "Check that the disk that receives them is not full.",
            ) from error


@contextlib.contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress of long work, on a terminal only. A short run never imports rich."""
    from hammer_cli.core.work import watcher

    next_drawing = time.monotonic() + BAR_DELAY
    lock = threading.Lock()
    bar: Progress | None = None

    def show(label: str, proportion: float) -> None:
        nonlocal bar, next_drawing
        with lock:
            if time.monotonic() >= next_drawing:
                bar = bar or _start_bar()
                text = printable(label)
                bar.update(bar.task_ids[0], description=text, completed=proportion, refresh=True)
                next_drawing = time.monotonic() + REFRESH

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
        auto_refresh=False,  # that would start a thread, and forking beside a thread can deadlock
        redirect_stderr=False,
        redirect_stdout=False,
    )
    bar.add_task("", total=1)
    bar.start()
    return bar
