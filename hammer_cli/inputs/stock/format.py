"""The keys of a stock file."""

from __future__ import annotations

from typing import Any

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.age.mortality import LONGEVITIES, MORTALITY_METHODS
from hammer_cli.age.stock import COMBINATIONS, MAPPINGS, OWN
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stock.eggs import EGG_FIELDS
from hammer_cli.inputs.stock.fitted import FITTED
from hammer_cli.inputs.stock.measures import CM, KG, KINDS
from hammer_cli.inputs.stock.recruitment import STEEPNESS
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.covariance import CORRELATION, Covariance, pair_correlations
from hammer_cli.inputs.yaml.nodes import Node, to_python
from hammer_cli.inputs.yaml.shapes import (
    Choice,
    Either,
    Field,
    Flag,
    ListOf,
    MapOf,
    Number,
    Schema,
    Section,
    Shape,
    Text,
    node_error,
)
from hammer_cli.inputs.yaml.uncertain import Estimate
from hammer_cli.inputs.yaml.values import FEMALE_FRACTION, Proportion, heading
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.origin import Origin

ANY = Estimate()
POSITIVE = Estimate(Number(above=0))
YEARS = Number(least=1, most=MAX_LIFESPAN)
LOG_SD = Number(least=0, most=3)
CYCLES = {"annual": 1.0, "biennial": 2.0, "triennial": 3.0}
ESTIMATOR = Choice(ESTIMATORS)
ESTIMATOR_OR_OWN = Choice([*ESTIMATORS, OWN])
PAIR = {
    "correlation": Field(CORRELATION, "The correlation between the two estimates."),
    "covariance": Field(
        Covariance(),
        "The covariance matrix of the estimates, which replaces their standard errors and "
        "correlation.",
    ),
}
KIND = Choice(KINDS).with_nearest(
    {
        "stl total total_length": "Write tl for total length, whether stretched or not.",
        "fork fork_length": "Write fl for fork length.",
        "sl precaudal standard": "Write pcl for precaudal or standard length.",
        "disc disc_width wd": "Write dw for disc width.",
        "mm cm m": (
            "This key gives the kind of length. Give the unit at the top of the file, such as "
            "`units: {length: mm}`."
        ),
    }
)
LENGTH = {
    "length": Field(
        KIND,
        "The kind of length: tl, fl, pcl or dw. The default is the kind that the growth curve "
        "uses.",
    )
}


class MortalityShape(Shape):
    """An estimator's name, one M, or M at each age from 0."""

    expected = "an estimator, a number, or a list by age"
    by_age = ListOf(POSITIVE, most=MAX_LIFESPAN + 1)

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if isinstance(node.value, list):
            return self.by_age.parse(node, key, origin)
        named = isinstance(node.value, str) and node.value.strip()[:1].isalpha()
        return (ESTIMATOR if named else POSITIVE).parse(node, key, origin)

    def schema(self) -> Schema:
        return {"anyOf": [ESTIMATOR.schema(), POSITIVE.schema(), self.by_age.schema()]}


GROWTH = Section(
    model=Field(
        Choice(
            MODELS, dict.fromkeys(("vb", "vbgf", "vonbertalanffy"), VON_BERTALANFFY)
        ).with_nearest(
            {
                "richards schnute": "The most similar curves are von-bertalanffy and gompertz.",
                "two_phase biphasic seasonal": (
                    "Use von-bertalanffy, or give maturity, litter size and natural mortality by "
                    "age."
                ),
            }
        ),
        "The form of the growth curve. The default is von-bertalanffy.",
    ),
    linf=Field(POSITIVE, "The asymptotic length.", True, ("l_inf", "l\u221e")),
    k=Field(POSITIVE, "The growth coefficient, per year.", True),
    t0=Field(
        ANY,
        "The age at length zero. For a Gompertz or logistic curve, it is the age at the "
        "inflection.",
        False,
        ("t_0",),
    ),
    l0=Field(POSITIVE, "The length at birth, which can replace t0.", False, ("l_0",)),
    correlation=Field(
        pair_correlations("linf", "k", "t0", "l0"), "The correlations between the estimates."
    ),
    covariance=Field(Covariance(), "The covariance matrix of linf, k, and t0 or l0."),
    **LENGTH,
).with_nearest(
    {
        "g": "Write k for the growth coefficient of any curve.",
        "birth lb size_at_birth": "Write l0 for the length at birth.",
    }
)
WEIGHT = Section(
    c=Field(POSITIVE, "The coefficient in weight = c * length^d."),
    ln_c=Field(ANY, "The natural logarithm of c, which can replace c."),
    d=Field(POSITIVE, "The exponent in weight = c * length^d. It is usually close to 3.", True),
    **PAIR,
    **LENGTH,
).with_nearest(
    {
        "a b": "If your source gives W = a L^b, write its a as c, and its b as d.",
        "log_c log10_c log_a log10_a ln_a": (
            "Give the natural logarithm as ln_c. Multiply a logarithm to base 10 by 2.302585."
        ),
    }
)
MATURITY = Section(
    a=Field(ANY, "The intercept of the ogive 1/(1 + exp(-(a + b age)))."),
    b=Field(POSITIVE, "The slope of the ogive, per year."),
    a50=Field(POSITIVE, "The age at which 50% of females are mature."),
    a95=Field(POSITIVE, "The age at which 95% of females are mature."),
    l50=Field(POSITIVE, "The length at which 50% of females are mature."),
    l95=Field(POSITIVE, "The length at which 95% of females are mature."),
    age=Field(POSITIVE, "The age at which all females mature (knife-edge maturity)."),
    by_age=Field(
        ListOf(Proportion(least=0, most=1), most=MAX_LIFESPAN + 1),
        "The proportion mature at each age, from age 0.",
    ),
    **PAIR,
    **LENGTH,
).with_nearest(
    {
        "slope r delta": (
            "Give the ogive as {a50, a95} or {l50, l95}. The 95% point is the 50% point plus "
            "ln(19)/slope."
        ),
        "a25 a75 a5 l25 l75 l5 a100 l100": "Give {a50, a95}, {l50, l95}, a50 alone or l50 alone.",
        "by_length size": "Give {l50, l95}, l50 alone, or by_age.",
        "pmax p_max": (
            "The ogive always rises to 1. Give a lower maximum as fecundity.share_pregnant."
        ),
    }
)
RELATION = Section(
    model=Field(
        Choice(("linear", "power", "exponential")).with_nearest(
            {
                "quadratic polynomial logarithmic logistic": (
                    "Use power, or list the litter sizes as fecundity.by_age."
                )
            }
        ),
        "The form of the equation: linear (the default), power (a x^b) or exponential (a exp(b "
        "x)).",
    ),
    intercept=Field(ANY, "The intercept of a linear equation, in pups."),
    slope=Field(ANY, "The slope of a linear equation, in pups per unit of length or per year."),
    a=Field(POSITIVE, "The coefficient of a power or exponential equation."),
    b=Field(ANY, "The exponent of a power or exponential equation."),
    **PAIR,
    **LENGTH,
)
FECUNDITY = Section(
    litter=Field(POSITIVE, "The number of pups of both sexes in a litter."),
    at_length=Field(RELATION, "An equation for litter size from the mother's length."),
    at_age=Field(RELATION, "An equation for litter size from the mother's age."),
    by_age=Field(
        ListOf(Number(least=0), most=MAX_LIFESPAN + 1), "The litter size at each age, from age 0."
    ),
    cycle_years=Field(Estimate(Number(above=0, words=CYCLES)), "The years between litters."),
    share_pregnant=Field(
        Estimate(Proportion(above=0, most=1)),
        "The proportion of mature females that give birth each year, which can replace "
        "cycle_years.",
    ),
    gestation_months=Field(
        Estimate(Number(least=0, most=120)),
        "The months of gestation. Give 0 if the age at maturity is already the age at first birth.",
    ),
    **EGG_FIELDS,
    **FEMALE_FRACTION,
).with_nearest(
    {
        "at_weight": "Give litter size as at_length, at_age or by_age.",
        "gestation gestation_years gestation_days": (
            "Give the gestation in months, as gestation_months."
        ),
        "litters_per_year frequency": "Give the years between litters, as cycle_years.",
        "eggs egg_cases clutch clutch_size": "Give the eggs as eggs_per_year.",
        "incubation incubation_years incubation_days": (
            "Give the incubation in months, as incubation_months."
        ),
        "hatching_success hatching_rate egg_survival": (
            "Give the proportion of the eggs that hatch, as hatching."
        ),
    }
)


class Theoretical(Shape):
    expected = "an age, or `observed`"

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if not isinstance(node.value, str):
            raise node_error(
                node,
                key,
                "wrong-type",
                "The theoretical lifespan cannot be uncertain or a list.",
                f"Give {self.expected}. Put any uncertainty in lifespan.observed.",
            )
        return "observed" if fold(node.value) == "observed" else YEARS.parse(node, key, origin)

    def schema(self) -> Schema:
        return {"anyOf": [YEARS.schema(), {"enum": ["observed"]}]}


LIFESPAN = Section(
    observed=Field(Estimate(YEARS), "The oldest age observed, in years."),
    theoretical=Field(
        Theoretical(),
        "The longest plausible lifespan. The default is the age at 99% of linf. Write `observed` "
        "to use the observed age.",
    ),
    plus_group=Field(Flag(), "If true, animals at the last age continue to survive and breed."),
).with_nearest({"min max value mean se": "Put an uncertain lifespan under the key `observed`."})
CONVERSION = Section(
    **{
        "to": Field(KIND, "The kind of length that the equation gives.", True),
        "from": Field(KIND, "The kind of length that the equation converts.", True),
        "intercept": Field(
            Number(), "The intercept, in the file's unit of length. The default is 0."
        ),
        "slope": Field(Number(above=0), "The slope of the equation.", True),
    }
)
UNITS = Section(
    length=Field(
        Choice(CM).with_nearest(
            {
                "in inch inches ft": "Convert the lengths to mm, cm or m. An inch is 2.54 cm.",
                " ".join(KINDS): (
                    "This key gives the unit of length. Put the kind of length under `growth`, "
                    "as the key `length`."
                ),
            }
        ),
        "The unit of length: mm, cm (the default) or m.",
    ),
    weight=Field(
        Choice(KG).with_nearest(
            {"lb lbs pounds t": "Convert the weights to g or kg. A pound is 0.45359237 kg."}
        ),
        "The unit of weight: g or kg (the default).",
    ),
).with_nearest({"age time": "Remove it, and give all ages in years."})
MORTALITY = Section(
    method=Field(
        Choice(MORTALITY_METHODS),
        "A set of defaults for this section and for the lifespan: elasmobranch, or cortes (the "
        "default).",
    ),
    deterministic=Field(
        MortalityShape(),
        "Natural mortality at the point estimates: an estimator, your own M per year, or a list "
        "of M from age 0.",
    ),
    stochastic=Field(
        Either(
            "a list of estimators, or estimators with weights",
            text=ESTIMATOR_OR_OWN,
            items=ListOf(ESTIMATOR_OR_OWN),
            mapping=MapOf(Proportion(least=0), ESTIMATOR_OR_OWN),
        ),
        "The estimators that the draws use, as a list or with a weight for each name.",
    ),
    longevity=Field(
        MapOf(Choice(LONGEVITIES), Choice(n for n, e in ESTIMATORS.items() if "tmax" in e.needs)),
        "The lifespan that each estimator uses.",
    ),
    error=Field(
        Either(
            "a log SD, or a log SD for each estimator",
            text=LOG_SD,
            mapping=MapOf(LOG_SD, ESTIMATOR_OR_OWN),
        ),
        "The log SD of the error of an estimator, such as 0.31. The default is 0.",
    ),
    combine=Field(
        Choice(COMBINATIONS).with_nearest(
            {
                "median average geometric_mean": "The most similar choice is mean.",
                "min minimum": "Write lowest.",
            }
        ),
        "How a draw uses the estimators: draw (the default) picks one, mean averages them, and "
        "lowest uses the lowest M.",
    ),
    viable=Field(
        Flag(),
        "If true, any draw in which the stock cannot grow is replaced. The default is false.",
    ),
)
SHARE = Proportion(least=0, most=1)
WHOLE_AGE = Number(least=0, most=MAX_LIFESPAN, whole=True)
SHARE_BY_SIZE = Either(
    "a proportion, a curve, a slot or a list by age",
    text=SHARE,
    items=ListOf(SHARE, most=MAX_LIFESPAN + 1),
    mapping=Section(
        a50=Field(Number(), "The age at which the curve reaches 50%."),
        a95=Field(Number(above=0), "The age at which the curve reaches 95%."),
        l50=Field(Number(above=0), "The length at which the curve reaches 50%."),
        l95=Field(Number(above=0), "The length at which the curve reaches 95%."),
        first_age=Field(WHOLE_AGE, "The youngest age in a slot."),
        last_age=Field(WHOLE_AGE, "The oldest age in a slot."),
        min_length=Field(Number(least=0), "The minimum length in a slot."),
        max_length=Field(Number(above=0), "The maximum length in a slot."),
        **LENGTH,
    ).with_nearest(
        {
            "value se mean min max": (
                "Only release_mortality can be uncertain. Write a slot as {first_age, last_age} "
                "or {min_length, max_length}."
            ),
            "by_age dome peak": "Give any other shape as a list of proportions by age, from age 0.",
        }
    ),
)
FISHERY = Section(
    selectivity=Field(
        SHARE_BY_SIZE,
        "The proportion of the fishing mortality that acts on each age. The default is 1.",
    ),
    retention=Field(
        SHARE_BY_SIZE, "The proportion of the catch that is kept. The default is 1, and 0 is a ban."
    ),
    release_mortality=Field(Estimate(SHARE), "The proportion of released animals that die."),
).with_nearest(
    {
        "discard_mortality post_release_mortality prm": (
            "Write release_mortality, and include the animals that die on the gear."
        ),
        "depletion f": "Give this value as an option of `hammer rebuild`.",
    }
)


class Setting(Shape):
    """The value of a variant's setting, kept as it was written and checked when it is applied."""

    expected = "a value"

    def read(self, node: Node, key: str, origin: Origin) -> Any:
        return to_python(node)

    def schema(self) -> Schema:
        return {}


STOCK = Section(
    **heading("stock"),
    variants=Field(
        MapOf(MapOf(Setting())),
        "Named variants for `hammer compare`, each with keys and values as for --set.",
    ),
    warnings=Field(ListOf(Text()), "The warnings of `hammer fit`, which every analysis repeats."),
    units=Field(
        UNITS, "The units of every length and weight in the file, including those in equations."
    ),
    conversions=Field(
        ListOf(CONVERSION, most=10),
        "Linear equations between kinds of length. Each equation is used in both directions.",
    ),
    growth=Field(GROWTH, "The growth curve, which gives length at age."),
    weight=Field(WEIGHT, "The length-weight relation."),
    maturity=Field(
        MATURITY, "The maturity ogive: {a, b}, {a50, a95}, {l50, l95}, a50, l50, age or by_age."
    ),
    maternity=Field(
        MATURITY,
        "The proportion of females that are old enough to give birth, in any form that maturity "
        "can have.",
    ),
    fecundity=Field(
        FECUNDITY,
        "This section gives litter, cycle_years and gestation_months. For eggs, it gives "
        "eggs_per_year, hatching and incubation_months.",
        True,
    ),
    lifespan=Field(
        Either("an age, or {observed, theoretical}", text=Estimate(YEARS), mapping=LIFESPAN),
        "The observed lifespan, and optionally the theoretical lifespan.",
    ),
    mortality=Field(MORTALITY, "The settings for natural mortality."),
    fishery=Field(
        FISHERY, "The animals that are caught and kept. By default, all ages are caught and kept."
    ),
    steepness=Field(STEEPNESS, "The form of steepness, or the recruitment of an assessment."),
    priors=Field(
        Section(
            r_mapping=Field(
                Choice(MAPPINGS),
                "How the r of JABBA and SPiCT is derived. --r-mapping replaces it.",
            )
        ),
        "The settings for priors.",
    ),
    au=Field(
        Section(
            z_ratio=Field(Number(least=1, most=10), "The ratio Z/M at MSY. The default is 1.5."),
            fecundity_ratio=Field(
                Number(least=1, most=10),
                "The factor by which fecundity rises. The default is 1.25.",
            ),
        ),
        "The settings for the rebound potential method.",
    ),
    fitted=Field(FITTED, "The sample sizes and models of `hammer fit`, for a report's methods."),
)
STOCK_FOR_MORTALITY = Section(
    **STOCK.fields | {"fecundity": STOCK.fields["fecundity"]._replace(required=False)}
).with_nearest(STOCK.nearest)
"""The keys of a stock file with `fecundity` optional, for an analysis that needs no births."""
