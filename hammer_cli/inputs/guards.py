"""The warnings of unlikely values that stock files and stage files share."""

from __future__ import annotations

from collections.abc import Iterator

from hammer_cli.core.distributions import Distribution
from hammer_cli.notices import Notice, warning

LARGEST_LITTER = 400


def large_standard_error(key: str, value: Distribution) -> Notice:
    return warning(
        key,
        "large-standard-error",
        f"The standard error, {value.sd:g}, is larger than the estimate, {value.value:g}.",
        "Check that the two numbers have the same unit and are not swapped.",
    )


def uneven_sexes(key: str, female_fraction: float) -> Iterator[Notice]:
    if not 0.25 <= female_fraction <= 0.75:
        yield warning(
            key,
            "female-fraction",
            f"The proportion of female pups is {female_fraction:g}, which is far from 0.5.",
            "Use 0.5 if the litter size counts pups of both sexes.",
        )
