"""One region's tables and settings to a Survey."""

from __future__ import annotations

import time
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError
from hammer_cli.inputs.tables.series import Series, read_series
from hammer_cli.inputs.text import fold
from hammer_cli.origin import Origin
from hammer_cli.trend import caveats
from hammer_cli.trend.model import CENSUS, RELATIVE, Projection, Survey

BLANK_SE = 0.01
LIKELY_SE = 1.5


class Settings(NamedTuple):
    """A region's own keys, over those that the file gives for all regions."""

    origin: Origin
    number: int

    @property
    def own(self) -> dict[str, Any]:
        return self.origin.document["regions"][self.number]

    def get(self, name: str, default: Any = None) -> Any:
        return self.own.get(name, self.origin.document.get(name, default))

    def key(self, name: str) -> str:
        shared = name.split(".")[0] in set(self.origin.document) - set(self.own)
        return name if shared else f"regions.{self.number}.{name}"

    def error(self, name: str, message: str) -> InputError:
        return self.origin.error(self.key(name), message)

    def warn(self, message: str) -> None:
        self.origin.warnings.append(f"{self.origin.part(self.own['name'])}: {message}")


def read_survey(settings: Settings) -> Survey:
    length = settings.get("generation_length")
    if length is None:
        raise settings.error("generation_length", "is missing; give years, or a stock")
    length = length if isinstance(length, dict) else {"value": length}
    index = read_series(settings.own["index"], settings.key("index"), settings.origin)
    settings.own["index"] = index.as_document()
    values = _without_zeros(index, settings)
    se = _standard_errors(index, settings) if "se" in settings.own else np.zeros(values.shape)
    fixed = settings.get("fixed_obs_error", 0.01 if "se" in settings.own else 0.15)
    first, last = _year_range(index, settings)
    rows = (index.years >= first) & (index.years <= last)

    def by_year(table: Array) -> Array:
        full = np.full((last - first + 1, len(index.names)), np.nan)
        full[index.years[rows] - first] = table[rows]
        return full

    block = _year(settings, "time_block", settings.get("time_block"), first + 1, last - 2, first)
    survey = Survey(
        first_year=first,
        names=tuple(index.names),
        log_index=by_year(np.log(values)),
        fixed_variance=by_year(np.maximum(se**2 + fixed**2, 1e-10)),
        model=settings.get("model", RELATIVE),
        generation_length=length["value"],
        generation_source=length.get("source", ""),
        groups=_groups(index.names, settings),
        process_sd=settings.get("process_sd"),
        block=block,
        variance_correction=settings.get("variance_correction", "auto"),
        projection=_projection(settings, index, (first, last), length["value"], block),
    )
    if problem := survey.problem():
        raise InputError(f"{index.file}: {problem}")
    if index.years[-1] > time.localtime().tm_year:
        settings.warn(f"its table runs to {index.years[-1]}, which is in the future")
    for caveat in caveats.of_data(survey):
        settings.warn(caveat)
    return survey


def _without_zeros(index: Series, settings: Settings) -> Array:
    """JARA's rule: a zero becomes a tenth of its own series' mean."""
    values = index.values.copy()
    for name, column in zip(index.names, values.T, strict=True):
        if not (column > 0).any():
            held = "no observations" if np.isnan(column).all() else "only zeros"
            raise InputError(f"{index.file}: the series {name!r} is empty: it has {held}")
        if (zeros := column == 0).any():
            stand_in = 0.1 * np.nanmean(column)
            high = (
                ", which is above some real values" if stand_in > column[column > 0].min() else ""
            )
            column[zeros] = stand_in
            years = ", ".join(map(str, index.years[zeros]))
            settings.warn(
                f"{name} is 0 in {years}; a tenth of its mean, {stand_in:.4g}, is used{high}"
            )
    return values


def _standard_errors(index: Series, settings: Settings) -> Array:
    table = read_series(settings.own["se"], settings.key("se"), settings.origin, errors=True)
    settings.own["se"] = table.as_document()
    if len(table.names) != len(index.names) or not np.array_equal(table.years, index.years):
        odd = np.setxor1d(table.years, index.years)
        shapes = [f"{len(t.years)} years by {len(t.names)} series" for t in (table, index)]
        raise InputError(
            f"{table.file}: an SE table must have the shape of its index; it has {shapes[0]}, and "
            f"{index.file} has {shapes[1]}" + (f" ({odd[0]} is in only one)" if odd.size else "")
        )
    # Columns are matched by name, apart from an "se" or "cv" in it.
    ours, theirs = (
        ["_".join(w for w in fold(name).split("_") if w not in ("se", "cv")) for name in t.names]
        for t in (index, table)
    )
    se = table.values.copy()
    if len(ours) > 1 and table.names != index.names:
        if sorted(ours) != sorted(theirs) or len(set(ours)) < len(ours):
            listed = ", ".join(index.names)
            raise InputError(f"{table.file}: its series must have the index's names: {listed}")
        se = se[:, [theirs.index(name) for name in ours]]
    seen = ~np.isnan(index.values)
    if (blank := seen & np.isnan(se)).any():
        se[blank] = BLANK_SE
        settings.warn(f"observations with no SE ({blank.sum()}) take {BLANK_SE}, as in JARA")
    if se[seen].max() > LIKELY_SE:
        message = (
            f"an SE is {se[seen].max():.3g}; SEs must be on the log scale, or CVs as fractions"
        )
        if np.median(se[seen]) > 2 * LIKELY_SE:
            raise InputError(f"{table.file}: {message}")
        settings.warn(message)
    return se


def _year_range(index: Series, settings: Settings) -> tuple[int, int]:
    """It starts at the first observation, but keeps blank years at its end."""
    start, end = int(index.years[0]), int(index.years[-1])
    first, last = settings.get("first_year", start), settings.get("last_year", end)
    seen = index.years[~np.isnan(index.values).all(axis=1)]
    seen = seen[(seen >= first) & (seen <= last)]
    if last > end:
        raise settings.error("last_year", f"is after {end}, the last year of {index.file}")
    if seen.size == 0:
        raise InputError(f"{index.file}: has no observations from {first} to {last}")
    return int(seen[0]), last


def _year(
    settings: Settings, name: str, year: int | None, least: int, most: int, first: int
) -> int | None:
    """A year's position in the series."""
    if year is not None and not least <= year <= most:
        raise settings.error(name, f"must be from {least} to {most} for these data, not {year}")
    return None if year is None else year - first


def _groups(names: list[str], settings: Settings) -> tuple[int, ...] | None:
    given = settings.get("variance_groups", "equal")
    if given == "fixed":
        return None
    if isinstance(given, str):
        given = names if given == "series" else [given] * len(names)
    if isinstance(given, dict) and set(given) == set(names):
        given = [given[name] for name in names]
    if isinstance(given, dict) or len(given) != len(names):
        raise settings.error("variance_groups", f"needs a group for each of {', '.join(names)}")
    return tuple(list(dict.fromkeys(given)).index(group) for group in given)


def _projection(
    settings: Settings, index: Series, span: tuple[int, int], length: float, block: int | None
) -> Projection:
    given = settings.origin.document.get("projection", {}) | settings.own.get("projection", {})
    first = span[0]
    start = given.pop("rate_from", None)
    if block is not None and start is not None:
        raise settings.error("projection.rate_from", "cannot go with a time block, which sets it")
    if start == "last-generation":
        start = -round(length)
    else:
        start = _year(
            settings, "projection.rate_from", None if start == "all" else start, *span, first
        )
    if "hard_ceiling" in given and set(given) - {"hard_ceiling", "stochastic"}:
        raise settings.error("projection.hard_ceiling", "replaces theta and the peak_ keys")
    if "peak_share" in given:
        given["peak_share"] = shares = tuple(np.atleast_1d(given["peak_share"]).tolist())
        if len(shares) not in (1, len(index.names) if settings.get("model") == CENSUS else 1):
            raise settings.error("projection.peak_share", "takes one value, or one a census series")
    if "peak_years" in given:
        years = given["peak_years"]
        ends = [_year(settings, "projection.peak_years", year, *span, first) or 0 for year in years]
        given["peak_years"] = slice(min(ends), max(ends) + 1)
    return Projection(start=block or start or 0, **given)
