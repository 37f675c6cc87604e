"""Published values beside freshly computed ones."""

from __future__ import annotations

import math
from collections import Counter

from hammer_cli.analyses import arguments
from hammer_cli.limits import DEFAULT_REPRODUCE_DRAWS, DEFAULT_SEED
from hammer_cli.literature.computed import compute
from hammer_cli.literature.published import (
    FAILS,
    KNOWN,
    MATCHES,
    NOT_RUN,
    SOURCES,
    STATUSES,
    published_values,
)
from hammer_cli.results import Result, table_of


def run_reproduce(
    *, n: int = DEFAULT_REPRODUCE_DRAWS, seed: int = DEFAULT_SEED, all_rows: bool = False
) -> Result:
    """Check hammer against the papers. A row with the status "fails" should have matched.

    The main table is the summary, or with `all_rows` the table of every value.
    """
    result = Result(
        "reproduce", arguments.simulation(n, seed) | arguments.flags(all_rows=all_rows), []
    )
    if n < DEFAULT_REPRODUCE_DRAWS:
        result.warnings.append(f"under {DEFAULT_REPRODUCE_DRAWS:,} draws, rows can fail by chance")
    computed = compute(n, seed)
    rows = []
    for source, item, printed, tolerance, known in published_values():
        status, reason = KNOWN.get(known, (FAILS, None))
        value = math.nan if status == NOT_RUN else float(computed[source][item])
        if abs(value - float(printed)) <= tolerance:
            status, reason = MATCHES, None
        rows.append((source, item, float(printed), value, tolerance, status, reason))
    counts = Counter((row[0], row[5]) for row in rows)
    summary = [(source, *(counts[source, status] for status in STATUSES)) for source in SOURCES]
    tables = [
        ("reproduce_summary", table_of(f"source {' '.join(STATUSES)}", summary)),
        ("reproduce", table_of("source item published computed tolerance status reason", rows)),
    ]
    result.tables = dict(reversed(tables) if all_rows else tables)
    if failed := [row[1] for row in rows if row[5] == FAILS]:
        result.failure = f"values that should match do not: {len(failed)}, first {failed[0]}"
    return result
