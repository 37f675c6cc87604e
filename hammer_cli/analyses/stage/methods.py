"""The methods of the stage model, corrected or as published."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.sentences import listed, paragraphs
from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.analyses.stage.run import ELASTICITY_DRAWS
from hammer_cli.core.distributions import Distribution
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.load import rebuilt
from hammer_cli.notices import counted
from hammer_cli.results import Result
from hammer_cli.stage.life_cycle import CURRENT, LifeCycle
from hammer_cli.stage.published import DIFFERENCES, FITTED_YEARS
from hammer_cli.stage.sampling import priors_of

SOURCE = "Gómez García et al."


def methods(result: Result[StageRequest], cite: Citations) -> list[str]:
    cycle, request = rebuilt(result.origins[0]), result.request
    assert isinstance(cycle, LifeCycle)
    return paragraphs(
        _model(cycle, request, cite),
        _priors(cycle, request, cite),
        _trend(cycle, result),
        _outputs(cycle, request),
    )


def _model(cycle: LifeCycle, request: StageRequest, cite: Citations) -> Iterator[str]:
    names = listed(stage.name.replace("_", " ") for stage in cycle.stages)
    yield (
        "The yearly growth factor in the long run (lambda) was calculated from a stage-structured "
        f"model with {counted(len(cycle.stages), 'stage')}: {names}. Rates were constant over "
        "time, with no density dependence."
    )
    if request.as_published:
        yield (
            f"The calculations repeated the script of {cite(SOURCE)}, including its departures "
            "from their model."
        )
        yield DIFFERENCES
        return
    yield (
        f"The model was adapted from {cite(SOURCE)}, with a census just after birth. Yearly "
        "survival was exp(-(M + F)), where M is natural and F is fishing mortality, and surviving "
        "animals stayed in each stage for its stated duration."
    )
    if cycle.two_sex:
        yield (
            "Births depended on both sexes through the harmonic mean of the numbers of breeding "
            "males and females, with at most one litter for each female."
        )
    else:
        yield "Births depended on the number of breeding females alone."
    yield f"Females were {100 * cycle.female_fraction:.3g}% of the newborns."


def _priors(cycle: LifeCycle, request: StageRequest, cite: Citations) -> Iterator[str]:
    yield _forms("Natural mortality", (stage.m for stage in cycle.stages))
    yield _forms("Fishing mortality", (stage.f for stage in cycle.stages))
    yield _forms("Litter size", [cycle.litter])
    rates = (stage["m"] for stage in cycle.origin.document["stages"])
    if count := sum(isinstance(m, dict) and "times_estimate" in m for m in rates):
        sources = cite.in_brackets(*sorted({ESTIMATORS[name].citation for name in cycle.estimates}))
        mean = sum(cycle.estimates.values()) / len(cycle.estimates)
        basis = (
            f"the mean of {len(cycle.estimates)} estimators"
            if len(cycle.estimates) > 1
            else "given by one estimator"
        )
        yield (
            f"In {counted(count, 'stage')}, natural mortality was based on a multiple of "
            f"{mean:.3f} a year, which was {basis} {sources}."
        )
    if any(prior.varies and prior.low < 0 for prior in priors_of(cycle)):
        yield f"Normal priors were {'not ' if request.as_published else ''}truncated at zero."
    yield (
        f"The priors were independent, and were sampled with {request.n:,} draws (random seed "
        f"{request.seed})."
    )


def _forms(subject: str, priors: Iterable[Distribution]) -> str:
    every = list(priors)
    forms = list(dict.fromkeys(prior.name for prior in every if prior.varies))
    if not forms:
        return f"{subject} was fixed."
    if len(every) == 1:
        return f"The prior of {subject.lower()} was {forms[0]}."
    fixed = sum(not prior.varies for prior in every)
    rest = f", but the rate was fixed in {counted(fixed, 'stage')}" if fixed else " in each stage"
    return f"The prior of {subject.lower()} was {listed(forms, 'or')}{rest}."


def _trend(cycle: LifeCycle, result: Result[StageRequest]) -> Iterator[str]:
    if cycle.trend is None:
        yield "No observed trend was used, so the results reflected the priors alone."
        return
    (trend,) = result.tables["stage_trend"].rows()
    yield (
        f"The trend in abundance was a slope of {trend['slope']:.4f} a year (SE "
        f"{trend['se']:.4f}) on the {trend['scale']} scale."
    )
    if cycle.trend.reconstructed:
        yield "This trend was reconstructed from published results, and not calculated from counts."
    if result.request.as_published:
        (accepted,) = result.tables["stage_filter"].where(set="accepted")["count"]
        yield (
            "A draw was accepted if the linear slope of its simulated index, in years "
            f"{FITTED_YEARS[0]} to {FITTED_YEARS[-1]}, did not differ from this trend at the 5% "
            f"level. This filter accepted {accepted:,} draws."
        )
        return
    yield (
        "Results were calculated from the priors alone, and also with the trend. For the second "
        "set, importance sampling weighted each draw by the normal likelihood of the trend, given "
        "the logarithm of lambda. The effective sample size was "
        f"{result.table.where(basis='trend')['ess'][0]:,}."
    )


def _outputs(cycle: LifeCycle, request: StageRequest) -> Iterator[str]:
    if others := len(set(cycle.scenarios) - {CURRENT}):
        how = "within the same draws"
        if request.as_published:
            how = "in new normal draws about the means of the accepted rates"
        yield (
            f"Current fishing was compared with {counted(others, 'scenario')}. A scenario "
            f"multiplied the fishing mortality of chosen stages {how}."
        )
    yield (
        "The probability of increase was the probability that lambda exceeded 1, and 95% "
        "intervals were equal-tailed. The elasticities of lambda were averaged over at most "
        f"{min(ELASTICITY_DRAWS, request.n):,} draws."
    )
    if cycle.projections:
        yield (
            f"Numbers were also projected for {counted(cycle.projection_years, 'year')} in "
            f"{counted(len(cycle.projections), 'run')} with fixed rates."
        )
