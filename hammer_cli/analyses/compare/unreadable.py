"""The warning about variants that have no results because of a mistake in their settings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.compare.variants import Variant, read_variant
from hammer_cli.errors import InputError
from hammer_cli.inputs.text import first_few
from hammer_cli.notices import Log


def unreadable_variants(stocks: Sequence[Stock], variants: Sequence[Variant]) -> Log:
    """Warn once for each file that has such variants. The table gives the causes."""
    log = Log()
    for stock in stocks:
        own = [variant for variant in variants if variant.stock_id == stock.id]
        if names := list(dict.fromkeys(_mistakes(stock, own))):
            log.warn(
                stock.id if len(stocks) > 1 else "",
                "variant-unreadable",
                "A variant has no results, because its settings are not valid.",
                "Correct or remove the variant.",
                f"This applies to {first_few(names, 2)}.",
            )
    return log


def _mistakes(stock: Stock, variants: Sequence[Variant]) -> Iterator[str]:
    """Name the variants and the varied values that cannot be read.

    A grid of several keys may have impossible combinations. There, a value is a mistake only if
    it fails in every combination, and also fails in the same way without the other varied keys.
    """
    keys = len(variants[0].varied)
    if keys < 2:
        yield from (variant.name for variant in variants if _faults(variant.stock))
        return
    for name in dict.fromkeys(variant.named for variant in variants):
        own = [variant for variant in variants if variant.named == name]
        if all(_faults(variant.stock) for variant in own):
            yield name
            continue
        with_setting: dict[tuple[str, str], list[Variant]] = {}
        for variant in own:
            for setting in variant.settings[-keys:]:
                with_setting.setdefault(setting, []).append(variant)
        for setting, group in with_setting.items():
            if all(_faults(variant.stock) for variant in group):
                alone = _faults(read_variant(stock, [*group[0].settings[:-keys], setting]))
                if any(alone & _faults(variant.stock) for variant in group):
                    yield "=".join(setting)


def _faults(read: Stock | InputError) -> set[str]:
    return {notice.code for notice in read.notices} if isinstance(read, InputError) else set()
