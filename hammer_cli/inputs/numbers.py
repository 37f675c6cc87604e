"""Numbers as people type them."""

from __future__ import annotations

import math
import re

from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.text import quote

PLAIN = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NUMBER = re.compile(PLAIN)
RAISED = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079\u207b"


def tidy(text: str) -> str:
    """Rewrite a typeset number's digits, dash and power of ten in the form that Python reads."""
    text = text.strip()
    if not text.isascii():
        text = "".join(chr(ord(c) - 0xFEE0) if "\uff01" <= c <= "\uff5e" else c for c in text)
        text = text.translate(str.maketrans("\u2013\u2014\u00d7", "--x"))
        # Only in a power of ten: anywhere else a raised digit is a footnote mark.
        lowered = str.maketrans(RAISED, "0123456789-")
        text = re.sub(
            f"([x*] ?10)([{RAISED}]+)$", lambda m: f"{m[1]}^{m[2].translate(lowered)}", text
        )
    return re.sub(r" ?[x*] ?10\^", "e", text) if "^" in text else text


def parse_number(text: str) -> float:
    """Read a finite number with a decimal point. The caller says where any error arose."""
    cleaned = tidy(text)
    if NUMBER.fullmatch(cleaned):
        value = float(cleaned)
        if math.isfinite(value) and abs(value) < 1e100:
            return value
        raise input_error(
            "", "out-of-range", f"The number {quote(text)} is too large.", "Check the number."
        )
    if NUMBER.fullmatch(cleaned.replace(",", ".")):
        raise input_error(
            "",
            "decimal-comma",
            f"The number {quote(text)} contains a comma.",
            "Write it with a decimal point, and without a thousands separator.",
        )
    raise not_a_number(text)


def not_a_number(text: str) -> InputError:
    return input_error(
        "",
        "not-a-number",
        f"{quote(text)} is not a number.",
        "Put a space after the colon."
        if re.fullmatch(r"[a-z_]\w*:\S+", text)
        else "Write a plain number, without a unit.",
    )


def value_and_se(text: str) -> tuple[str, str] | None:
    """Return the two parts of `229.2 (5.44)`."""
    match = re.fullmatch(r"([^()]+)\(([^()]+)\)", text.strip())
    return (match[1].strip(), match[2].strip()) if match else None
