"""One region's fit in detail: its rates, parameters, trajectory and diagnostics."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from hammer_cli.core.arrays import Array, interval
from hammer_cli.results import Result
from hammer_cli.trend import caveats
from hammer_cli.trend.chains import ENOUGH_DRAWS, Mixing, mixing
from hammer_cli.trend.diagnostics import control_limit, rmse, runs_test
from hammer_cli.trend.fit import LOG_RANGE, Fit

COLUMNS = {
    "trend_rates": "region window median lcl ucl p_decline",
    "trend_parameters": "region parameter median lcl ucl p_positive ess rhat",
    "trend_trajectory": "region year abundance lcl ucl projected model",
    "trend_fit": "region series year observed fitted lcl ucl residual q",
    "trend_diagnostics": "region series observations rmse runs_p control_limit predictive_p",
}
ALL_SERIES = "(all)"


def percent(log_ratio: Array) -> Array:
    return 100 * np.expm1(np.minimum(log_ratio, 2 * LOG_RANGE))


def natural(log_value: Array) -> Array:
    return np.exp(np.minimum(log_value, 2 * LOG_RANGE))


def central_abundance(fit: Fit) -> Array:
    """By year, as JARA plots it: the mean of a corrected census total, and else the median."""
    if fit.corrected:
        return natural(fit.log_abundance).mean(axis=1)
    return natural(np.array([interval(year).median for year in fit.log_abundance]))


class Details:
    def __init__(self, region: str, fit: Fit, n: int, result: Result) -> None:
        self.region, self.fit, self.n, self.result = region, fit, n, result
        self.survey = fit.survey
        self.mixing: dict[str, Mixing] = {}

    def rows(self, rates: Mapping[str, Array]) -> dict[str, Iterable[tuple]]:
        self._caveats()
        return {
            "trend_rates": [(k, *interval(v), np.mean(v < 0)) for k, v in rates.items()],
            "trend_parameters": list(self._parameters()),
            "trend_trajectory": self._trajectory(),
            "trend_fit": self._fitted(),
            "trend_diagnostics": list(self._diagnostics()),
        }

    def convergence(self) -> tuple[int, bool]:
        """The effective sample size of the change, and whether the fit can be trusted."""
        ess = round(min(self.mixing["change"].ess, self.n))
        unsettled = [name for name, found in self.mixing.items() if not found.settled]
        if ess < ENOUGH_DRAWS or unsettled:
            which = f", and the chains disagree on {', '.join(unsettled[:4])}" * bool(unsettled)
            self._warn(
                f"the fit has not converged: the effective sample size of the change is {ess:,}"
                f"{which}. Raise --n, which lengthens the chains"
            )
        return ess, ess >= ENOUGH_DRAWS and not unsettled

    def _warn(self, message: str) -> None:
        self.result.warnings.append(f"{self.region}: {message}")

    def _caveats(self) -> None:
        fit, survey = self.fit, self.survey
        if survey.generation_source:
            length = f"{survey.generation_length:.4g} years, {survey.generation_source}"
            self.result.notes.append(f"{self.region}: the generation length is {length}")
        for caveat in caveats.of_fit(fit):
            self._warn(caveat)
        if fit.rescaled:
            self.result.notes.append(
                f"{self.region}: the units of {', '.join(fit.rescaled)} are so small that JARA's "
                "prior on q would distort the fit; it is applied on the series' own scale"
            )

    def _parameters(self) -> Iterator[tuple]:
        fit, survey = self.fit, self.survey
        logs = {"change": fit.log_change, "process_sd": fit.phi[0] / 2}
        for group, variance in enumerate(fit.phi[1:]):
            first = survey.names[(survey.groups or ()).index(group)]
            logs["observation_sd" + f"[{first}]" * (survey.group_count > 1)] = variance / 2
        logs["mean_rate"] = fit.rates[0] + np.exp(fit.phi[0]) / 2
        if survey.block is not None:
            logs["block_change"] = fit.rates[1] - fit.rates[0]
            logs["mean_rate_in_block"] = logs["mean_rate"] + logs["block_change"]
        start = np.log(natural(fit.log_abundance[:3]).mean(axis=0))
        logs["last_year_over_start"] = fit.log_abundance[survey.years - 1] - start
        logs["projected_over_start"] = fit.log_abundance[-1] - start
        for name, values in logs.items():
            self.mixing[name] = found = mixing(values)
            ratio = "_sd" in name or name.endswith("start")
            shown = (natural if ratio else percent)(values[: self.n])
            positive = math.nan if ratio else np.mean(shown > 0)
            yield name, *interval(shown), positive, round(min(found.ess, self.n)), found.rhat

    def _trajectory(self) -> Iterator[tuple]:
        survey = self.survey
        means = central_abundance(self.fit) if self.fit.corrected else None
        for t, draws in enumerate(self.fit.log_abundance):
            median, low, high = natural(np.array(interval(draws)))
            central = median if means is None else means[t]
            yield survey.first_year + t, central, low, high, t >= survey.years, survey.model

    def _fitted(self) -> Iterator[tuple]:
        for y, (name, series) in zip(self.survey.log_index.T, self.fit.series.items(), strict=True):
            columns = np.column_stack([np.exp(y), natural(series.log_fitted), series.residuals])
            for t, values in enumerate(columns.tolist()):
                yield name, self.survey.first_year + t, *values, math.exp(series.log_q)

    def _diagnostics(self) -> Iterator[tuple]:
        pooled, failed = [], []
        for name, series in self.fit.series.items():
            residuals = series.residuals[~np.isnan(series.residuals)]
            pooled.append(residuals)
            p = runs_test(residuals)
            failed += [name] * (p < 0.05)
            yield (
                name,
                residuals.size,
                rmse(residuals),
                p,
                control_limit(residuals),
                series.predictive_p,
            )
        everything = np.concatenate(pooled)
        predictive = np.mean([series.predictive_p for series in self.fit.series.values()])
        yield ALL_SERIES, everything.size, rmse(everything), math.nan, math.nan, predictive
        if failed:
            self._warn(f"the residuals fail the runs test (p < 0.05) for {', '.join(failed)}")
