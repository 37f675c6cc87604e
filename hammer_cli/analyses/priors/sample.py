"""The draws to which the priors of one file are fitted, with the notices about them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hammer_cli.age.monte_carlo import at_estimates, sharing_draws
from hammer_cli.age.priors import PRIORS
from hammer_cli.age.quantities import derive
from hammer_cli.age.stock import EQUILIBRIUM, Stock
from hammer_cli.analyses import draw_notices
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.compare.variant_notices import with_notices_of_variants
from hammer_cli.analyses.compare.variants import Variant
from hammer_cli.analyses.draws import MonteCarlo
from hammer_cli.analyses.priors.curve import stated_draws
from hammer_cli.analyses.priors.equilibrium import Equilibrium, equilibrium_draws
from hammer_cli.analyses.priors.pool import Pool, without_results
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.analyses.stated_recruitment import impossible_steepness, of_life_table
from hammer_cli.core.arrays import Array, Interval, interval
from hammer_cli.errors import InputError
from hammer_cli.notices import Log, Notice, footnote
from hammer_cli.results import Table

AT_CEILING, AT_ESTIMATES = "steepness-at-ceiling", "counted-once-at-estimates"


NO_HARVEST = Interval(math.nan, math.nan, math.nan)


class PriorSample(NamedTuple):
    draws: Table
    """The draws of each quantity. The table is empty if most draws cannot grow."""
    p_cannot_grow: float
    notices: list[Notice]
    """The notices about the file and its draws."""
    of_msy: frozenset[str] = frozenset()
    """The codes of the notices that concern only the production models."""
    harvest: Interval = NO_HARVEST
    """The life table's harvest rate at MSY, which is NaN if it has none."""
    obstacle: Notice | None = None
    """The warning that says why the equilibrium mapping has no result."""


class MemberSample(NamedTuple):
    draws: dict[str, Array]
    p_cannot_grow: float
    notices: list[Notice]
    equilibrium: Equilibrium


def sample_of(pool: Pool, request: PriorsRequest) -> PriorSample:
    """Simulate each member of a pool, and put their draws one after another."""
    samples = []
    for name, stock, _ in pool.members:
        try:
            with sharing_draws(apart=request.pool):
                samples.append(_simulate(stock, pool.request_for(request, stock)))
        except InputError as error:
            if request.pool:
                raise without_results(error, pool.origin.id, name) from None
            raise
    p_cannot_grow = float(np.mean([each.p_cannot_grow for each in samples]))
    if request.pool:
        notices = _told_once(pool, samples) + _cannot_grow(pool, request, p_cannot_grow)
    else:
        notices = [*pool.origin.log, *samples[0].notices]
    if not samples[0].draws:
        return PriorSample(Table(), p_cannot_grow, notices)
    shared = [name for name in samples[0].draws if all(name in each.draws for each in samples)]
    draws = Table({name: np.concatenate([each.draws[name] for each in samples]) for name in shared})
    if request.fits_curve:
        run = MonteCarlo(request, growing_only=True, as_published=request.as_published)
        draws |= stated_draws(run, pool.stocks, [each.draws["steepness"] for each in samples])
    equilibria = [each.equilibrium for each in samples]
    obstacles = (
        pool.named(each.obstacle, member)
        for each, member in zip(equilibria, pool.members, strict=True)
        if each.obstacle
    )
    return PriorSample(
        draws,
        p_cannot_grow,
        notices + pool.notices(request),
        frozenset({AT_CEILING, *(notice.code for each in equilibria for notice in each.notices)}),
        _harvest(equilibria),
        next(obstacles, None),
    )


def _simulate(stock: Stock, request: PriorsRequest) -> MemberSample:
    follows_curve = request.mapping_of(stock) == EQUILIBRIUM and stock.states_recruitment
    run = MonteCarlo(
        request,
        growing_only=True,
        uses_steepness=follows_curve and not impossible_steepness(stock),
        as_published=request.as_published,
    )
    found = run.demography(stock)
    if found.obstacle and len(request.targets) != 1 and not request.pool:
        return MemberSample({}, found.p_cannot_grow, found.notices, Equilibrium({}, None, []))
    columns = found.required()
    equilibrium = equilibrium_draws(request, stock)
    notices = [
        *found.notices,
        *draw_notices.exact_estimators(stock),
        *equilibrium.notices,
        *draw_notices.survival_counted_twice(stock, columns, at_estimates(stock)),
        *of_life_table(stock),
        *draw_notices.differs_from_table_8(stock, request.as_published),
    ]
    draws = {name: derive(stock, columns, name) for name in dict(PRIORS)} | equilibrium.draws
    return MemberSample(draws, found.p_cannot_grow, notices, equilibrium)


def _harvest(equilibria: Sequence[Equilibrium]) -> Interval:
    rates = [each.harvest for each in equilibria if each.harvest is not None]
    return interval(np.concatenate(rates)) if len(rates) == len(equilibria) else NO_HARVEST


def _told_once(pool: Pool, samples: Sequence[MemberSample]) -> list[Notice]:
    """Keep each notice that all variants share, and summarise each other kind."""
    id = pool.origin.id
    own = [[n for n in each.notices if n.code not in (LEADING, AT_ESTIMATES)] for each in samples]
    shared = Log(notice for notice in own[0] if all(notice in each for each in own))
    variants = [Variant(id, name, (), name, (), stock, [], []) for name, stock, _ in pool.members]
    logs = [Log(stock.origin.log + each) for stock, each in zip(pool.stocks, own, strict=True)]
    told = with_notices_of_variants(shared, [pool.origin], variants, logs)
    return [notice if notice.subject else notice.about(id) for notice in told]


def _cannot_grow(pool: Pool, request: PriorsRequest, proportion: float) -> list[Notice]:
    fate = "The results include" if request.as_published else "Each variant replaces"
    message = f"In {proportion:.1%} of the draws the stock cannot grow. {fate} those draws."
    return [footnote(pool.origin.id, LEADING, message)] if proportion > draw_notices.STATED else []
