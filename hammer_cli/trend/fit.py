"""A survey fitted and projected: draws of its abundance, whichever the model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array, stream
from hammer_cli.core.work import keep_working_memory
from hammer_cli.trend.census import CensusSampler
from hammer_cli.trend.chains import iterate, kept_iterations, mixing
from hammer_cli.trend.change import log_change, log_change_to_date, mean_rate
from hammer_cli.trend.convergence import FEWEST_TO_LENGTHEN, LONGEST, Convergence
from hammer_cli.trend.correction import Shift, shifts
from hammer_cli.trend.diagnostics import MOST_DRAWS, SeriesFit, series_fit
from hammer_cli.trend.gaussian import State
from hammer_cli.trend.model import AVERAGE, Survey, Window
from hammer_cli.trend.projection import last_judged, project
from hammer_cli.trend.relative import RelativeSampler
from hammer_cli.trend.variances import CHAINS

# A census's variances need fewer draws than its change does, so each serves this many trends.
REUSE = 2
# Abundance is summed on its own scale; logarithms beyond this would overflow.
LOG_RANGE = 300


class SeriesTrend(NamedTuple):
    """Some draws of one series' own trend, on the log scale."""

    change: Array
    rate: Array
    present: Array


class TrendFit(NamedTuple):
    """A fitted survey. Arrays have a column for each draw, by iteration and then by chain."""

    survey: Survey
    log_abundance: Array
    """The log abundance of the fitted and projected years, on which the change is measured."""
    steps: Array
    """The yearly changes in log abundance, without any variance correction."""
    phi: Array
    rates: Array
    """The mean rates by period. For a census they are averaged over its series."""
    series: dict[str, SeriesFit]
    at_ceiling: float
    """The proportion of projections that the ceiling holds back."""
    rescaled: list[str]
    """The series in units so small that JARA's prior on q would have distorted them."""
    corrected: bool = False
    """Whether a census total has JARA's variance correction."""
    shifts: Sequence[Shift] = ()
    """How far that correction moves the change in each reported period."""
    plain_to_date: Array | None = None
    """The log change to date without that correction, where only this change leaves it out."""
    length: int = 1
    """The length of the chains, as a multiple of their first length."""
    trends: Mapping[str, SeriesTrend] = {}

    def log_change(self, window: Window) -> Array:
        return log_change(self.log_abundance, self.survey, window)

    def log_change_to_date(self) -> Array:
        if self.plain_to_date is not None:
            return self.plain_to_date
        return log_change_to_date(self.log_abundance, self.survey)

    def log_parameters(self) -> dict[str, Array]:
        """Return the logarithm of each parameter that is reported, and whose chains are checked."""
        survey = self.survey
        logs = {"change": self.log_change(survey.past), "process_sd": self.phi[0] / 2}
        for group, variance in enumerate(self.phi[1:]):
            first = survey.names[(survey.groups or ()).index(group)]
            name = f"observation_sd[{first}]" if survey.group_count > 1 else "observation_sd"
            logs[name] = variance / 2
        logs["mean_rate"] = self.rates[0] + np.exp(self.phi[0]) / 2
        if survey.block is not None:
            logs["block_change"] = self.rates[1] - self.rates[0]
            logs["mean_rate_in_block"] = logs["mean_rate"] + logs["block_change"]
        start = np.log(natural(self.log_abundance[:3]).mean(axis=0))
        logs["last_year_over_start"] = self.log_abundance[survey.years - 1] - start
        logs["projected_over_start"] = self.log_abundance[-1] - start
        return logs

    def convergence(self, n: int) -> Convergence:
        mixed = {name: mixing(values) for name, values in self.log_parameters().items()}
        return Convergence(mixed, n, self.length)

    def annual_rates(self) -> dict[str, Array]:
        """Return the median step over all years, and over the last 1, 2 and 3 generations."""
        survey = self.survey
        windows = {"all_years": Window(0, survey.years - 1)}
        for k, name in enumerate(("1_generation", "2_generations", "3_generations"), 1):
            if window := _last_generations(survey, k):
                windows[name] = window
        return {name: _median_down(self.steps[slice(*each)]) for name, each in windows.items()}


def _last_generations(survey: Survey, count: int) -> Window | None:
    """Return the generations that end in the assessment year, unless they precede the data."""
    length = survey.generation_length
    if survey.present is not None:
        start = survey.present - max(round(count * length), 1)
        return Window(start, survey.present) if start >= 0 else None
    # JARA ends a year after the table, and its one generation of a relative index is a year longer.
    census = survey.has_own_trends
    if survey.years <= count * (round(length) if census else length):
        return None
    span = round(count * length) + (count == 1 and not census)
    return Window(max(survey.years - span, 0), survey.years)


def _steps(path: Array, survey: Survey) -> Array:
    """Return the yearly steps, as far as any annual rate needs them."""
    return np.diff(path[: max(survey.years, survey.present or 0) + 1], axis=0)


def natural(log_value: Array) -> Array:
    return np.exp(np.minimum(log_value, 2 * LOG_RANGE))


def fit_survey(survey: Survey, n: int, seed: int, label: str = "") -> TrendFit:
    """Fit a survey with at least n draws, from a whole number of iterations of every chain.

    Chains that have not converged go on from where they stand, for twice as long and thinned to as
    many draws. The draws that failed are never pooled with the new ones: they become warm-up.
    """
    keep_working_memory()
    kept, rng = kept_iterations(n), stream(seed)
    if survey.has_own_trends:
        run = partial(_fit_census, CensusSampler(survey, rng))
    else:
        run = partial(_fit_relative, survey, RelativeSampler(_reference_first(survey), rng))
    fit = run(kept, 1, label)
    while n >= FEWEST_TO_LENGTHEN and fit.length < LONGEST and not fit.convergence(n).reached:
        length = 2 * fit.length
        del fit  # or two sets of draws would be in memory at once
        fit = run(kept, length, f"{label}, chains {length} times as long")._replace(length=length)
    return fit


def _fit_relative(
    given: Survey, sampler: RelativeSampler, kept: int, length: int, label: str
) -> TrendFit:
    survey, rng = sampler.variances.survey, sampler.rng
    stored = [np.empty((len(part), kept * CHAINS)) for part in (sampler.phi, *sampler.state)]
    for number in iterate(sampler, kept, length, label):
        for store, part in zip(stored, (sampler.phi, *sampler.state), strict=True):
            store[:, number * CHAINS : (number + 1) * CHAINS] = part
    phi, trend, catchability, rates = stored
    trend += sampler.levels[0]
    catchability += (sampler.levels - sampler.levels[0])[:, None]
    state = State(trend, catchability, rates)
    path, held = project(survey, state, np.exp(phi[0] / 2), 0, rng)
    estimated = sampler.variances.estimated(phi)
    fits = {
        name: series_fit(survey, i, trend, catchability[i], estimated[i], rng)
        for i, name in enumerate(survey.names)
    }
    steps = _steps(path, survey)
    rescaled = [name for name, small in zip(survey.names, sampler.rescaled, strict=True) if small]
    series = {name: fits[name] for name in given.names}
    return TrendFit(given, path, steps, phi, rates, series, float(held.mean()), rescaled)


def _reference_first(survey: Survey) -> Survey:
    """Move the series that is largest in the first year to the front, with its errors and group."""
    reference = int(np.nanargmax(survey.log_index[0]))
    order = [reference, *(i for i in range(len(survey.names)) if i != reference)]
    return replace(
        survey,
        names=tuple(survey.names[i] for i in order),
        log_index=survey.log_index[:, order],
        fixed_variance=survey.fixed_variance[:, order],
        groups=survey.groups and tuple(survey.groups[i] for i in order),
    )


def _fit_census(sampler: CensusSampler, kept: int, length: int, label: str) -> TrendFit:
    survey, rng = sampler.survey, sampler.rng
    # Lengthened chains have variances enough to give each trend its own.
    reuse, spacing = max(REUSE // length, 1), max(length // REUSE, 1)
    states = [sampler.phi.copy() for _ in iterate(sampler, -(-kept // reuse), spacing, label)]
    phi = np.hstack([states[number // reuse] for number in range(kept)])
    sigma, count = np.exp(phi[0] / 2), len(survey.names)
    plain, corrected = np.zeros((2, survey.total_years, sigma.size))
    rates, held = np.zeros((survey.periods.shape[1], sigma.size)), np.zeros(sigma.size)
    series, trends, judged = {}, {}, last_judged(survey)
    is_average = survey.model == AVERAGE
    picks: Array = np.ones((count, 1))
    if is_average and survey.resample:
        picks = rng.multinomial(count, np.full(count, 1 / count), sigma.size).T
    # The correction grows in every year without a count, so after the present it is held constant.
    corrected_years = judged + 1
    for i, name in enumerate(survey.names):
        state = sampler.draw(i, phi, rng)
        path, at_ceiling = project(survey, state, sigma, i, rng)
        rates += state.rates / count
        estimated = sampler.variances.estimated(phi, slice(i, i + 1))[0]
        series[name] = series_fit(survey, i, state.trend, state.catchability[0], estimated, rng)
        some = path[:, :: -(-sigma.size // MOST_DRAWS)]
        trends[name] = SeriesTrend(
            log_change(some, survey, survey.past),
            mean_rate(some, survey),
            some[survey.past.end].copy(),
        )
        if is_average:
            plain += picks[i] / count * (path - path[0])
            held += at_ceiling / count
            continue
        factors = np.exp(-np.minimum(path[:corrected_years].var(axis=1) / 2, LOG_RANGE))
        abundance = np.exp(np.clip(path, -LOG_RANGE, LOG_RANGE, out=path), out=path)
        plain += abundance
        held += abundance[judged] * at_ceiling
        abundance *= np.pad(factors, (0, len(path) - corrected_years), "edge")[:, None]
        corrected += abundance
    log_plain = plain if is_average else np.log(plain)
    share = float((held if is_average else held / plain[judged]).mean())
    steps = _steps(log_plain, survey)
    without = TrendFit(survey, log_plain, steps, phi, rates, series, share, [], trends=trends)
    if is_average or survey.variance_correction == "never":
        return without
    return _with_correction(without, np.log(corrected))


def _with_correction(plain: TrendFit, log_corrected: Array) -> TrendFit:
    """Apply the variance correction, unless the rule "auto" finds that it distorts a change."""
    survey = plain.survey
    found = shifts(survey, plain.log_abundance, log_corrected)
    plain = plain._replace(shifts=found)
    corrected = plain._replace(log_abundance=log_corrected, corrected=True)
    if survey.variance_correction == "always" or not any(shift.distorts for shift in found):
        return corrected
    if survey.present is None and not found[0].distorts:
        # JARA has no change to date, so that change must not decide the result of JARA's period.
        return corrected._replace(plain_to_date=plain.log_change_to_date())
    return plain


def _median_down(values: Array) -> Array:
    ordered = values.T.copy()  # several times faster than np.median on axis 0
    ordered.sort(axis=1)
    return (ordered[:, (len(values) - 1) // 2] + ordered[:, len(values) // 2]) / 2
