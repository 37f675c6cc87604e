"""The `fishery` section of a stock file."""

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
            raise origin.error(
                RELEASE,
                "missing-key",
                "The fishery releases some animals, but the file does not say how many of them "
                "die.",
                "Add the proportion of released animals that die.",
            )
        return {}
    if "retention" not in section:
        origin.warn(
            RELEASE,
            "release-unused",
            "This value is not used, because every captured animal is kept.",
            to_type="Add fishery.retention to say which animals are kept.",
        )
    share = uncertain_share(section["release_mortality"], RELEASE, origin)
    return {"release": Joint({"release_mortality": share})}


def warn_of_empty_shares(stock: Stock) -> None:
    """Warn of a curve or slot that includes almost no animals or, by length, every animal.

    The usual cause is a wrong unit.
    """
    if stock.fishery is None:
        return
    for name, share in stock.fishery._asdict().items():
        x, key = at_birthdays(stock, share.by), f"fishery.{name}"
        unit = "cm long" if share.by == LENGTH else "years old"
        span = f"The animals are {x[0, 0]:.3g} to {x[-1, 0]:.3g} {unit}."
        if not isinstance(share, Listed) and share.at(x).max() < 0.05:
            stock.origin.warn(
                key,
                "fishery-takes-none",
                "This setting includes almost no animals of any age.",
                "Check its values and their unit.",
                span,
            )
        elif share.by == LENGTH and share.at(x).min() > 0.999:
            stock.origin.warn(
                key,
                "fishery-takes-all",
                "This setting includes every animal.",
                "Check its values and their unit.",
                span,
            )


def _share(given: Any, key: str, origin: Origin, measures: Measures) -> Share:
    if not isinstance(given, dict):
        return Listed(tuple(given) if isinstance(given, list) else (given,))
    names = tuple(name for name in given if name != "length")
    slot = next((ends for ends in SLOTS if names and set(names) <= set(ends)), None)
    if slot is None and names not in CURVES:
        raise origin.error(
            key,
            "unknown-form",
            f"The keys {{{', '.join(names)}}} do not describe a curve or a slot.",
            "Give {a50, a95}, {l50, l95}, {first_age, last_age} or {min_length, max_length}. For "
            "any other shape, give a list by age.",
        )
    first, second = slot or names
    by = (SLOTS | CURVES)[first, second]
    low, high = given.get(first, -math.inf), given.get(second, math.inf)
    if high < low or (high == low and slot is None):
        raise origin.error(
            f"{key}.{second}",
            "inconsistent-value",
            f"{second} must be {'at least as high as' if slot else 'greater than'} {first}.",
            "Check the two values.",
        )
    if by == AGE and "length" in given:
        raise origin.error(
            f"{key}.length",
            "keys-conflict",
            "This key gives a kind of length, but the other keys are ages.",
            "Remove this key.",
        )
    if by == LENGTH:
        if "growth" not in origin.document:
            raise origin.error(
                f"{key}.{names[0]}",
                "needs-growth",
                "hammer needs a growth curve to convert this length to an age.",
                "Add a `growth` section, or give this setting by age.",
            )
        line = measures.line(given, key)
        low, high = measures.on_curve(line, low), measures.on_curve(line, high)
    return Slot(by, low, high) if slot else Logistic(by, low, high)
