"""This module covers figures drawn to files' contents, on several cores where the system can
fork.
"""

from __future__ import annotations

import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, cast

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from hammer_cli.core.processes import call_each
from hammer_cli.notices import Log
from hammer_cli.output.layout import freeze_ticks, lay_out
from hammer_cli.output.style import STYLE, FigurePlan

# No date in a file, so that the same run writes the same bytes.
NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Picture(NamedTuple):
    command: str
    subject: str | None
    """`subject` is the id of the input that the picture shows, if it shows only one."""
    name: str
    caption: str
    files: dict[str, bytes]
    """The files are keyed by format."""


class SavedFigure(NamedTuple):
    files: dict[str, bytes]
    lacks_letters: bool


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # a user's own settings could hand names to LaTeX
        matplotlib.rcParams.update(STYLE)
        yield


def open_figures(plans: Sequence[FigurePlan]) -> dict[str, Figure]:
    """Draw figures that the caller can show, change or save."""
    figures: dict[str, Figure] = {}
    with _styled():
        for plan in plans:
            figure = figures[_file_name(plan.name, list(figures))] = plan.draw()
            lay_out(figure)
    return figures


def draw(
    plans: Sequence[tuple[str, FigurePlan]], formats: Sequence[str], jobs: int | None, log: Log
) -> list[Picture]:
    """Draw each command's figures, as PNG and in any further formats."""
    pictures: list[Picture] = []
    with _styled():
        forms = list(dict.fromkeys(["png", *formats]))
        drawings = call_each(
            [partial(_draw_one, plan, forms) for _, plan in plans], jobs, "figures"
        )
    for (command, plan), drawn in zip(plans, drawings, strict=True):
        name = _file_name(plan.name, [picture.name for picture in pictures])
        pictures.append(Picture(command, plan.subject, name, plan.caption, drawn.files))
    if any(drawn.lacks_letters for drawn in drawings):
        log.note(
            "",
            "letters-missing",
            "The font of the figures lacks some letters in a name, so those letters appear as "
            "boxes.",
            "Write the name in Latin letters if the figures must show it.",
        )
    return pictures


def _draw_one(plan: FigurePlan, formats: Sequence[str]) -> SavedFigure:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        figure, files = plan.draw(), {}
        lay_out(figure)
        freeze_ticks(figure)
        for form in formats:
            files[form] = _saved(figure, form)
    return SavedFigure(files, any("missing from font" in str(each.message) for each in caught))


def _saved(figure: Figure, form: str) -> bytes:
    if form == "png":
        return _png(figure)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=form, metadata=NO_DATE[form])
    return buffer.getvalue()


def _png(figure: Figure) -> bytes:
    """Encode each row of pixels as its difference from the row above.

    `savefig` tries every PNG filter on every row, which takes twice as long.
    """
    pixels, (width, height) = cast(FigureCanvasAgg, figure.canvas).print_to_buffer()
    rows = np.frombuffer(pixels, np.uint8).reshape(height, 4 * width)
    filtered = np.full((height, 4 * width + 1), 2, np.uint8)  # 2 names the filter of each row
    filtered[0, 1:] = rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    packer, per_metre = zlib.compressobj(1, strategy=zlib.Z_RLE), round(figure.dpi / 0.0254)
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1),
        b"IDAT" + packer.compress(filtered.data) + packer.flush(),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) for chunk in chunks
    )


def _file_name(wanted: str, taken: list[str]) -> str:
    name = re.sub(r"[^\w]+", "-", wanted.lower()).strip("-")[-100:]
    return f"{name}-{len(taken) + 1}" if name in taken else name
