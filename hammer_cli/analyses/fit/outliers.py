"""Warnings about animals, or a given length at birth, that disagree with the rest of the table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.inputs.text import first_few
from hammer_cli.notices import Notice, warning
from hammer_cli.specimens.estimates import Fitted
from hammer_cli.specimens.growth import OUTLYING, SCALES, AgedSample, far_from_curve, fit_curve
from hammer_cli.specimens.maturity import unlikely_stages

MOST_ROWS_NAMED = 8
FAR = 4
"""The factor from the median at which a value is an outlier. Outliers cannot move a median."""
L0_ERRORS, L0_SHARE = 3, 0.1
"""The distance from the estimate, in SEs and as a proportion, that makes a fixed L0 doubtful."""
KEPT = "hammer has used these values. Check them for typing errors."


def in_growth(sample: AgedSample, rows: Array, model: str, fit: Fitted) -> Iterator[Notice]:
    if (far := rows[far_from_curve(sample, model, fit)]).size:
        yield warning(
            "",
            "length-outliers",
            f"The length is more than {OUTLYING} standard deviations from the growth curve in "
            f"{_named(far)}.",
            KEPT,
        )
    # With no young animals, it is the estimate that is to be doubted.
    if sample.l0 is None or sample.age.min() > 2:
        return
    free = fit_curve(replace(sample, l0=None), model)
    if isinstance(free, Fitted):
        l0, se = free["l0"], free.errors[-1]
        if abs(sample.l0 - l0) > max(L0_ERRORS * se, L0_SHARE * l0):
            yield warning(
                "",
                "l0-contradicted",
                f"The given l0 is {sample.l0:g} cm, but the animals suggest {l0:.1f} cm, with a "
                f"standard error of {se:.2g}. A wrong length at birth biases k.",
                "Check the unit of l0 and its kind of length.",
            )


def in_maturity(x: Array, stage: Array, rows: Array, by: str, fit: Fitted) -> Iterator[Notice]:
    odd, without = unlikely_stages(x, stage == 1, by, fit)
    if odd.size:
        changes = (f"{name} is {without[name]:.3g} and not {fit[name]:.3g}" for name in fit.names)
        yield warning(
            "",
            "maturity-outliers",
            f"The stage is very unlikely for the {by} in {_named(np.unique(rows[odd]))}. Without "
            f"these animals, {', and '.join(changes)}.",
            KEPT,
        )
    oldest = x >= np.quantile(x, 0.8)
    if (
        oldest.sum() >= 10
        and x[oldest].min() > fit.values[0]
        and (proportion := stage[oldest].mean()) < 0.8
    ):
        yield warning(
            "",
            "maturity-plateau",
            f"Only {proportion:.0%} of the animals with the greatest {by} are mature.",
            "Check whether resting adults were staged as immature, or whether the sample lacks "
            "old animals.",
        )


def between_ogives(
    model: str, curve: Sequence[Array], by_age: Fitted, by_length: Fitted
) -> Iterator[Notice]:
    (linf, k, l0), g, l50 = curve, SCALES[model].of, by_length.values[0]
    if l0 < l50 < linf:
        age, a50 = -np.log((g(l50) - g(linf)) / (g(l0) - g(linf))) / k, by_age["a50"]
        if abs(age - a50) > max(0.2 * a50, 3 * by_age.errors[0], 0.5):
            yield warning(
                "",
                "ogives-disagree",
                f"The ogive by age gives an a50 of {a50:.3g} years, but the growth curve reaches "
                f"l50 at {age:.3g} years.",
                "Check whether the aged animals are typical.",
                to_type="--maturity chooses the ogive.",
            )


def in_weight(columns: Mapping[str, Array]) -> Iterator[Notice]:
    condition = columns["weight"] / columns["length"] ** 3
    ratio = condition / np.nanmedian(condition)
    if (far := columns["row"][(ratio > FAR) | (ratio < 1 / FAR)]).size:
        yield warning(
            "",
            "weight-outliers",
            "The weight differs from the usual weight for the length by more than a factor of "
            f"{FAR} in {_named(far)}.",
            KEPT,
        )


def in_litters(columns: Mapping[str, Array]) -> Iterator[Notice]:
    litter, rows = columns["litter"], columns["row"]
    median = np.nanmedian(litter)
    if (far := rows[litter > FAR * median]).size:
        yield warning(
            "",
            "litter-outliers",
            f"The litter is more than {FAR} times the median litter of {median:g} in "
            f"{_named(far)}.",
            KEPT,
        )
    if "mature" in columns and (young := rows[(litter > 0) & (columns["mature"] == 0)]).size:
        yield warning(
            "", "immature-with-litter", f"An immature animal has a litter in {_named(young)}.", KEPT
        )
    if np.nanmin(litter) == np.nanmax(litter):
        yield warning(
            "",
            "litter-constant",
            f"Every litter has the size {median:g}, so litter size has no uncertainty.",
            "Check that the column counts pups.",
        )


def _named(rows: Array) -> str:
    named = first_few(rows.astype(int).tolist(), MOST_ROWS_NAMED)
    return f"{'rows' if rows.size > 1 else 'row'} {named}"
