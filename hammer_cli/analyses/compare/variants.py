"""The variants of some stocks, each read as a stock of its own."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias, cast

from hammer_cli.age.stock import Stock
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.load import with_overrides
from hammer_cli.inputs.tables.selection import texts_of
from hammer_cli.inputs.text import quote
from hammer_cli.limits import MAX_VARIANTS

BASE = "base"
Vary: TypeAlias = Mapping[str, object] | Iterable[str] | str | None
RANGE = re.compile(r"(-?\d{1,9}) ?\.\. ?(-?\d{1,9})")


class Variant(NamedTuple):
    stock_id: str
    named: str
    """The name of the variant in the file, or `BASE`."""
    varied: tuple[str, ...]
    """The value of each key of --vary."""
    name: str
    settings: Sequence[tuple[str, str]]
    stock: Stock | InputError
    labels: list[str]
    """The name by which a notice calls each override of the stock."""
    own_labels: list[str]
    """The labels of the keys that the named variant sets."""


def varied_values(vary: Vary) -> dict[str, list[str]]:
    """Return the values of each varied key, as text for --set."""
    pairs: list[tuple[str, object]] = list(vary.items()) if isinstance(vary, Mapping) else []
    pairs += (
        [] if isinstance(vary, Mapping) else [text.partition("=")[::2] for text in texts_of(vary)]
    )
    values: dict[str, list[str]] = {}
    for key, given in pairs:
        is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
        own = (
            list(map(as_text, cast("Iterable[object]", given)))
            if is_list
            else _split(as_text(given))
        )
        if not key.strip() or not own or not all(own):
            message = f"The list of values for {quote(key)} is empty, or has an empty entry."
            advice = (
                "Write KEY=VALUES, such as fecundity.cycle_years=1,2,3 or lifespan.observed=20..30."
            )
            raise input_error("--vary", "bad-setting", message, advice)
        if key.strip().lower() in map(str.lower, values):
            raise input_error(
                "--vary",
                "duplicate-key",
                f"The key {key} is varied twice.",
                "Give all its values in one list.",
            )
        values[key.strip()] = list(dict.fromkeys(own))
    return values


def as_text(value: object) -> str:
    """Write a value as it would follow the equals sign of --set."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_quoted(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_quoted, value)) + "]"
    return "null" if value is None else str(value).strip()


def _quoted(value: object) -> str:
    needs_quotes = isinstance(value, str) and re.search(r"[,:#{}\[\]]", value)
    return json.dumps(value, ensure_ascii=False) if needs_quotes else as_text(value)


def _split(text: str) -> list[str]:
    """Split a list at the commas that are outside brackets, and write out each range."""
    entries, depth = [""], 0
    for character in text:
        depth += (character in "{[(") - (character in "}])")
        if character == "," and depth == 0:
            entries.append("")
        else:
            entries[-1] += character
    values: list[str] = []
    for entry in map(str.strip, entries):
        if match := RANGE.fullmatch(entry):
            numbers = range(int(match[1]), int(match[2]) + 1)
            _require_few(len(numbers))
            values += list(map(str, numbers)) or [""]
        else:
            values.append(entry)
    return values


def _require_few(count: int) -> None:
    if count > MAX_VARIANTS:
        message = f"This comparison has {count:,} variants, but the limit is {MAX_VARIANTS:,}."
        raise input_error(
            "--vary", "too-many-variants", message, "Vary fewer keys, or give fewer values."
        )


def variants_of(stocks: Sequence[Stock], vary: Mapping[str, Sequence[str]]) -> list[Variant]:
    """Read every variant.

    An unknown key is an error, but another fault affects only its variant.
    """
    named = [{BASE: {}} | stock.origin.document.get("variants", {}) for stock in stocks]
    _require_few(sum(map(len, named)) * math.prod(map(len, vary.values())))
    variants = []
    for stock, own in zip(stocks, named, strict=True):
        for (name, changes), values in product(own.items(), product(*vary.values())):
            varied = list(zip(vary, values, strict=True))
            settings = [*((key, as_text(value)) for key, value in changes.items()), *varied]
            parts = [name] if len(own) > 1 or not vary else []
            label = ", ".join([*parts, *map("=".join, varied)])
            own_labels = [f"{stock.id}, variant {name}, {key}" for key in changes]
            labels = [f"--set {setting}" for setting in stock.origin.overrides]
            labels += [*own_labels, *(f"--vary {key}" for key in vary)]
            read = read_variant(stock, settings)
            variants.append(
                Variant(stock.id, name, values, label, settings, read, labels, own_labels)
            )
    return variants


def with_one_rule_for_draws(variants: Sequence[Variant]) -> tuple[list[Variant], list[str]]:
    """Let all variants of a file replace the draws that cannot grow, if one of them does.

    The difference between two variants would otherwise be partly that of two rules. A variant for
    which a setting states `mortality.viable` keeps its own rule, and sets none for the others. The
    second list has the ids of the files in which a variant changed.
    """
    free = {
        i: stock
        for i, variant in enumerate(variants)
        if isinstance(stock := variant.stock, Stock) and not _is_rule_set(stock)
    }
    replacing = {variants[i].stock_id for i, stock in free.items() if stock.mortality.viable}
    aligned, changed = list(variants), []
    for i, stock in free.items():
        if variants[i].stock_id in replacing and not stock.mortality.viable:
            aligned[i] = variants[i]._replace(stock=stock.conditioned)
            changed.append(variants[i].stock_id)
    return aligned, list(dict.fromkeys(changed))


def _is_rule_set(stock: Stock) -> bool:
    origin = stock.origin
    return any("mortality.viable" in origin.keys_given_by(setting) for setting in origin.overrides)


def read_variant(stock: Stock, settings: Sequence[tuple[str, str]]) -> Stock | InputError:
    """Return the stock with some settings, or the error that they cause."""
    try:
        return cast("Stock", with_overrides(stock, list(map("=".join, settings))))
    except InputError as error:
        if unknown := [notice for notice in error.notices if notice.code == "unknown-key"]:
            raise InputError(*unknown) from None
        return error
