"""This module covers a stock's lifespan: from the oldest age observed to the longest that is
believed.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hammer_cli.age.growth import Curve
from hammer_cli.age.stock import Stock, Values
from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import Distribution, Uniform
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.limits import MAX_LIFESPAN


def with_lifespan(stock: Stock) -> Stock:
    origin = stock.origin
    given = origin.document.get("lifespan", {})
    if not isinstance(given, dict):
        given = {"observed": given}
    elif "value" in given:  # `lifespan: 30 (2)`, which must read back
        given = origin.document["lifespan"] = {"observed": given}
    observed = uncertain(given["observed"]) if "observed" in given else None
    theoretical, plus_group = given.get("theoretical"), given.get("plus_group", False)
    from_curve = theoretical is None and stock.growth_model is not None
    if from_curve:
        theoretical = _from_curve(stock, observed)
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
        if not plus_group:
            origin.warn(
                "lifespan",
                "no-observed-lifespan",
                "The file gives no observed lifespan, so every draw uses the theoretical lifespan.",
                "Add the oldest age observed as lifespan.observed.",
                f"The theoretical lifespan is {theoretical:.1f} years.",
            )
    elif theoretical is not None and observed.value > theoretical:
        origin.warn(
            "lifespan.observed",
            "observed-exceeds-theoretical",
            "The observed lifespan is longer than the theoretical lifespan, so hammer uses only "
            "the observed lifespan.",
            "Check the growth curve. If both values are right, add `theoretical: observed` under "
            "`lifespan`.",
            f"The observed lifespan is {observed.value:g} years and the theoretical lifespan is "
            f"{theoretical:.1f} years.",
        )
    tmax = max(theoretical or 0, observed.value if observed else 0)
    return replace(
        stock,
        parts={**stock.parts, "lifespan": _drawn(observed, theoretical, tmax)},
        observed_lifespan=observed.value if observed else None,
        tmax=tmax,
        tmax_from_curve=from_curve,
        plus_group=plus_group,
    )


def _from_curve(stock: Stock, observed: Distribution | None) -> float:
    assert stock.growth_model is not None
    age = float(Curve(stock.growth_model, stock.estimates()).age_at_share(0.99)[0])
    if age > MAX_LIFESPAN or (age < 1 and observed is None):
        raise stock.origin.error(
            "growth.k",
            "lifespan-implausible",
            f"The growth curve reaches 99% of linf at {age:,.4g} years, but a lifespan must be "
            f"from 1 to {MAX_LIFESPAN:,} years.",
            "Check k, or give lifespan.theoretical.",
        )
    return age


def _drawn(observed: Distribution | None, theoretical: float | None, tmax: float) -> Joint:
    """Return a lifespan that is uniform between tmax and the observed lifespan, which may be drawn
    too.
    """
    if observed is None or not observed.varies:
        shortest = observed.value if observed else tmax
        return Joint(
            {"lifespan": Uniform(shortest, tmax) if shortest < tmax else Distribution(tmax)}
        )

    def between(stated: Values) -> dict[str, Array]:
        oldest = stated["observed_lifespan"]
        longest = np.maximum(oldest, theoretical or 0)
        lifespan = oldest + stated["share"] * (longest - oldest)
        return {"observed_lifespan": oldest, "tmax": longest, "lifespan": lifespan}

    return Joint({"observed_lifespan": observed, "share": Uniform(0, 1)}, None, between)
