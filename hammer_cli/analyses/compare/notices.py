"""The notices about settings that change nothing in a comparison."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.compare.measures import Outcomes
from hammer_cli.analyses.compare.request import CompareRequest
from hammer_cli.analyses.compare.variants import BASE, Variant
from hammer_cli.analyses.settings import add_settings
from hammer_cli.notices import Log, warning
from hammer_cli.results import Usage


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
                to_type=unused.advice if unused else advice,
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
