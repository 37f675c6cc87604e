"""The sentences of the methods that can differ between the regions of a trend."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from hammer_cli.analyses.sentences import listed
from hammer_cli.core.arrays import Array
from hammer_cli.notices import counted
from hammer_cli.output.labels import capitalised
from hammer_cli.trend.gaussian import RATE_VARIANCE
from hammer_cli.trend.model import AVERAGE, CENSUS, RELATIVE, Survey
from hammer_cli.trend.variances import VAGUE, Variances

CORRECTIONS = {
    "always": "half of the posterior variance was subtracted from each log abundance before "
    "summing, as in JARA.",
    "auto": "half of the posterior variance was subtracted from each log abundance before "
    "summing, as in JARA, unless this correction distorted a reported change.",
    "never": "abundances were summed without JARA's correction for their variance.",
}


def shared(
    surveys: Mapping[str, Survey], is_named: bool, describe: Callable[[Survey], Iterable[str]]
) -> Iterator[str]:
    """Yield each statement once, and name its regions unless it is true of all the fitted ones.

    The general statements come first. `describe` gives sentences without their capital letter.
    """
    regions: dict[str, list[str]] = {}
    for name, survey in surveys.items():
        for text in describe(survey):
            regions.setdefault(text, []).append(name)
    if is_named and len(surveys) == 1:
        # One fitted region is named once in a paragraph.
        for i, (text, (name,)) in enumerate(regions.items()):
            yield capitalised(text) if i else f"For {name}, {text}"
        return
    for text, names in sorted(regions.items(), key=lambda item: len(item[1]) < len(surveys)):
        is_general = not is_named or len(names) == len(surveys) > 1
        yield capitalised(text) if is_general else f"For {listed(names)}, {text}"


def data(survey: Survey) -> Iterator[str]:
    count, first = len(survey.names), survey.first_year
    kind = "relative abundance" if survey.model == RELATIVE else "counts"
    kind = "abundance" if survey.model == AVERAGE else kind
    text = (
        f"the data were {count:,} series of {kind}, with {survey.observed.sum():,} observations "
        f"from {first} to {first + survey.last_observed}."
    )
    if count > 1 and survey.model == RELATIVE:
        text += " The series shared one trend, and each had its own catchability."
    elif count > 1 and survey.model == CENSUS:
        text += " The series were subpopulations with their own trends, and were summed."
    elif count > 1:
        text += " Each series had its own trend, and the trends were averaged on the log scale."
        text += " The series were resampled in each draw." if survey.resample else ""
    yield text
    if survey.model == CENSUS:
        yield CORRECTIONS[survey.variance_correction]
    if survey.zeros.any():
        stand_ins, zeros = np.exp(survey.log_index[survey.zeros]), survey.zeros.sum()
        fate = (
            "treated as missing" if np.isnan(stand_ins).all() else f"replaced by {_span(stand_ins)}"
        )
        yield f"{counted(zeros, 'zero')} in the data {'was' if zeros == 1 else 'were'} {fate}."
    if survey.block is not None:
        yield f"the mean rate of change was allowed to differ after {first + survey.block}."


def priors(survey: Survey) -> Iterator[str]:
    vague = f"an inverse gamma prior with a shape and rate of {VAGUE:g}"
    yield f"the drift had a normal prior with a mean of 0 and a variance of {RATE_VARIANCE:,.0f}."
    if survey.process_sd is None:
        limit = Variances(survey).largest_sd
        yield f"the process variance had {vague}, and a process SD above {limit:g} was penalised."
    else:
        yield f"the process SD was fixed at {survey.process_sd:g}."
    if survey.model == RELATIVE:
        yield "the process error of one year could at most halve or double abundance."
        if len(survey.names) > 1:
            yield "the relative catchabilities had vague inverse gamma priors."
    sd = _span(np.sqrt(survey.fixed_variance[survey.observed]))
    if survey.groups is None:
        yield f"observation error had a fixed SD of {sd} on the log scale."
        return
    whose = "shared by all series" if len(survey.names) > 1 else "constant over time"
    if survey.group_count > 1:
        whose = f"separate for {survey.group_count} groups of series"
    if survey.group_count == len(survey.names) > 1:
        whose = "separate for each series"
    yield (
        "the observation variance was the sum of a fixed part and an estimated part. The "
        f"estimated part was {whose}, and had {vague}."
    )
    yield f"the fixed part of the observation error had an SD of {sd} on the log scale."


def period(survey: Survey) -> Iterator[str]:
    source = f" ({survey.generation_source})" if survey.generation_source else ""
    yield f"the generation length was {survey.generation_length:.4g} years{source}."
    length = (
        "three generations" if survey.present is not None else "three generations less one year"
    )
    length = "the minimum period" if survey.at_minimum else length
    start, end = (survey.first_year + year for year in survey.past)
    yield (
        f"the change under criteria A1 and A2 was measured over {length} ({survey.span} years), "
        f"from {start} to {end}."
    )
    if survey.past.start < 0:
        yield (
            f"abundance before {survey.first_year} was back-cast at the mean rate of the observed "
            "years."
        )


def projection(survey: Survey) -> Iterator[str]:
    settings, first = survey.projection, survey.first_year
    years = "all fitted years"
    if settings.start:
        years = (
            f"the years from {first + settings.start}"
            if settings.start > 0
            else "the last generation"
        )
    error = "with" if settings.stochastic else "without"
    yield (
        f"abundance was projected beyond the data at the mean rate of {years}, {error} yearly "
        "process error."
    )
    if settings.hard_ceiling is not None:
        yield (
            f"projected growth stopped once abundance passed {settings.hard_ceiling:g} times its "
            "highest fitted value."
        )
        return
    peak = settings.peak_years
    within = "" if peak.start is None else f" from {first + peak.start} to {first + peak.stop - 1}"
    yield (
        f"projected growth was theta-logistic (theta = {settings.theta:g}), with a ceiling of "
        f"{_span(1 / np.array(settings.peak_share))} times the highest fitted abundance{within} "
        f"(log SD {settings.peak_share_sd:g})."
    )


def _span(values: Array) -> str:
    low, high = (f"{float(f'{end:.3g}'):g}" for end in (np.nanmin(values), np.nanmax(values)))
    return low if low == high else f"{low} to {high}"
