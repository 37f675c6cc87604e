"""The keys of a stage file."""

from __future__ import annotations

from typing import Any

from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.series.format import READ_AS, SELECTION, TABLE
from hammer_cli.inputs.text import fold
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
    Text,
)
from hammer_cli.inputs.yaml.uncertain import Estimate
from hammer_cli.inputs.yaml.values import FEMALE_FRACTION, Proportion, heading
from hammer_cli.limits import MAX_LIFESPAN, MAX_STAGES
from hammer_cli.origin import Origin
from hammer_cli.stage.life_cycle import BOTH, FEMALE, MALE

RATE = Number(least=0, most=20)
POSITIVE = Number(above=0)
# The key in natural_mortality for each trait that an estimator may need.
TRAIT_KEYS = {"k": "k", "linf": "linf", "t0": "t0", "a50": "age_maturity", "tmax": "max_age"}


class NaturalRate(Shape):
    """An uncertain M, or a multiple of the estimators' mean."""

    plain = Estimate(RATE)
    expected = f"{plain.expected}, or {{times_estimate, sd}}"
    scaled = Section(
        times_estimate=Field(POSITIVE, "a multiple of the mean in natural_mortality", True),
        sd=Field(Number(least=0), "its SD", aliases=("se",)),
    )

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        scaled = isinstance(node.value, dict) and "times_estimate" in map(fold, node.value)
        return (self.scaled if scaled else self.plain).parse(node, key, origin)

    def schema(self) -> Schema:
        return {"anyOf": [self.plain.schema(), self.scaled.schema()]}


class Breeds(Proportion):
    def __init__(self) -> None:
        super().__init__(least=0, most=1, words={"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0})

    def schema(self) -> Schema:
        return {"anyOf": [{"type": "boolean"}, super().schema()]}


def _values(number: Number) -> Shape:
    return Either("a number, or a list to average", text=number, items=ListOf(number))


DESTINATION = Either(
    "a stage, a list of one stage for each sex, or stages with shares",
    text=Text(),
    items=ListOf(Text()),
    mapping=MapOf(Proportion(least=0)),
)

STAGE = Section(
    name=Field(Text(), "the stage's name", True),
    sex=Field(Choice((FEMALE, MALE, BOTH)), "female, male or both", True),
    years=Field(Number(least=1, most=MAX_LIFESPAN), "its length; with none, it lasts until death"),
    next=Field(DESTINATION, "where its survivors go; with none, they die at its end"),
    breeds=Field(Breeds(), "true, or the share that give birth (or mate) each year"),
    post_reproductive=Field(Flag(), "true if its females are meant never to breed again"),
    m=Field(NaturalRate(), "natural mortality, per year", True),
    f=Field(Estimate(RATE), "fishing mortality, per year; 0 by default"),
    initial=Field(Number(least=0), "its number at the start of a projection"),
)

BY_STAGE = "stages, groups or `all`, each with"

LIFE_CYCLE = Section(
    **heading("stage"),
    natural_mortality=Field(
        Section(
            estimators=Field(
                ListOf(
                    Choice(
                        name
                        for name, e in ESTIMATORS.items()
                        if set(e.needs) <= set(TRAIT_KEYS) and e.longevity != "linf95"
                    )
                ),
                "the estimators whose mean a stage's m may be a multiple of",
                True,
            ),
            k=Field(_values(POSITIVE), "von Bertalanffy K, per year"),
            linf=Field(_values(POSITIVE), "asymptotic length, cm"),
            t0=Field(_values(Number(most=0)), "von Bertalanffy t0"),
            age_maturity=Field(_values(POSITIVE), "years"),
            max_age=Field(_values(Number(above=0, most=MAX_LIFESPAN)), "years"),
        ),
        "M from the mean of estimators",
    ),
    stages=Field(ListOf(STAGE, most=MAX_STAGES), "the stages, from birth", True),
    births=Field(
        Section(
            litter=Field(Estimate(POSITIVE), "pups of both sexes in a litter", True),
            into=Field(DESTINATION, "the stage that pups enter; the first by default"),
            two_sex=Field(Flag(), "true lets a shortage of males limit births"),
            **FEMALE_FRACTION,
        ),
        "litter size, and where pups go",
        True,
    ),
    trend=Field(
        Section(
            slope=Field(Number(least=-2, most=2), "the observed change per year"),
            se=Field(Number(least=1e-6), "its standard error"),
            scale=Field(
                Choice(("log", "linear")),
                "log (the default): of ln(index). linear: of the index over its first value",
            ),
            years=Field(
                Number(least=3, most=500, whole=True), "the years that a linear slope spans"
            ),
            counts=Field(TABLE, "a table of counts by year, in place of a slope"),
            **SELECTION,
            read_as=READ_AS,
            reconstructed=Field(Flag(), "true if it is inferred, not computed from data"),
        ),
        "the observed trend, by which the draws are weighted",
    ),
    groups=Field(MapOf(ListOf(Text())), "names for sets of stages"),
    scenarios=Field(MapOf(MapOf(Proportion(least=0, most=100))), f"{BY_STAGE} a multiplier of F"),
    projections=Field(
        Section(
            years=Field(Number(least=1, most=500, whole=True), "how far to project; 35 by default"),
            litter=Field(POSITIVE, "a fixed litter size; by default the prior's centre"),
            m=Field(MapOf(RATE), f"{BY_STAGE} a fixed M; by default the prior's centre"),
            runs=Field(MapOf(MapOf(RATE)), f"named runs: {BY_STAGE} a fixed F", True),
        ),
        "projections with fixed rates",
    ),
)
