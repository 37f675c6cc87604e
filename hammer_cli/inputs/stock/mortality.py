"""The `mortality` section of a stock file: the sources of M, their weights and their errors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from hammer_cli.age.mortality import (
    CORTES_ESTIMATORS,
    MORTALITY_METHODS,
    estimator_problem,
    missing_input,
)
from hammer_cli.age.stock import CORTES, DRAW, LOWEST, OWN, Stock
from hammer_cli.core.distributions import Normal
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.core.joint import Joint
from hammer_cli.errors import InputError
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.overrides import apply_override, apply_overrides
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.notices import Log, note
from hammer_cli.origin import Origin, key_of, place_of

METHOD_KEY = "mortality.method"
NO_METHOD = note(
    "",
    "no-method",
    "The file has no method for M. For many sharks the default, cortes, gives too high an M and "
    "too narrow intervals.",
    to_type="Add `method: elasmobranch` under `mortality:`, or `method: cortes` to keep these "
    "results.",
)

METHOD_TAGS = {name: f" (method {name})" for name in MORTALITY_METHODS}
"""How a footnote names the value of `mortality.method`. A report leaves these words out."""


def with_method_first(root: Node, settings: Sequence[str], log: Log) -> Node:
    """Apply the overrides. A change of method first removes what the old method set.

    The method itself is written last, so that a setting of the whole section cannot erase it.
    """
    methods = [setting for setting in settings if key_of(setting) == METHOD_KEY]
    others = [setting for setting in settings if setting not in methods]
    if not methods:
        return apply_overrides(root, settings, log)
    changed = apply_override(root, methods[-1], log)
    is_removal = "method" not in _section(changed)
    root = _without_old_method(root, changed, log)
    root = apply_overrides(root, others, log)
    if is_removal or _is_set_later(root, settings, methods[-1]):
        return root
    return apply_override(root, methods[-1], log)


def _without_old_method(root: Node, changed: Node, log: Log) -> Node:
    """Remove the file's method, and its other keys if the changed file has another method."""
    before = _section(root)
    old, new = (
        fold(str(keys["method"].value)) if "method" in keys else ""
        for keys in (before, _section(changed))
    )
    own = before.get("deterministic")
    names_estimator = (
        own and isinstance(own.value, str) and fold(own.value) in map(fold, ESTIMATORS)
    )
    keys = ["deterministic"] if names_estimator else []
    keys += [
        key for key in ("stochastic", "longevity", "combine", "error", "viable") if key in before
    ]
    if keys and new not in ("", old or CORTES):
        log.note(
            root.place.file,
            "method-replaces-keys",
            f"The method {new} replaces these keys of the file's `mortality` section: "
            f"{', '.join(keys)}.",
        )
    else:
        keys = []
    keys += ["method"] if old else []
    return apply_overrides(root, (f"mortality.{key}=null" for key in keys), log)


def _is_set_later(root: Node, settings: Sequence[str], setting: str) -> bool:
    """Return whether the tree's method comes from a whole section that follows a setting."""
    method = _section(root).get("method")
    later = takewhile(setting.__ne__, reversed(settings))
    return method is not None and any(method.place == place_of(s, root.place) for s in later)


def _section(root: Node) -> dict[str, Node]:
    """Return the entries of the `mortality` section, which has not been checked yet."""
    top = root.value if isinstance(root.value, dict) else {}
    section = next((node.value for name, node in top.items() if fold(name) == "mortality"), None)
    return {fold(name): node for name, node in section.items()} if isinstance(section, dict) else {}


def own_mortality(origin: Origin) -> dict[str, Joint]:
    given = origin.document.get("mortality", {}).get("deterministic", "")
    if isinstance(given, str):
        return {}
    if isinstance(given, list):
        return {"own_m": Joint({f"user_m_{x}": uncertain(m) for x, m in enumerate(given)})}
    return {"own_m": Joint({"user_m": uncertain(given)})}


def with_mortality(stock: Stock) -> Stock:
    origin, method = stock.origin, stock.mortality.method
    stated = origin.document.get("mortality", {})
    section = {**MORTALITY_METHODS[method], **stated}
    own = "own_m" in stock.parts
    deterministic = OWN if own else section["deterministic"]
    stock = replace(
        stock,
        mortality=stock.mortality._replace(
            deterministic=deterministic, longevity=section.get("longevity", {})
        ),
    )
    left_out: tuple[str, ...] = ()
    if "stochastic" in stated:
        weights = _weights(stated["stochastic"], origin)
    elif own:
        weights = {OWN: 1.0}
    else:
        left_out = tuple(name for name in section["stochastic"] if missing_input(stock, name))
        weights = {name: 1.0 for name in section["stochastic"] if name not in left_out}
    for key, names in (("deterministic", [deterministic]), ("stochastic", weights)):
        for name in names:
            if notice := estimator_problem(stock, name, stock.last_age):
                raise InputError(notice.about(origin.place(f"mortality.{key}")))
    # One order, however the file lists them, so that equivalent files give the same draws.
    order = [*CORTES_ESTIMATORS, *sorted(set(weights) - set(CORTES_ESTIMATORS))]
    total = sum(sorted(weights.values()))
    chances = {name: weights[name] / total for name in order if name in weights}
    if section.get("combine") == LOWEST and len(set(chances.values())) > 1:
        raise origin.error(
            "mortality.combine",
            "keys-conflict",
            "The choice `lowest` cannot use weights.",
            "Give mortality.stochastic as a list of estimators.",
        )
    only_own = set(chances) == {OWN} and "error" not in stated
    errors = {} if only_own else _errors(section["error"], chances, origin)
    mortality = stock.mortality._replace(
        stochastic=chances,
        left_out=left_out,
        errors=errors,
        viable=section["viable"],
        combine=section.get("combine", DRAW),
        is_default=not {"method", "deterministic", "stochastic"} & set(stated),
    )
    if mortality.is_default:
        origin.log.append(NO_METHOD.about(origin.id))
    score = {"m_error": Joint({"m_error_z": Normal(0.0, 1.0)})} if errors else {}
    return replace(stock, mortality=mortality, parts={**stock.parts, **score})


def describe_mortality(stock: Stock) -> str:
    mortality = stock.mortality
    at_estimates, *drawn = (
        "your own M" if name == OWN else name
        for name in (mortality.deterministic, *mortality.stochastic)
    )
    sources = f"uses {at_estimates}"
    if drawn != [at_estimates]:
        in_draws = drawn[0] if len(drawn) == 1 else f"{len(drawn)} estimators"
        sources = f"uses {in_draws} in the draws and {at_estimates} at the point estimates"
    return f"Natural mortality follows the method {mortality.method}, and {sources}."


def mortality_facts(stock: Stock) -> tuple[str, str]:
    """Say where the draws get natural mortality, and where the point estimates get it."""
    mortality, names = stock.mortality, list(stock.mortality.stochastic)

    def source(name: str) -> str:
        return "your own value" if name == OWN else f"from {ESTIMATORS[name].label}"

    drawn = source(names[0]) if len(names) == 1 else f"from {len(names)} estimators"
    method = METHOD_TAGS[mortality.method]
    if names == [OWN] and mortality.method == CORTES:
        method = ""
    of_draws = f"M is {drawn}{method}."
    if names == [mortality.deterministic]:
        return of_draws, of_draws
    return of_draws, f"The deterministic M is {source(mortality.deterministic)}."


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
                to_type=f"To add this error to your own M, write `error: {{{OWN}: {given:g}}}`.",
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
