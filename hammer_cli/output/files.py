"""Files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import os
import signal
import stat
import zlib
from collections.abc import Iterable, Iterator, Set
from types import TracebackType

from hammer_cli.errors import InputError, RunError
from hammer_cli.limits import MAX_YAML_BYTES
from hammer_cli.origin import FileId

REPORT = "report.html"
Content = str | bytes | Iterable[str]


class Staging:
    """Writes each file under a hidden name beside its place, and moves them all in at the end.

    A full disk, an error or Ctrl-C before then leaves earlier results as they were.
    """

    def __init__(self, inputs: Set[FileId]) -> None:
        self.inputs = inputs
        self.staged: dict[str, str] = {}
        self.folders: list[str] = []

    def __enter__(self) -> Staging:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        with _uninterrupted():
            try:
                for path, temporary in self.staged.items() if error is None else ():
                    with _explained(path):
                        os.replace(temporary, path)
            finally:
                for temporary in self.staged.values():
                    with contextlib.suppress(OSError):
                        os.remove(temporary)
                for folder in reversed(self.folders):
                    with contextlib.suppress(OSError):
                        os.rmdir(folder)  # only if it is still empty

    def write(self, path: str, content: Content) -> None:
        with _explained(path):
            target = self._target(path)
            with open(target, "wb") as file:
                for chunk in [content] if isinstance(content, str | bytes) else content:
                    file.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)

    def _target(self, path: str) -> str:
        if os.path.exists(path):
            status = os.stat(path)
            if stat.S_ISDIR(status.st_mode):
                raise InputError(f"{path}: is a folder, so cannot be written as a file")
            if not stat.S_ISREG(status.st_mode):
                return path  # a pipe or a device cannot be replaced, only written to
            if (status.st_dev, status.st_ino) in self.inputs:
                raise InputError(f"{path}: is an input of this run, and is never overwritten")
        real = os.path.realpath(path)
        if real in self.staged:
            raise InputError(f"{path}: two outputs of this run would have that name")
        folder = os.path.dirname(real)
        self._make(folder)
        self.staged[real] = os.path.join(folder, f".hammer-{os.getpid()}-{len(self.staged)}.tmp")
        return self.staged[real]

    def _make(self, folder: str) -> None:
        if not os.path.isdir(folder):
            self._make(os.path.dirname(folder))
            os.makedirs(folder, exist_ok=True)
            self.folders.append(folder)


def sealed(text: str) -> str:
    """With a last line by which hammer can later tell that nobody has edited the file."""
    return f"{text}\n# Once edited, this file is never overwritten (checksum {_checksum(text)}).\n"


def require_unedited(path: str) -> None:
    """A file that users go on to edit is replaced only while it is as hammer wrote it."""
    if os.path.isfile(path) and os.path.getsize(path):
        with _explained(path), open(path, encoding="utf-8", errors="replace") as file:
            text = file.read(MAX_YAML_BYTES)
        if text != sealed(text.rpartition("\n# Once edited")[0]):
            raise InputError(
                f"{path}: already exists, and has text that hammer did not write, so is never "
                "overwritten; choose another name, or remove it"
            )


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"


def require_writable(folder: str) -> None:
    """Fail now, not after a long run."""
    existing = os.path.abspath(folder)
    while not os.path.exists(existing):
        existing = os.path.dirname(existing)
    if not os.path.isdir(existing):
        raise InputError(f"{folder}: cannot be used as a folder, because {existing} is a file")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise RunError(f"cannot write to {folder}: it is read-only, or permission is denied")


@contextlib.contextmanager
def _explained(path: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(f"cannot write {path}: {error.strerror or error}") from error


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the moment that it takes to move the files in, or to clear them away."""
    handlers = {n: signal.signal(n, signal.SIG_IGN) for n in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
