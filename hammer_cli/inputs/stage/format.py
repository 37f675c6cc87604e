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
        times_estimate=Field(
            POSITIVE, "A multiple of the mean estimate from the section natural_mortality.", True
        ),
        sd=Field(Number(least=0), "The SD of natural mortality.", aliases=("se",)),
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
    "a stage, a list of one stage for each sex, or stages with proportions",
    text=Text(),
    items=ListOf(Text()),
    mapping=MapOf(Proportion(least=0)),
)

STAGE = Section(
    name=Field(Text(), "The name of the stage.", True),
    sex=Field(Choice((FEMALE, MALE, BOTH)), "The sex of the stage is female, male or both.", True),
    years=Field(
        Number(least=1, most=MAX_LIFESPAN),
        "The duration of the stage. Without it, animals stay in the stage until they die.",
    ),
    next=Field(
        DESTINATION,
        "The stage that survivors enter. Without it, animals die at the end of the stage.",
    ),
    breeds=Field(
        Breeds(), "true, or the proportion of animals that give birth (or mate) each year."
    ),
    post_reproductive=Field(Flag(), "If true, the females of this stage never breed again."),
    m=Field(NaturalRate(), "The natural mortality, per year.", True),
    f=Field(Estimate(RATE), "The fishing mortality, per year. The default is 0."),
    initial=Field(Number(least=0), "The number of animals at the start of a projection."),
)
BY_STAGE = "for each stage, group or `all`"
USABLE_ESTIMATORS = [
    name
    for name, e in ESTIMATORS.items()
    if set(e.needs) <= set(TRAIT_KEYS) and e.longevity != "linf95"
]
LIFE_CYCLE = Section(
    **heading("stage"),
    natural_mortality=Field(
        Section(
            estimators=Field(
                ListOf(Choice(USABLE_ESTIMATORS)),
                "The estimators of natural mortality to average.",
                True,
            ),
            k=Field(_values(POSITIVE), "The von Bertalanffy K, per year."),
            linf=Field(_values(POSITIVE), "The asymptotic length, in cm."),
            t0=Field(_values(Number(most=0)), "The von Bertalanffy t0, in years."),
            age_maturity=Field(_values(POSITIVE), "The age at maturity, in years."),
            max_age=Field(
                _values(Number(above=0, most=MAX_LIFESPAN)), "The maximum age, in years."
            ),
        ),
        "An estimate of natural mortality, of which a stage's m can be a multiple.",
    ),
    stages=Field(ListOf(STAGE, most=MAX_STAGES), "The list of stages, starting at birth.", True),
    births=Field(
        Section(
            litter=Field(Estimate(POSITIVE), "The number of pups of both sexes in a litter.", True),
            into=Field(DESTINATION, "The stage that pups enter. The default is the first stage."),
            two_sex=Field(Flag(), "If true, a shortage of males can limit births."),
            **FEMALE_FRACTION,
        ),
        "This section gives the litter size, and the stage that pups enter.",
        True,
    ),
    trend=Field(
        Section(
            slope=Field(Number(least=-2, most=2), "The observed change per year."),
            se=Field(Number(least=1e-6), "The standard error of the slope."),
            scale=Field(
                Choice(("log", "linear")),
                "log (the default) for the slope of ln(index), or linear for the slope of the "
                "index divided by its first value.",
            ),
            years=Field(
                Number(least=3, most=500, whole=True),
                "The number of years that a linear slope covers.",
            ),
            counts=Field(TABLE, "A table of counts by year, which can replace the slope."),
            **SELECTION,
            read_as=READ_AS,
            reconstructed=Field(
                Flag(), "true if the trend was inferred and not calculated from data."
            ),
        ),
        "The observed trend, by which the draws are weighted.",
    ),
    groups=Field(MapOf(ListOf(Text())), "Names for sets of stages."),
    scenarios=Field(
        MapOf(MapOf(Proportion(least=0, most=100))),
        f"Each scenario gives a multiplier of fishing mortality {BY_STAGE}.",
    ),
    projections=Field(
        Section(
            years=Field(
                Number(least=1, most=500, whole=True),
                "The number of years to project. The default is 35.",
            ),
            litter=Field(POSITIVE, "A fixed litter size. The default is the centre of its prior."),
            m=Field(
                MapOf(RATE),
                f"A fixed natural mortality {BY_STAGE}. The default is the centre of its prior.",
            ),
            runs=Field(
                MapOf(MapOf(RATE)),
                f"Each named run gives a fixed fishing mortality {BY_STAGE}.",
                True,
            ),
        ),
        "Projections with fixed rates.",
    ),
)
