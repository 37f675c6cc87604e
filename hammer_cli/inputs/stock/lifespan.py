"""A stock's lifespan, from the oldest observed age to the longest plausible age."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hammer_cli.age.growth import Curve
from hammer_cli.age.monte_carlo import estimates_of
from hammer_cli.age.stock import ELASMOBRANCH, Stock, Values
from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import Distribution, Uniform
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.limits import MAX_LIFESPAN

MOST_UNDERAGED = 2
"""The longest lifespan under the method elasmobranch, as a multiple of the observed age."""


def with_lifespan(stock: Stock) -> Stock:
    origin = stock.origin
    given = origin.document.get("lifespan", {})
    if not isinstance(given, dict):
        given = {"observed": given}
    elif "value" in given:  # `lifespan: 30 (2)`, which must read back
        given = origin.document["lifespan"] = {"observed": given}
    observed = uncertain(given["observed"]) if "observed" in given else None
    theoretical, plus_group = given.get("theoretical"), given.get("plus_group", False)
    is_elasmobranch = stock.mortality.method == ELASMOBRANCH
    is_capped = is_elasmobranch and theoretical is None and observed is not None
    from_curve = theoretical is None and stock.growth_model is not None
    if from_curve:
        theoretical = _from_curve(stock, observed, is_capped)
    elif is_capped:
        theoretical = MAX_LIFESPAN
    elif theoretical == "observed":
        theoretical = None
    if observed is None:
        if theoretical is None:
            raise origin.error(
                "lifespan",
                "missing-key",
                "The file gives no lifespan, and has no growth curve from which to estimate one.",
                "Add the oldest age observed, such as `lifespan: {observed: 30}`.",
            )
        if is_elasmobranch or not plus_group:
            origin.warn(
                "lifespan",
                "no-observed-lifespan",
                "The file has no observed lifespan, so every draw uses the theoretical lifespan.",
                to_type="Add lifespan.observed.",
                detail=f"The draws use {theoretical:.1f} years.",
            )
    elif theoretical is not None and observed.value > theoretical:
        origin.warn(
            "lifespan.observed",
            "observed-exceeds-theoretical",
            "The observed lifespan is above the theoretical lifespan.",
            detail=f"hammer uses {observed.value:g} years, and not {theoretical:.1f}.",
            to_type="Check the growth curve, or add `theoretical: observed`.",
        )

    def longest(oldest: Array) -> Array:
        ceiling = np.minimum(theoretical or 0, MOST_UNDERAGED * oldest if is_capped else np.inf)
        return np.maximum(oldest, ceiling)

    tmax = float(longest(np.array(observed.value if observed else 0)))
    return replace(
        stock,
        parts={**stock.parts, "lifespan": _drawn(observed, longest, tmax)},
        observed_lifespan=observed.value if observed else None,
        tmax=tmax,
        lifespan=(observed.value + tmax) / 2 if is_elasmobranch and observed else tmax,
        tmax_from_curve=from_curve and not is_capped,
        plus_group=plus_group,
    )


def warn_of_doubled_lifespan(stock: Stock) -> None:
    """Warn where nothing but the method's own limit sets the longest lifespan."""
    given, observed = stock.origin.document.get("lifespan"), stock.observed_lifespan
    is_stated = isinstance(given, dict) and "theoretical" in given
    if stock.growth_model or is_stated or observed is None or stock.tmax == observed:
        return
    detail = ""
    if stock.has_births:
        assumed, at_observed = (
            estimates_of(replace(stock, lifespan=age)).r[0] for age in (stock.lifespan, observed)
        )
        other = f"{at_observed:.3f}" if np.isfinite(at_observed) else "undefined"
        detail = f"This changes the deterministic rmax from {other} to {assumed:.3f}."
    stock.origin.warn(
        "lifespan",
        "lifespan-doubled",
        "With no growth curve, hammer assumes a lifespan of up to twice the observed age.",
        to_type="Set lifespan.theoretical.",
        detail=detail,
    )


def describe_lifespan(stock: Stock) -> str:
    of_draws, at_estimates = _years_of_draws(stock), _years(stock.lifespan)
    if of_draws == at_estimates:
        return f"The lifespan is {at_estimates} years.{_plus_group(stock)}"
    return (
        f"The lifespan is {of_draws} years in the draws, and {at_estimates} years at the point "
        f"estimates.{_plus_group(stock)}"
    )


def lifespan_facts(stock: Stock) -> tuple[str, str]:
    """State the lifespan of the draws, and the lifespan at the point estimates."""
    of_draws, at_estimates = _years_of_draws(stock), _years(stock.lifespan)
    which = "" if of_draws == at_estimates else "deterministic "
    return (
        f"The lifespan is {of_draws} years.{_plus_group(stock)}",
        f"The {which}lifespan is {at_estimates} years.{_plus_group(stock)}",
    )


def _years_of_draws(stock: Stock) -> str:
    observed = stock.observed_lifespan or stock.tmax
    about = "about " if "observed_lifespan" in stock.parts["lifespan"].values else ""
    longest = f" to {_years(stock.tmax)}" if observed < stock.tmax else ""
    return f"{about}{_years(observed)}{longest}"


def _plus_group(stock: Stock) -> str:
    return " The last age is a plus group." if stock.plus_group else ""


def _years(age: float) -> str:
    return f"{age:.1f}".removesuffix(".0")


def _from_curve(stock: Stock, observed: Distribution | None, is_capped: bool) -> float:
    assert stock.growth_model is not None
    age = float(Curve(stock.growth_model, stock.estimates()).age_at_share(0.99)[0])
    age = min(age, MAX_LIFESPAN) if is_capped else age
    if age > MAX_LIFESPAN or (age < 1 and observed is None):
        raise stock.origin.error(
            "growth.k",
            "lifespan-implausible",
            f"The growth curve reaches 99% of linf at {age:,.4g} years, but a lifespan must be "
            f"from 1 to {MAX_LIFESPAN:,} years.",
            "Check k, or give lifespan.theoretical.",
        )
    return age


def _drawn(observed: Distribution | None, longest: Callable[[Array], Array], tmax: float) -> Joint:
    """Return a lifespan that is uniform between the observed lifespan and tmax.

    The observed lifespan may itself be drawn.
    """
    if observed is None or not observed.varies:
        shortest = observed.value if observed else tmax
        return Joint(
            {"lifespan": Uniform(shortest, tmax) if shortest < tmax else Distribution(tmax)}
        )

    def between(stated: Values) -> dict[str, Array]:
        oldest = stated["observed_lifespan"]
        limit = longest(oldest)
        lifespan = oldest + stated["share"] * (limit - oldest)
        return {"observed_lifespan": oldest, "tmax": limit, "lifespan": lifespan}

    return Joint({"observed_lifespan": observed, "share": Uniform(0, 1)}, None, between)
