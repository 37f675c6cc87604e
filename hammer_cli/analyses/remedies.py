"""hammer tries other settings on a stock that cannot grow, and reports only those that work."""

from __future__ import annotations

import contextlib
import math

from hammer_cli.age.monte_carlo import estimates_of, simulate
from hammer_cli.age.sampling import BLOCK, LEAST_TRIAL, MostCannotGrow, draw_block
from hammer_cli.age.stock import ELASMOBRANCH, Stock
from hammer_cli.core.arrays import interval
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import from_dict
from hammer_cli.inputs.stock.mortality import METHOD_KEY, NO_METHOD
from hammer_cli.notices import Notice, warning
from hammer_cli.origin import key_of

USE_ELASMOBRANCH = f"{METHOD_KEY}={ELASMOBRANCH}"
LONGER = (1.25, 1.5, 2)
"""These multiples of the observed lifespan are tried."""
WORKS = 0.45
"""A remedy must leave fewer draws than this unable to grow, so that it works with other seeds."""


def most_cannot_grow(stock: Stock, proportion: float, n: int, seed: int) -> Notice:
    """Return the warning that replaces the results of a stock whose draws mostly cannot grow."""
    observed = stock.observed_lifespan or stock.lifespan
    can_switch = stock.mortality.method != ELASMOBRANCH
    longer = [f"lifespan.observed={math.ceil(factor * observed)}" for factor in LONGER]
    # Each group is in order of preference, and gives at most one remedy.
    groups = [[[setting] for setting in longer]]
    if can_switch:
        groups.insert(0, [[USE_ELASMOBRANCH], *([USE_ELASMOBRANCH, setting] for setting in longer)])
    remedies = [
        next((each for each in group if _works(stock, each, n, seed)), None) for group in groups
    ]
    flags = [
        "`" + " ".join(f"--set {setting}" for setting in each) + "`" for each in remedies if each
    ]
    advice = (
        f"hammer found that the stock can grow with {' or with '.join(flags)}. Use a longer "
        "lifespan only if you find it plausible."
    )
    if remedies == [[USE_ELASMOBRANCH], None]:
        advice = f"hammer found that the stock can grow with {flags[0]}."
    elif not flags:
        tried = "the method elasmobranch and " if can_switch else ""
        advice = (
            f"hammer tried {tried}a lifespan up to twice as long, and found no remedy. Check the "
            "litter size, the years between litters, the age at maturity and natural mortality."
        )
    return warning(
        stock.id,
        "most-cannot-grow",
        "There are no results, because the stock cannot grow even without fishing in "
        f"{proportion:.0%} of the draws. Is the lifespan of {observed:.3g} years too short? The "
        "ages of old sharks are often underestimated.",
        advice,
    )


def method_matters(stock: Stock, proportion: float, n: int, seed: int) -> Notice:
    """Return the warning of a file with no method whose draws often cannot grow."""
    detail = f"In {proportion:.0%} of the draws, the stock cannot grow even without fishing."
    try:
        other = _with_settings(stock, [USE_ELASMOBRANCH])
        rmax = simulate(other, lambda draws: {"r": draws.r}, min(n, BLOCK), seed).columns["r"]
        detail += f" With the method elasmobranch, the median rmax is {interval(rmax).median:.3f}."
    except (InputError, MostCannotGrow):
        detail += " The method elasmobranch gives no result for this stock."
    return warning(stock.id, "no-method", NO_METHOD.message, NO_METHOD.advice, detail)


def method_matters_at_estimates(stock: Stock, rmax: float) -> Notice:
    """Return the warning of a file with no method whose deterministic rmax is not positive."""
    detail = f"The deterministic rmax is {rmax:.3f}."
    with contextlib.suppress(InputError):
        other = estimates_of(_with_settings(stock, [USE_ELASMOBRANCH])).r[0]
        detail += f" With the method elasmobranch, it is {other:.3f}."
    return warning(stock.id, "no-method", NO_METHOD.message, NO_METHOD.advice, detail)


def _with_settings(stock: Stock, settings: list[str]) -> Stock:
    """Return the stock that the user's command would read with some further --set options."""
    # A change of method removes keys, but the user's own settings for those keys apply after it.
    own = [text for text in stock.origin.overrides if key_of(text).startswith("mortality.")]
    other = from_dict(
        stock.to_dict(), stock.id, [*own, *settings] if USE_ELASMOBRANCH in settings else settings
    )
    assert isinstance(other, Stock)
    return other


def _works(stock: Stock, settings: list[str], n: int, seed: int) -> bool:
    size = max(min(n, BLOCK), LEAST_TRIAL)
    try:
        _, counts = draw_block(_with_settings(stock, settings).conditioned, seed, 0, size)
    except (InputError, MostCannotGrow):
        return False
    return counts["not_viable"] < WORKS * size
