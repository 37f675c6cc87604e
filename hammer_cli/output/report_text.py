"""A report is for a reader who has neither hammer nor the input files.

This module removes what only the person at the terminal can use: flags, commands and line numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from hammer_cli.notices import Level, Notice, merged
from hammer_cli.origin import Origin

SENTENCE_END = re.compile(r"(?<=[.?:])\s+(?=[A-Z`]|hammer |--)")
FLAG = re.compile(r"(?<![\w-])--([a-z][\w-]*)")
LINES = re.compile(
    r",? \(?(?:on |in |at )?lines? \d[\d,]*(?:(?:, | and | to )\d+)*(?: and \d+ more)?\)?"
)


def without_flags(text: str) -> str:
    """Leave out each sentence that tells the user what to type."""
    sentences = SENTENCE_END.split(text)
    kept = (s for s in sentences if not FLAG.search(s) and "`hammer " not in s)
    return " ".join(kept).replace("`", "")


def _plain(text: str) -> str:
    """Keep every sentence, but write each flag as words."""
    text = FLAG.sub(lambda flag: f"the option \u201c{flag[1]}\u201d", text.replace("--set ", ""))
    return LINES.sub("", text).replace("`", "")


def notices_for_readers(
    level: Level, notices: Iterable[Notice], names: Mapping[Origin, str]
) -> list[list[str]]:
    """Return the lines of each merged notice of one level, with names in place of files."""
    known = {key: name for o, name in names.items() for key in (o.file, o.id)}

    def subject(text: str) -> str:
        text = re.sub(r", line \d+", "", text)
        for key, name in known.items():
            if text == key or text.startswith(f"{key}, "):
                rest = text[len(key) :]
                return name + rest if len(names) > 1 else rest.removeprefix(", ")
        return "" if text.startswith("--") else re.sub(r"^(?:.*[/\\])?(.*)\.\w{3,4}$", r"\1", text)

    readable = (
        notice._replace(
            subject=subject(notice.subject),
            key=notice.key.replace(".", ", ").replace("_", " "),
            message=_plain(notice.message),
            detail=_plain(notice.detail),
            advice="" if "`" in notice.advice else without_flags(notice.advice),
            offers=(),
        )
        for notice in notices
    )
    return [notice.lines() for notice in merged(readable) if notice.level is level]
