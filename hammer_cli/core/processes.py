"""Independent calls spread over forked processes, for work that holds the interpreter lock."""

from __future__ import annotations

import gc
import importlib
import multiprocessing
import signal
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar, cast

from hammer_cli.core.work import MOST_THREADS, cores, report_progress, watcher

T = TypeVar("T")

# The forked processes inherit these, so only what the calls return is pickled.
_calls: Sequence[Callable[[], object]] = ()


def call_each(
    calls: Sequence[Callable[[], T]],
    jobs: int | None,
    label: str,
    imports: Sequence[str] = (),
    spare: int = 0,
) -> list[T]:
    """Return what each call returns, in order. Of several failures the first is raised.

    The last calls start first, so put the slow ones there: one that started late would leave the
    other cores idle. `imports` are modules that will be needed next, which this process loads
    while it waits. `spare` processes beyond the cores keep the cores busy if the calls are few and
    unequal.
    """
    global _calls
    outer, _calls, returned = _calls, calls, []
    most = cores() + spare if cores() > 1 else 1
    pool = None if outer else _pool(min(jobs or MOST_THREADS, most, len(calls)))
    try:
        results: Sequence[Callable[[], object]] = calls
        if pool:
            started = [pool.submit(_call, number) for number in reversed(range(len(calls)))]
            results = [future.result for future in reversed(started)]
            for name in imports:
                importlib.import_module(name)
        for result in results:
            returned.append(cast(T, result()))
            report_progress(label, len(returned) / len(calls))
    except BaseException:
        if pool:
            for process in multiprocessing.active_children():
                process.terminate()  # or Ctrl-C would wait for the calls that have started
        raise
    finally:
        _calls = outer
        if pool:
            pool.shutdown(cancel_futures=True)
    return returned


def _pool(workers: int) -> ProcessPoolExecutor | None:
    """Start a pool of forked processes, or return None where forking is unsafe or cannot help."""
    # A worker of the caller's own pool is a daemon, which may not start processes.
    if sys.platform != "linux" or workers < 2 or multiprocessing.current_process().daemon:
        return None
    try:
        return ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start)
    except OSError:  # some containers have no semaphores
        return None


def _start() -> None:
    """Set up a worker, which leaves Ctrl-C and the progress bar to its parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    watcher.set(None)
    gc.freeze()  # a collection would walk, and so copy, all that the parent has imported


def _call(number: int) -> object:
    return _calls[number]()
