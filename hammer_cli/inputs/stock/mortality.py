"""A stock file's `mortality` section: its sources of M, their weights and their errors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hammer_cli.age.mortality import DEFAULT_DETERMINISTIC, DEFAULT_STOCHASTIC, lacks, objection
from hammer_cli.age.stock import DRAW, LOWEST, OWN, MortalitySettings, Stock
from hammer_cli.core.distributions import Normal
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.origin import Origin


def own_mortality(origin: Origin) -> dict[str, Joint]:
    given = origin.document.get("mortality", {}).get("deterministic", DEFAULT_DETERMINISTIC)
    if isinstance(given, str):
        return {}
    if isinstance(given, list):
        return {"own_m": Joint({f"user_m_{x}": uncertain(m) for x, m in enumerate(given)})}
    return {"own_m": Joint({"user_m": uncertain(given)})}


def with_mortality(stock: Stock) -> Stock:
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
    if section.get("combine") == LOWEST and len(set(chances.values())) > 1:
        raise origin.error(
            "mortality.combine", "is lowest, which takes no weights; list the estimators"
        )
    errors = _errors(section.get("error", 0), chances, origin)
    mortality = stock.mortality._replace(
        stochastic=chances,
        left_out=left_out,
        errors=errors,
        viable=section.get("viable", False),
        combine=section.get("combine", DRAW),
    )
    score = {"m_error": Joint({"m_error_z": Normal(0.0, 1.0)})} if errors else {}
    return replace(stock, mortality=mortality, parts={**stock.parts, **score})


def _errors(given: Any, drawn: Mapping[str, float], origin: Origin) -> dict[str, float]:
    """One number is for every estimator. A user's own M has an error only if it is named."""
    if not isinstance(given, dict):
        if given and set(drawn) == {OWN}:
            message = (
                "is not used: one number is for estimators, and the draws take only your own M. "
                f"To give that an error, write error: {{{OWN}: {given:g}}}"
            )
            origin.notes.append(origin.say("mortality.error", message))
        given = {name: given for name in drawn if name != OWN}
    if unused := [name for name in given if name not in drawn]:
        origin.warn(
            "mortality.error",
            f"names {', '.join(unused)}, which the draws do not use; they use {', '.join(drawn)}",
        )
    return {name: error for name, error in given.items() if error and name in drawn}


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
