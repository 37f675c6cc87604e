"""The notices of a command on stderr, under --quiet, --verbose, --accept and --strict."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence

import typer

from hammer_cli.acceptance import accepting, checked_code, marked
from hammer_cli.cli.terminal import session, tell
from hammer_cli.inputs.locate import bundled_folder
from hammer_cli.notices import Level, Notice, merged, note
from hammer_cli.origin import Origin
from hammer_cli.output.attention import in_brief

WARNED = 3
"""The exit status of a strict run that has a warning that is not accepted."""


@contextlib.contextmanager
def telling(
    quiet: bool, verbose: bool, accept: Sequence[str] | None, strict: bool
) -> Iterator[None]:
    """Apply the options for notices to one command."""
    own = session.get()
    own.quiet, own.verbose = quiet, verbose
    codes = [checked_code(code, "--accept") for text in accept or () for code in text.split(",")]
    with accepting(codes):
        try:
            yield
        finally:
            tell_all([], [], [])  # A command that stopped early may have left some waiting.
    if strict and own.has_warned:
        raise typer.Exit(WARNED)


def _without_bundled_folder(notice: Notice) -> Notice:
    """Shorten the paths of bundled files, which can fill several lines."""
    folder = bundled_folder() + os.sep
    return notice._replace(
        subject=notice.subject.replace(folder, ""), message=notice.message.replace(folder, "")
    )


def tell_all(
    notices: Sequence[Notice],
    written: Sequence[Notice],
    origins: Sequence[Origin],
    only_warnings: bool = False,
) -> None:
    """Print the notes, then the warnings, and last the notices of the files that were written."""
    own = session.get()
    notices, own.waiting = [*marked(own.waiting, origins), *notices], []
    written = marked(written, origins)
    brief = list(map(_without_bundled_folder, in_brief(notices, origins)))
    own.has_warned |= any(n.level is Level.WARNING and not n.accepted for n in (*brief, *written))
    shown = merged(notices) if own.verbose else brief
    if not own.verbose:
        if codes := dict.fromkeys(n.code for n in (*shown, *written) if n.accepted):
            shown.append(note("", "accepted", f"These warnings are accepted: {', '.join(codes)}."))
        shown, written = ([n for n in each if not n.accepted] for each in (shown, written))
    if only_warnings:
        shown = [notice for notice in shown if notice.level is Level.WARNING]
    for notice in [*sorted(shown, key=lambda notice: notice.level is Level.WARNING), *written]:
        tell(notice)
