"""This module lays out a table for LaTeX, with the rules of the package booktabs."""

from __future__ import annotations

import re

from hammer_cli.output.sheets import Sheet, printable, wrap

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
PAGE_ROWS = 40
"""A table with more rows than this runs over several pages, with the package longtable."""
WIDEST_TEXT = 34
"""A column of text with more characters than this wraps."""


def _escaped(text: str) -> str:
    return re.sub(r"-(?=-)", "-{}", printable(text).translate(ESCAPES))


def as_latex(sheet: Sheet) -> str:
    widths = [max((len(row[i]) for row in sheet.rows), default=0) for i in range(len(sheet.header))]
    columns = "".join(
        "r" if i not in sheet.text else "p{4.5cm}" if width > WIDEST_TEXT else "l"
        for i, width in enumerate(widths)
    )

    def heading(i: int, text: str) -> str:
        lines = [_escaped(line) for line in wrap(text, max(widths[i], 10))]
        side = "l" if i in sheet.text else "r"
        stacked = r"\\".join(lines)
        return rf"\shortstack[{side}]{{{stacked}}}" if len(lines) > 1 else stacked

    def cell(i: int, text: str) -> str:
        escaped = _escaped(text)
        return escaped if i in sheet.text else re.sub(r"(?<![\de])-(?=\d)", "$-$", escaped)

    caption = rf"\caption{{{_escaped(' '.join([sheet.title + '.', *sheet.lead]))}}}"
    head = [
        r"\toprule",
        " & ".join(map(heading, range(len(widths)), sheet.header)) + r" \\",
        r"\midrule",
    ]
    body = [" & ".join(map(cell, range(len(widths)), row)) + r" \\" for row in sheet.rows]
    text = _escaped(" ".join(sheet.notes).replace("`", ""))
    notes = (
        [rf"\par\smallskip\noindent\parbox{{\linewidth}}{{\footnotesize {text}}}"] if text else []
    )
    if len(body) > PAGE_ROWS:
        lines = [
            r"% This table needs \usepackage{booktabs,longtable}.",
            rf"\begin{{longtable}}{{{columns}}}",
            *(caption + r" \\", *head, r"\endfirsthead", *head, r"\endhead"),
            *(*body, r"\bottomrule", r"\end{longtable}", *notes),
        ]
    else:
        lines = [
            r"% This table needs \usepackage{booktabs}.",
            *(r"\begin{table}[htbp]", r"\centering\small", caption),
            rf"\begin{{tabular}}{{{columns}}}",
            *(*head, *body, r"\bottomrule", r"\end{tabular}", *notes, r"\end{table}"),
        ]
    return "\n".join(lines) + "\n"
