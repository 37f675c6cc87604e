"""The status of each published value, judged against a freshly computed value."""

from __future__ import annotations

import math
from collections import Counter
from typing import TypedDict

from hammer_cli.analyses import arguments
from hammer_cli.analyses.reproduce.computed import compute
from hammer_cli.analyses.reproduce.published import (
    EXPLAINED,
    FAILS,
    KNOWN,
    MATCHES,
    NOT_RUN,
    SOURCES,
    UNEXPLAINED,
    Published,
    percentile_step,
    published_values,
)
from hammer_cli.analyses.reproduce.request import ReproduceRequest
from hammer_cli.errors import run_error
from hammer_cli.limits import DEFAULT_REPRODUCE_DRAWS, DEFAULT_SEED
from hammer_cli.notices import counted
from hammer_cli.results import Result, table_of


class ValueRow(TypedDict):
    source: str
    item: str
    published: float
    computed: float
    tolerance: float
    status: str
    reason: str | None
    expected: float


class SourceRow(TypedDict):
    source: str
    matches: int
    explained: int
    unexplained: int
    not_run: int
    fails: int


def run_reproduce(
    *,
    n: int = DEFAULT_REPRODUCE_DRAWS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    all_rows: bool = False,
) -> Result[ReproduceRequest]:
    """Check hammer against the papers.

    A row has the status "fails" if it should match the published value and does not, or if it has
    drifted from the value that hammer is expected to give.

    Args:
        n: The number of draws.
        seed: Fixes the draws, so that a run can be repeated.
        jobs: The most cores to use; all, up to 8, by default. It never changes a result.
        all_rows: Make the table of every value the main one, in place of the summary.
    """
    request = ReproduceRequest(
        *arguments.sampling(n, seed, jobs), arguments.flag(all_rows, "all_rows")
    )
    result = Result("reproduce", request, [])
    if n < DEFAULT_REPRODUCE_DRAWS:
        result.log.warn(
            "--n",
            "few-draws",
            f"With only {n:,} draws, a value can fail the comparison by chance.",
            f"Use at least {DEFAULT_REPRODUCE_DRAWS:,} draws.",
        )
    computed = compute(request.n, request.seed, request.jobs)
    rows = [_judge(row, computed, n) for row in published_values()]
    counts = Counter((row["source"], row["status"]) for row in rows)
    summary = [
        SourceRow(
            source=source,
            matches=counts[source, MATCHES],
            explained=counts[source, EXPLAINED],
            unexplained=counts[source, UNEXPLAINED],
            not_run=counts[source, NOT_RUN],
            fails=counts[source, FAILS],
        )
        for source in SOURCES
    ]
    tables = [
        ("reproduce_summary", table_of(SourceRow, summary)),
        ("reproduce", table_of(ValueRow, rows)),
    ]
    result.tables = dict(reversed(tables) if request.all_rows else tables)
    if failed := [row["item"] for row in rows if row["status"] == FAILS]:
        result.failure = run_error(
            "",
            "not-reproduced",
            f"hammer did not reproduce {counted(len(failed), 'value')}. The first is {failed[0]}.",
            "If this also happens with the default --n and --seed, please report it as a fault.",
        )
    return result


def _judge(row: Published, computed: dict[str, dict[str, float]], n: int) -> ValueRow:
    status, reason = KNOWN.get(row.known, (FAILS, "It should match the published value."))
    value = math.nan if status == NOT_RUN else float(computed[row.source][row.item])
    drift = row.drift * math.sqrt(max(DEFAULT_REPRODUCE_DRAWS / n, 1))
    if n < DEFAULT_REPRODUCE_DRAWS and status != NOT_RUN:
        drift = max(drift, percentile_step(row.source, row.item) * abs(row.expected))
    if status != NOT_RUN and not abs(value - row.expected) <= drift:
        status, reason = FAILS, "It has drifted from the value that hammer is expected to give."
    elif abs(value - float(row.printed)) <= row.tolerance:
        status, reason = MATCHES, ""
    return ValueRow(
        source=row.source,
        item=row.item,
        published=float(row.printed),
        computed=value,
        tolerance=row.tolerance,
        status=status,
        reason=reason or None,
        expected=row.expected,
    )
