"""Tables for LaTeX, with the rules of the package booktabs."""

from __future__ import annotations

import re
import textwrap

from hammer_cli.output.page import PADDING, Panel, fitted
from hammer_cli.output.sheets import Sheet, display_length, printable

ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    # After a line break, LaTeX would read a bracket or a star as an option.
    | {character: f"{{{character}}}" for character in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        "\u2212": "$-$",
        "\u2264": r"$\leq$",
        "\u2265": r"$\geq$",
        "\u221e": r"$\infty$",
    }
)
PAGE_LINES = 40
"""The number of lines above which a table runs over several pages, with the package longtable."""
ROOM = 70
"""The characters of small type that fit across the text of a plain article."""
TYPE = r"\small\setlength{\tabcolsep}{4pt}"


def _escaped(text: str) -> str:
    return re.sub(r"-(?=-)", "-{}", printable(text).translate(ESCAPES))


def as_latex(sheet: Sheet) -> str:
    """Return a table. Columns that do not fit the page continue under the same number."""
    panels = fitted(sheet, ROOM)
    is_long = max(map(_lines, panels)) > PAGE_LINES
    lines = [rf"% This table needs \usepackage{{booktabs{',longtable' if is_long else ''}}}."]
    if is_long:
        lines.append(r"\clearpage % so that earlier tables cannot float past this table")
    for panel in panels:
        title = f"{sheet.title}."
        if panel is not panels[0]:
            title = f"{sheet.title} (continued)."
            lines.append(r"\addtocounter{table}{-1}")
        lines += _table(panel, title, is_long)
    return "\n".join(lines) + "\n"


def _table(panel: Panel, title: str, is_long: bool) -> list[str]:
    sheet, widths = panel.sheet, _widths(panel)
    columns = "".join("l" if i in sheet.text else "r" for i in range(len(widths)))

    def heading(i: int, text: str) -> str:
        lines = [_escaped(line) for line in textwrap.wrap(printable(text), widths[i])]
        stacked = r"\\".join(lines)
        return rf"\shortstack[{columns[i]}]{{{stacked}}}" if len(lines) > 1 else stacked

    def cell(i: int, text: str) -> str:
        if i in sheet.text:
            return _words(text, widths[i])
        return re.sub(r"(?<![\de])-(?=\d)", "$-$", _escaped(text))

    caption = rf"\caption{{{_breakable(' '.join([title, *sheet.lead]), ROOM // 2)}}}"
    head = [
        r"\toprule",
        " & ".join(map(heading, range(len(widths)), sheet.header)) + r" \\",
        r"\midrule",
    ]
    body = [" & ".join(map(cell, range(len(widths)), row)) + r" \\" for row in sheet.rows]
    text = _breakable(" ".join(sheet.notes).replace("`", ""), ROOM // 2)
    # Outside a box, long notes can continue on the next page.
    opening = r"\footnotesize\noindent" if is_long else r"\footnotesize\raggedright"
    notes = [rf"\par\smallskip{{{opening} {text}\par}}"] if text else []
    if is_long:
        return [
            rf"\begingroup{TYPE}\sloppy",
            rf"\begin{{longtable}}{{{columns}}}",
            *(caption + r" \\", *head, r"\endfirsthead", *head, r"\endhead"),
            *(*body, r"\bottomrule", r"\end{longtable}", *notes, r"\endgroup"),
        ]
    return [
        *(r"\begin{table}[htbp]", rf"\centering{TYPE}", caption),
        rf"\begin{{tabular}}{{{columns}}}",
        *(*head, *body, r"\bottomrule", r"\end{tabular}", *notes, r"\end{table}"),
    ]


def _widths(panel: Panel) -> list[int]:
    return [max(int(width) - PADDING, 1) for width in panel.widths]


def _lines(panel: Panel) -> int:
    """Estimate the height of a table's rows and notes."""
    sheet, widths = panel.sheet, _widths(panel)
    rows = (
        max((len(textwrap.wrap(row[i], widths[i])) for i in sheet.text), default=1) or 1
        for row in sheet.rows
    )
    return sum(rows) + len(" ".join([*sheet.lead, *sheet.notes])) // ROOM


def _words(text: str, width: int) -> str:
    """Return a cell of text, in a box that wraps if the text is wider than its column."""
    if display_length(text) <= width:
        return _escaped(text)
    box = rf"\parbox[t]{{{(width + 0.4) / ROOM:.3f}\linewidth}}"
    return rf"{box}{{\raggedright {_breakable(text, width)}\strut}}"


def _breakable(text: str, width: int) -> str:
    """Escape a text, and let a line end anywhere in a word that is longer than the width."""
    return " ".join(
        r"\allowbreak{}".join(map(_escaped, word)) if len(word) > width else _escaped(word)
        for word in printable(text).split(" ")
    )
