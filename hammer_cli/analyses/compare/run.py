"""The variants of some stocks, each simulated, with their results side by side."""

from __future__ import annotations

import contextlib
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from hammer_cli.age.equilibrium import fished, msy_points
from hammer_cli.age.fishery import EVERY_AGE, Fishery
from hammer_cli.age.sampling import BLOCK
from hammer_cli.age.stock import Stock
from hammer_cli.analyses import arguments, fisheries
from hammer_cli.analyses.compare.measures import (
    Outcomes,
    Start,
    failed,
    measure_variants,
    require_measurable,
)
from hammer_cli.analyses.compare.notices import judge_settings
from hammer_cli.analyses.compare.pool import POOLED, check_pool, pooled_outcomes, pooled_row
from hammer_cli.analyses.compare.request import UNFISHED, CompareRequest, quantities_of
from hammer_cli.analyses.compare.rows import tables_of
from hammer_cli.analyses.compare.unreadable import unreadable_variants
from hammer_cli.analyses.compare.variant_notices import with_notices_of_variants
from hammer_cli.analyses.compare.variants import (
    Variant,
    Vary,
    variants_of,
    varied_values,
    with_one_rule_for_draws,
)
from hammer_cli.analyses.draw_notices import STATED
from hammer_cli.analyses.draws import of_fishing
from hammer_cli.analyses.rebuild import request as rebuilding
from hammer_cli.analyses.rebuild.request import BIOMASS, PUPS
from hammer_cli.analyses.settings import naming_unused_settings
from hammer_cli.core.arrays import interval
from hammer_cli.core.processes import call_each
from hammer_cli.errors import InputError, input_error
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED
from hammer_cli.notices import Log, Notice, footnote
from hammer_cli.results import Result

AT_ONCE = 50
"""The most variants that one task measures, so that a long grid can show its progress."""


def is_wanted(stock: Stock, options: Mapping[str, object]) -> bool:
    """Return whether the file names any variants for `hammer run` to compare."""
    return bool(stock.origin.document.get("variants"))


@naming_unused_settings
def run_compare(
    stocks: arguments.Stocks,
    *,
    vary: Vary = None,
    quantities: str | Iterable[str] | None = None,
    f: float | None = None,
    depletion: float | str | Mapping[str, object] | None = None,
    depletion_of: str = PUPS,
    target: float | str | None = None,
    pool: bool = False,
    first_age: int | None = None,
    last_age: int | None = None,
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
            The selectivity of the first variant measures the biomass of all variants.
        target: The depletion at which the stock is rebuilt. The default is the first variant's
            depletion at MSY when every age is caught and kept.
        pool: Add the row "pooled", which summarises the draws of all variants together.
        first_age: The first age that is fished, in place of the selectivity of every variant.
        last_age: The last age that is fished, likewise.
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
    """
    models, values, log = arguments.models(stocks, Stock), varied_values(vary), Log()
    sampling = arguments.sampling(n, seed, jobs)
    rate, goal = _one_rate(f), rebuilding.target_given(target)
    today = None if depletion is None else rebuilding.depletion_given(depletion, log)
    variants, aligned = with_one_rule_for_draws(variants_of(models, values))
    possible = [variant.stock for variant in variants if isinstance(variant.stock, Stock)]
    if isinstance(variants[0].stock, InputError) and not possible:
        raise variants[0].stock
    request = CompareRequest(
        *sampling,
        *fisheries.ages_given(models, first_age, last_age),
        values,
        rate,
        today,
        arguments.choice(depletion_of, rebuilding.MEASURES, "--depletion-of"),
        goal,
        quantities_of(quantities, any(stock.fishery for stock in possible), rate, today, goal),
        arguments.flag(pool, "pool"),
    )
    if request.pool:
        check_pool(variants, request)
    start = None
    if today is not None:
        first = fisheries.fishery_of(possible[0], request)
        measured_by = first if request.depletion_of == BIOMASS else None
        start = Start(rebuilding.drawn_depletion(today, log), measured_by)
        request = replace(request, target=goal or _usual_target(possible, request, measured_by))
    result = Result("compare", request, [stock.origin for stock in models], as_written=True)
    result.log += log
    outcomes = _measure_all(variants, start, result)
    if request.pool:
        pooled = pooled_outcomes(variants, outcomes)
        result.tables = tables_of([*variants, pooled_row(variants)], [*outcomes, pooled], request)
        message = f"The row {POOLED} gives equal weight to the draws of each variant."
        result.footnote("", "pooled", message)
    else:
        result.tables = tables_of(variants, outcomes, request)
    if all(result.table["problem"]):
        message = (
            f"No variant has a result. The first has this problem. {result.table['problem'][0]}"
        )
        raise input_error(
            "", "no-variant-runs", message, "Check the values, or compare another quantity."
        )
    result.log += unreadable_variants(models, variants)
    result.log += _treatment_of_draws(possible, aligned, result)
    result.usage, idle = judge_settings(request, variants, outcomes)
    result.log += idle
    return result


def _treatment_of_draws(
    stocks: Sequence[Stock], aligned: Sequence[str], result: Result[CompareRequest]
) -> list[Notice]:
    """Say what the results do with the draws that cannot grow."""
    names = set(result.request.quantities)
    if aligned and names & set(UNFISHED):
        message = "All variants replace the draws that cannot grow, because one of them does."
        to_type = "To keep those draws, add `--set mortality.viable=false`."
        return [footnote(id, "variants-replace-draws", message, to_type=to_type) for id in aligned]
    if not any(row["p_cannot_grow"] > STATED and not row["problem"] for row in result.table.rows()):
        return []
    replacing = {stock.mortality.viable for stock in stocks}
    if replacing == {True} or not names & set(UNFISHED):
        message = "The results leave out the draws that cannot grow."
    elif replacing == {False}:
        message = "The results include the draws that cannot grow."
    else:
        message = "Only the variants with mortality.viable leave out the draws that cannot grow."
    if replacing != {True} and names & set(UNFISHED) and names - set(UNFISHED):
        message += " The quantities that involve fishing always leave them out."
    return [footnote("", "treatment-of-draws", message)]


def _one_rate(f: object) -> float | None:
    rates = rebuilding.rates_given(f)
    if len(rates) > 1:
        raise input_error(
            "--f", "too-many-values", "A comparison uses one fishing mortality.", "Give one value."
        )
    return rates[0] if rates else None


def _usual_target(
    stocks: Sequence[Stock], request: CompareRequest, measured_by: Fishery | None
) -> float:
    """Return the median depletion at MSY of the first variant that has one, with all ages kept."""
    name = "bmsy_b0" if measured_by else "depletion_msy"
    for stock in stocks:
        with contextlib.suppress(InputError):
            require_measurable(stock, measured_by)
            found = of_fishing(request).start(
                stock, lambda draws: msy_points(fished(draws, EVERY_AGE, measured_by))
            )
            if math.isfinite(target := interval(found.required()[name]).median):
                return target
    raise input_error(
        "",
        "no-variant-runs",
        "No variant can grow, so there is no target for rebuilding.",
        "Check the life history with `hammer stochastic`.",
    )


def _measure_all(
    variants: Sequence[Variant], start: Start | None, result: Result[CompareRequest]
) -> list[Outcomes]:
    request, outcomes = result.request, {}
    groups: dict[str, dict[int, Stock]] = {}
    logs = [Log() for _ in variants]
    for i, stock in enumerate(variant.stock for variant in variants):
        if isinstance(stock, InputError):
            outcomes[i] = failed(request.quantities, stock)
            continue
        document = stock.origin.document
        release = document.get("fishery", {}).get("release_mortality")
        drawn = document | {"fishery": release, "viable": stock.mortality.viable}
        groups.setdefault(stock.id + json.dumps(drawn, sort_keys=True), {})[i] = stock
        logs[i] += stock.origin.log + fisheries.selectivity_replaced(stock, request)
    tasks = [
        dict(list(group.items())[i : i + AT_ONCE])
        for group in groups.values()
        for i in range(0, len(group), AT_ONCE)
    ]
    calls = [partial(measure_variants, list(task.values()), request, start) for task in tasks]
    # A long simulation spreads its own blocks over the cores.
    measured = call_each(calls, request.jobs if request.n <= BLOCK else 1, "variants")
    for task, (own, log) in zip(tasks, measured, strict=True):
        outcomes |= dict(zip(task, own, strict=True))
        shared = {*next(iter(task.values())).origin.log}
        for i in task:
            logs[i] += [notice for notice in log if notice not in shared]
    result.log = with_notices_of_variants(result.log, result.origins, variants, logs)
    return [outcomes[i] for i in range(len(variants))]
