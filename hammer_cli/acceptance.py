"""The warnings that the user has read and accepts, by the key `accept` or by --accept."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar

from hammer_cli import manual
from hammer_cli.errors import input_error, nearest_names
from hammer_cli.notices import Level, Notice, Subject
from hammer_cli.origin import Origin, owner_of

_by_option: ContextVar[frozenset[str]] = ContextVar("accepted", default=frozenset())


def checked_code(text: str, subject: Subject) -> str:
    """Return the code of a warning in its strict spelling, or refuse an unknown code."""
    code = text.strip(" []").lower().replace("_", "-")
    if code not in manual.warnings():
        near = nearest_names(code, manual.warnings())[:3]
        advice = "`hammer help warnings` lists the codes."
        if near:
            advice = f"Did you mean {' or '.join(map(repr, near))}?"
        raise input_error(subject, "unknown-name", f"No warning has the code {text!r}.", advice)
    return code


@contextlib.contextmanager
def accepting(codes: Iterable[str]) -> Iterator[None]:
    """Accept some codes for every input, as long as a command runs."""
    token = _by_option.set(_by_option.get().union(codes))
    try:
        yield
    finally:
        _by_option.reset(token)


def marked(notices: Iterable[Notice], origins: Sequence[Origin]) -> list[Notice]:
    """Mark the accepted warnings.

    A warning that concerns no single input is marked only if every input accepts it.
    """

    def is_accepted(notice: Notice) -> bool:
        if notice.code in _by_option.get():
            return True
        owner = owner_of(notice, origins)
        concerned = [owner] if owner else origins
        return bool(concerned) and all(notice.code in origin.accepted for origin in concerned)

    return [
        notice._replace(accepted=True)
        if notice.level is Level.WARNING and is_accepted(notice)
        else notice
        for notice in notices
    ]
