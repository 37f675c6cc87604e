"""The errors for bad input and for a run that cannot finish."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Self, TypeVar

from hammer_cli.notices import Level, Notice, Subject

T = TypeVar("T")
R = TypeVar("R")


class NoticeError(Exception):
    """An exception that carries one or more notices."""

    def __init__(self, *notices: Notice) -> None:
        super().__init__(*notices)
        # A warning can become an error, whose public advice must be whole.
        self.notices = tuple(n._replace(advice=n.whole_advice, to_type="") for n in notices)

    def __str__(self) -> str:
        return "\n".join(self.problems)

    @property
    def problems(self) -> tuple[str, ...]:
        """Return the text of each notice."""
        return tuple(map(str, self.notices))

    def about(self, subject: Subject) -> Self:
        """Return the same error, placed where the caller knows that it arose."""
        return type(self)(*(notice.about(subject) for notice in self.notices))


class InputError(NoticeError, ValueError):
    """Bad input. Each of `notices` says where the problem is and what to do."""


class RunError(NoticeError, RuntimeError):
    """A run that could not finish, although its input was valid."""


def problem(subject: Subject, code: str, message: str, advice: str) -> Notice:
    return Notice(code, Level.ERROR, "", message, advice).about(subject)


def input_error(subject: Subject, code: str, message: str, advice: str) -> InputError:
    return InputError(problem(subject, code, message, advice))


def run_error(subject: Subject, code: str, message: str, advice: str) -> RunError:
    return RunError(problem(subject, code, message, advice))


def not_converged(quantity: str) -> RunError:
    return run_error(
        "",
        "solver-failed",
        f"The calculation of {quantity} did not converge.",
        "Check the input for extreme values. If there are none, please report the fault.",
    )


def check_each(read: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Read every item, and report the problems of all of them together."""
    results: list[R] = []
    problems: list[Notice] = []
    for item in items:
        try:
            results.append(read(item))
        except InputError as error:
            problems.extend(error.notices)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return results


def nearest_names(word: str, choices: Iterable[str]) -> list[str]:
    """Return the choices that start with a word, or else the one that is spelt most like it."""
    import difflib

    names = list(choices)
    longer = [name for name in names if name.startswith(word.lower())] if word else []
    return longer or difflib.get_close_matches(word.lower(), names, n=1)


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return the advice for an unknown name: the nearest choice, or a list of all choices."""
    names = list(choices)
    if near := nearest_names(word, names):
        return f"Did you mean {' or '.join(repr(name) for name in near)}?"
    return f"Choose one of these: {', '.join(names)}."
