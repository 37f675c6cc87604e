"""Names shortened to fit a figure, so that different names stay different."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from itertools import takewhile

from hammer_cli.output.sheets import printable

CUT = "..."


def labels(names: Iterable[str], width: int = 28, lines: int = 1) -> list[str]:
    """Return a label for each name of one group, such as the rows or the legend of a figure.

    A name wraps, and loses its middle if it is still too long. Names that would then look alike
    lose the words that they share instead. Names that still look alike are numbered.
    """
    names = list(names)
    room = width * lines - width // 4 * (lines - 1)
    texts = {name: " ".join(printable(name).split()) for name in names}
    alike: dict[str, list[str]] = {}
    for name, text in texts.items():
        alike.setdefault(_cut(text, room), []).append(name)
    shown: dict[str, str] = {}
    taken: set[str] = set()
    # A name that is shown whole chooses first, so that it is never the one to be numbered.
    for group in sorted(alike.values(), key=lambda group: len(texts[group[0]]) > room):
        for name, text in zip(group, _differences([texts[n] for n in group], room), strict=True):
            short, number = _cut(text, room), 1
            while (visible := short.replace(" ", "")) in taken:
                number += 1
                short = f"{_cut(text, room - len(str(number)) - 3)} [{number}]"
            taken.add(visible)
            shown[name] = textwrap.fill(short, width)
    # matplotlib would leave out a label that starts with an underscore.
    return [(" " if shown[name].startswith("_") else "") + shown[name] for name in names]


def label(text: str, width: int = 28, lines: int = 1) -> str:
    """Shorten a text that stands alone, such as a title. Use `labels` for several names."""
    return labels([text], width, lines)[0]


def _cut(text: str, room: int) -> str:
    """Cut out the middle, because similar names tend to differ at their ends."""
    if len(text) <= room:
        return text
    kept = max(room - len(CUT), 2)
    return text[: kept // 2] + CUT + text[kept // 2 - kept :]


def _differences(texts: list[str], room: int) -> list[str]:
    """Shorten the words with which all the texts start, and those with which they end."""
    if len(texts) == 1 or max(map(len, texts)) <= room:
        return texts
    start = _shared_start(texts)
    end = _shared_start([text[len(start) :][::-1] for text in texts])[::-1]
    middles = [text[len(start) : len(text) - len(end)] for text in texts]
    spare = max((room - max(map(len, middles))) // 2 - len(CUT), 0)
    if len(start) > spare + len(CUT):
        start = start[:spare] + CUT
    if len(end) > spare + len(CUT):
        end = CUT + end[len(end) - spare :]
    return [start + middle + end for middle in middles]


def _shared_start(texts: list[str]) -> str:
    """Return the shared start without its last word or two, which say what the difference is."""
    columns = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    shared = "".join(letters[0] for letters in columns)[:-4]
    return shared[: max(shared.rfind(" ") + 1, len(shared) - 10)]
