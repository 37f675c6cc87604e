"""Messages to the user, as typed values.

Programs and tests read the code of a notice, and never its wording.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

ACCEPTED = "The user has accepted this warning."


class Level(StrEnum):
    NOTE = "note"
    """hammer did something that it is sure of, and the user may want to know."""
    WARNING = "warning"
    """The result may mislead a decision, and the user can do something about it."""
    ERROR = "error"
    """Going on would need a guess."""


class Place(NamedTuple):
    """A position in a file. Line 0 stands for input that has no lines."""

    file: str
    line: int = 0
    key: str = ""

    def __str__(self) -> str:
        return _join(", ", self.file, f"line {self.line}" if self.line else "", self.key)

    def at(self, key: str) -> Place:
        return self._replace(key=key)


Subject = Place | str
"""What a notice is about: a position in a file, or something with a name, such as a stock."""


class Notice(NamedTuple):
    """A note, warning or error. The first five fields are public."""

    code: str
    """A stable name for this kind of notice."""
    level: Level
    subject: str
    """The stock, region, flag or file position that the notice is about."""
    message: str
    """What happened."""
    advice: str = ""
    """What to do, in words that also help the reader of a report."""
    detail: str = ""
    """The subject's own numbers, kept apart so that several stocks can share one message."""
    key: str = ""
    """The key or column within the subject."""
    under_table: bool = False
    """Whether the subject's table shows the notice as a footnote."""
    offers: tuple[str, ...] = ()
    """The possible answers to a question, each a line of flags with their description."""
    accepted: bool = False
    """Whether the user has read this warning and accepts it."""
    to_type: str = ""
    """The end of the advice, which names flags, commands or keys. A report leaves it out."""

    def __str__(self) -> str:
        return "\n".join((" ".join(self.lines()), *self.offers))

    @property
    def where(self) -> str:
        return _join(", ", self.subject, self.key)

    @property
    def whole_advice(self) -> str:
        return _join(" ", self.advice, self.to_type)

    def as_note(self) -> Notice:
        """Return a warning as a note, which asks for no action."""
        return self._replace(level=Level.NOTE, advice="", to_type="")

    def about(self, subject: Subject) -> Notice:
        """Return the same notice with another subject."""
        if isinstance(subject, str):
            return self._replace(subject=subject)
        return self._replace(subject=str(subject.at("")), key=subject.key)

    def lines(self) -> list[str]:
        """Return the text in one line, or with a line for each subject of a merged notice."""
        *listed, last = _join(" ", self.message, self.detail).split("\n")
        advice, mark = self.whole_advice, ACCEPTED if self.accepted else ""
        if listed:
            return [line for line in (*listed, last, *advice.split("\n"), mark) if line]
        return _join(": ", self.where, _join(" ", last, advice, mark)).split("\n")


def note(
    subject: Subject,
    code: str,
    message: str,
    advice: str = "",
    detail: str = "",
    *,
    to_type: str = "",
) -> Notice:
    return Notice(code, Level.NOTE, "", message, advice, detail, to_type=to_type).about(subject)


def warning(
    subject: Subject,
    code: str,
    message: str,
    advice: str = "",
    detail: str = "",
    *,
    to_type: str = "",
) -> Notice:
    return Notice(code, Level.WARNING, "", message, advice, detail, to_type=to_type).about(subject)


def footnote(
    id: str, code: str, message: str, advice: str = "", detail: str = "", *, to_type: str = ""
) -> Notice:
    """Return a note that is shown under the table of one input."""
    return note(id, code, message, advice, detail, to_type=to_type)._replace(under_table=True)


class Log(list[Notice]):
    """The notes and warnings of one input or one analysis, in the order in which they arose."""

    def note(
        self,
        subject: Subject,
        code: str,
        message: str,
        advice: str = "",
        detail: str = "",
        *,
        to_type: str = "",
    ) -> None:
        self.append(note(subject, code, message, advice, detail, to_type=to_type))

    def warn(
        self,
        subject: Subject,
        code: str,
        message: str,
        advice: str = "",
        detail: str = "",
        *,
        to_type: str = "",
    ) -> None:
        self.append(warning(subject, code, message, advice, detail, to_type=to_type))


def merged(notices: Iterable[Notice]) -> list[Notice]:
    """Combine the notices that share a level and a code, keeping each subject's own numbers.

    A note is left out if its subject has a warning with the same code. Accepted warnings stay apart
    from the others. The advice of a combined notice includes what to type.
    """
    notices = list(notices)
    warned = {(n.code, n.where) for n in notices if n.level is Level.WARNING}
    groups: dict[tuple[Level, str, bool], list[Notice]] = {}
    for notice in notices:
        if notice.level is Level.WARNING or (notice.code, notice.where) not in warned:
            groups.setdefault((notice.level, notice.code, notice.accepted), []).append(notice)
    return [_combine(group) for group in groups.values()]


def texts_at(level: Level, notices: Iterable[Notice]) -> list[str]:
    """Return the text of each merged notice of one level."""
    return [str(notice) for notice in merged(notices) if notice.level is level]


def _combine(group: Sequence[Notice]) -> Notice:
    first, subjects = group[0], [notice.where for notice in group]
    if all(notice.message == first.message for notice in group):
        details = _by_subject(subjects, [notice.detail for notice in group])
        message = _join("" if "\n" in details else " ", first.message, details)
    else:
        message = _by_subject(subjects, [_join(" ", n.message, n.detail) for n in group])
    advice = _by_subject(subjects, [notice.whole_advice for notice in group])
    return Notice(
        first.code, first.level, _names(subjects), message, advice, accepted=first.accepted
    )


def _by_subject(subjects: Sequence[str], texts: Sequence[str]) -> str:
    """Return the one text that all subjects share, or else a line for each different text."""
    own_texts: dict[str, list[str]] = {}
    for subject, text in dict.fromkeys(zip(subjects, texts, strict=True)):
        own_texts.setdefault(subject, []).append(text)
    sharing: dict[str, list[str]] = {}
    for subject, own in own_texts.items():
        sharing.setdefault(_join(" ", *own), []).append(subject)
    if len(sharing) == 1:
        return next(iter(sharing))
    lines = (_join(": ", _names(names), text) for text, names in sharing.items() if text)
    return "".join(f"\n{line}" for line in lines)


def _names(subjects: Sequence[str]) -> str:
    separator = "; " if any("," in subject for subject in subjects) else ", "
    return _join(separator, *dict.fromkeys(subjects))


def _join(separator: str, *parts: str) -> str:
    return separator.join(part for part in parts if part)


def counted(number: int, singular: str, plural: str = "") -> str:
    """Return a count with its noun, such as "1 row" or "1,200 rows"."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
