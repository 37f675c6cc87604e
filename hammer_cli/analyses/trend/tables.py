"""This module covers the Red List table, then each region's rates and diagnostics."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from hammer_cli.output.labels import LIMITS, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table
from hammer_cli.trend.categories import CATEGORIES

VERDICT = [*map(str.upper, CATEGORIES), "Status"]
CATEGORY_NAMES = (
    "LC is Least Concern, NT Near Threatened, VU Vulnerable, EN Endangered, and CR Critically "
    "Endangered."
)
CHANGE = ("median_change", "lcl", "ucl")
WINDOWS = {
    "all_years": "All years",
    "1_generation": "Last generation",
    "2_generations": "Last two generations",
    "3_generations": "Last three generations",
}
RMSE = "RMSE is the root mean square of the log residuals."
PARAMETERS = {
    "mean_rate": "Mean rate before the time block",
    "mean_rate_in_block": "Mean rate in the time block",
    "block_change": "Change at the time block",
}


def sheets(result: Result) -> list[Sheet]:
    tables, criterion = result.tables, result.options["criterion"]
    rows = [[row["region"], *_change(row), *_verdict(row)] for row in result.table.rows()]
    title = (
        f"{title_of(result.origins[0])}: change over {period(result.table.rows())} (%) and "
        f"probability of each category under {criterion} (%); {draws_of(result.options)}"
    )
    shown = [Sheet(title, ["Region", *LIMITS, *VERDICT], rows, _notes(result.table))]
    other = "A1" if criterion == "A2" else "A2"
    rows = [
        [r["region"], *_verdict(r)]
        for r in tables["trend_categories"].where(criterion=other).rows()
    ]
    shown += [
        Sheet(f"Under criterion {other}", ["Region", *VERDICT], rows),
        _coverage(result.table),
    ]
    for region in result.draws:
        shown += [_rates(region, tables), _diagnostics(region, tables["trend_diagnostics"])]
        if "trend_retrospective" in tables:
            shown.append(_retrospective(region, tables["trend_retrospective"].where(region=region)))
    return shown


def period(rows: Iterable[Mapping[str, float]]) -> str:
    """Return what the change of these regions is measured over, in words."""
    periods = {
        "three generations"
        if (span := row["end_year"] - row["start_year"]) < round(3 * row["generation_length"])
        else f"{span} years"
        for row in rows
        if row["end_year"] is not None
    }
    return " or ".join(sorted(periods, reverse=True))


def _change(row: Mapping[str, float]) -> list[str]:
    values = (row[name] for name in CHANGE)
    return ["" if math.isnan(v) else fixed(v, int(abs(v) < 1000), "+") for v in values]


def _verdict(row: Mapping[str, float]) -> list[str]:
    return [
        *("" if math.isnan(row[c]) else fixed(row[c], 1) for c in CATEGORIES),
        str(row["status"]),
    ]


def _notes(table: Table) -> list[str]:
    notes = [CATEGORY_NAMES]
    for row in table.rows():
        likeliest = max(CATEGORIES, key=lambda name: (not math.isnan(row[name]), row[name]))
        if likeliest == "lc" and row["lc"] < 50:
            notes.append(
                f"{row['region']}: LC is the most probable category, but its probability is under "
                f"50%. The status is therefore {row['status']}."
            )
    if "DD" in table["status"]:
        notes.append(
            "DD is Data Deficient. For such a region, the global row treats every decline from 0 "
            "to 100% as equally likely."
        )
    if not math.isnan(table["weight"][0]):
        notes.append(
            "The global row is a weighted mixture of the regions. It describes the change in a "
            "randomly chosen part of the range, and not the change in the world total."
        )
    return notes


def _coverage(table: Table) -> Sheet:
    rows = [
        [
            row["region"],
            fixed(row["generation_length"], 1),
            f"{row['start_year']}-{row['end_year']}",
            f"{row['observed_share']:.0%}",
            f"{row['projected_share']:.0%}",
            f"{row['ess']:,}",
            "yes" if row["converged"] else "NO",
        ]
        for row in table.rows()
        if row["ess"] is not None
    ]
    header = ["Region", "Generation", "Compared", "Observed", "Projected", "ESS", "Converged"]
    note = (
        "Generation length is in years. Years that are neither observed nor projected are gaps "
        "in the data. "
        "ESS is the effective sample size of the change."
    )
    return Sheet("How much of the period compared the data cover", header, rows, [note])


def _rates(region: str, tables: dict[str, Table]) -> Sheet:
    def limits(row: Mapping[str, float]) -> list[str]:
        return [fixed(row[name], 2, "+") for name in ("median", "lcl", "ucl")]

    rows = [
        [WINDOWS[row["window"]], *limits(row), f"{row['p_decline']:.1%}"]
        for row in tables["trend_rates"].where(region=region).rows()
    ]
    parameters = {
        row["parameter"]: row for row in tables["trend_parameters"].where(region=region).rows()
    }
    if "block_change" in parameters:
        for name, label in PARAMETERS.items():
            rows.append(
                [label, *limits(parameters[name]), f"{1 - parameters[name]['p_positive']:.1%}"]
            )
    return Sheet(f"{region}: annual change (%)", ["Period", *LIMITS, "Decline"], rows)


def _diagnostics(region: str, table: Table) -> Sheet:
    rows = [
        [
            row["series"],
            str(row["observations"]),
            fixed(row["rmse"], 1),
            "" if math.isnan(row["runs_p"]) else fixed(row["runs_p"]),
            fixed(row["predictive_p"], 2),
        ]
        for row in table.where(region=region).rows()
    ]
    header = ["Series", "Years", "RMSE %", "Runs test p", "Predictive p"]
    return Sheet(f"{region}: fit to each series", header, rows, [RMSE])


def _retrospective(region: str, table: Table) -> Sheet:
    rows = [[str(row["last_year"]), *_change(row), *_verdict(row)] for row in table.rows()]
    rho, forecast = (table[name][1:] for name in ("retrospective_bias", "forecast_bias"))
    means = (fixed(sum(v) / len(v) if v else None, 3, "+") for v in (rho, forecast))
    note = "Mohn's rho is {}, and the forecast bias {}.".format(*means)
    return Sheet(f"{region}: retrospective fits", ["Data to", *LIMITS, *VERDICT], rows, [note])
