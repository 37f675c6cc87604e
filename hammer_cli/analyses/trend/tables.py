"""The Red List table, then each region's rates and diagnostics."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from hammer_cli.analyses.trend.request import TrendRequest
from hammer_cli.output.labels import LIMITS, draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table
from hammer_cli.trend.categories import CATEGORIES, lc_leads_without_majority
from hammer_cli.trend.model import AVERAGE, JARA

VERDICT = [*map(str.upper, CATEGORIES), "Status"]
CATEGORY_NAMES = (
    "LC is Least Concern, NT Near Threatened, VU Vulnerable, EN Endangered, and CR Critically "
    "Endangered."
)
CRITERIA = (
    "A1 and A2 describe the past. A1 applies only if the causes have ceased and are reversible. "
    "A3 describes the future, and A4 the worst period that includes both."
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
TITLES = {
    "trend": "Change (%) and probability of each Red List category (%)",
    "trend_categories": "The change (%) under each criterion",
    "trend_rates": "Annual change (%)",
    "trend_parameters": "Parameters of the trend model",
    "trend_trajectory": "Fitted and projected abundance in each year",
    "trend_fit": "Observed and fitted values of each series",
    "trend_diagnostics": "Fit to each series",
    "trend_retrospective": "Retrospective fits",
    "trend_windows": "The change (%) in each period that A4 considers",
    "trend_to_date": "The change (%) since the first observation",
    "trend_series": "The change (%) in each series",
    "trend_joint": "The joint index of all series",
}
COVERAGE = "How much of the period the data cover"
CAPTIONS = {
    TITLES["trend_categories"]: "The change in abundance (%) under each Red List criterion",
    TITLES["trend_to_date"]: "The change in abundance (%) since the first observation",
    COVERAGE: "The proportion of the period that was back-cast, observed and projected",
}
LABELS = {
    **WINDOWS,
    **PARAMETERS,
    "mean_rate": "Mean rate",
    "process_sd": "Process SD",
    "observation_sd": "Observation SD",
    "median_change": "Median",
    "p_positive": "Probability above 0",
    "ess": "Effective sample size",
    "rhat": "R-hat",
    "backcast": "Back-cast",
    "q": "Catchability",
    "log_se": "Log SE",
    "series_count": "Number of series",
    "stock": "File",
}


def sheets(result: Result[TrendRequest]) -> list[Sheet]:
    tables = result.tables
    shown = [_main(result), _criteria(result)]
    if result.draws:
        shown += [
            _coverage(result.table),
            _to_date(tables["trend_to_date"], tables["trend_trajectory"]),
        ]
    for region in result.draws:
        shown += [_rates(region, tables), _diagnostics(region, tables["trend_diagnostics"])]
        if region in tables.get("trend_series", Table()).get("region", ()):
            shown.append(_series(region, tables["trend_series"].where(region=region)))
        if "trend_retrospective" in tables:
            shown.append(_retrospective(region, tables["trend_retrospective"].where(region=region)))
    return shown


def report_sheets(result: Result[TrendRequest]) -> list[Sheet]:
    """Return the tables with full captions, and without the advice on other commands."""
    return [
        sheet._replace(
            title=CAPTIONS.get(sheet.title, sheet.title),
            notes=() if sheet.table == "trend_to_date" else sheet.notes,
        )
        for sheet in sheets(result)
    ]


def _main(result: Result[TrendRequest]) -> Sheet:
    table, request, origin = result.table, result.request, result.origins[0]
    rows = [[row["region"], *_change(row), *_verdict(row)] for row in table.rows()]
    title = (
        f"{title_of(origin)}: change over {period(table.rows())} (%) and "
        f"probability of each category under {request.criterion} (%); {draws_of(request)}"
    )
    has_overall = len(rows) > len(origin.document.get("regions", rows)) + 1
    year = table["assessment_year"][0]
    lead = [f"The assessment year is {year}."] if year else []
    if request.window == JARA:
        lead = ["As in JARA, the period is one year short of three generations."]
    return Sheet(
        title,
        ["Region", *LIMITS, *VERDICT],
        rows,
        [*_worst_results(result), *_notes(table, has_overall)],
        lead=lead,
        definitions=[CATEGORY_NAMES],
        table="trend",
        stocks=[origin.id],
        is_brief=True,
    )


def species_rows(result: Result[TrendRequest]) -> list[dict[str, Any]]:
    """Return the row that describes the whole species, or else the row of every region."""
    rows = list(result.table.rows())
    if math.isnan(rows[0]["weight"]):
        return rows
    return [rows[-2] if len(rows) > len(result.origins[0].document["regions"]) + 1 else rows[-1]]


def most_threatened(result: Result[TrendRequest], stated: Container[str] = ()) -> Iterator[str]:
    """Name the most threatened result of each region, unless its status is already stated."""
    for region in (row["region"] for row in species_rows(result)):
        if (worst := _worst(result, region)) and worst.status not in stated:
            yield f"Among A2, A3 and A4, the most threatened result for {region} is {worst}."


class Worst(NamedTuple):
    """A region's most threatened result, beside the result that the user asked for."""

    status: str
    criterion: str
    asked_status: str
    asked_criterion: str

    @property
    def is_new(self) -> bool:
        return self.status != self.asked_status

    def __str__(self) -> str:
        text = f"{self.status} under {self.criterion}"
        if self.is_new:
            return f"{text}, compared with {self.asked_status} under {self.asked_criterion}"
        return text


def _worst(result: Result[TrendRequest], region: str) -> Worst | None:
    """Return a region's most threatened result of A2, A3 and A4, if it has more than one.

    Another criterion is named only if its category is worse than that of the user's criterion.
    """
    own = result.tables["trend_categories"].where(region=region).rows()
    rows = {row["criterion"]: row for row in own if row["status"] and row["criterion"] != "A1"}
    if len(rows) < 2:
        return None
    asked = rows.get(result.request.criterion, rows["A2"])
    worst = max(
        rows.values(),
        key=lambda r: (CATEGORIES.index(r["status"].lower()), r is asked, -r["median_change"]),
    )
    return Worst(worst["status"], worst["criterion"], asked["status"], asked["criterion"])


def _worst_results(result: Result[TrendRequest]) -> list[str]:
    """Name the species' most threatened result, or the regions' if the species has only A2."""
    if len(sentences := list(most_threatened(result))) == 1:
        return sentences
    regions: dict[Worst, list[str]] = {}
    for region in result.table["region"]:
        if worst := _worst(result, region):
            regions.setdefault(worst, []).append(region)
    named = [worst for worst in regions if worst.is_new] or list(regions)
    if not named:
        return []
    results = "; ".join(f"for {', '.join(regions[worst])} is {worst}" for worst in named)
    text = f"Among A2, A3 and A4, the most threatened result {results}."
    if others := [name for worst in regions if worst not in named for name in regions[worst]]:
        text += f" For {', '.join(others)}, no result is worse than {named[0].asked_criterion}."
    return [text]


def _years(row: Mapping[str, Any]) -> str:
    start, end = row["start_year"], row["end_year"]
    return f"{start}-{end}" if start and end else f"to {end}" if end else ""


def _criteria(result: Result[TrendRequest]) -> Sheet:
    rows = [
        [
            row["region"],
            row["criterion"],
            _years(row),
            *_change(row),
            row["status"] or "",
            f"{row[row['status'].lower()]:.0f}%"
            if row["status"] and not math.isnan(row[row["status"].lower()])
            else "",
        ]
        for row in result.tables["trend_categories"].rows()
    ]
    header = ["Region", "Criterion", "Years", *LIMITS, "Status", "Probability"]
    return Sheet(
        TITLES["trend_categories"],
        header,
        rows,
        [CRITERIA, *_worst_results(result)],
        (0, 1, 2),
        table="trend_categories",
    )


def _to_date(table: Table, trajectory: Table) -> Sheet:
    rows = [[row["region"], _years(row), *_change(row)] for row in table.rows()]
    averages = set(trajectory.where(model=AVERAGE)["region"])
    notes = []
    for row in table.rows():
        if row["depletion"] < 1 and row["region"] not in averages:
            notes += [
                f"If {row['region']} was unfished in {row['start_year']}, you can give `hammer "
                "rebuild` these options:",
                f'--depletion "{{value: {row["depletion"]:.3g}, log_sd: {row["log_sd"]:.2g}}}" '
                "--depletion-of biomass",
            ]
    return Sheet(
        TITLES["trend_to_date"],
        ["Region", "Years", *LIMITS],
        rows,
        notes,
        (0, 1),
        table="trend_to_date",
        to_type=notes,
    )


def _series(region: str, table: Table) -> Sheet:
    rows = [
        [
            row["series"],
            *_change(row),
            fixed(row["rate"], 2, "+"),
            "" if math.isnan(row["proportion"]) else f"{row['proportion']:.1%}",
        ]
        for row in table.rows()
    ]
    header = ["Series", *LIMITS, "Mean rate (% a year)", "Of the present total"]
    title = f"{region}: change (%) in each series over the period of A2"
    return Sheet(title, header, rows, table="trend_series")


def period(rows: Iterable[Mapping[str, Any]]) -> str:
    """Return what the change of these regions is measured over, in words."""
    periods = {
        "three generations"
        if (span := row["end_year"] - row["start_year"])
        == round(3 * row["generation_length"]) - (row["assessment_year"] is None)
        else f"{span} years"
        for row in rows
        if row["ess"] is not None
    }
    return " or ".join(sorted(periods, reverse=True)) or "the period"


def _change(row: Mapping[str, float]) -> list[str]:
    values = (row[name] for name in CHANGE)
    return ["" if math.isnan(v) else fixed(v, int(abs(v) < 1000), "+") for v in values]


def _verdict(row: Mapping[str, float]) -> list[str]:
    return [
        *("" if math.isnan(row[c]) else fixed(row[c], 1) for c in CATEGORIES),
        str(row["status"] or ""),
    ]


def _lacks_projection(row: Mapping[str, Any]) -> bool:
    is_future = row["criterion"] in ("A3", "A4")
    return is_future and math.isnan(row["median_change"]) and not row["status"]


def _notes(table: Table, has_overall: bool) -> list[str]:
    notes = []
    for row in table.rows():
        if lc_leads_without_majority(row):
            notes.append(
                f"{row['region']}: LC is the most probable category, but its probability is under "
                f"50%. The status is therefore {row['status']}."
            )
    if any(row["ess"] and not row["status"] for row in table.rows()):
        notes.append("An average of trends is not a population, so it has no Red List status.")
    if blank := [row for row in table.rows() if _lacks_projection(row)]:
        notes.append(
            f"{blank[0]['criterion']} needs a projection from a table in each region, so these "
            f"rows have no result: {', '.join(row['region'] for row in blank)}."
        )
    if "DD" in table["status"]:
        notes.append(
            "DD is Data Deficient. For such a region, hammer treats every decline from 0 "
            "to 100% as equally likely."
        )
    if not math.isnan(table["weight"][0]):
        if has_overall:
            notes.append("The row overall is the change in the total of all regions.")
        notes.append("The row global is the change in a randomly chosen part of the range.")
    return notes


def _coverage(table: Table) -> Sheet:
    rows = [
        [
            row["region"],
            fixed(row["generation_length"], 1),
            _years(row),
            f"{row['backcast_share']:.0%}",
            f"{row['observed_share']:.0%}",
            f"{row['projected_share']:.0%}",
            f"{row['ess']:,}",
            "yes" if row["converged"] else "NO",
        ]
        for row in table.rows()
        if row["ess"] is not None
    ]
    header = [
        "Region",
        "Generation",
        "Years",
        "Back-cast",
        "Observed",
        "Projected",
        "ESS",
        "Converged",
    ]
    note = (
        "Generation length is in years. Any other years are gaps in the data. "
        "ESS is the effective sample size of the change."
    )
    return Sheet(COVERAGE, header, rows, [note])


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
    header = ["Period", *LIMITS, "Probability of decline"]
    return Sheet(f"{region}: annual change (%)", header, rows, table="trend_rates")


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
    return Sheet(f"{region}: fit to each series", header, rows, [RMSE], table="trend_diagnostics")


def _retrospective(region: str, table: Table) -> Sheet:
    rows = [[str(row["last_year"]), *_change(row), *_verdict(row)] for row in table.rows()]
    rho, forecast = (table[name][1:] for name in ("retrospective_bias", "forecast_bias"))
    means = (fixed(sum(v) / len(v) if v else None, 3, "+") for v in (rho, forecast))
    note = "Mohn's rho is {}, and the forecast bias {}.".format(*means)
    header = ["Data to", *LIMITS, *VERDICT]
    return Sheet(f"{region}: retrospective fits", header, rows, [note], table="trend_retrospective")
