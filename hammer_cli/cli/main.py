"""The `hammer` command: start-up, and how a run ends."""

from __future__ import annotations

import gc
import os
import signal
import sys

from hammer_cli.errors import InputError, NoticeError, problem
from hammer_cli.notices import counted

MOST_PROBLEMS = 20


def main() -> None:
    if sys.getfilesystemencoding() == "ascii" and not sys.flags.utf8_mode:
        # Under a C locale, names with accents could be neither read from arguments nor opened.
        os.execv(
            sys.executable, [sys.executable, "-X", "utf8", "-P", "-m", "hammer_cli", *sys.argv[1:]]
        )
    # Start-up is most of a usual run. BLAS threads are slow to start and no help with matrices
    # this small, and the collector would walk every new module several times.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    gc.disable()
    _end_as_after_ctrl_c()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    status = execute(sys.argv[1:])
    gc.freeze()  # spares the last collection, at exit
    sys.exit(status)


def _end_as_after_ctrl_c() -> None:
    """Make SIGTERM and SIGHUP unwind the run, so that its temporary files are removed."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Windows has no SIGHUP, and under nohup the signal must stay ignored.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.default_int_handler)
        # The parent ends its forked workers, as it does after Ctrl-C.
        os.register_at_fork(after_in_child=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))


def execute(arguments: list[str]) -> int:
    """Run a command line, and give its exit status."""
    debug = "--debug" in arguments
    arguments = [argument for argument in arguments if argument != "--debug"]
    if arguments[:1] in (["--quiet"], ["--verbose"], ["-v"], ["--strict"]):
        # The option belongs to the command, so it must follow the command.
        arguments[:2] = reversed(arguments[:2])
    try:
        from hammer_cli.cli.app import build_app
        from hammer_cli.cli.terminal import Session, session

        session.set(Session())
        app = build_app(arguments)
        gc.freeze()
        gc.set_threshold(50_000)  # later imports and figures make many objects, and little garbage
        gc.enable()
        app(arguments, prog_name="hammer")
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if debug:
            raise
        return _explain(error)
    return 0


def _explain(error: Exception) -> int:
    """Print the errors with which a run ends, and return its exit status."""
    from hammer_cli.cli.terminal import tell

    if isinstance(error, NoticeError):
        problems = list(error.notices[:MOST_PROBLEMS])
        if (more := len(error.notices) - MOST_PROBLEMS) > 0:
            problems.append(
                problem(
                    "",
                    "more-errors",
                    f"The input has {counted(more, 'more error')}.",
                    "Correct the errors above, and run the command again.",
                )
            )
    elif isinstance(error, MemoryError):
        problems = [
            problem(
                "",
                "out-of-memory",
                "The computer ran out of memory.",
                "Try a smaller --n, or a smaller input.",
            )
        ]
    else:
        problems = [
            problem(
                "",
                "internal-fault",
                f"The run stopped because of a fault in hammer ({type(error).__name__}: {error}).",
                "Run the command again with --debug, and send the output in a bug report.",
            )
        ]
    for notice in problems:
        tell(notice)
    return 2 if isinstance(error, InputError) else 1
