"""The files that a user names by a path, a folder, a pattern, stdin or a bundled name."""

from __future__ import annotations

import os

from hammer_cli.errors import input_error, suggest
from hammer_cli.inputs.text import STDIN, no_such_file

PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
YAML_ENDINGS = (".yaml", ".yml")
PAPER_ORDER = ("scalloped-combined", "scalloped-gom", "scalloped-atl", "great", "smooth")


def stem(path: str) -> str:
    """Return a file's id.

    A name that the locale could not decode is read as UTF-8 or Windows-1252.
    """
    if path == STDIN:
        return "stdin"
    name = os.path.splitext(os.path.basename(path))[0].encode(errors="surrogateescape")
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp1252", errors="replace")


def bundled_folder() -> str:
    """Return the folder of the bundled files.

    It is inside an installed package, and beside a checkout.
    """
    inside = os.path.join(PACKAGE, "stocks")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(PACKAGE), "stocks")


def bundled_files() -> dict[str, str]:
    """Return the path of every bundled file by its name.

    The paper's five stocks come first, then the examples, the stage files and the trend files.
    """
    root = bundled_folder()
    folders = [root, *(os.path.join(root, name) for name in ("examples", "stage", "trend"))]
    paths = [path for folder in folders if os.path.isdir(folder) for path in yaml_files(folder)]
    return {stem(path): path for path in paths}


def yaml_files(folder: str) -> list[str]:
    """Return the YAML files directly in a folder: the paper's stocks in its order, then by name."""
    try:
        names = os.listdir(folder)
    except OSError as error:
        raise input_error(
            folder,
            "cannot-read",
            f"This folder cannot be read ({error.strerror}).",
            "Check that you have permission to read it.",
        ) from None
    rank = {name: position for position, name in enumerate(PAPER_ORDER)}
    names.sort(key=lambda name: (rank.get(stem(name), len(rank)), name))
    visible = (name for name in names if not name.startswith((".", "~")))
    paths = (os.path.join(folder, name) for name in visible if name.lower().endswith(YAML_ENDINGS))
    return [path for path in paths if not os.path.isdir(path)]


def locate(given: str) -> list[str]:
    """Return the files that one argument stands for.

    A file of that name comes before a bundled one.
    """
    bundled = bundled_files()
    if given == STDIN:
        return [given]
    if os.path.isdir(given):
        if files := yaml_files(given):
            return files
        if given not in bundled:
            raise input_error(
                given,
                "empty-folder",
                "This folder contains no YAML files. hammer does not search its subfolders.",
                "Give the folder that contains your files.",
            )
    elif os.path.exists(given):
        return [given]
    if given in bundled:
        return [bundled[given]]
    if "*" in given or "?" in given:  # The shells of Windows leave a pattern to the program.
        import glob

        if matches := sorted(glob.glob(given)):
            return [file for match in matches for file in locate(match)]
    if os.path.exists(given + ".yaml"):
        raise no_such_file(given, f"Did you mean {given + '.yaml'!r}?")
    if os.path.splitext(given)[1] or os.sep in given:
        raise no_such_file(given)
    raise input_error(
        given,
        "no-such-file",
        "There is no file and no bundled stock with this name.",
        suggest(given, bundled),
    )


def default_stocks() -> tuple[str, str]:
    """Return the folder to use when no stock is given, and its description for the user."""
    if os.path.isdir("stocks"):
        return "stocks", "the files in ./stocks/"
    return bundled_folder(), "the five bundled hammerhead stocks"
