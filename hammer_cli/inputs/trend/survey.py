"""The building of a `Survey` from one region's tables and settings."""

from __future__ import annotations

import time

import numpy as np

from hammer_cli.core.arrays import Array
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.series.format import SELECTION
from hammer_cli.inputs.series.plan import TablePurpose
from hammer_cli.inputs.series.read import Series, read_series
from hammer_cli.inputs.series.several import read_several
from hammer_cli.inputs.trend.observations import stand_ins, standard_errors
from hammer_cli.inputs.trend.settings import Settings
from hammer_cli.trend import caveats
from hammer_cli.trend.model import RED_LIST_YEARS, RELATIVE, Projection, Survey


def read_survey(settings: Settings) -> Survey:
    length = settings.get("generation_length")
    if length is None:
        raise settings.error(
            "generation_length",
            "missing-key",
            "This key is missing.",
            "Add the generation length in years, or a stock from which to calculate it.",
        )
    length = length if isinstance(length, dict) else {"value": length}
    model = settings.get("model", RELATIVE)
    keys = {name: value for name in (*SELECTION, "read_as") if (value := settings.get(name))}
    purpose = TablePurpose(census=model != RELATIVE, takes_errors="se" not in settings.own)
    read = read_several if isinstance(settings.own["index"], list) else read_series
    index = read(settings.own["index"], settings.key("index"), keys, purpose, settings.origin)
    index.record_in(settings.own, "index")
    first, last = _year_range(index, settings)
    values = stand_ins(index, (first, last), settings)
    se = standard_errors(index, keys, settings)
    fixed = settings.get("fixed_obs_error", 0.01 if "se" in settings.own else 0.15)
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
        zeros=by_year(index.values) == 0,
        model=model,
        generation_length=length["value"],
        generation_source=length.get("source", ""),
        minimum_years=settings.get("minimum_years", RED_LIST_YEARS),
        groups=_groups(index.names, settings),
        process_sd=settings.get("process_sd"),
        block=block,
        resample=settings.get("resample", True),
        variance_correction=settings.get("variance_correction", "auto"),
        projection=_projection(settings, index, (first, last), length["value"], block),
    )
    if notice := survey.problem():
        raise InputError(notice.about(index.file))
    log = settings.origin.log
    if index.years[-1] > time.localtime().tm_year:
        log.warn(
            settings.region,
            "future-years",
            f"The table continues to {index.years[-1]}, which is in the future.",
            "Check the years, and remove any rows that are forecasts.",
        )
    log += [caveat.about(settings.region) for caveat in caveats.of_data(survey)]
    return survey


def _year_range(index: Series, settings: Settings) -> tuple[int, int]:
    """Return the years to fit.

    They start at the first observation, and keep any blank years at the end.
    """
    start, end = int(index.years[0]), int(index.years[-1])
    first, last = settings.get("first_year", start), settings.get("last_year", end)
    missing = np.isnan(index.values) | ((index.values == 0) & (settings.get("zeros") == "missing"))
    seen = index.years[~missing.all(axis=1)]
    seen = seen[(seen >= first) & (seen <= last)]
    if last > end:
        raise settings.error(
            "last_year",
            "out-of-range",
            f"The table {index.file} ends in {end}.",
            f"Give a year no later than {end}.",
        )
    if seen.size == 0:
        raise input_error(
            index.file,
            "no-data",
            f"The table has no observations from {first} to {last}.",
            "Check first_year and last_year.",
        )
    return int(seen[0]), last


def _year(
    settings: Settings, name: str, year: int | None, least: int, most: int, first: int
) -> int | None:
    """Return a year's position in the series."""
    if year is not None and not least <= year <= most:
        raise settings.error(
            name,
            "out-of-range",
            f"The year {year} is not allowed for these data.",
            f"Give a year from {least} to {most}.",
        )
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
        raise settings.error(
            "variance_groups",
            "groups-differ",
            "The groups do not match the series.",
            f"Give one group for each of these series: {', '.join(names)}.",
        )
    return tuple(list(dict.fromkeys(given)).index(group) for group in given)


def _projection(
    settings: Settings, index: Series, span: tuple[int, int], length: float, block: int | None
) -> Projection:
    given = settings.origin.document.get("projection", {}) | settings.own.get("projection", {})
    first = span[0]
    start = given.pop("rate_from", None)
    if block is not None and start is not None:
        raise settings.error(
            "projection.rate_from",
            "keys-conflict",
            "The time block already determines which years are projected.",
            "Remove rate_from or time_block.",
        )
    if start == "last-generation":
        start = -round(length)
    else:
        start = _year(
            settings, "projection.rate_from", None if start == "all" else start, *span, first
        )
    if "hard_ceiling" in given and set(given) - {"hard_ceiling", "stochastic"}:
        raise settings.error(
            "projection.hard_ceiling",
            "keys-conflict",
            "A hard ceiling cannot be combined with the other settings of the ceiling.",
            "Remove hard_ceiling, or remove theta and the keys that start with peak_.",
        )
    if "peak_share" in given:
        given["peak_share"] = shares = tuple(np.atleast_1d(given["peak_share"]).tolist())
        if len(shares) not in (
            1,
            len(index.names) if settings.get("model", RELATIVE) != RELATIVE else 1,
        ):
            raise settings.error(
                "projection.peak_share",
                "groups-differ",
                "The list has the wrong number of values.",
                "Give one value. For a census, you can give one value for each series.",
            )
    if "peak_years" in given:
        years = given["peak_years"]
        ends = [_year(settings, "projection.peak_years", year, *span, first) or 0 for year in years]
        given["peak_years"] = slice(min(ends), max(ends) + 1)
    return Projection(start=block or start or 0, **given)
