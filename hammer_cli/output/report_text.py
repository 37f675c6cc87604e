"""Notes and notices for the reader of a report, who has neither hammer nor the input files.

They leave out what only the person at the terminal can use: what to type, and line numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from hammer_cli.notices import Notice, merged
from hammer_cli.origin import Origin
from hammer_cli.output.sheets import Sheet

LINES = re.compile(
    r",? \(?(?:on |in |at )?lines? \d[\d,]*(?:(?:, | and | to )\d+)*(?: and \d+ more)?\)?"
)
OF_SAVED_FILES = ("not-saved", "stock-incomplete")
"""The codes of the notes about a file that the reader of a report does not get."""


def notes_for_readers(sheet: Sheet) -> list[str]:
    """Return the notes of a table, without the sentences that the table marks as `to_type`."""
    notes = list(sheet.notes)
    for sentence in sheet.to_type:
        notes = [note.replace(sentence, "").strip() for note in notes]
    return [note.replace("`", "") for note in notes if note]


def _plain(text: str) -> str:
    return LINES.sub("", text).replace("`", "")


def _setting(label: str) -> str:
    """Name what the user typed, such as `--set growth.k=0.2` or `--peels`, without its flag."""
    return f"The setting \u201c{label.removeprefix('--set ').removeprefix('--')}\u201d"


def notices_for_readers(notices: Iterable[Notice], names: Mapping[Origin, str]) -> list[Notice]:
    """Return the merged notices, with names in place of files."""
    known = {key: name for o, name in names.items() for key in (o.file, o.id)}

    def subject(notice: Notice) -> str:
        if notice.code == "setting-unused":
            return _setting(notice.subject)
        text = re.sub(r", line \d+", "", notice.subject).partition(" with --set ")[0]
        for key, name in known.items():
            if text == key or text.startswith(f"{key}, "):
                rest = text[len(key) :]
                return name + rest if len(names) > 1 else rest.removeprefix(", ")
        return "" if text.startswith("--") else re.sub(r"^(?:.*[/\\])?(.*)\.\w{3,4}$", r"\1", text)

    readable = (
        notice._replace(
            subject=subject(notice),
            key=notice.key.replace(".", ", ").replace("_", " "),
            message=_plain(notice.message),
            detail=_plain(notice.detail),
            advice=_plain(notice.advice),
            to_type="",
            offers=(),
        )
        for notice in notices
        if notice.code not in OF_SAVED_FILES
    )
    return merged(readable)
