"""The keys of a stock file."""

from __future__ import annotations

from typing import Any

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.age.mortality import LONGEVITIES
from hammer_cli.age.stock import COMBINATIONS, OWN
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.stock.measures import CM, KG, KINDS
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.covariance import CORRELATION, Covariance, pair_correlations
from hammer_cli.inputs.yaml.nodes import Node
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
    wrong,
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
    "correlation": Field(CORRELATION, "the correlation of the two estimates"),
    "covariance": Field(Covariance(), "their covariance matrix, in place of SEs and correlation"),
}
KIND = Choice(KINDS).with_nearest(
    {
        "stl total total_length": "total length is tl, stretched or not",
        "fork fork_length": "fork length is fl",
        "sl precaudal standard": "precaudal or standard length is pcl",
        "disc disc_width wd": "disc width is dw",
        "mm cm m": "this is the kind of length; give its unit at the top, as units: {length: mm}",
    }
)
LENGTH = {
    "length": Field(KIND, "the kind of length: tl, fl, pcl or dw; the growth curve's by default")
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
                "richards schnute": "the nearest curves are von-bertalanffy and gompertz",
                "two_phase biphasic seasonal": "the nearest curve is von-bertalanffy; or give "
                "maturity, litters and M by age",
            }
        ),
        "the form of the curve; von-bertalanffy by default",
    ),
    linf=Field(POSITIVE, "asymptotic length", True, ("l_inf", "l\u221e")),
    k=Field(POSITIVE, "growth coefficient, per year", True),
    t0=Field(
        ANY, "age at zero length, or at the inflection if Gompertz or logistic", False, ("t_0",)
    ),
    l0=Field(POSITIVE, "length at birth, in place of t0", False, ("l_0",)),
    correlation=Field(pair_correlations("linf", "k", "t0", "l0"), "correlations of the estimates"),
    covariance=Field(Covariance(), "the covariance matrix of linf, k, and t0 or l0"),
    **LENGTH,
).with_nearest(
    {"g": "the rate is k, in every curve", "birth lb size_at_birth": "the length at birth is l0"}
)

WEIGHT = Section(
    c=Field(POSITIVE, "weight = c * length^d"),
    ln_c=Field(ANY, "the natural logarithm of c, in its place"),
    d=Field(POSITIVE, "the exponent, near 3", True),
    **PAIR,
    **LENGTH,
).with_nearest(
    {
        "a b": "a paper's W = a L^b has a as c, and b as d",
        "log_c log10_c log_a log10_a ln_a": "give ln_c, which is 2.302585 times a "
        "logarithm to base 10",
    }
)

MATURITY = Section(
    a=Field(ANY, "the intercept of the ogive 1/(1 + exp(-(a + b age)))"),
    b=Field(POSITIVE, "the slope of that ogive, per year"),
    a50=Field(POSITIVE, "the age at which half are mature"),
    a95=Field(POSITIVE, "the age at which 95% are mature"),
    l50=Field(POSITIVE, "the length at which half are mature"),
    l95=Field(POSITIVE, "the length at which 95% are mature"),
    age=Field(POSITIVE, "the age at which all mature (knife-edge)"),
    by_age=Field(
        ListOf(Proportion(least=0, most=1), most=MAX_LIFESPAN + 1), "the share at each age from 0"
    ),
    **PAIR,
    **LENGTH,
).with_nearest(
    {
        "slope r delta": "give the curve as {a50, a95} or {l50, l95}, where the 95% point is "
        "ln(19)/slope past the 50% point",
        "a25 a75 a5 l25 l75 l5 a100 l100": "give {a50, a95} or {l50, l95}, or a50 or l50 alone",
        "by_length size": "give {l50, l95}, l50 alone, or by_age",
        "pmax p_max": "the ogive rises to 1; give its ceiling as fecundity.share_pregnant",
    }
)

RELATION = Section(
    model=Field(
        Choice(("linear", "power", "exponential")).with_nearest(
            {
                "quadratic polynomial logarithmic logistic": "the nearest is power; or give "
                "fecundity.by_age"
            }
        ),
        "linear (the default), power (a x^b) or exponential (a exp(b x))",
    ),
    intercept=Field(ANY, "of a line: pups at zero length or age"),
    slope=Field(ANY, "of a line: further pups for each unit of length, or each year"),
    a=Field(POSITIVE, "the coefficient of a power or an exponential"),
    b=Field(ANY, "its exponent"),
    **PAIR,
    **LENGTH,
)

FECUNDITY = Section(
    litter=Field(POSITIVE, "pups of both sexes in a litter"),
    at_length=Field(RELATION, "litter size from the mother's length"),
    at_age=Field(RELATION, "litter size from the mother's age"),
    by_age=Field(ListOf(Number(least=0), most=MAX_LIFESPAN + 1), "litter size at each age from 0"),
    cycle_years=Field(Estimate(Number(above=0, words=CYCLES)), "years between litters"),
    share_pregnant=Field(
        Estimate(Proportion(above=0, most=1)),
        "the share that give birth each year, in place of cycle_years",
    ),
    gestation_months=Field(
        Estimate(Number(least=0, most=120)),
        "months of gestation; 0 if the age at maturity is already that of first birth",
    ),
    **FEMALE_FRACTION,
).with_nearest(
    {
        "at_weight": "give litter size at_length, at_age or by_age",
        "gestation gestation_years gestation_days": "give gestation_months",
        "litters_per_year frequency": "give its inverse, cycle_years",
    }
)


class Theoretical(Shape):
    expected = "an age, or `observed`"

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if not isinstance(node.value, str):
            raise wrong(
                node, key, f"must be {self.expected}; only lifespan.observed may be uncertain"
            )
        return "observed" if fold(node.value) == "observed" else YEARS.parse(node, key, origin)

    def schema(self) -> Schema:
        return {"anyOf": [YEARS.schema(), {"enum": ["observed"]}]}


LIFESPAN = Section(
    observed=Field(Estimate(YEARS), "the oldest age observed, years"),
    theoretical=Field(
        Theoretical(), "replaces the age at 99% of linf; `observed` for no longer than that"
    ),
    plus_group=Field(Flag(), "true lets the last age's survival and births go on"),
).with_nearest({"min max value mean se": "put an uncertain lifespan under observed"})

CONVERSION = Section(
    **{
        "to": Field(KIND, "the kind of length that the line gives", True),
        "from": Field(KIND, "the kind that it takes", True),
        "intercept": Field(Number(), "in the file's unit of length; 0 by default"),
        "slope": Field(Number(above=0), "its slope", True),
    }
)
UNITS = Section(
    length=Field(
        Choice(CM).with_nearest({"in inch inches ft": "give mm, cm or m; an inch is 2.54 cm"}),
        "mm, cm (the default) or m",
    ),
    weight=Field(
        Choice(KG).with_nearest({"lb lbs pounds t": "give g or kg; a pound is 0.45359237 kg"}),
        "g or kg (the default)",
    ),
).with_nearest({"age time": "ages are always in years"})

MORTALITY = Section(
    deterministic=Field(MortalityShape(), "an estimator, M per year, or a list of M from age 0"),
    stochastic=Field(
        Either(
            "a list of estimators, or estimators with weights",
            text=ESTIMATOR_OR_OWN,
            items=ListOf(ESTIMATOR_OR_OWN),
            mapping=MapOf(Proportion(least=0), ESTIMATOR_OR_OWN),
        ),
        "the estimators that the Monte Carlo draws from: a list, or name: weight",
    ),
    longevity=Field(
        MapOf(Choice(LONGEVITIES), Choice(n for n, e in ESTIMATORS.items() if "tmax" in e.needs)),
        "the age that each longevity estimator takes",
    ),
    error=Field(
        Either(
            "a log SD, or one for each estimator",
            text=LOG_SD,
            mapping=MapOf(LOG_SD, ESTIMATOR_OR_OWN),
        ),
        "the log SD of an estimator's own error, such as 0.31; 0 by default",
    ),
    combine=Field(
        Choice(COMBINATIONS).with_nearest(
            {
                "median average geometric_mean": "the nearest is mean",
                "min minimum": "the least is lowest",
            }
        ),
        "draw (the default) picks one estimator for each draw; or their mean, or their lowest",
    ),
    viable=Field(Flag(), "true draws again wherever a draw could not grow; false by default"),
)

SHARE = Proportion(least=0, most=1)
WHOLE_AGE = Number(least=0, most=MAX_LIFESPAN, whole=True)
SHARE_BY_SIZE = Either(
    "a share, a curve, a slot or a list by age",
    text=SHARE,
    items=ListOf(SHARE, most=MAX_LIFESPAN + 1),
    mapping=Section(
        a50=Field(Number(), "the age at which the share is a half"),
        a95=Field(Number(above=0), "the age at which it is 95%"),
        l50=Field(Number(above=0), "the length at which the share is a half"),
        l95=Field(Number(above=0), "the length at which it is 95%"),
        first_age=Field(WHOLE_AGE, "the first age of a slot"),
        last_age=Field(WHOLE_AGE, "its last age"),
        min_length=Field(Number(least=0), "the least length of a slot"),
        max_length=Field(Number(above=0), "its greatest length"),
        **LENGTH,
    ).with_nearest(
        {
            "value se mean min max": "only release_mortality may be uncertain; a slot is "
            "{first_age, last_age} or {min_length, max_length}",
            "by_age dome peak": "give any other shape as a list by age, from 0",
        }
    ),
)
FISHERY = Section(
    selectivity=Field(SHARE_BY_SIZE, "the share of F that each age meets; 1 by default"),
    retention=Field(
        SHARE_BY_SIZE, "the share of the catch that is kept; 1 by default, 0 for a ban"
    ),
    release_mortality=Field(Estimate(SHARE), "the share of those released that die"),
).with_nearest(
    {
        "discard_mortality post_release_mortality prm": "give release_mortality, with the deaths "
        "on the gear counted in it",
        "depletion f": "this is a flag of `hammer rebuild`",
    }
)

STOCK = Section(
    **heading("stock"),
    units=Field(UNITS, "of every length and weight in the file, coefficients included"),
    conversions=Field(
        ListOf(CONVERSION, most=10), "lines between kinds of length; each serves both ways"
    ),
    growth=Field(GROWTH, "length at age"),
    weight=Field(WEIGHT, "weight at length"),
    maturity=Field(MATURITY, "{a, b}, {a50, a95}, {l50, l95}, a50, l50, age or by_age"),
    maternity=Field(MATURITY, "the share old enough to give birth, in any form of maturity"),
    fecundity=Field(FECUNDITY, "litter, cycle_years and gestation_months", True),
    lifespan=Field(
        Either("an age, or {observed, theoretical}", text=Estimate(YEARS), mapping=LIFESPAN),
        "the observed lifespan, and optionally the theoretical one",
    ),
    mortality=Field(MORTALITY, "natural mortality"),
    fishery=Field(FISHERY, "what is caught and kept; by default every age"),
    steepness=Field(
        Section(alpha=Field(Choice(("r0-s0", "r0")), "the lifetime reproductive rate", True)),
        "alpha: r0 (the default) counts first-year survival once; the paper's r0-s0, twice",
    ),
    au=Field(
        Section(
            z_ratio=Field(Number(least=1, most=10), "Z/M at MSY; 1.5 by default"),
            fecundity_ratio=Field(
                Number(least=1, most=10), "the rise in fecundity; 1.25 by default"
            ),
        ),
        "settings of the rebound potential method",
    ),
)
