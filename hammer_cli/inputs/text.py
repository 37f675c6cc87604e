"""Text from files and stdin, limited in size and decoded from the usual encodings."""

from __future__ import annotations

import codecs
import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import BinaryIO, NamedTuple, TypeVar

from hammer_cli.errors import InputError, input_error
from hammer_cli.notices import Log
from hammer_cli.origin import FileId, Place

T = TypeVar("T")

STDIN = "-"

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What a PDF or a word processor puts in place of a minus, a space, or nothing.
PASTED = {
    "-": "[\u2212\u2010\u2011\ufe63\uff0d]",
    " ": "[\u00a0\u2000-\u200a\u202f\u205f\u3000]",
    "": "[\ufeff\u200b\u200e\u200f\u2060\u00ad\u202a-\u202e]",
}


class Source(NamedTuple):
    name: str
    """The name of the source in messages."""
    data: bytes
    identity: FileId


def read_source(path: str, max_bytes: int, what: str) -> Source:
    name = "stdin" if path == STDIN else path
    try:
        if path == STDIN:
            source = _read(sys.stdin.buffer, name, max_bytes)
        else:
            with open(path, "rb") as file:
                source = _read(file, name, max_bytes)
    except FileNotFoundError:
        raise no_such_file(name) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise input_error(
            name,
            "cannot-read",
            f"This file cannot be read ({reason}).",
            "Check that it is a file, and that you have permission to read it.",
        ) from None
    if len(source.data) > max_bytes:
        raise input_error(
            name,
            "too-large",
            f"This file is larger than {max_bytes / 1e6:g} MB, which is the limit for {what}.",
            "Check that you gave the right file, or make the file smaller.",
        )
    return source


def no_such_file(name: str, advice: str = "Check the spelling and the folder.") -> InputError:
    return input_error(name, "no-such-file", "There is no file with this name.", advice)


def _read(file: BinaryIO, name: str, max_bytes: int) -> Source:
    status = os.fstat(file.fileno())
    return Source(name, file.read(max_bytes + 1), (status.st_dev, status.st_ino))


def decode(source: Source, log: Log) -> str:
    """Return text with plain line ends, spaces and minus signs."""
    text = _decode(source, log).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a\0")  # end-of-file padding from old Windows tools
    if "\0" in text:
        raise input_error(
            source.name,
            "not-text",
            "This is not a text file.",
            "Check that you gave the right file, and save it as plain text.",
        )
    return unpaste(text)


def unpaste(text: str) -> str:
    if not text.isascii():
        for plain, pasted in PASTED.items():
            text = re.sub(pasted, plain, text)
    return text


def _decode(source: Source, log: Log) -> str:
    data = source.data
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if encoding is None:
        head = data[:200]
        for name, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[0::2])):
            if zeros.count(0) > len(zeros) / 2:
                encoding = name
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        place = Place(source.name, data.count(b"\n", 0, error.start) + 1)
    # Much valid UTF-8 beside a stray byte is a damaged file, not one in another encoding.
    lenient = data[:1_000_000].decode(errors="replace")
    stray = lenient.count("\ufffd")
    if encoding is None and len(lenient) - len(lenient.encode("ascii", "ignore")) < 2 * stray + 1:
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            log.note(
                source.name,
                "encoding-assumed",
                "The file is not in UTF-8, so hammer read it as Windows-1252.",
                "If accented letters look wrong, save the file as UTF-8.",
            )
            return text
    raise input_error(
        place,
        "bad-encoding",
        "This line has a character that hammer cannot decode.",
        "Save the file as UTF-8.",
    )


def fold(name: str) -> str:
    """Return a key, header or choice without its letter case and its spelling of spaces."""
    return re.sub(r"[\s_.\-\u2013]+", "_", name.strip().lower()).strip("_")


def quote(text: str) -> str:
    """Return a user's text, short and safe, for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def first_few(items: Sequence[T], most: int, show: Callable[[T], str] = str) -> str:
    """Join the first `most` items for a message, and count the others."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(show, items[:most])) + more


def by_word(meanings: Mapping[str, str]) -> dict[str, str]:
    """Return the meaning of each word, given the space-separated words of each meaning."""
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}
