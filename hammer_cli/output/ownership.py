"""Checksums, and the signs by which hammer recognises its own files outside a results folder."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hashlib import _Hash

SEAL = b"hammer sha256 "
SEAL_BYTES = len(SEAL) + 64
LONGEST_HEADER = 100_000
DRAWS_HEADERS = (
    rb"stock,draw,.*\brmax\b.*\n",
    rb"region,change,(rate_\w+,)*process_sd\n",
    rb'basis,weight,lambda,litter(,[mf]_[^,]*|,"[mf]_([^"]|"")*")+\n',
)
# A program that saves a workbook changes the date of modification. Later releases name an author.
UNSEALED_PROPERTIES = (
    b"<dc:creator></dc:creator>",
    b">2000-01-01T00:00:00Z</dcterms:modified>",
)


def new_digest(data: bytes = b"") -> _Hash:
    import hashlib  # A run that saves nothing does not wait for OpenSSL to load.

    return hashlib.sha256(data)


def text_checksum(text: str) -> str:
    return new_digest(text.encode(errors="replace")).hexdigest()


def file_checksum(path: str) -> str | None:
    """Return the SHA-256 of a file, or None if the file cannot be read."""
    digest = new_digest()
    try:
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                digest.update(block)
    except OSError:
        return None
    return digest.hexdigest()


def sealed(archive: bytes) -> bytes:
    """Return a workbook, a document or another zip archive with its checksum as its comment.

    A program that saves the file either drops the comment or changes the bytes before it. The
    archive must have no comment yet, so that its last two bytes are the length of the comment.
    """
    body = archive[:-2] + SEAL_BYTES.to_bytes(2, "little")
    return body + _seal_of(body)


def is_sealed(path: str) -> bool:
    """Return whether a file is exactly as `sealed` returned it."""
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError:
        return False
    return data[-SEAL_BYTES:] == _seal_of(data[:-SEAL_BYTES])


def _seal_of(body: bytes) -> bytes:
    return SEAL + new_digest(body).hexdigest().encode()


def is_own_workbook(path: str) -> bool:
    return is_sealed(path) or _is_unsealed_workbook(path)


def _is_unsealed_workbook(path: str) -> bool:
    """Return whether release 1.2.0, which added no seal, was the last to save a workbook."""
    import zipfile
    import zlib

    try:
        with zipfile.ZipFile(path) as archive:
            properties, book = archive.read("docProps/core.xml"), archive.read("xl/workbook.xml")
            years = {part.date_time[0] for part in archive.infolist()}
    except (OSError, KeyError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False
    return (
        years == {1980}
        and all(sign in properties for sign in UNSEALED_PROPERTIES)
        and b'<sheet name="For reading"' in book
    )


def is_table_of_draws(path: str) -> bool:
    """Return whether a file starts with a header that --draws writes.

    A table that Excel on Windows or R has saved again has other line ends or quotation marks.
    """
    try:
        with open(path, "rb") as file:
            header = file.readline(LONGEST_HEADER)
    except OSError:
        return False
    return b"\r" not in header and any(re.fullmatch(each, header) for each in DRAWS_HEADERS)
