"""Long work: its threads, its memory, and reports of its progress."""

from __future__ import annotations

import functools
import os
import threading
from collections.abc import Callable
from contextvars import ContextVar

Watcher = Callable[[str, float], None]
"""A function that is called with a label and the proportion of that work that is done."""

# The default limit. Each thread holds about 35 MB of working arrays.
MOST_THREADS = 8

watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def report_progress(label: str, share: float) -> None:
    watch = watcher.get()
    if watch is not None:
        watch(label, share)


@functools.cache
def keep_working_memory() -> None:
    """Make glibc keep freed memory, before a loop that makes and frees large arrays.

    Once it has freed one block this large, glibc keeps such memory for reuse. Otherwise it hands
    each array back to the system and faults the next one in, which takes a fifth of the time.
    """
    bytes(30_000_000)


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_tasks(task: Callable[[int], None], count: int, jobs: int | None, label: str) -> None:
    """Call task(0) to task(count - 1) on up to `jobs` threads, this one among them.

    numpy releases the interpreter lock, and threads share the result arrays, so nothing is copied.
    Of several failures the one with the lowest number is raised, as it would be on one thread.
    """
    numbers = iter(range(count))
    failures: dict[int, BaseException] = {}

    def work() -> None:
        while not failures and (number := next(numbers, None)) is not None:
            try:
                task(number)
                report_progress(label, (number + 1) / count)
            except BaseException as error:
                failures[number] = error

    threads = min(jobs or MOST_THREADS, cores(), count)
    helpers = [threading.Thread(target=work, daemon=True) for _ in range(threads - 1)]
    for helper in helpers:
        helper.start()
    work()
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[min(failures)]
