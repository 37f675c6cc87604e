"""The rule that every setting is either used or named in the warning `setting-unused`.

A setting is an option, a --set, a --vary or a key of a named variant. Each request declares what
its analysis reads, and the warning follows from that declaration alone.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import ParamSpec

from hammer_cli.acceptance import marked
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import reread
from hammer_cli.notices import Notice, warning
from hammer_cli.origin import Model, key_of
from hammer_cli.request import Request, Unused
from hammer_cli.results import Result, Usage

P = ParamSpec("P")

DESCRIPTIONS = {
    *("schema", "kind", "id", "name", "species", "source"),
    *("assumptions", "warnings", "accept", "fitted"),
}
"""The keys that describe a file. They exist to be displayed, so they never earn the warning."""


def usage_of(request: Request, models: Sequence[Model]) -> Usage:
    """Find out whether an analysis uses each --set of its models, and each of its options."""
    usage: Usage = dict(request.unused_options(models))
    for model in models:
        labels = [f"--set {setting}" for setting in model.origin.overrides]
        add_settings(usage, request, model, labels)
    return usage


def add_settings(usage: Usage, request: Request, model: Model, labels: Sequence[str]) -> None:
    """Add the overrides of one model to a usage, each under its label."""
    for position, label in enumerate(labels):
        if not _is_used(usage, label):
            _add(usage, label, why_unused(request, model, position))


def why_unused(request: Request, model: Model, position: int) -> Unused | None:
    """Say why an analysis does not use one override of a model, or return None if it does."""
    overrides = model.origin.overrides
    setting = overrides[position]
    if key_of(setting).partition(".")[0] in DESCRIPTIONS:
        return None
    keys = model.origin.keys_given_by(setting)
    reasons = [request.why_unread(model, key) for key in keys]
    if None in reasons:
        return None
    # Reading a trend or stage file again would read its tables again, perhaps from a pipe.
    if model.kind == "stock" and _matters_by_removal(request, model, position):
        return None
    if reasons:
        return reasons[0]
    if later := _replacing_key(overrides, position):
        return replaced_by(later)
    return request.why_unread(model, key_of(setting))  # A removal leaves no value of its own.


def _matters_by_removal(request: Request, model: Model, position: int) -> bool:
    """Return whether an override takes away a value that the analysis would otherwise read."""
    overrides = model.origin.overrides
    try:
        without = reread(model, [*overrides[:position], *overrides[position + 1 :]])
    except InputError:
        return True
    return any(
        request.why_unread(each, key) is None
        for key in _differences(model.origin.document, without.origin.document)
        for each in (model, without)
    )


def replaced_by(key: str) -> Unused:
    return Unused(
        f"a later setting of {key} replaces its value",
        "Remove one of the two settings, or let each set its own inner key.",
    )


def _replacing_key(overrides: Sequence[str], position: int) -> str | None:
    """Return the key of a later override that contains this override's key, or lies inside it."""
    key = key_of(overrides[position])
    for later in map(key_of, overrides[position + 1 :]):
        if f"{key}.".startswith(f"{later}.") or later.startswith(f"{key}."):
            return later
    return None


def _differences(first: object, second: object, key: str = "") -> Iterator[str]:
    """Yield the keys whose values differ between two documents."""
    if first == second:
        return
    if isinstance(first, Mapping) or isinstance(second, Mapping):
        one, other = (_entries(value) for value in (first, second))
        for name in {**one, **other}:
            yield from _differences(one.get(name), other.get(name), f"{key}.{name}".lstrip("."))
    else:
        yield key


def _entries(value: object) -> Mapping[str, object]:
    """Return a value as a mapping. A plain number is short for {value: number}."""
    if isinstance(value, Mapping):
        return value
    return {} if value is None else {"value": value}


def _is_used(usage: Usage, label: str) -> bool:
    return label in usage and usage[label] is None


def _add(usage: Usage, label: str, unused: Unused | None) -> None:
    """Count a setting as used once anything uses it, and otherwise keep its best explanation."""
    known = usage.get(label)
    if unused is None or label not in usage or (known and known.is_general > unused.is_general):
        usage[label] = unused


def combined(usages: Iterable[Usage]) -> Usage:
    """Return the usage of several analyses, in which a setting is used if any analysis uses it."""
    total: Usage = {}
    for usage in usages:
        for label, unused in usage.items():
            _add(total, label, unused)
    return total


def unused_warning(label: str, unused: Unused) -> Notice:
    message = f"This setting has no effect, because {unused.reason}."
    return warning(label, "setting-unused", message, to_type=unused.advice)


def unused_warnings(usage: Usage) -> list[Notice]:
    return [unused_warning(label, unused) for label, unused in usage.items() if unused]


def naming_unused_settings(analyse: Callable[P, Result]) -> Callable[P, Result]:
    """Make an analysis warn of each setting that its result marks as unused.

    The wrapper also marks the warnings that the files accept.

    `hammer run` and `hammer rerun` call the function inside this wrapper. The first judges all its
    analyses together, and the second repeats settings that were judged in the first run.
    """

    @functools.wraps(analyse)
    def with_warnings(*inputs: P.args, **keywords: P.kwargs) -> Result:
        result = analyse(*inputs, **keywords)
        result.log[:] = marked([*result.log, *unused_warnings(result.usage)], result.origins)
        return result

    return with_warnings
