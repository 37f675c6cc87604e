"""The keys of a stock file."""

from __future__ import annotations

from typing import Any

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.age.mortality import LONGEVITIES
from hammer_cli.age.stock import OWN
from hammer_cli.core.estimators import ESTIMATORS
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
)
from hammer_cli.inputs.yaml.values import FEMALE_FRACTION, Estimate, Proportion, heading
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
        Choice(MODELS, dict.fromkeys(("vb", "vbgf", "vonbertalanffy"), VON_BERTALANFFY)),
        "the form of the curve; von-bertalanffy by default",
    ),
    linf=Field(POSITIVE, "asymptotic length, cm", True, ("l_inf", "l\u221e")),
    k=Field(POSITIVE, "growth coefficient, per year", True),
    t0=Field(
        ANY, "age at zero length, or at the inflection if Gompertz or logistic", False, ("t_0",)
    ),
    l0=Field(POSITIVE, "length at birth, cm, in place of t0", False, ("l_0",)),
    correlation=Field(pair_correlations("linf", "k", "t0", "l0"), "correlations of the estimates"),
    covariance=Field(Covariance(), "the covariance matrix of linf, k, and t0 or l0"),
)

WEIGHT = Section(
    c=Field(POSITIVE, "kg = c * cm^d", True),
    d=Field(POSITIVE, "the exponent, near 3", True),
    **PAIR,
)

MATURITY = Section(
    a=Field(ANY, "the intercept of the ogive 1/(1 + exp(-(a + b age)))"),
    b=Field(POSITIVE, "the slope of that ogive, per year"),
    a50=Field(POSITIVE, "the age at which half are mature"),
    a95=Field(POSITIVE, "the age at which 95% are mature"),
    l50=Field(POSITIVE, "the length at which half are mature, cm"),
    l95=Field(POSITIVE, "the length at which 95% are mature, cm"),
    age=Field(POSITIVE, "the age at which all mature (knife-edge)"),
    **PAIR,
)

LINE = Section(
    intercept=Field(ANY, "pups at zero length or age", True),
    slope=Field(ANY, "further pups per cm or per year", True),
    **PAIR,
)

FECUNDITY = Section(
    litter=Field(POSITIVE, "pups of both sexes in a litter"),
    at_length=Field(LINE, "litter size as a line in the mother's length"),
    at_age=Field(LINE, "litter size as a line in the mother's age"),
    cycle_years=Field(Estimate(Number(above=0, words=CYCLES)), "years between litters", True),
    gestation_months=Field(
        Number(least=0, most=120),
        "months of gestation; 0 if the age at maturity is already that of first birth",
        True,
    ),
    **FEMALE_FRACTION,
)

LIFESPAN = Section(
    observed=Field(YEARS, "the oldest age observed, years"),
    theoretical=Field(YEARS, "replaces the age at 99% of linf"),
)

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
    viable=Field(Flag(), "true draws again wherever a draw could not grow; false by default"),
)

STOCK = Section(
    **heading("stock"),
    growth=Field(GROWTH, "length at age"),
    weight=Field(WEIGHT, "weight at length"),
    maturity=Field(MATURITY, "{a, b}, {a50, a95}, {l50, l95} or {age}", True),
    fecundity=Field(FECUNDITY, "litter, cycle_years and gestation_months", True),
    lifespan=Field(
        Either("an age, or {observed, theoretical}", text=YEARS, mapping=LIFESPAN),
        "the observed lifespan, and optionally the theoretical one",
    ),
    mortality=Field(MORTALITY, "natural mortality"),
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
