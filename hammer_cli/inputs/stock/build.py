"""A stock file to a Stock: the checks that involve more than one key."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hammer_cli.age.fecundity import litter_at_age
from hammer_cli.age.growth import VON_BERTALANFFY, Curve
from hammer_cli.age.life_table import life_table
from hammer_cli.age.mortality import DEFAULT_DETERMINISTIC, DEFAULT_STOCHASTIC, lacks, objection
from hammer_cli.age.rules import life_history_rules
from hammer_cli.age.stock import OWN, MortalitySettings, Stock
from hammer_cli.core.distributions import Distribution, Uniform
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.stock.format import STOCK
from hammer_cli.inputs.stock.plausibility import warn_of_unlikely_values
from hammer_cli.inputs.yaml.covariance import joint
from hammer_cli.inputs.yaml.values import female_fraction, uncertain
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.origin import Origin

FORMAT = STOCK
MATURITY_FORMS = (("a", "b"), ("a50", "a95"), ("l50", "l95"), ("age",))


def build(origin: Origin) -> Stock:
    document = origin.document
    fecundity, au = document["fecundity"], document.get("au", {})
    stock = Stock(
        origin=origin,
        parts=_growth(origin) | _maturity(origin) | _fecundity(origin) | _own_mortality(origin),
        growth_model=document["growth"].get("model", VON_BERTALANFFY)
        if "growth" in document
        else None,
        litter_by=next((by for by in ("length", "age") if f"at_{by}" in fecundity), None),
        lag=int(np.ceil(round(fecundity["gestation_months"] / 12, 9))),
        female_fraction=female_fraction(fecundity, "fecundity.", origin),
        observed_lifespan=None,
        tmax=0.0,
        mortality=MortalitySettings(DEFAULT_DETERMINISTIC, {}, {}),
        au_ratios=(au.get("z_ratio", 1.5), au.get("fecundity_ratio", 1.25)),
        alpha_is_r0=document.get("steepness") == {"alpha": "r0"},
    )
    # The lifespan needs a possible growth curve, and mortality needs the lifespan.
    for rule in life_history_rules(stock, stock.estimates()):
        if not rule.holds[0]:
            raise origin.error(rule.key, rule.demand)
    stock = _with_mortality(_with_lifespan(stock))
    _require_pups(stock)
    warn_of_unlikely_values(stock)
    return stock


def _growth(origin: Origin) -> dict[str, Joint]:
    parts, document = {}, origin.document
    if "growth" in document:
        start = [name for name in ("t0", "l0") if name in document["growth"]]
        if len(start) != 1:
            raise origin.error("growth", "needs either t0 or l0 (the length at birth), not both")
        parts["growth"] = joint(document["growth"], ("linf", "k", *start), "growth", origin)
    if "weight" in document:
        parts["weight"] = joint(document["weight"], ("c", "d"), "weight", origin, "weight_")
    return parts


def _maturity(origin: Origin) -> dict[str, Joint]:
    section = origin.document["maturity"]
    names = tuple(name for name in section if name not in ("correlation", "covariance"))
    if names not in MATURITY_FORMS:
        raise origin.error(
            "maturity",
            f"has {{{', '.join(names)}}}; give {{a, b}}, {{a50, a95}}, {{l50, l95}}, "
            "or {age} if only one age is known",
        )
    if "l50" in names and "growth" not in origin.document:
        raise origin.error("maturity.l50", "needs a growth curve to turn lengths into ages")
    return {"maturity": joint(section, names, "maturity", origin, "maturity_")}


def _fecundity(origin: Origin) -> dict[str, Joint]:
    section = origin.document["fecundity"]
    parts = {"cycle": Joint({"cycle_years": uncertain(section["cycle_years"])})}
    lines = [name for name in ("at_length", "at_age") if name in section]
    if len(lines) == 2:
        raise origin.error("fecundity.at_age", "give at_length or at_age, not both")
    if "at_length" in section and "growth" not in origin.document:
        raise origin.error("fecundity.at_length", "needs a growth curve")
    if "litter" in section:
        parts["litter"] = Joint({"litter": uncertain(section["litter"])})
    elif not lines:
        raise origin.error("fecundity.litter", "is missing; give litter, at_length or at_age")
    for name in lines:
        key = f"fecundity.{name}"
        parts["litter_relation"] = joint(
            section[name], ("intercept", "slope"), key, origin, "litter_"
        )
    return parts


def _own_mortality(origin: Origin) -> dict[str, Joint]:
    given = origin.document.get("mortality", {}).get("deterministic", DEFAULT_DETERMINISTIC)
    if isinstance(given, str):
        return {}
    if isinstance(given, list):
        return {"own_m": Joint({f"user_m_{x}": uncertain(m) for x, m in enumerate(given)})}
    return {"own_m": Joint({"user_m": uncertain(given)})}


def _with_lifespan(stock: Stock) -> Stock:
    origin = stock.origin
    given = origin.document.get("lifespan", {})
    given = given if isinstance(given, dict) else {"observed": given}
    observed, tmax = given.get("observed"), given.get("theoretical")
    if tmax is None and stock.growth_model:
        tmax = float(Curve(stock.growth_model, stock.estimates()).age_at_share(0.99)[0])
        if tmax > MAX_LIFESPAN or (tmax < 1 and observed is None):
            raise origin.error(
                "growth.k",
                f"gives a lifespan of {tmax:,.4g} years (the age at 99% of linf), outside the "
                f"limit of 1 to {MAX_LIFESPAN:,}; check it, or give lifespan.theoretical",
            )
    if tmax is None and observed is None:
        raise origin.error("lifespan", "is missing; with no growth curve, give {observed: years}")
    if observed is None:
        origin.warn("lifespan", f"none is observed, so every draw lives to {tmax:.1f} years")
    elif tmax is not None and observed > tmax:
        origin.warn(
            "lifespan.observed",
            f"{observed:g} years exceeds the theoretical lifespan of {tmax:.1f}, and replaces it",
        )
    tmax = max(age for age in (observed, tmax) if age is not None)
    shortest = observed or tmax
    lifespan = Uniform(shortest, tmax) if shortest < tmax else Distribution(tmax)
    parts = {**stock.parts, "lifespan": Joint({"lifespan": lifespan})}
    return replace(stock, parts=parts, observed_lifespan=observed, tmax=tmax)


def _with_mortality(stock: Stock) -> Stock:
    origin = stock.origin
    section = origin.document.get("mortality", {})
    own = "own_m" in stock.parts
    deterministic = OWN if own else section.get("deterministic", DEFAULT_DETERMINISTIC)
    stock = replace(
        stock, mortality=MortalitySettings(deterministic, {}, section.get("longevity", {}))
    )
    left_out: tuple[str, ...] = ()
    if "stochastic" in section:
        weights = _weights(section["stochastic"], origin)
    elif own:
        weights = {OWN: 1.0}
    else:
        left_out = tuple(name for name in DEFAULT_STOCHASTIC if lacks(stock, name))
        weights = {name: 1.0 for name in DEFAULT_STOCHASTIC if name not in left_out}
    for key, names in (("deterministic", [deterministic]), ("stochastic", weights)):
        for name in names:
            if reason := objection(stock, name, stock.last_age):
                raise origin.error(f"mortality.{key}", f"{name} {reason}")
    # One order, however the file lists them, so that equivalent files give the same draws.
    order = [*DEFAULT_STOCHASTIC, *sorted(set(weights) - set(DEFAULT_STOCHASTIC))]
    total = sum(sorted(weights.values()))
    chances = {name: weights[name] / total for name in order if name in weights}
    return replace(stock, mortality=stock.mortality._replace(stochastic=chances, left_out=left_out))


def _weights(given: Any, origin: Origin) -> Mapping[str, float]:
    if isinstance(given, dict):
        weights = {name: weight for name, weight in given.items() if weight > 0}
        if not weights:
            raise origin.error("mortality.stochastic", "needs at least one weight above 0")
        return weights
    names = [given] if isinstance(given, str) else given
    if len(set(names)) < len(names):
        message = "lists an estimator twice; to favour one, write name: weight"
        raise origin.error("mortality.stochastic", message)
    return dict.fromkeys(names, 1.0)


def _require_pups(stock: Stock) -> None:
    table = life_table(stock, stock.estimates())
    if table.maternity.any():
        return
    if table.fecundity.any():
        raise stock.origin.error("mortality", "no pups are born: M leaves no female alive to breed")
    if stock.litter_by and not litter_at_age(stock, stock.estimates(), table.age).any():
        key = f"fecundity.at_{stock.litter_by}"
        raise stock.origin.error(key, "gives no pups at any age; check its units and signs")
    message = f"no pups are born at any age: breeding would start after the last, {stock.last_age}"
    raise stock.origin.error("maturity", message)
