"""The `fishery` block of a stock file."""

from __future__ import annotations

import math
from typing import Any

from hammer_cli.age.fishery import AGE, ALL, LENGTH, Fishery, Listed, Logistic, Share, Slot
from hammer_cli.age.growth import at_birthdays
from hammer_cli.age.stock import Stock
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.stock.measures import Measures
from hammer_cli.inputs.yaml.uncertain import uncertain_share
from hammer_cli.origin import Origin

CURVES = {("a50", "a95"): AGE, ("l50", "l95"): LENGTH}
SLOTS = {("first_age", "last_age"): AGE, ("min_length", "max_length"): LENGTH}
RELEASE = "fishery.release_mortality"


def fishery(origin: Origin, measures: Measures) -> Fishery | None:
    if "fishery" not in origin.document:
        return None
    section = origin.document["fishery"]
    return Fishery(
        *(
            _share(section[name], f"fishery.{name}", origin, measures) if name in section else ALL
            for name in Fishery._fields
        )
    )


def release_mortality(origin: Origin) -> dict[str, Joint]:
    section = origin.document.get("fishery", {})
    if "release_mortality" not in section:
        if "retention" in section:
            message = "is missing; with retention, give the share of those released that die"
            raise origin.error(RELEASE, message)
        return {}
    if "retention" not in section:
        origin.warn(RELEASE, "is not used: with no retention, every animal caught is kept")
    share = uncertain_share(section["release_mortality"], RELEASE, origin)
    return {"release": Joint({"release_mortality": share})}


def warn_of_empty_shares(stock: Stock) -> None:
    """A curve or a slot that no age meets is usually in the wrong unit."""
    for name, share in stock.fishery._asdict().items() if stock.fishery else ():
        x = at_birthdays(stock, share.by)
        unit = "cm at their birthdays" if share.by == LENGTH else "years old"
        span = f"the animals are {x[0, 0]:.3g} to {x[-1, 0]:.3g} {unit}; check its units"
        if not isinstance(share, Listed) and share.at(x).max() < 0.05:
            stock.origin.warn(
                f"fishery.{name}", f"takes next to no animal of any age, since {span}"
            )
        elif share.by == LENGTH and share.at(x).min() > 0.999:
            stock.origin.warn(f"fishery.{name}", f"takes every animal, since {span}")


def _share(given: Any, key: str, origin: Origin, measures: Measures) -> Share:
    if not isinstance(given, dict):
        return Listed(tuple(given) if isinstance(given, list) else (given,))
    names = tuple(name for name in given if name != "length")
    slot = next((ends for ends in SLOTS if names and set(names) <= set(ends)), None)
    if slot is None and names not in CURVES:
        raise origin.error(
            key,
            f"has {{{', '.join(names)}}}; give one form: {{a50, a95}}, {{l50, l95}}, "
            "{first_age, last_age} or {min_length, max_length}. For any other shape, list it by "
            "age",
        )
    first, second = slot or names
    by = (SLOTS | CURVES)[first, second]
    low, high = given.get(first, -math.inf), given.get(second, math.inf)
    if high < low or (high == low and slot is None):
        raise origin.error(f"{key}.{second}", f"must be {'at least' if slot else 'above'} {first}")
    if by == AGE and "length" in given:
        raise origin.error(f"{key}.length", "goes only with lengths, and this is in age")
    if by == LENGTH:
        if "growth" not in origin.document:
            raise origin.error(f"{key}.{names[0]}", "needs a growth curve; or give it by age")
        line = measures.line(given, key)
        low, high = measures.on_curve(line, low), measures.on_curve(line, high)
    return Slot(by, low, high) if slot else Logistic(by, low, high)
