"""Whole numbers in the form in which R writes them, such as 1e+05."""

from __future__ import annotations

import copy
import re
from typing import Any

WITH_EXPONENT = r"[+-]?[0-9]{1,30}(\.[0-9]{0,30})?[eE][+-]?[0-9]{1,2}"


def accept_powers_of_ten(parameter: Any) -> None:
    """Let an option that takes a whole number also take the form 1e5."""
    plain = parameter.type
    if plain.name in ("int", "integer"):
        parameter.type = copy.copy(plain)  # The parser shares one type among all options.
        parameter.type.convert = lambda value, *rest: plain.convert(_in_digits(value), *rest)


def _in_digits(value: object) -> object:
    """Return 1e5 as 100000. Leave any other value for the parser to accept or refuse."""
    if isinstance(value, str) and "e" in value.lower() and re.fullmatch(WITH_EXPONENT, value):
        from fractions import Fraction  # A float would change the last digits of a long seed.

        number = Fraction(value)
        if number.denominator == 1:
            return str(number)
    return value
