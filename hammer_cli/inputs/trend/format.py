"""The keys of a trend file."""

from __future__ import annotations

import os
from typing import Any

from hammer_cli.inputs.locate import YAML_ENDINGS
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.series.format import READ_AS, SELECTION, TABLE, Raw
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
from hammer_cli.inputs.yaml.values import Proportion, heading
from hammer_cli.limits import MAX_GENERATION_LENGTH, MAX_TREND_SERIES
from hammer_cli.origin import Origin
from hammer_cli.trend.categories import STATUS_RULES, THRESHOLDS
from hammer_cli.trend.model import CENSUS, RELATIVE

YEAR = Number(least=0, most=9999, whole=True)
GENERATION = Number(least=1, most=MAX_GENERATION_LENGTH)
# Each definition of generation length: its quantity, and the words for it.
DEFINITIONS = {
    "cohort": ("generation_time_cohort", "mu1, the mean age of a cohort's mothers"),
    "stable": ("generation_time", "Abar, the mean age of mothers in the stable population"),
    "r0": ("generation_time_r0", "T = ln(R0)/r"),
}


class NumberOr(Shape):
    """A number if it starts as one does and is no path, and otherwise the other shape."""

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
            stock=Field(Raw(), "a stock file or a bundled name"),
            definition=Field(Choice(DEFINITIONS), "cohort (the default), stable or r0"),
            value=Field(GENERATION, "years, in place of a stock"),
            source=Field(Text(), "where that value comes from"),
        ),
    ),
)

PEAK_SHARE = Proportion(above=0, most=1)
PROJECTION = Section(
    rate_from=Field(
        NumberOr(YEAR, Choice(("all", "last-generation"))),
        "the years whose mean rate is projected: all, last-generation, or from a year",
    ),
    stochastic=Field(Flag(), "add process noise to projected years"),
    theta=Field(Number(above=0, most=100), "how sharply growth levels off; 10 by default"),
    peak_share=Field(
        Either("a share, or one a series", text=PEAK_SHARE, items=ListOf(PEAK_SHARE)),
        "the highest fitted abundance as a share of the ceiling; 0.25 by default",
    ),
    peak_share_sd=Field(Number(least=0, most=2), "its log SD; 0.1 by default"),
    peak_years=Field(ListOf(YEAR, most=2), "[first, last]: where that highest abundance is sought"),
    hard_ceiling=Field(Number(least=1), "stop at this multiple of the peak, as JARA 1.1 did"),
)

SETTINGS = {
    "generation_length": Field(GENERATION_LENGTH, "years, or a stock to compute it from"),
    "model": Field(Choice((RELATIVE, CENSUS)), "relative indices (the default) or census counts"),
    "fixed_obs_error": Field(
        Number(least=0, most=5), "the fixed log SD of observations: 0.15, or 0.01 with SEs"
    ),
    "variance_groups": Field(
        Either(
            "equal, series, fixed, or a group for each series",
            text=Choice(("equal", "series", "fixed")),
            items=ListOf(Text()),
            mapping=MapOf(Text()),
        ),
        "which series share an estimated observation variance",
    ),
    "process_sd": Field(
        Number(least=0.001, most=5), "fixes the process SD, which is else estimated"
    ),
    "time_block": Field(YEAR, "the year from which the mean rate may differ"),
    "variance_correction": Field(
        Choice(("auto", "always", "never")),
        "JARA's correction of a census total; auto drops it where it would distort the change",
    ),
    "zeros": Field(
        NumberOr(Number(above=0), Choice(("auto", "jara", "missing"))),
        "what stands in for a zero: auto (the default), jara, missing, or a number",
    ),
    "minimum_years": Field(
        Number(least=0, most=100, whole=True),
        "the least time over which the change is measured; the Red List's 10 by default",
    ),
    **SELECTION,
    "first_year": Field(YEAR, "leave out earlier years"),
    "last_year": Field(YEAR, "leave out later years"),
    "projection": Field(PROJECTION, "how the trend is carried past the data"),
}

REGION = Section(
    name=Field(Text(), "the region's name", True),
    index=Field(TABLE, "the table of abundance; leave it out for a region with no data"),
    se=Field(TABLE, "a table of log-scale SEs or CVs, in the same shape"),
    weight=Field(Proportion(least=0, most=1), "its share of the range; the weights sum to 1"),
    **SETTINGS,
    read_as=READ_AS,
)

TREND = Section(
    **heading("trend"),
    criterion=Field(Choice(THRESHOLDS, {"a3": "A2", "a4": "A2"}), "A2 (the default) or A1"),
    status_rule=Field(
        Choice(STATUS_RULES), "where LC leads with under 50%: VU (2018) or NT (jara)"
    ),
    near_threatened=Field(Flag(), "false counts the NT band as LC"),
    **SETTINGS,
    regions=Field(ListOf(REGION, most=MAX_TREND_SERIES), "the regions, each with its table", True),
)
