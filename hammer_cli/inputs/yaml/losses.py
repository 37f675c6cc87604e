"""The notices of a setting that removes more than the value that it changes."""

from __future__ import annotations

from collections.abc import Iterator

from hammer_cli.inputs.numbers import NUMBER, tidy, value_and_se
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.notices import Notice, warning

ESTIMATE_KEYS = {"value", "mean", "se", "sd", "cv", "log_sd", "lcl", "ucl", "min", "max"}
SPREAD_KEYS = {"se", "sd", "cv", "log_sd", "lcl", "min", "one_of"}
ONE_VALUE = {"maturity", "maternity", "at_length", "at_age", "selectivity", "retention", "trend"}
"""The sections that are each a single value, whose forms have different keys."""
LENGTH_KEYS = {"l50", "min_length", "max_length"}


def losses(key: str, old: Node, new: Node, has_matrix: bool) -> Iterator[Notice]:
    """Describe what is lost where a new value replaces an old one.

    `has_matrix` says that a covariance matrix beside the value still gives its uncertainty.
    """
    if _is_estimate(old):
        if _is_uncertain(old) and not _is_uncertain(new) and not has_matrix:
            yield _uncertainty_replaced(key, old)
        return
    if not (removed := list(_removed(key, old, new))):
        return
    inner = next(_given(key, new))
    notice = warning(
        "",
        "value-replaced",
        f"The setting of {key} also removes {', '.join(removed)}.",
        to_type=f"To keep the other values, set an inner key such as {inner}."
        if inner != key
        else "Check that you meant to replace the whole value.",
    )
    yield notice.as_note() if _is_other_form(key, old, new) else notice


def _entries(key: str, node: Node) -> dict[str, Node]:
    """Return the entries of a section. A plain lifespan is short for the observed lifespan."""
    if isinstance(node.value, dict) and not _is_estimate(node):
        return {fold(name): item for name, item in node.value.items()}
    return {"observed": node} if fold(key) == "lifespan" and node.value is not None else {}


def _removed(key: str, old: Node, new: Node) -> Iterator[str]:
    after = _entries(key, new)
    for name, item in _entries(key, old).items():
        if name not in after:
            yield f"{key}.{name}"
        elif _is_uncertain(item) and not _is_uncertain(after[name]):
            yield f"the uncertainty of {key}.{name}"
        else:
            yield from _removed(f"{key}.{name}", item, after[name])


def _given(key: str, node: Node) -> Iterator[str]:
    """Yield the innermost keys of a new value."""
    entries = _entries(key, node)
    if not entries:
        yield key
    for name, item in entries.items():
        yield from _given(f"{key}.{name}", item)


def _is_other_form(key: str, old: Node, new: Node) -> bool:
    """Return whether the new value is complete in itself, so that the old keys could not stay."""
    before, after = set(_entries(key, old)), set(_entries(key, new))
    if not after:
        return not isinstance(new.value, dict)
    loses_kind_of_length = "length" in before - after and bool(after & LENGTH_KEYS)
    is_one_value = fold(key.rpartition(".")[2]) in ONE_VALUE
    is_slot = all(keys & {"first_age", "last_age"} for keys in (before, after)) or all(
        keys & {"min_length", "max_length"} for keys in (before, after)
    )
    shared = before & after - {"length", "correlation", "model"}
    return is_one_value and not (shared or is_slot or loses_kind_of_length)


def _is_estimate(node: Node) -> bool:
    if isinstance(node.value, dict):
        return bool(node.value) and set(map(fold, node.value)) <= {*ESTIMATE_KEYS, "mode", "one_of"}
    return _is_uncertain(node)


def _is_uncertain(node: Node) -> bool:
    if isinstance(node.value, dict):
        return bool(SPREAD_KEYS & set(map(fold, node.value)))
    parts = value_and_se(node.value) if isinstance(node.value, str) else None
    return parts is not None and NUMBER.fullmatch(tidy(parts[0])) is not None


def _uncertainty_replaced(key: str, old: Node) -> Notice:
    keys = set(map(fold, old.value)) if isinstance(old.value, dict) else {"value"}
    advice = "To keep an uncertainty, give it in the new value."
    if keys & {"mode", "value", "mean"}:
        advice = f"To keep the uncertainty, set {key}.{'mode' if 'mode' in keys else 'value'}."
    return warning(
        "",
        "uncertainty-replaced",
        f"This setting also removes the uncertainty of {key}.",
        to_type=advice,
    )
