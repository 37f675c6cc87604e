"""The methods of a Red List trend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.sentences import listed, paragraphs
from hammer_cli.analyses.trend import survey_methods
from hammer_cli.analyses.trend.answer import CATEGORIES
from hammer_cli.analyses.trend.request import TrendRequest
from hammer_cli.inputs.load import rebuilt
from hammer_cli.results import Result
from hammer_cli.trend.categories import STATUS_RULES, THRESHOLDS
from hammer_cli.trend.convergence import FEWEST_TO_LENGTHEN, LONGEST
from hammer_cli.trend.model import AVERAGE, FARTHEST, JARA, OVERALL, Assessment, Region, Survey
from hammer_cli.trend.variances import CHAINS


def methods(result: Result[TrendRequest], cite: Citations) -> list[str]:
    model = rebuilt(result.origins[0])
    assert isinstance(model, Assessment)
    assessment = result.request.applied_to(model)
    regions = assessment.assessed_regions()
    surveys = {region.name: region.survey for region in regions if region.survey}
    is_named = len(regions) > 1
    return paragraphs(
        _model(surveys, is_named, cite),
        survey_methods.shared(surveys, is_named, survey_methods.priors),
        _sampling(result, regions),
        _period(assessment, surveys, is_named),
        _categories(assessment, regions, cite),
        _regions(assessment, regions, OVERALL in result.table["region"], cite),
    )


def _model(surveys: dict[str, Survey], is_named: bool, cite: Citations) -> Iterator[str]:
    if surveys:
        yield (
            "Trends were estimated with a Bayesian state-space model that follows JARA "
            f"{cite.in_brackets('Winker et al. 2020')}. Log abundance was a random walk with "
            "drift, and observation error was lognormal."
        )
        yield from survey_methods.shared(surveys, is_named, survey_methods.data)


def _sampling(result: Result[TrendRequest], regions: Sequence[Region]) -> Iterator[str]:
    request = result.request
    draws = f"{request.n:,} draws (random seed {request.seed})"
    if not any(region.survey for region in regions):
        yield f"No trend was fitted to a time series. The results were calculated from {draws}."
        return
    yield (
        f"The posterior was sampled by Markov chain Monte Carlo with {CHAINS} chains, which gave "
        f"{draws} after a warm-up. Convergence was judged by the effective sample size, R-hat and "
        "the agreement between the two halves of the chains."
    )
    if request.n >= FEWEST_TO_LENGTHEN:
        yield f"Any chains that had not converged were run for up to {LONGEST} times as long."
    if failed := result.table.where(converged=False)["region"]:
        yield f"The chains did not converge{f' for {listed(failed)}' if regions[1:] else ''}."
    yield "Estimates were posterior medians with equal-tailed 95% credible intervals."
    if request.peels:
        years = (
            "the last year" if request.peels == 1 else f"up to {request.peels} of the last years"
        )
        period = "stayed the same" if request.keep_window else "moved with the end of the data"
        yield (
            f"In a retrospective analysis, the model was fitted again without {years} of data, "
            f"and the period of the change {period}."
        )


def _period(assessment: Assessment, surveys: dict[str, Survey], is_named: bool) -> Iterator[str]:
    if not surveys:
        return
    if assessment.window == JARA:
        yield (
            "As in JARA, abundance at each end of the period was the median of three years, and "
            "the period was extended into the future if the data were too short."
        )
    else:
        yield f"The assessment year was {assessment.present}."
    yield from survey_methods.shared(surveys, is_named, survey_methods.period)
    yield from survey_methods.shared(surveys, is_named, survey_methods.projection)
    yield "Projected years added no information to the data."
    if assessment.window != JARA:
        limit = f", and it ended no later than {assessment.until}" if assessment.until else ""
        is_long = any(survey.span > FARTHEST for survey in surveys.values())
        yield (
            "Criterion A3 used a period of the same length that began in the assessment year"
            f"{f', but at most {FARTHEST} years' if is_long else ''}. Criterion A4 used the "
            f"period with the lowest median change among those that included both the "
            f"past and the future{limit}."
        )


def _categories(
    assessment: Assessment, regions: Sequence[Region], cite: Citations
) -> Iterator[str]:
    if all(region.survey and region.survey.model == AVERAGE for region in regions):
        yield "An average of trends is not a population, so no Red List category was assigned."
        return
    near, vulnerable, endangered, critical = (-t for t in THRESHOLDS[assessment.criterion])
    yield (
        f"The change was classified under Red List criterion {assessment.criterion} "
        f"{cite.in_brackets('IUCN 2024')}, with declines of at least {vulnerable}% for "
        f"Vulnerable, {endangered}% for Endangered and {critical}% for Critically Endangered."
    )
    if assessment.near_threatened:
        yield f"A decline of {near}% to {vulnerable}% was classed as Near Threatened."
    else:
        yield "Any smaller decline was classed as Least Concern."
    yield (
        "The probability of a category was the proportion of the draws in that category. The "
        "likely status was the most probable category, but it was "
        f"{CATEGORIES[STATUS_RULES[assessment.status_rule]]} if Least Concern was the most "
        "probable with a probability under 50%. This status reflected the decline alone, so it "
        "was evidence for an assessment and not an assessment."
    )


def _regions(
    assessment: Assessment, regions: Sequence[Region], has_overall: bool, cite: Citations
) -> Iterator[str]:
    for name, _, survey, change in regions:
        if change is not None:
            form = f"drawn from a stated {change.name} distribution"
            stated = form if change.varies else f"stated as {change.value:+g}%"
            yield f"For {name}, the past change was not fitted, but was {stated}."
        elif survey is None:
            yield (
                f"There were no data for {name}, so every decline from 0 to 100% was treated as "
                "equally likely there."
            )
    if regions[0].weight is None:
        if len(regions) > 1:
            yield "The regions had no weights, and were not combined."
        return
    weights = listed(f"{region.name} {100 * (region.weight or 0):.3g}%" for region in regions)
    yield f"The weights of the regions were {weights}."
    if has_overall and OVERALL not in (region.name for region in regions):
        when = (
            "in the assessment year"
            if assessment.weights_are_present
            else "at the start of the past period"
        )
        yield (
            "The overall change was the change in the summed abundance of the regions "
            f"{cite.in_brackets('IUCN 2024')}, with the weights as their relative abundance {when}."
        )
    yield (
        "The global result was the weighted mixture of the regions' distributions of change, as "
        f"in {cite('Rigby et al. 2018')}."
    )
