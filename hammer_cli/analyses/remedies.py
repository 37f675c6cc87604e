"""Other settings tried on a stock that cannot grow, so that a warning offers those that work."""

from __future__ import annotations

import contextlib
import math

from hammer_cli.age.monte_carlo import estimates_of, simulate
from hammer_cli.age.sampling import BLOCK, LEAST_TRIAL, MostCannotGrow, draw_block
from hammer_cli.age.stock import ELASMOBRANCH, Stock
from hammer_cli.core.arrays import interval
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import from_dict
from hammer_cli.inputs.stock.mortality import METHOD_KEY
from hammer_cli.notices import Notice, warning
from hammer_cli.origin import key_of

USE_ELASMOBRANCH = f"{METHOD_KEY}={ELASMOBRANCH}"
LONGER = (1.25, 1.5, 2)
"""The multiples of the observed lifespan that are tried."""
CHECK_GROWTH = "Check litter size, maturity, lifespan and M."
WORKS = 0.45
"""The proportion of draws unable to grow that a remedy must stay below, to work with any seed."""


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
    advice = ""
    to_type = f"The stock can grow with {' or '.join(flags)}. Is that lifespan plausible?"
    if remedies == [[USE_ELASMOBRANCH], None]:
        to_type = f"The stock can grow with {flags[0]}."
    elif not flags:
        tried = "the method elasmobranch and " if can_switch else ""
        to_type = ""
        advice = f"hammer tried {tried}twice the lifespan, without success. {CHECK_GROWTH}"
    return warning(
        stock.id,
        "most-cannot-grow",
        f"There are no results, because {proportion:.0%} of the draws cannot grow.",
        advice,
        to_type=to_type,
    )


def method_matters(stock: Stock, proportion: float, n: int, seed: int) -> Notice:
    """Return the warning of a file with no method whose draws often cannot grow."""
    detail = f"{proportion:.0%} of the draws cannot grow."
    try:
        other = _with_settings(stock, [USE_ELASMOBRANCH])
        rmax = simulate(other, lambda draws: {"r": draws.r}, min(n, BLOCK), seed).columns["r"]
        detail += f" With elasmobranch, median rmax is {interval(rmax).median:.3f}."
    except (InputError, MostCannotGrow):
        detail += " The method elasmobranch also fails."
    return _no_method(stock, detail)


def method_matters_at_estimates(stock: Stock, rmax: float) -> Notice:
    """Return the warning of a file with no method whose deterministic rmax is not positive."""
    detail = f"The deterministic rmax is {rmax:.3f}."
    with contextlib.suppress(InputError):
        other = estimates_of(_with_settings(stock, [USE_ELASMOBRANCH])).r[0]
        detail += f" With elasmobranch, it is {other:.3f}."
    return _no_method(stock, detail)


def _no_method(stock: Stock, detail: str) -> Notice:
    return warning(
        stock.id,
        "no-method",
        "The file has no method for M, and with the default the stock may not grow.",
        detail=detail,
        to_type="Add `method: elasmobranch` under `mortality:`.",
    )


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
