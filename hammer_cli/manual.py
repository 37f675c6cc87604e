"""The pages of the manual, which the package ships."""

from __future__ import annotations

import functools
import os
import re

PACKAGE = os.path.dirname(os.path.abspath(__file__))
WARNING_ROW = re.compile(r"^\| (`[^|]*`) \| (.+) \| (.+) \|$", re.MULTILINE)


def folder() -> str:
    """Return the folder of the pages. It is inside an installed package, and beside a checkout."""
    inside = os.path.join(PACKAGE, "docs")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(PACKAGE), "docs")


def page(name: str) -> str:
    with open(os.path.join(folder(), f"{name}.md"), encoding="utf-8") as file:
        return file.read()


@functools.cache
def warnings() -> dict[str, tuple[str, str]]:
    """Return the meaning and the remedy of each warning, by its code."""
    return {
        code.strip("` "): (meaning, remedy)
        for codes, meaning, remedy in WARNING_ROW.findall(page("warnings"))
        for code in codes.split(",")
    }
