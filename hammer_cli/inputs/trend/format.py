"""The keys of a trend file."""

from __future__ import annotations

import os
from typing import Any

from hammer_cli.inputs.locate import YAML_ENDINGS
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.series.format import READ_AS, SELECTION, TABLE, TABLES, Raw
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
from hammer_cli.inputs.yaml.values import Proportion, heading
from hammer_cli.limits import MAX_GENERATION_LENGTH, MAX_TREND_SERIES
from hammer_cli.origin import Origin
from hammer_cli.trend.categories import STATUS_RULES, THRESHOLDS
from hammer_cli.trend.model import MODELS, WINDOWS

YEAR = Number(least=0, most=9999, whole=True)
GENERATION = Number(least=1, most=MAX_GENERATION_LENGTH)
# Each definition of generation length: its quantity, and the words for it.
DEFINITIONS = {
    "cohort": ("generation_time_cohort", "mu1, the mean age of a cohort's mothers"),
    "stable": ("generation_time", "Abar, the mean age of mothers in the stable population"),
    "r0": ("generation_time_r0", "T = ln(R0)/r"),
}


class NumberOr(Shape):
    """A number if the text starts like one and is not a path, and otherwise another shape."""

    def __init__(self, number: Number, other: Shape) -> None:
        self.number, self.other = number, other
        self.expected = f"a number or {other.expected}"

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        text = node.value.strip() if isinstance(node.value, str) else "?"
        path = "/" in text or "\\" in text or text.lower().endswith(YAML_ENDINGS)
        path = path or (
            os.path.isfile(os.path.join(origin.folder, text)) and not NUMBER.fullmatch(text)
        )
        numeric = text[:1] in "0123456789+-." and not path
        return (self.number if numeric else self.other).read(node, key, origin)

    def schema(self) -> Schema:
        return {"anyOf": [self.number.schema(), self.other.schema()]}


GENERATION_LENGTH = NumberOr(
    GENERATION,
    Either(
        "a stock, or {stock, definition}",
        text=Raw(),
        mapping=Section(
            stock=Field(Raw(), "A stock file or a bundled name."),
            definition=Field(
                Choice(DEFINITIONS),
                "The definition of generation length: cohort (the default), stable or r0.",
            ),
            value=Field(GENERATION, "The generation length in years, which can replace a stock."),
            source=Field(Text(), "The source of that value."),
        ),
    ),
)
PEAK_SHARE = Proportion(above=0, most=1)
PROJECTION = Section(
    rate_from=Field(
        NumberOr(YEAR, Choice(("all", "last-generation"))),
        "The years whose mean rate is projected: all, last-generation, or the first year to use.",
    ),
    stochastic=Field(Flag(), "If true, projected years include process error."),
    theta=Field(
        Number(above=0, most=100), "How sharply growth slows near the ceiling. The default is 10."
    ),
    peak_share=Field(
        Either(
            "a proportion, or a proportion for each series",
            text=PEAK_SHARE,
            items=ListOf(PEAK_SHARE),
        ),
        "The highest fitted abundance, as a proportion of the ceiling. The default is 0.25.",
    ),
    peak_share_sd=Field(Number(least=0, most=2), "The log SD of peak_share. The default is 0.1."),
    peak_years=Field(
        ListOf(YEAR, most=2), "The first and last year in which to look for the highest abundance."
    ),
    hard_ceiling=Field(
        Number(least=1), "Growth stops at this multiple of the highest abundance, as in JARA 1.1."
    ),
)
SETTINGS = {
    "generation_length": Field(
        GENERATION_LENGTH, "The generation length in years, or a stock from which to calculate it."
    ),
    "model": Field(
        Choice(MODELS),
        "relative (the default) for indices of one stock, census for counts, or average for "
        "indices of separate stocks.",
    ),
    "resample": Field(Flag(), "If false, the model average does not resample its series."),
    "fixed_obs_error": Field(
        Number(least=0, most=5),
        "The fixed log SD of the observations. The default is 0.15, or 0.01 with standard errors.",
    ),
    "variance_groups": Field(
        Either(
            "equal, series, fixed, or a group for each series",
            text=Choice(("equal", "series", "fixed")),
            items=ListOf(Text()),
            mapping=MapOf(Text()),
        ),
        "The series that share an estimated observation variance.",
    ),
    "process_sd": Field(
        Number(least=0.001, most=5), "A fixed process SD. By default, hammer estimates it."
    ),
    "time_block": Field(YEAR, "The year from which the mean rate of change can differ."),
    "variance_correction": Field(
        Choice(("auto", "always", "never")),
        "When to apply JARA's correction to a census total. auto applies it unless it would "
        "distort the change.",
    ),
    "zeros": Field(
        NumberOr(Number(above=0), Choice(("auto", "jara", "missing"))),
        "The value that replaces a zero: auto (the default), jara, missing, or a number.",
    ),
    "minimum_years": Field(
        Number(least=0, most=100, whole=True),
        "The shortest period over which the change is measured. The default is the Red List's 10 "
        "years.",
    ),
    **SELECTION,
    "first_year": Field(YEAR, "The first year of data to use."),
    "last_year": Field(YEAR, "The last year of data to use."),
    "projection": Field(PROJECTION, "How the trend is projected beyond the data."),
}
REGION = Section(
    name=Field(Text(), "The name of the region.", True),
    index=Field(
        TABLES,
        "The table of abundance, or a list of tables. Leave it out for a region with no data.",
    ),
    se=Field(
        TABLE, "A table of CVs or standard errors on the log scale, with the same years and series."
    ),
    weight=Field(
        Proportion(least=0),
        "The relative size of the region. The weights must sum to 1, unless weights_at is given.",
    ),
    change=Field(
        Estimate(Number(least=-100)),
        "A stated percentage change over the period, in place of index.",
    ),
    **SETTINGS,
    read_as=READ_AS,
)
TREND = Section(
    **heading("trend"),
    criterion=Field(
        Choice(THRESHOLDS),
        "The Red List criterion: A1, A2 (the default), A3 or A4.",
    ),
    assessment_year=Field(
        YEAR, "The present year. The default is the last year with an observation."
    ),
    until=Field(YEAR, "The last year to which criterion A4 may project."),
    window=Field(
        Choice(WINDOWS),
        "full (the default) for three whole generations, or jara for JARA's period.",
    ),
    weights_at=Field(
        Choice(("start", "present")),
        "Whether the weights are sizes at the start of the period (the default) or at present.",
    ),
    status_rule=Field(
        Choice(STATUS_RULES),
        "The status when LC is the most probable category but is under 50%. 2018 gives VU, and "
        "jara gives NT.",
    ),
    near_threatened=Field(Flag(), "If false, the probability of NT is counted as LC."),
    **SETTINGS,
    regions=Field(
        ListOf(REGION, most=MAX_TREND_SERIES),
        "The list of regions, each with its table of abundance.",
        True,
    ),
)
