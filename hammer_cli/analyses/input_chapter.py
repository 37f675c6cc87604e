"""The species, the sources, the tables and the assumptions of a report's inputs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from hammer_cli.analyses.input_labels import LABELS
from hammer_cli.analyses.input_tables import model_sheets, stocks_sheet
from hammer_cli.origin import Origin
from hammer_cli.output.report import Block, Bullets, Paragraph


def input_blocks(names: Mapping[Origin, str]) -> list[Block]:
    """Return the inputs of all the stocks together, and then those of each other file."""
    stocks = {o: name for o, name in names.items() if o.document.get("kind") == "stock"}
    blocks: list[Block] = []
    if stocks:
        blocks += [*_sources(stocks), stocks_sheet(stocks), *_assumptions(stocks)]
    for origin, name in names.items():
        if origin not in stocks:
            tables = model_sheets(origin, name) if origin.document.get("kind") in LABELS else []
            blocks += [*_sources({origin: name}), *tables, *_assumptions({origin: name})]
    return blocks


def _sources(names: Mapping[Origin, str]) -> Iterator[Paragraph]:
    for origin, name in names.items():
        species, source = (origin.document.get(key, "") for key in ("species", "source"))
        if species or source:
            title = name if species in name else f"{name} ({species})"
            cited = f" Source: {source.rstrip('.')}." if source else ""
            yield Paragraph(f"{title.rstrip('.')}.{cited}", italic=species)


def _assumptions(names: Mapping[Origin, str]) -> list[Block]:
    """Give each assumption once, and name its stocks unless all the stocks share it."""
    users: dict[str, list[str]] = {}
    for origin, name in names.items():
        for text in dict.fromkeys(origin.document.get("assumptions", ())):
            users.setdefault(text, []).append(name)
    items = [
        [text if len(whose) == len(names) else f"{'; '.join(whose)}: {text}"]
        for text, whose in users.items()
    ]
    return [Paragraph("The inputs rest on these assumptions."), Bullets(items)] if items else []
