"""Paragraphs of methods for one or several stocks, in which a shared statement appears once.

A report prints each distinct paragraph once. A paragraph that several analyses share must
therefore depend only on the stocks and on the options that those analyses have in common.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, cast
from weakref import WeakKeyDictionary

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.sentences import listed
from hammer_cli.core.distributions import Distribution
from hammer_cli.inputs.load import rebuilt
from hammer_cli.origin import Origin
from hammer_cli.output.labels import names_of
from hammer_cli.results import Result


class Valued(NamedTuple):
    """A sentence that ends in a value, so that one sentence can give the value of each stock."""

    start: str
    value: str


Stocks = Mapping[Stock, str]
"""Each stock with its name."""
Statement = str | Callable[[Stock], str | Valued]
"""Text for all stocks, or a function that gives one sentence for a stock, or "" for none.

The sentence of a function starts with an ordinary word, because names may be put before it.
"""

MOST_NAMED = 2
"""If more stocks than this share the commonest statement, they are "the other stocks"."""
_BUILT: WeakKeyDictionary[Origin, Stock] = WeakKeyDictionary()


def stocks_of(result: Result) -> Stocks:
    return {stock_of(origin): name for origin, name in names_of(result.origins).items()}


def stock_of(origin: Origin) -> Stock:
    """Build the stock of a record, once for the whole report."""
    if origin not in _BUILT:
        # A stock refers to its origin, so with the key itself the entry would never be freed.
        _BUILT[origin] = cast("Stock", rebuilt(copy.copy(origin)))
    return _BUILT[origin]


def paragraph(stocks: Stocks, *statements: Statement) -> str:
    """Join some statements, and name the stocks wherever the stocks differ."""
    sentences = []
    for statement in statements:
        if isinstance(statement, str):
            sentences.append(statement)
        else:
            sentences += _merged([(statement(stock), name) for stock, name in stocks.items()])
    return " ".join(filter(None, sentences))


def _merged(said: list[tuple[str | Valued, str]]) -> list[str]:
    names: dict[str | Valued, list[str]] = {}
    for sentence, name in said:
        names.setdefault(sentence, []).append(name)
    if len(names) == 1:
        (only,) = names
        return [f"{only.start} {only.value}." if isinstance(only, Valued) else only]
    commonest = max(names, key=lambda sentence: len(names[sentence]))
    if len(names[commonest]) > MOST_NAMED and _are_alternatives(names):
        del names[commonest]
        names[commonest] = ["the other stocks"]
    sentences = []
    values: dict[str, list[str]] = {}
    for sentence, own in names.items():
        if isinstance(sentence, Valued):
            values.setdefault(sentence.start, []).append(f"{sentence.value} for {listed(own)}")
        elif sentence:
            sentences.append(f"For {listed(own)}, {sentence[0].lower()}{sentence[1:]}")
    return [*(f"{start} {listed(own)}." for start, own in values.items()), *sentences]


def _are_alternatives(sentences: Iterable[str | Valued]) -> bool:
    """Return whether every stock has a sentence, and any values complete the same sentence."""
    starts = {each.start if isinstance(each, Valued) else bool(each) for each in sentences}
    return len(starts) == 1


def years(value: float) -> str:
    number = f"{value:.1f}".removesuffix(".0")
    return "1 year" if number == "1" else f"{number} years"


def a_distribution(name: str) -> str:
    if name == "either-or":
        return "a list of equally probable values"
    return f"a {name} distribution"


def uncertain_value(value: Distribution) -> str:
    """Return an estimate, with the form of its uncertainty."""
    drawn = f" (drawn from {a_distribution(value.name)})" if value.varies else ""
    return f"{value.value:g}{drawn}"
