"""The marks that styles give to the cells of an OpenDocument file, and to parts of their text."""

from __future__ import annotations

from collections.abc import Mapping

from hammer_cli.inputs.tables.books.marks import Mark

STYLE = "urn:oasis:names:tc:opendocument:xmlns:style:1.0:"
LINE, POSITION = STYLE + "text-line-through-style", STYLE + "text-position"
Properties = dict[str, str]


class Fonts:
    """The properties of each style that strike out, raise or lower its text."""

    def __init__(self) -> None:
        self.styles: dict[str, Properties] = {}
        self.parents: dict[str, str] = {}
        self.current = ""

    def start(self, tag: str, given: Mapping[str, str]) -> None:
        if tag.endswith("style"):
            is_used = given.get(STYLE + "family") in ("table-cell", "text", "paragraph")
            self.current = given.get(STYLE + "name", "") if is_used else ""
            if self.current:
                self.parents[self.current] = given.get(STYLE + "parent-style-name", "")
                self.styles.pop(self.current, None)
        elif tag == "text-properties" and self.current:
            own = self.styles[self.current] = {}
            if POSITION in given:
                own[POSITION] = given[POSITION]
            # LibreOffice sometimes gives the type of the line without its style.
            if line := given.get(LINE) or given.get(STYLE + "text-line-through-type"):
                own[LINE] = line

    def has_marks(self) -> bool:
        return any(self.mark(name) is not Mark.PLAIN for name in self.styles)

    def mark(self, *names: str) -> Mark:
        """Return the mark of text in nested styles, of which the innermost comes last."""
        properties: Properties = {}
        for name in names:
            properties |= self._inherited(name)
        if properties.get(LINE, "none") != "none":
            return Mark.STRUCK
        height, *_ = properties.get(POSITION, "").split() or ["0%"]
        if not height.strip("-0.%"):
            return Mark.PLAIN
        return Mark.SUBSCRIPT if height.startswith(("sub", "-")) else Mark.SUPERSCRIPT

    def _inherited(self, name: str) -> Properties:
        properties: Properties = {}
        seen = {""}
        while name not in seen:
            seen.add(name)
            properties = self.styles.get(name, {}) | properties
            name = self.parents.get(name, "")
        return properties
