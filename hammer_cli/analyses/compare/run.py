"""This module runs each variant of some stocks, and puts the results side by side."""

from __future__ import annotations

import contextlib
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TypedDict

from hammer_cli.age.fishery import EVERY_AGE
from hammer_cli.age.sampling import BLOCK
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments, fisheries
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.compare.measures import (
    AT_F,
    QUANTITIES,
    YEARS,
    Outcomes,
    failed,
    measure_variants,
)
from hammer_cli.analyses.compare.variants import BASE, Variant, Vary, variants_of, varied_values
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.rebuild.options import ALL_AGES, BIOMASS, PUPS, checked_request
from hammer_cli.core.arrays import interval
from hammer_cli.core.joint import Joint
from hammer_cli.core.processes import call_each
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.yaml.uncertain import uncertain_share
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Level, Log, Notice
from hammer_cli.origin import Origin
from hammer_cli.results import Result, table_of

USUAL = ("rmax", "generation_time", "steepness", "f_crash")
AT_ONCE = 50
"""One task measures at most this many variants, so that a long grid can show its progress."""


class ComparisonRow(TypedDict):
    stock: str
    variant: str
    quantity: str
    median: float
    lcl: float
    ucl: float
    deterministic: float
    change: float
    p_cannot_grow: float
    problem: str


class SettingRow(TypedDict):
    stock: str
    variant: str
    key: str
    value: str


def is_wanted(stock: Stock, options: Mapping[str, object]) -> bool:
    """`hammer run` compares the variants of a stock only if its file names some."""
    return bool(stock.origin.document.get("variants"))


def run_compare(
    stocks: arguments.Stocks,
    *,
    vary: Vary = None,
    quantities: str | Iterable[str] | None = None,
    f: float | None = None,
    depletion: float | str | Mapping[str, object] | None = None,
    depletion_of: str = PUPS,
    target: float | str | None = None,
    n: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
) -> Result:
    """Compare stocks, the variants that their files name, and every combination of varied values.

    Args:
        stocks: A model, a path, a folder, a bundled name, a dict laid out like a file, or a list
            of these.
        vary: The values of each key, such as `{"fecundity.cycle_years": [1, 2, 3]}`.
        quantities: The quantities to compare, from `run_stochastic`, `run_fishing` and `run_msy`.
        f: A fishing mortality at which to compare growth, depletion and yield.
        depletion: The stock today, from which to compare the years to rebuild.
        depletion_of: The depletion and the target are in yearly "pups" or exploitable "biomass".
        target: The depletion at which the stock is rebuilt. The default is the first variant's
            depletion at MSY when every age is caught and kept.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
    """
    models, values, jobs = (
        arguments.models(stocks, Stock),
        varied_values(vary),
        arguments.jobs(jobs),
    )
    result = Result(
        "compare", arguments.simulation(n, seed), [s.origin for s in models], as_written=True
    )
    request = checked_request(
        1 if depletion is None else depletion,
        f,
        target,
        ALL_AGES,
        1,
        None,
        depletion_of,
        result.log,
    )
    variants, options = variants_of(models, values), result.options
    options |= {
        "vary": values,
        "f": request.f[0] if request.f else None,
        "depletion": None if depletion is None else request.depletion,
        "depletion_of": request.depletion_of,
        "target": request.target,
    }
    if len(request.f) > 1:
        raise input_error(
            "--f", "too-many-values", "A comparison uses one fishing mortality.", "Give one value."
        )
    possible = [variant.stock for variant in variants if isinstance(variant.stock, Stock)]
    if isinstance(variants[0].stock, InputError) and not possible:
        raise variants[0].stock
    options["quantities"] = _quantities(quantities, any(s.fishery for s in possible), options)
    today = None
    if depletion is not None:
        flag = Origin("", "--depletion", log=result.log)
        today = Joint({"depletion": uncertain_share(request.depletion, "", flag)})
        options["target"] = request.target or _usual_target(possible, result, jobs)
    outcomes = _measure_all(variants, today, jobs, result)
    result.tables["compare"] = table_of(
        ComparisonRow, _rows(variants, outcomes, options["quantities"])
    )
    result.tables["compare_variants"] = table_of(
        SettingRow,
        (
            SettingRow(stock=v.stock_id, variant=v.name, key=key, value=value)
            for v in variants
            for key, value in v.settings
        ),
    )
    if all(result.table["problem"]):
        message = (
            f"No variant has a result. The first has this problem. {result.table['problem'][0]}"
        )
        raise input_error(
            "", "no-variant-runs", message, "Check the values, or compare another quantity."
        )
    _warn_of_idle_keys(variants, outcomes, result)
    return result


def _quantities(
    given: str | Iterable[str] | None, has_fishery: bool, options: Mapping[str, object]
) -> list[str]:
    names = arguments.choices(given, QUANTITIES, "--quantity")
    needs = (("f", set(AT_F) & set(names)), ("depletion", YEARS in names or options["target"]))
    for key in (key for key, is_needed in needs if is_needed and options[key] is None):
        raise input_error(
            "", "missing-flag", f"This comparison needs --{key}.", f"Add --{key} with its value."
        )
    uses_f = {*AT_F, YEARS} & set(names)
    names = names or [*USUAL, *(("f_msy", "yield_msy") if has_fishery else ())]
    names += AT_F if options["f"] is not None and not uses_f else ()
    return names + ([YEARS] if options["depletion"] is not None and YEARS not in names else [])


def _usual_target(stocks: Sequence[Stock], result: Result, jobs: int | None) -> float:
    """Return the median depletion at MSY of the first variant that has one, with all ages kept."""
    options = result.options
    name = "bmsy_b0" if options["depletion_of"] == BIOMASS else "depletion_msy"
    for stock in stocks:
        run = MonteCarlo("compare", stock, options["n"], options["seed"], jobs, growing_only=True)
        with contextlib.suppress(InputError):
            if columns := run.start(stock, fisheries.msy_measure(EVERY_AGE)):
                return interval(columns[name]).median
    raise input_error(
        "",
        "no-variant-runs",
        "No variant can grow, so there is no target for rebuilding.",
        "Check the life history with `hammer stochastic`.",
    )


def _measure_all(
    variants: Sequence[Variant], today: Joint | None, jobs: int | None, result: Result
) -> list[Outcomes]:
    options, outcomes = result.options, {}
    groups: dict[str, dict[int, Stock]] = {}
    logs = [Log() for _ in variants]
    for i, (*_, stock) in enumerate(variants):
        if isinstance(stock, InputError):
            outcomes[i] = failed(options["quantities"], stock)
            continue
        document = stock.origin.document
        drawn = document | {"fishery": document.get("fishery", {}).get("release_mortality")}
        groups.setdefault(stock.id + json.dumps(drawn, sort_keys=True), {})[i] = stock
        logs[i] += stock.origin.log
    tasks = [
        dict(list(group.items())[i : i + AT_ONCE])
        for group in groups.values()
        for i in range(0, len(group), AT_ONCE)
    ]
    calls = [partial(measure_variants, list(task.values()), options, today, jobs) for task in tasks]
    # A long simulation spreads its own blocks over the cores.
    measured = call_each(calls, jobs if options["n"] <= BLOCK else 1, "variants")
    for task, (own, log) in zip(tasks, measured, strict=True):
        outcomes |= dict(zip(task, own, strict=True))
        shared = {*next(iter(task.values())).origin.log}
        for i in task:
            logs[i] += [notice for notice in log if notice not in shared]
    _tell_once(variants, logs, result)
    return [outcomes[i] for i in range(len(variants))]


def _tell_once(variants: Sequence[Variant], logs: Sequence[Log], result: Result) -> None:
    """Give each kind of notice once, with the number of variants that it applies to."""
    known = {(n.code, n.level) for n in result.log} | {
        ("overridden", Level.NOTE),
        (LEADING, Level.NOTE),
    }
    kinds: dict[tuple[str, Level], dict[int, Notice]] = {}
    for i, log in enumerate(logs):
        for notice in (notice for notice in log if (notice.code, notice.level) not in known):
            kinds.setdefault((notice.code, notice.level), {}).setdefault(i, notice)
    for notices in kinds.values():
        first, notice = next(iter(notices.items()))
        name = f"{variants[first].stock_id}, {variants[first].name}"
        count = f"This applies to {len(notices):,} of {len(variants):,} variants."
        detail = f"{count} The first is {name}. {notice.detail}".strip()
        result.log.append(notice._replace(subject="", detail=detail, under_table=False))


def _rows(
    variants: Sequence[Variant], outcomes: Sequence[Outcomes], names: Sequence[str]
) -> Iterable[ComparisonRow]:
    for variant, own in zip(variants, outcomes, strict=True):
        for name in names:
            (summary, p_cannot_grow, problem), first = (
                own[name],
                outcomes[0][name].summary["median"],
            )
            change = 100 * (summary["median"] / first - 1) if 0 < first < math.inf else math.nan
            yield ComparisonRow(
                stock=variant.stock_id,
                variant=variant.name,
                quantity=name,
                **summary,
                change=change,
                p_cannot_grow=p_cannot_grow,
                problem=problem,
            )


def _warn_of_idle_keys(
    variants: Sequence[Variant], outcomes: Sequence[Outcomes], result: Result
) -> None:
    texts = [repr([each.summary for each in own.values()]) for own in outcomes]
    vary, idle = result.options["vary"], []
    for i, key in enumerate(vary):
        others = [(v.stock_id, v.named, v.varied[:i], v.varied[i + 1 :]) for v in variants]
        if len(vary[key]) > 1 and len(set(zip(others, texts, strict=True))) == len(set(others)):
            idle.append(key)
    by_variant = {
        (v.stock_id, v.named, v.varied): text for v, text in zip(variants, texts, strict=True)
    }
    changing = {
        (id, name)
        for (id, name, varied), text in by_variant.items()
        if name == BASE or text != by_variant[id, BASE, varied]
    }
    idle += dict.fromkeys(
        f"The variant {v.named}" for v in variants if (v.stock_id, v.named) not in changing
    )
    for name in idle:
        result.log.warn(
            "",
            "variant-changes-nothing",
            f"{name} changes none of the compared results.",
            "Check that the stock uses this key, or compare another quantity with --quantity.",
        )
