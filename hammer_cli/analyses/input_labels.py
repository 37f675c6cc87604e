"""The name, the definition and the unit of every key of the input files."""

from __future__ import annotations

from typing import NamedTuple

LENGTH, YOUNG, YEARS, RATE = "{length}", "{young}", "years", "per year"
NOT_PARAMETERS = {
    *("schema", "kind", "id", "name", "species", "source", "assumptions"),
    *("warnings", "accept", "units", "fitted"),
}
"""The keys at the top of a stock file that get no row."""
SYMBOLS = {"linf": "L∞", "k": "K", "t0": "t₀", "l0": "L₀"}


class Label(NamedTuple):
    name: str
    definition: str = ""
    unit: str = ""


def _under(section: str, labels: dict[str, Label]) -> dict[str, Label]:
    return {f"{section}.{key}": label for key, label in labels.items()}


def _ogive(noun: str, state: str) -> dict[str, Label]:
    def point(measure: str, percent: int, unit: str) -> Label:
        return Label(
            f"{measure} at {percent}% {noun}",
            f"The {measure.lower()} at which {percent}% of females are {state}",
            unit,
        )

    title = noun.capitalize()
    return {
        "length": Label(f"Kind of length for {noun}"),
        "a": Label(f"{title} ogive, intercept a", f"The logit of the proportion {state} at age 0"),
        "b": Label(f"{title} ogive, slope b", "The rise of that logit with age", RATE),
        "a50": point("Age", 50, YEARS),
        "a95": point("Age", 95, YEARS),
        "l50": point("Length", 50, LENGTH),
        "l95": point("Length", 95, LENGTH),
        "age": Label(f"Knife-edge age at {noun}", f"All females are {state} from this age", YEARS),
        "by_age": Label(f"{title} at each age from 0", f"The proportion of females {state}"),
        "correlation": Label(f"Correlation of the {noun} parameters"),
    }


def _litter_equation(measure: str, unit: str) -> dict[str, Label]:
    title = f"Litter size at {measure}"
    return {
        "model": Label(f"{title}, equation", f"The relation to the mother's {measure}"),
        "length": Label("Kind of length for litter size"),
        "intercept": Label(f"{title}, intercept", "", YOUNG),
        "slope": Label(f"{title}, slope", "", f"{YOUNG} per {unit}"),
        "a": Label(f"{title}, coefficient a"),
        "b": Label(f"{title}, exponent b"),
        "correlation": Label("Correlation of the litter parameters"),
    }


def _fishery_curve(noun: str, verb: str) -> dict[str, Label]:
    return {
        "length": Label(f"Kind of length for {noun}"),
        "a50": Label(f"Age at 50% {noun}", "A point of a logistic curve", YEARS),
        "a95": Label(f"Age at 95% {noun}", "A point of a logistic curve", YEARS),
        "l50": Label(f"Length at 50% {noun}", "A point of a logistic curve", LENGTH),
        "l95": Label(f"Length at 95% {noun}", "A point of a logistic curve", LENGTH),
        "first_age": Label(f"Youngest age {verb}", "", YEARS),
        "last_age": Label(f"Oldest age {verb}", "", YEARS),
        "min_length": Label(f"Minimum length {verb}", "", LENGTH),
        "max_length": Label(f"Maximum length {verb}", "", LENGTH),
    }


LITTER = Label("Litter size", f"The number of {YOUNG} of both sexes in a litter", YOUNG)
FEMALE_FRACTION = Label("Proportion female at birth")
LINF = Label("Asymptotic length, L∞", "The length that the growth curve approaches", LENGTH)
K = Label("Growth coefficient, K", "The rate at which length approaches L∞", RATE)

# The rows of a table of stocks have this order.
STOCK = {
    "growth.model": Label("Growth curve", "The form of the curve of length at age"),
    "growth.length": Label("Kind of length for growth"),
    "growth.linf": LINF,
    "growth.k": K,
    "growth.t0": Label(
        "Age parameter, t₀",
        "The age at length zero, or at the inflection of a Gompertz or logistic curve",
        YEARS,
    ),
    "growth.l0": Label("Length at birth, L₀", "The length at age 0", LENGTH),
    "growth.correlation": Label("Correlation of {}"),
    "conversions": Label("Conversion to {}", "A linear equation, used in both directions", LENGTH),
    "weight.length": Label("Kind of length for weight"),
    "weight.c": Label("Weight coefficient, c", "Weight is c times length to the power d", "{mass}"),
    "weight.ln_c": Label("Log weight coefficient, ln c", "The natural logarithm of c", "{mass}"),
    "weight.d": Label("Weight exponent, d", "The power of length in the equation for weight"),
    "weight.correlation": Label("Correlation of the weight parameters"),
    **_under("maturity", _ogive("maturity", "mature")),
    **_under("maternity", _ogive("maternity", "old enough to give birth")),
    "fecundity.litter": LITTER,
    **_under("fecundity.at_length", _litter_equation("length", LENGTH)),
    **_under("fecundity.at_age", _litter_equation("age", "year")),
    "fecundity.by_age": Label("Litter size at each age from 0", LITTER.definition, YOUNG),
    "fecundity.eggs_per_year": Label("Eggs laid", "The eggs of one mature female", RATE),
    "fecundity.hatching": Label("Proportion of eggs that hatch"),
    "fecundity.cycle_years": Label("Reproductive cycle", "The time between litters", YEARS),
    "fecundity.share_pregnant": Label("Proportion that give birth each year", "Of mature females"),
    "fecundity.gestation_months": Label("Gestation", "The time from mating to birth", "months"),
    "fecundity.incubation_months": Label(
        "Incubation", "The time from laying to hatching", "months"
    ),
    "fecundity.female_fraction": FEMALE_FRACTION,
    "fecundity.sex_ratio": FEMALE_FRACTION,
    "lifespan.observed": Label("Observed lifespan", "The oldest age observed", YEARS),
    "lifespan.theoretical": Label("Theoretical lifespan", "The longest plausible lifespan", YEARS),
    "lifespan.basis": Label("Basis of the theoretical lifespan"),
    "lifespan.drawn": Label("Lifespan in the draws", "The last age of each life table", YEARS),
    "lifespan.deterministic": Label(
        "Deterministic lifespan", "The lifespan at the point estimates", YEARS
    ),
    "lifespan.plus_group": Label("Plus group", "Whether the last age survives and breeds"),
    "mortality.method": Label("Defaults for M and the lifespan", "M is natural mortality"),
    "mortality.deterministic": Label("Source of the deterministic M", "M at the point estimates"),
    "mortality.own": Label("Stated M", "One value, or a value for each age from 0", RATE),
    "mortality.stochastic": Label("Source of M in the draws"),
    "mortality.weight": Label("Weighting of {}", "The relative weight of this source of M"),
    "mortality.combine": Label("Use of the sources of M", "How each draw gets its M"),
    "mortality.longevity": Label("Lifespan in {}", "The age from which M is estimated"),
    "mortality.error": Label("Error of M{}", "The SD of a lognormal error", "log SD"),
    "mortality.viable": Label("Draws that cannot grow", "Draws that decline without fishing"),
    "fishery.selectivity": Label("Selectivity", "For all ages, or for each age from 0"),
    **_under("fishery.selectivity", _fishery_curve("selectivity", "caught")),
    "fishery.retention": Label("Retention", "The proportion kept, for all ages or from age 0"),
    **_under("fishery.retention", _fishery_curve("retention", "kept")),
    "fishery.release_mortality": Label(
        "Release mortality", "The proportion of released animals that die"
    ),
    "steepness.alpha": Label("First-year survival in steepness"),
    "steepness.h": Label("Stated steepness, h", "The steepness of an assessment"),
    "steepness.zfrac": Label(
        "Survival curve, fall in pup mortality", "The proportion by which it falls in a rare stock"
    ),
    "steepness.beta": Label("Survival curve, shape β", "The shape of density dependence"),
    "priors.r_mapping": Label("Basis of the prior for r", "The r of a production model"),
    "au.z_ratio": Label("Rebound potential, Z/M", "The ratio of total to natural mortality at MSY"),
    "au.fecundity_ratio": Label("Rebound potential, rise in fecundity", "A multiplier"),
    "variants": Label("Variant {}", "The changes for a comparison"),
}

READING = {
    "columns": Label("Columns read", "The header of the column that has each role"),
    "where": Label("Rows read", "The headers, with the values that were kept"),
    "series": Label("Series fitted"),
    "units": Label("Units of the columns"),
    "missing": Label("Codes for a missing value"),
    "range": Label("Cells read"),
}
REGION = {
    "generation_length": Label("Generation length", "", YEARS),
    "generation_length.value": Label("Generation length", "", YEARS),
    "generation_length.stock": Label("Stock for the generation length"),
    "generation_length.definition": Label("Definition of the generation length"),
    "generation_length.source": Label("Source of the generation length"),
    "model": Label("Model", "How the series are combined"),
    "resample": Label("Series resampled", "Whether the average resamples its series"),
    "fixed_obs_error": Label("Fixed observation error", "", "log SD"),
    "variance_groups": Label("Observation variances", "The series that share a variance"),
    "process_sd": Label("Fixed process error", "", "log SD"),
    "time_block": Label("First year of a new mean rate", "The rate of change can differ from then"),
    "variance_correction": Label("Variance correction", "JARA's correction to a census total"),
    "zeros": Label("Treatment of zeros", "The value that replaces a zero"),
    "minimum_years": Label("Shortest period", "The least time over which to measure change", YEARS),
    "first_year": Label("First year of data used"),
    "last_year": Label("Last year of data used"),
    "projection.rate_from": Label("Years of the projected rate", "A year is the first year used"),
    "projection.stochastic": Label("Process error in projections"),
    "projection.theta": Label("Shape of density dependence, θ", "How sharply growth slows"),
    "projection.peak_share": Label("Peak abundance", "As a proportion of the ceiling"),
    "projection.peak_share_sd": Label("Error of the peak abundance", "", "log SD"),
    "projection.peak_years": Label("Years of the peak abundance", "The first and the last year"),
    "projection.hard_ceiling": Label("Hard ceiling", "As a multiple of the peak abundance"),
    **READING,
}
TREND = {
    "criterion": Label("Red List criterion"),
    "assessment_year": Label("Year of the assessment"),
    "until": Label("Last year of the projection", "For criterion A4"),
    "window": Label("Period of the change"),
    "weights_at": Label("Time of the regions' weights", "When the regions had these sizes"),
    "status_rule": Label(
        "Status when Least Concern is doubtful", "It is the most probable category, but under 50%"
    ),
    "near_threatened": Label("Near Threatened counted", "If not, it is counted as Least Concern"),
    **REGION,
    **_under("regions", REGION),
    "regions.index": Label("Abundance", "The series and their years"),
    "regions.se": Label("Standard errors", "The series that have errors on the log scale"),
    "regions.weight": Label("Weight", "The relative size of the region"),
    "regions.change": Label("Stated change", "The change over the period", "%"),
}

STAGE = {
    "natural_mortality.estimators": Label("Estimators of M", "Their mean is the estimate of M"),
    "natural_mortality.k": K._replace(definition="The values that the estimators use"),
    "natural_mortality.linf": LINF._replace(definition="The values that the estimators use"),
    "natural_mortality.t0": Label("Age at length zero, t₀", "", YEARS),
    "natural_mortality.age_maturity": Label("Age at maturity", "", YEARS),
    "natural_mortality.max_age": Label("Maximum age", "", YEARS),
    "stages.sex": Label("Sex"),
    "stages.years": Label("Duration", "", YEARS),
    "stages.next": Label("Next stage"),
    "stages.breeds": Label("Proportion breeding"),
    "stages.post_reproductive": Label("Past breeding"),
    "stages.m": Label("Natural mortality, M", "", RATE),
    "stages.f": Label("Fishing mortality, F", "", RATE),
    "stages.initial": Label("Initial number"),
    "births.litter": LITTER,
    "births.into": Label("First stage", "The stage that pups enter"),
    "births.two_sex": Label("Males can limit births"),
    "births.female_fraction": FEMALE_FRACTION,
    "births.sex_ratio": FEMALE_FRACTION,
    "trend.slope": Label("Observed trend", "The slope by which the draws are weighted", RATE),
    "trend.se": Label("Standard error of the trend", "", RATE),
    "trend.scale": Label("Scale of the trend"),
    "trend.years": Label("Duration of the trend", "", YEARS),
    "trend.counts": Label("Counts", "The series from which the trend is calculated"),
    **_under("trend", READING),
    "trend.reconstructed": Label("Trend reconstructed", "Inferred, and not calculated from data"),
    "groups": Label("Group: {}", "The stages in the group"),
    "scenarios": Label("Scenario: {}", "The multipliers of fishing mortality"),
    "projections.years": Label("Length of the projections", "", YEARS),
    "projections.litter": Label("Litter size in the projections", "", YOUNG),
    "projections.m": Label("Natural mortality in the projections", "", RATE),
    "projections.runs": Label("Projection: {}", "The fixed fishing mortality", RATE),
}
LABELS = {"stock": STOCK, "trend": TREND, "stage": STAGE}
