"""The conditions under which a trend analysis reads each key of its file."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hammer_cli.analyses.selecting import position_of
from hammer_cli.analyses.unused_columns import unused_flags, why_selection_unread
from hammer_cli.inputs.trend.format import SETTINGS
from hammer_cli.inputs.trend.settings import Settings
from hammer_cli.request import Unused
from hammer_cli.trend.model import AVERAGE, CENSUS, JARA, Assessment

NO_TABLE = Unused(
    "no region has a table of abundance, and a stated change is not fitted or projected",
    "To change the result of a region, set regions.NAME.change.",
)
ONLY_UNDER = {"resample": AVERAGE, "variance_correction": CENSUS}
"""The keys that belong to one model."""
TABLE_FLAGS = {
    "generation_length": "--gl",
    "model": "--model",
    "fixed_obs_error": "--fixed-obs-error",
}
"""The flags that give the keys of a trend file when the input is a table."""


def why_key_unread(assessment: Assessment, key: str) -> Unused | None:
    """Say why a key has no effect on an assessment, or return None if the key is read."""
    top, _, rest = key.partition(".")
    if top in SETTINGS:
        return _for_all_regions(assessment, key)
    if top == "regions":
        step, _, own_key = rest.partition(".")
        number = position_of(step, [region.name for region in assessment.regions])
        if number is None or own_key.partition(".")[0] not in SETTINGS:
            return None
        return _in_region(assessment, number, own_key)
    regions = assessment.regions
    if not any(region.survey for region in regions):
        # With weights, the window still decides whether there is a row `overall`.
        is_unread = top == "window" and regions[0].weight is None
        if is_unread or top in ("assessment_year", "until"):
            return NO_TABLE
    if top in ("status_rule", "near_threatened") and all(
        region.survey and region.survey.model == AVERAGE for region in regions
    ):
        return Unused(
            "the model average gives no Red List category",
            "To get a category, use the model relative or census.",
        )
    if top == "weights_at" and assessment.window == JARA and _weights_sum_to_one(assessment):
        return Unused(
            "JARA's window gives no row overall, and only that row depends on the date of the "
            "weights",
            "To get the row overall, use `--window full`.",
        )
    return None


def _weights_sum_to_one(assessment: Assessment) -> bool:
    weights = (region.get("weight", 0) for region in assessment.origin.document["regions"])
    return math.isclose(math.fsum(weights), 1)


def _for_all_regions(assessment: Assessment, key: str) -> Unused | None:
    """Judge a key at the top of the file, which reaches each region that has no such key."""
    fitted = [number for number, region in enumerate(assessment.regions) if region.survey]
    if not fitted:
        return NO_TABLE
    # A region replaces the keys of the projection one at a time, and any other key whole.
    steps = key.split(".")
    name = ".".join(steps[: 2 if steps[0] == "projection" else 1])
    places = assessment.origin.places
    reached = [i for i in fitted if name == "projection" or f"regions.{i}.{name}" not in places]
    if not reached:
        return Unused(
            f"every region with a table has its own {name}",
            f"Set regions.{assessment.regions[fitted[0]].name}.{name} to change one region.",
        )
    reasons = [_in_region(assessment, number, key) for number in reached]
    return reasons[0] if all(reasons) else None


def _in_region(assessment: Assessment, number: int, key: str) -> Unused | None:
    name, _, survey, _ = assessment.regions[number]
    top = key.partition(".")[0]
    if survey is None:
        return Unused(
            f"the region {name} has no table of abundance",
            f"To change the result of that region, set regions.{name}.change.",
        )
    if top in ONLY_UNDER and survey.model != ONLY_UNDER[top]:
        return Unused(
            f"only the model {ONLY_UNDER[top]} uses {top}, and {name} has the model {survey.model}",
            f"Remove this setting, or set model={ONLY_UNDER[top]} if that model suits the data.",
        )
    groups = Settings(assessment.origin, number).get(top)
    if top == "variance_groups" and groups == "series" and len(survey.names) == 1:
        return Unused(f"{name} has only one series", "Remove this setting.")
    if top == "zeros":
        index = assessment.origin.document["regions"][number]["index"]
        if not any(0 in index[series] for series in survey.names):
            return Unused(
                "the table of abundance has no zeros",
                "If a code marks the missing values, give that code with --missing.",
            )
    return why_selection_unread(assessment.origin.readings, key)


def unused_table_flags(assessment: Assessment) -> Iterator[tuple[str, Unused]]:
    """Yield each flag without effect, among those that came with a table in place of a file."""
    origin = assessment.origin
    written = origin.written.value
    given = {
        key: flag
        for key, flag in TABLE_FLAGS.items()
        if key in written and written[key].place.file == flag
    }
    if not given:
        return
    overridden = {key.partition(".")[0] for key in origin.overridden()}
    for key, flag in given.items():
        if key in overridden or f"regions.0.{key}" in origin.places:
            advice = f"Give either {flag} or `--set {key}`."
            yield flag, Unused("another setting replaces its value", advice)
    yield from unused_flags(origin.readings, written["regions"].value[0].value)
