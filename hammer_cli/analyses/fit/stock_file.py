"""The text of the stock file, with its comments."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping

import yaml

from hammer_cli.analyses.fit.document import NEEDS, Document, gaps_in
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.stock.format import STOCK
from hammer_cli.inputs.yaml.parse import NULLS
from hammer_cli.output.sheets import printable, wrap

HEAD = "# A stock for hammer, written by `hammer fit`. Ages are in years.\n"
ON_ONE_LINE = ("units", "weight")
TEXTS = ("name", "species", "source", "assumptions", "warnings")


def stock_file(document: Document, comments: Mapping[str, str]) -> str:
    """Write the text of a stock file, with each comment above the key that it names."""
    gaps, lines = gaps_in(document), []

    def entry(key: str, value: object) -> Iterator[str]:
        indent, name = "  " * key.count("."), key.rpartition(".")[2]
        if key in gaps and value is None:
            lead = "" if NEEDS[key].stand_in is None else "TO FILL IN: "
            yield f"{indent}# {name}:   # {lead}{NEEDS[key].meaning}"
            return
        yield from (f"{indent}# {line}" for line in wrap(comments.get(key, ""), 96))
        if isinstance(value, dict) and not indent and key not in ON_ONE_LINE:
            yield f"{name}:"
            missing = [gap.partition(".")[2] for gap in gaps if gap.startswith(f"{key}.")]
            for inner in (*value, *missing):
                yield from entry(f"{key}.{inner}", value.get(inner))
        elif isinstance(value, list) and not indent:
            yield from (
                f"{name}:",
                *(f"  - {_text(item) if key in TEXTS else _inline(item)}" for item in value),
            )
        else:
            yield f"{indent}{name}: {_text(value) if key in TEXTS else _inline(value)}"

    whole: Document = {"fecundity": {}} | document
    for key in dict.fromkeys([*STOCK.fields, *whole]):
        if key in whole or key in gaps:
            apart = key in gaps or isinstance(whole[key], dict | list)
            lines += [*([""] if apart else []), *entry(key, whole.get(key))]
    return HEAD + "".join(f"{line}\n" for line in lines)


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(k)}: {_inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    text = printable(str(value))
    if NUMBER.fullmatch(text):  # most readers of YAML take 4e-07 for text, but not 4.0e-07
        return re.sub(r"^([+-]?\d+)e", r"\1.0e", text.removesuffix(".0"))
    if text in ("True", "False"):
        return text.lower()
    return _text(text)


def _text(value: object) -> str:
    """Write text so that every reader of YAML gets the same text back."""
    text = printable(str(value))
    style = '"' if NUMBER.fullmatch(text) or text in NULLS else None
    return yaml.safe_dump(
        [text], default_flow_style=True, default_style=style, allow_unicode=True, width=1 << 30
    )[1:-2]
