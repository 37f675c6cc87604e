"""The building of an `Assessment` from a trend file, with its regions and generation lengths."""

from __future__ import annotations

import math
import os
from typing import Any

import numpy as np

from hammer_cli.core.distributions import Distribution
from hammer_cli.errors import InputError, check_each
from hammer_cli.inputs.series.format import SELECTION
from hammer_cli.inputs.trend.format import DEFINITIONS, GENERATION, SETTINGS, TREND
from hammer_cli.inputs.trend.settings import Settings
from hammer_cli.inputs.trend.survey import read_survey
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.origin import Origin
from hammer_cli.trend.model import AVERAGE, FULL, GLOBAL, Assessment, Region

FORMAT = TREND
LARGEST_SHIFT = 5
"""The percentage points by which the cut at -100% may raise a median without a warning."""


def build(origin: Origin) -> Assessment:
    document = origin.document
    _check_regions(origin)
    _warn_of_hidden_overrides(origin)
    sections = {"": document} | {f"regions.{i}.": r for i, r in enumerate(document["regions"])}
    for prefix, section in sections.items():
        if "generation_length" in section:
            key = f"{prefix}generation_length"
            section["generation_length"] = _generation_length(
                section["generation_length"], key, origin
            )

    total = (
        math.fsum(r.get("weight", 0) for r in document["regions"])
        if "weights_at" in document
        else 1
    )

    def region(number: int) -> Region:
        given = document["regions"][number]
        survey = read_survey(Settings(origin, number)) if "index" in given else None
        weight = given["weight"] / total if "weight" in given else None
        return Region(given["name"], weight, survey, _stated_change(given, number, origin))

    regions = tuple(check_each(region, range(len(document["regions"]))))
    for name in SELECTION:  # each region's table is now resolved, and records its own
        document.pop(name, None)
    assessment = Assessment(
        origin,
        regions,
        document.get("criterion", "A2"),
        document.get("status_rule", "2018"),
        document.get("near_threatened", True),
        document.get("window", FULL),
        document.get("assessment_year"),
        document.get("until"),
        document.get("weights_at") == "present",
    )
    if not origin.is_record:  # The options of a record may choose another window.
        assessment.assessed_regions()
    return assessment


def _stated_change(given: dict[str, Any], number: int, origin: Origin) -> Distribution | None:
    if "change" not in given:
        return None
    change, key = uncertain(given["change"]), f"regions.{number}.change"
    if change.value > 0:
        origin.note(
            key,
            "stated-increase",
            f"A change of {change.value:g} is an increase.",
            "Write a decline as a negative number.",
        )
    if -1 < change.value < 0:
        origin.warn(
            key,
            "change-is-proportion",
            f"A change of {change.value:g} is a decline of less than 1%.",
            f"If this value is a proportion, write {100 * change.value:g}.",
        )
    if change.varies and change.low < -100 and change.value - 3 * change.sd < -100:
        _report_cut(change, key, origin)
    return change.cut_at(-100)


def _report_cut(change: Distribution, key: str, origin: Origin) -> None:
    """Say that the draws stop at -100%, with a warning if that moves their median far."""
    message = "hammer leaves out the part of this distribution that is below -100%."
    median = float(change.cut_at(-100).at_scores(np.zeros(1))[0])
    if median - float(change.at_scores(np.zeros(1))[0]) > LARGEST_SHIFT:
        advice = "Check the uncertainty. Write a CV of 3% as `3%`, and not as 3."
        origin.warn(key, "stated-change-cut", message, advice, f"The median is {median:+.0f}%.")
    else:
        origin.note(key, "stated-change-cut", message)


def _check_regions(origin: Origin) -> None:
    regions = origin.document["regions"]
    weights = [region["weight"] for region in regions if "weight" in region]
    taken = [GLOBAL] if weights else []
    for i, region in enumerate(regions):
        if region["name"] in taken:
            raise origin.error(
                f"regions.{i}.name",
                "name-taken",
                f"The name {region['name']!r} is already in use.",
                "Choose another name.",
            )
        taken.append(region["name"])
        if weights and "weight" not in region:
            raise origin.error(
                f"regions.{i}.weight",
                "missing-key",
                "This region has no weight, but another region has one.",
                "Give a weight to every region, or to no region.",
            )
        if {"index", "change"} <= set(region):
            raise origin.error(
                f"regions.{i}.change",
                "keys-conflict",
                "This region has both a table and a stated change.",
                "Give either `index` or `change`.",
            )
        if (
            weights
            and region.get("model", origin.document.get("model")) == AVERAGE
            and "index" in region
        ):
            raise origin.error(
                f"regions.{i}.weight",
                "keys-conflict",
                "An average of trends is not a population, so it cannot be combined with other "
                "regions.",
                "Remove the weights, or make each stock a region of its own.",
            )
        has_data = {"index", "change"} & set(region)
        if not has_data and origin.document.get("weights_at") == "present":
            raise origin.error(
                f"regions.{i}",
                "keys-conflict",
                "A region with no data may have lost all its animals, so a present weight cannot "
                "give its earlier size.",
                "Give weights at the start of the period, or state a `change` for this region.",
            )
        if not (has_data or weights) or (
            "index" not in region and {"se", "fixed_obs_error"} & set(region)
        ):
            raise origin.error(
                f"regions.{i}.index",
                "missing-key",
                "This region has no table of abundance.",
                "Add `index` or `change`. For a region with no data, give only a name and a "
                "weight.",
            )
    is_scaled = "weights_at" in origin.document
    if is_scaled and not any(weights):
        raise origin.error(
            "weights_at",
            "missing-key",
            "No region has a weight above 0.",
            "Give each region a weight, or remove weights_at.",
        )
    if weights and not is_scaled and abs(math.fsum(weights) - 1) > 1e-6:
        raise origin.error(
            "regions",
            "proportions-do-not-sum",
            f"The weights of the regions sum to {math.fsum(weights):.7g}.",
            "Change the weights so that they sum to 1. To give numbers of animals, add "
            "`weights_at`.",
        )
    if not any({"index", "change"} & set(region) for region in regions):
        raise origin.error(
            "regions", "no-data", "No region has data.", "Add an `index` to at least one region."
        )


def _warn_of_hidden_overrides(origin: Origin) -> None:
    """Warn that a --set for all regions does not reach a region that has its own value."""
    for path in origin.overridden():
        top, *rest = path.split(".")
        if top not in SETTINGS:
            continue
        for region in origin.document["regions"]:
            if top in region and (top != "projection" or not rest or rest[0] in region[top]):
                origin.warn(
                    "",
                    "region-keeps-setting",
                    f"Setting {path} does not affect the region {region['name']}, because that "
                    "region has its own value.",
                    to_type=f"To change that value, set regions.{region['name']}.{path}.",
                )


def _generation_length(given: Any, key: str, origin: Origin) -> Any:
    """Return a generation length as a number or as {value, source}.

    A stock is resolved at once, so that run.json does not need the stock's file.
    """
    given = {"stock": given} if isinstance(given, str) else given
    if not isinstance(given, dict) or set(given) in ({"value"}, {"value", "source"}):
        return given
    if set(given) not in ({"stock"}, {"stock", "definition"}) or not given["stock"]:
        raise origin.error(
            key,
            "unknown-form",
            "These keys do not describe a generation length.",
            "Give a number of years, {stock, definition} or {value, source}.",
        )
    from hammer_cli.age.monte_carlo import at_estimates
    from hammer_cli.age.quantities import derive
    from hammer_cli.inputs.load import load_stock

    beside = os.path.join(origin.folder, given["stock"])
    stock = load_stock(beside if os.path.isfile(beside) else given["stock"], origin, key)
    origin.note(
        key,
        "generation-basis",
        f"The generation length comes from the stock {stock.id}.",
        detail=" ".join(stock.origin.basis),
    )
    definition = given.get("definition", "cohort")
    quantity, words = DEFINITIONS[definition]
    if stock.delay:
        words += ", with the incubation of the eggs"
    try:
        value = GENERATION.check(float(derive(stock, at_estimates(stock), quantity)[0]))
    except InputError:
        raise origin.error(
            key,
            "out-of-range",
            f"The generation length of the stock {stock.id} is not between {GENERATION.least:g} "
            f"and {GENERATION.most:g} years.",
            "Check the stock file, or give the generation length in years.",
        ) from None
    return {
        "value": value,
        "source": f"of the stock {stock.id}, by the {definition} definition ({words})",
    }
