"""This module covers a stock file's `mortality` section: its sources of M, their weights and their
errors.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hammer_cli.age.mortality import (
    DEFAULT_DETERMINISTIC,
    DEFAULT_STOCHASTIC,
    estimator_problem,
    missing_input,
)
from hammer_cli.age.stock import DRAW, LOWEST, OWN, MortalitySettings, Stock
from hammer_cli.core.distributions import Normal
from hammer_cli.core.joint import Joint
from hammer_cli.errors import InputError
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
        left_out = tuple(name for name in DEFAULT_STOCHASTIC if missing_input(stock, name))
        weights = {name: 1.0 for name in DEFAULT_STOCHASTIC if name not in left_out}
    for key, names in (("deterministic", [deterministic]), ("stochastic", weights)):
        for name in names:
            if notice := estimator_problem(stock, name, stock.last_age):
                raise InputError(notice.about(origin.place(f"mortality.{key}")))
    # One order, however the file lists them, so that equivalent files give the same draws.
    order = [*DEFAULT_STOCHASTIC, *sorted(set(weights) - set(DEFAULT_STOCHASTIC))]
    total = sum(sorted(weights.values()))
    chances = {name: weights[name] / total for name in order if name in weights}
    if section.get("combine") == LOWEST and len(set(chances.values())) > 1:
        raise origin.error(
            "mortality.combine",
            "keys-conflict",
            "The choice `lowest` cannot use weights.",
            "Give mortality.stochastic as a list of estimators.",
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
    """Return each estimator's error.

    One number applies to all estimators, but not to the user's own M.
    """
    if not isinstance(given, dict):
        if given and set(drawn) == {OWN}:
            origin.note(
                "mortality.error",
                "error-unused",
                "This error is not used. It applies only to estimators, and the draws use your "
                "own M.",
                f"To add this error to your own M, write `error: {{{OWN}: {given:g}}}`.",
            )
        given = {name: given for name in drawn if name != OWN}
    if unused := [name for name in given if name not in drawn]:
        origin.warn(
            "mortality.error",
            "error-for-unused-estimator",
            f"The error of {', '.join(unused)} has no effect, because the draws use only "
            f"{', '.join(drawn)}.",
            "Give the error for the estimators that the draws use.",
        )
    return {name: error for name, error in given.items() if error and name in drawn}


def _weights(given: Any, origin: Origin) -> Mapping[str, float]:
    if isinstance(given, dict):
        weights = {name: weight for name, weight in given.items() if weight > 0}
        if not weights:
            raise origin.error(
                "mortality.stochastic",
                "empty-value",
                "Every weight is 0.",
                "Give at least one estimator a weight above 0.",
            )
        return weights
    names = [given] if isinstance(given, str) else given
    if len(set(names)) < len(names):
        raise origin.error(
            "mortality.stochastic",
            "duplicate-entry",
            "The list names an estimator twice.",
            "To use one estimator more often, give weights, such as {jensen-k: 2, dureuil: 1}.",
        )
    return dict.fromkeys(names, 1.0)
