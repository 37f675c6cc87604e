"""The notices of a comparison: those of its variants, and those of settings that do nothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.compare.measures import Outcomes
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.analyses.compare.variants import BASE, Variant
from hammer_cli.analyses.settings import add_settings
from hammer_cli.notices import Level, Log, Notice, warning
from hammer_cli.results import Usage

OF_ONE_SETTING = ("value-replaced", "uncertainty-replaced")
"""Each different notice with one of these codes is kept, because it names its own keys."""


def told_once(variants: Sequence[Variant], logs: Sequence[Log], told: Log) -> Iterator[Notice]:
    """Yield each kind of notice once, with the number of variants that it applies to."""

    def kind_of(notice: Notice) -> tuple[str, Level, str]:
        return notice.code, notice.level, notice.message if notice.code in OF_ONE_SETTING else ""

    known = {*map(kind_of, told), ("overridden", Level.NOTE, ""), (LEADING, Level.NOTE, "")}
    kinds: dict[tuple[str, Level, str], dict[int, Notice]] = {}
    for i, log in enumerate(logs):
        for notice in (notice for notice in log if kind_of(notice) not in known):
            kinds.setdefault(kind_of(notice), {}).setdefault(i, notice)
    for notices in kinds.values():
        first, notice = next(iter(notices.items()))
        name = f"{variants[first].stock_id}, {variants[first].name}"
        count = f"This applies to {len(notices):,} of {len(variants):,} variants."
        detail = f"{count} The first is {name}. {notice.detail}".strip()
        yield notice._replace(subject="", detail=detail, under_table=False)


def judge_settings(
    request: CompareRequest, variants: Sequence[Variant], outcomes: Sequence[Outcomes]
) -> tuple[Usage, Log]:
    """Return the usage of every setting, and a warning for each one that changes no result.

    A varied key or a variant that has this warning does not also get `setting-unused`.
    """
    usage: Usage = dict(request.unused_options([]))
    for variant in variants:
        if isinstance(variant.stock, Stock):
            add_settings(usage, request, variant.stock, variant.labels)
    texts = [repr([each.summary for each in own.values()]) for own in outcomes]
    idle = {key: [f"--vary {key}"] for key in _idle_keys(request, variants, texts)}
    for variant in _idle_variants(variants, texts):
        idle[f"The variant {variant.named}"] = variant.own_labels
    log = Log()
    for name, labels in idle.items():
        unused = next(filter(None, [usage.pop(label, None) for label in labels]), None)
        cause = f", because {unused.reason}" if unused else ""
        advice = "Check that the stock uses this key, or compare another quantity with --quantity."
        log.append(
            warning(
                "",
                "variant-changes-nothing",
                f"{name} changes none of the compared results{cause}.",
                unused.advice if unused else advice,
            )
        )
    return usage, log


def _idle_keys(
    request: CompareRequest, variants: Sequence[Variant], texts: Sequence[str]
) -> Iterator[str]:
    for i, (key, values) in enumerate(request.vary.items()):
        others = [(v.stock_id, v.named, v.varied[:i], v.varied[i + 1 :]) for v in variants]
        if len(values) > 1 and len(set(zip(others, texts, strict=True))) == len(set(others)):
            yield key


def _idle_variants(variants: Sequence[Variant], texts: Sequence[str]) -> list[Variant]:
    by_variant = {
        (v.stock_id, v.named, v.varied): text for v, text in zip(variants, texts, strict=True)
    }
    changing = {
        (id, name)
        for (id, name, varied), text in by_variant.items()
        if name == BASE or text != by_variant[id, BASE, varied]
    }
    return [v for v in variants if (v.stock_id, v.named) not in changing]
