"""The notices of all variants, each kind told once, and a footnote with the numbers of each."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence

from hammer_cli.age.stock import Stock
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.compare.variants import Variant
from hammer_cli.notices import Level, Log, Notice, footnote
from hammer_cli.origin import Origin

BASIS, DETAILS = "variant-basis", "variant-details"
"""The codes of the footnotes that state M and the lifespan, and the numbers of each variant."""
LIFESPAN_FROM_GROWTH = "lifespan-follows-growth"
OF_ONE_SETTING = ("value-replaced", "uncertainty-replaced")
"""The codes of notices that name their own keys, so that each different notice is kept."""
SHOWN_ELSEWHERE = ("overridden", LEADING)

Kind = tuple[str, Level, str]
Cases = dict[str, list[Notice]]
"""The notices of one kind, by the name of each variant that has them."""


def with_notices_of_variants(
    log: Log, origins: Sequence[Origin], variants: Sequence[Variant], logs: Sequence[Log]
) -> Log:
    """Return a log in which every notice is true of the variants that it names.

    A notice of a file stays as it is only if every possible variant of that file has it too.
    """
    of_files = {notice for origin in origins for notice in origin.log}
    general = Log(notice for notice in log if notice not in of_files)
    known = set(map(_kind, general))
    told = Log()
    details: list[str] = []
    for origin in origins:
        own = [(v, each) for v, each in zip(variants, logs, strict=True) if v.stock_id == origin.id]
        possible = {v.name: each for v, each in own if isinstance(v.stock, Stock)}
        shared = [n for n in origin.log if all(_has(each, n) for each in possible.values())]
        told += shared
        subject = origin.id if len(origins) > 1 else ""
        for kind, cases in _by_kind(possible, shared).items():
            if kind in known:
                continue
            if len(own) == 1:
                (notices,) = cases.values()
                told += [n._replace(subject=subject, under_table=False) for n in notices]
            else:
                told.append(_summary(cases, len(own))._replace(subject=subject))
                details += _numbers(cases, subject)
    basis, differences = _basis(variants, len(origins) > 1)
    told += [*general, footnote("", BASIS, basis), *_lifespan_from_growth(variants)]
    if lines := [*differences, *details]:
        detail = "".join(f"\n{line}" for line in lines)
        told.append(footnote("", DETAILS, "The details of the variants follow.", detail=detail))
    return told


def _kind(notice: Notice) -> Kind:
    return notice.code, notice.level, notice.message if notice.code in OF_ONE_SETTING else ""


def _has(log: Iterable[Notice], notice: Notice) -> bool:
    """Return whether a log has a notice, whatever position in a file the notice names."""
    return any(other._replace(subject=notice.subject) == notice for other in log)


def _by_kind(logs: Mapping[str, Log], told: Sequence[Notice]) -> dict[Kind, Cases]:
    kinds: dict[Kind, Cases] = {}
    for name, log in logs.items():
        for notice in dict.fromkeys(log):
            if notice.code not in SHOWN_ELSEWHERE and not _has(told, notice):
                kinds.setdefault(_kind(notice), {}).setdefault(name, []).append(notice)
    return kinds


def _is_alike(cases: Cases) -> bool:
    """Return whether the notices differ only in their details."""
    return len({(n.message, n.whole_advice) for own in cases.values() for n in own}) == 1


def _summary(cases: Cases, total: int) -> Notice:
    name, (notice, *_) = next(iter(cases.items()))
    if len(cases) == 1:
        count = f"This applies to the variant {name}."
    elif not _is_alike(cases):
        count = f"This is the case of {name}, the first of {len(cases):,} such variants."
    else:
        count = f"This applies to {len(cases):,} of {total:,} variants."
    return notice._replace(detail=count, under_table=False)


def _numbers(cases: Cases, stock: str) -> Iterator[str]:
    """Yield what the summary of some notices leaves out."""
    is_alike = _is_alike(cases)
    texts = {
        f"{stock}, {name}".removeprefix(", "): " ".join(
            dict.fromkeys(n.detail if is_alike else str(n.about("")) for n in own)
        )
        for name, own in cases.items()
    }
    if any(texts.values()):
        if is_alike:
            yield next(iter(cases.values()))[0].message
        yield from _by_text(texts)


def _by_text(texts: Mapping[str, str]) -> list[str]:
    """Return each different text, after the names of the variants that share it."""
    names: dict[str, list[str]] = {}
    for name, text in texts.items():
        names.setdefault(text, []).append(name)
    return [f"{'; '.join(own)}: {text}" for text, own in names.items() if text]


def _lifespan_from_growth(variants: Sequence[Variant]) -> list[Notice]:
    """Say so if variants with the same lifespan keys get different lifespans from their growth."""
    alike: dict[tuple[str, str, str], list[Stock]] = {}
    for variant in variants:
        if isinstance(stock := variant.stock, Stock):
            given = stock.origin.document.get("lifespan")
            keys = json.dumps(given if isinstance(given, dict) else {"observed": given})
            alike.setdefault((variant.stock_id, keys, stock.mortality.method), []).append(stock)
    differing = [own[0] for own in alike.values() if len({round(s.tmax, 1) for s in own}) > 1]
    if not differing:
        return []
    message = "Each growth curve gives its own longest lifespan, which can change M and rmax."
    has_observed = all(stock.observed_lifespan for stock in differing)
    value = "observed" if has_observed else "YEARS"
    to_type = f"To use one lifespan, add `--set lifespan.theoretical={value}`."
    return [footnote("", LIFESPAN_FROM_GROWTH, message, to_type=to_type)]


def _basis(variants: Sequence[Variant], has_several_stocks: bool) -> tuple[str, list[str]]:
    """State the M and the lifespan that the variants share, and list those that differ."""
    facts = {
        f"{v.stock_id}, {v.name}" if has_several_stocks else v.name: v.stock.origin.facts
        for v in variants
        if isinstance(v.stock, Stock)
    }
    sentences, differences = [], []
    for topic, texts in (
        ("The source of M", {name: own.m_of_draws for name, own in facts.items()}),
        ("The lifespan", {name: own.lifespan_of_draws for name, own in facts.items()}),
    ):
        if len(set(texts.values())) == 1:
            sentences.append(next(iter(texts.values())))
        else:
            sentences.append(f"{topic} depends on the variant.")
            differences += _by_text(texts)
    return " ".join(sentences), differences
