"""The two ways in which hammer refuses to give a number."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


class InputError(ValueError):
    """Bad input. Each of `problems` says where it is and what would be right."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems

    def __reduce__(self) -> tuple[type[InputError], tuple[str, ...]]:
        return type(self), self.problems


class RunError(RuntimeError):
    """The input was valid, but the run could not finish."""


def check_each(read: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Read every item, and report the problems of all of them together."""
    results: list[R] = []
    problems: list[str] = []
    for item in items:
        try:
            results.append(read(item))
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return results


def suggest(word: str, choices: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest choice, or all of them."""
    import difflib

    names = list(choices)
    longer = [name for name in names if name.startswith(word.lower())] if word else []
    near = longer or difflib.get_close_matches(word.lower(), names, n=1)
    if near:
        return f"did you mean {' or '.join(repr(name) for name in near)}?"
    return f"choose from {', '.join(names)}"
