"""The files of a run, written so that they appear together or not at all."""

from __future__ import annotations

import contextlib
import itertools
import os
import signal
import stat
import zlib
from collections.abc import Callable, Iterable, Iterator, Set
from types import TracebackType

from hammer_cli.errors import InputError, input_error, run_error
from hammer_cli.limits import MAX_YAML_BYTES
from hammer_cli.origin import FileId
from hammer_cli.output.ownership import file_checksum, new_digest

REPORT = "report.html"
Content = str | bytes | Iterable[str]
IsOwn = Callable[[str], bool]
"""A test of whether hammer wrote the file at a path, and nobody has changed the file since."""


class Staging:
    """Files written under hidden names, and all moved into place at the end.

    A full disk, an error, Ctrl-C or a file that cannot be replaced leaves earlier results as they
    were. A file that is in the way, and is not hammer's own, gets a new name.
    """

    def __init__(self, inputs: Set[FileId]) -> None:
        self.inputs = inputs
        self.staged: dict[str, str] = {}
        self.by_folded_name: dict[str, str] = {}
        self.folders: list[str] = []
        self.foreign: dict[str, str] = {}
        """The name that the user gave to each file that must be kept, by its real path."""
        self.kept: dict[str, str] = {}
        """The new name of each file that was kept, by its earlier name."""

    def __enter__(self) -> Staging:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        with _uninterrupted():
            try:
                if error is None:
                    self._move_in()
            finally:
                for temporary in self.staged.values():
                    _remove(temporary)
                for folder in reversed(self.folders):
                    with contextlib.suppress(OSError):
                        os.rmdir(folder)  # only if it is still empty

    def _move_in(self) -> None:
        """Replace every file, or put back the files that were replaced before one failed."""
        moved: dict[str, str | None] = {}
        for path, temporary in self.staged.items():
            backup = f"{temporary}.old" if os.path.exists(path) else None
            if backup and path in self.foreign:
                backup = self._unused_name(path)
            try:
                if backup:
                    _keep_copy(path, backup)
                os.replace(temporary, path)
            except OSError as error:
                _remove(backup)
                unrestored = [name for name in moved if not _restore(name, moved[name])]
                state = "No file was changed."
                if unrestored:
                    state = (
                        f"hammer could not restore {', '.join(unrestored)}. Any earlier version "
                        "is in the same folder, with a name that ends in .old or contains -kept-."
                    )
                raise run_error(
                    path,
                    "cannot-replace",
                    f"This file could not be replaced ({error.strerror or error}). {state}",
                    "If the file is open in Excel or another program, close it and run the "
                    "command again.",
                ) from error
            moved[path] = backup
        for path, backup in moved.items():
            if backup and path in self.foreign:
                given = self.foreign[path]
                if os.path.islink(given):
                    self.kept[path] = backup
                else:
                    self.kept[given] = os.path.join(
                        os.path.dirname(given), os.path.basename(backup)
                    )
            else:
                _remove(backup)

    def _unused_name(self, path: str) -> str:
        stem, ending = os.path.splitext(path)
        names = (f"{stem}-kept-{number}{ending}" for number in itertools.count(1))
        return next(
            name
            for name in names
            if not os.path.lexists(name) and name.casefold() not in self.by_folded_name
        )

    def write(self, path: str, content: Content, is_own: IsOwn | None = None) -> str:
        """Stage a file, and return its checksum.

        An earlier file is replaced if `is_own` accepts it, or if nothing would be lost. Any other
        earlier file is kept.
        """
        digest = new_digest()
        with _explained(path):
            target = self._target(path)
            with open(target, "wb") as file:
                for chunk in [content] if isinstance(content, str | bytes) else content:
                    data = chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
                    digest.update(data)
                    file.write(data)
            if (
                os.path.isfile(path)
                and os.path.getsize(path)
                and not (is_own and is_own(path))
                and file_checksum(path) != digest.hexdigest()
            ):
                self.foreign[os.path.realpath(path)] = path
        return digest.hexdigest()

    def _target(self, path: str) -> str:
        if os.path.exists(path):
            status = os.stat(path)
            if stat.S_ISDIR(status.st_mode):
                raise input_error(
                    path,
                    "output-is-folder",
                    "hammer needs to write a file here, but a folder has this name.",
                    "Choose another name, or move the folder.",
                )
            if not stat.S_ISREG(status.st_mode):
                return path  # a pipe or a device cannot be replaced, only written to
            if (status.st_dev, status.st_ino) in self.inputs:
                raise output_is_input(path, "this run")
        real = os.path.realpath(path)
        twin = self.by_folded_name.setdefault(real.casefold(), real)
        if real in self.staged or (twin != real and _ignores_case(self.staged[twin])):
            raise input_error(
                path,
                "outputs-collide",
                "Two outputs of this run would have this name, or a name that differs only in "
                "letter case.",
                "Rename one of the input files, or choose another name for one of the outputs.",
            )
        folder = os.path.dirname(real)
        self._make(folder)
        self.staged[real] = os.path.join(folder, f".hammer-{os.getpid()}-{len(self.staged)}.tmp")
        return self.staged[real]

    def _make(self, folder: str) -> None:
        if not os.path.isdir(folder):
            if (parent := os.path.dirname(folder)) != folder:
                self._make(parent)
            os.makedirs(folder, exist_ok=True)
            self.folders.append(folder)


def output_is_input(path: str, run: str) -> InputError:
    return input_error(
        path,
        "output-is-input",
        f"This file is an input of {run}, so hammer will not overwrite it.",
        "Choose another name or folder for the output.",
    )


def _ignores_case(existing: str) -> bool:
    """Return whether the folder of a file ignores letter case, as is usual on Windows and macOS."""
    folder, name = os.path.split(existing)
    return os.path.exists(os.path.join(folder, name.swapcase()))


def _keep_copy(path: str, backup: str) -> None:
    try:
        os.link(path, backup)
    except OSError:  # not every file system has hard links
        import shutil

        shutil.copy2(path, backup)


def _restore(path: str, backup: str | None) -> bool:
    """Put back the earlier file, or remove a file that is new. Return whether that worked."""
    try:
        if backup:
            os.replace(backup, path)
        else:
            os.remove(path)
    except OSError:
        return False
    return True


def _remove(path: str | None) -> None:
    if path:
        with contextlib.suppress(OSError):
            os.remove(path)


def with_checksum(text: str) -> str:
    """Add a last line by which hammer can later tell that nobody has edited the file."""
    return f"{text}\n# Once edited, this file is never overwritten (checksum {_checksum(text)}).\n"


def is_unedited(path: str) -> bool:
    """Return whether a file still agrees with the last line that `with_checksum` gave it."""
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            text = file.read(MAX_YAML_BYTES)
    except OSError:
        return False
    return text == with_checksum(text.rpartition("\n# Once edited")[0])


def require_unedited(path: str) -> None:
    """Refuse to replace a file that the user has edited since hammer wrote it."""
    if os.path.isfile(path) and os.path.getsize(path) and not is_unedited(path):
        raise input_error(
            path,
            "file-exists",
            "This file contains text that hammer did not write, so hammer will not overwrite it.",
            "Choose another name, or delete the file.",
        )


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"


def require_writable(folder: str) -> None:
    """Refuse a folder that cannot be written, before a long run starts."""
    existing = os.path.abspath(folder)
    while not os.path.exists(existing):
        if existing == os.path.dirname(existing):
            raise input_error(
                folder,
                "no-such-drive",
                f"The drive {existing} does not exist.",
                "Connect the drive, or choose another folder.",
            )
        existing = os.path.dirname(existing)
    if not os.path.isdir(existing):
        raise input_error(
            folder,
            "folder-is-file",
            f"This folder cannot be created, because {existing} is a file.",
            "Choose another folder.",
        )
    if not os.access(existing, os.W_OK | os.X_OK):
        raise run_error(
            folder,
            "cannot-write",
            "This folder is read-only, or you have no permission to write in it.",
            "Choose another folder.",
        )


@contextlib.contextmanager
def _explained(path: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise run_error(
            path,
            "cannot-write",
            f"This file could not be written ({error.strerror or error}).",
            "Check that the disk has free space and that you have permission to write there.",
        ) from error


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the moment that it takes to move the files in, or to clear them away."""
    numbers = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
