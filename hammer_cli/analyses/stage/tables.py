"""This module covers the stage model's scenarios, mortality, elasticities and projections."""

from __future__ import annotations

from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.output.labels import draws_of, title_of, words
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table

KINDS = ("survival", "growth", "reproduction", "total", "survival_rate")


def sheets(result: Result[StageRequest]) -> list[Sheet]:
    tables, bases = result.tables, list(result.draws)
    shown = [_scenarios(result, bases)]
    if "stage_filter" in tables:
        shown.append(_filter(tables["stage_filter"]))
    shown.append(_mortality(tables["stage_mortality"], bases))
    if "trend" in bases:
        shown.append(_accepted(tables["stage_mortality"].where(basis="trend")))
    shown.append(_elasticities(tables["stage_elasticities"].where(basis=bases[-1]), bases[-1]))
    if "stage_projections" in tables:
        shown.append(_projections(result))
    return shown


def _scenarios(result: Result[StageRequest], bases: list[str]) -> Sheet:
    table, rows = result.table, []
    for name in dict.fromkeys(table["scenario"]):
        cells = {
            row["basis"]: [
                fixed(row["lambda_mean"]),
                fixed(row["lambda_sd"]),
                f"{row['p_increase']:.1%}",
            ]
            for row in table.where(scenario=name).rows()
        }
        rows.append(
            [words(name), *(cell for basis in bases for cell in cells.get(basis, [""] * 3))]
        )
    header = [
        "Scenario",
        *(text for b in bases for text in (f"{b.title()} lambda", "SD", "Increase")),
    ]
    notes = ["Increase is the probability that lambda exceeds 1."]
    for trend in result.tables.get("stage_trend", Table()).rows():
        source = "Reconstructed" if trend["reconstructed"] else "Observed"
        size = table.where(basis="trend")["ess"][0]
        weighted = "" if result.request.as_published else f" Effective sample size: {size:,}."
        notes.append(
            f"{source} trend: {trend['slope']:+.4f} a year (SE {trend['se']:.4f}) on the "
            f"{trend['scale']} scale.{weighted}"
        )
    return Sheet(f"{title_of(result.origins[0])}: {draws_of(result.request)}", header, rows, notes)


def _filter(table: Table) -> Sheet:
    numbers = ("lambda_mean", "lambda_sd", "lambda_min", "lambda_max")
    rows = [
        [
            words(row["set"]),
            f"{row['count']:,}",
            f"{row['share']:.1%}",
            *(fixed(row[n]) for n in numbers),
        ]
        for row in table.rows()
    ]
    header = ["Draws", "Count", "Percent", "Mean lambda", "SD", "Lowest", "Highest"]
    return Sheet("The article's trend filter", header, rows)


def _mortality(table: Table, bases: list[str]) -> Sheet:
    cells = {
        (row["stage"], row["rate"], row["basis"]): f"{fixed(row['mean'])} ({fixed(row['sd'])})"
        for row in table.rows()
    }
    columns = [(rate, basis) for rate in "mf" for basis in bases]
    stages = [stage for stage in dict.fromkeys(table["stage"]) if stage is not None]
    rows = [[words(stage), *(cells[stage, *column] for column in columns)] for stage in stages]
    header = ["Stage", *(f"{rate.upper()}, {basis}" for rate, basis in columns)]
    litter = "; ".join(f"{basis} {cells[None, 'litter', basis]}" for basis in bases)
    return Sheet("Mortality per year: mean (SD)", header, rows, [f"Litter size: {litter}."])


def _accepted(table: Table) -> Sheet:
    rows = [
        [words(m["stage"]), *(fixed(row[end]) for row in (m, f) for end in ("min", "max"))]
        for m, f in zip(table.where(rate="m").rows(), table.where(rate="f").rows(), strict=True)
    ]
    header = ["Stage", "Least M", "Greatest M", "Least F", "Greatest F"]
    return Sheet("Mortality per year in the draws that agree with the trend", header, rows)


def run_label(result: Result[StageRequest], name: str) -> str:
    """Name a projection so that it cannot be taken for a scenario with another definition."""
    return words(name) + (", fixed rates" if name in result.table["scenario"] else "")


def _elasticities(table: Table, basis: str) -> Sheet:
    rows = [[words(row["stage"]), *(fixed(row[kind]) for kind in KINDS)] for row in table.rows()]
    sexes = list(dict.fromkeys(table["sex"]))
    if len(sexes) > 1:
        for sex in sexes:
            label = "All mixed stages" if sex == "both" else f"All {sex}s"
            rows.append([label, *(fixed(sum(table.where(sex=sex)[kind])) for kind in KINDS)])
    header = ["Stage", "Survival", "Growth", "Reproduction", "Total", "Survival rate"]
    note = (
        "Survival means staying in a stage, and growth means moving to the next stage. The last "
        "column is the elasticity to the stage's survival rate, in all the places where the "
        "model uses that rate."
    )
    return Sheet(f"Mean elasticity of lambda, on the {basis} basis", header, rows, [note])


def _projections(result: Result[StageRequest]) -> Sheet:
    table = result.tables["stage_projections"]
    runs = [table.where(run=name) for name in dict.fromkeys(table["run"])]
    rows = [
        [
            run_label(result, run["run"][0]),
            fixed(run["lambda"][0]),
            *(fixed(run["abundance"][t], 0) for t in (0, -1)),
        ]
        for run in runs
    ]
    header = ["Run", "lambda", "Animals in year 0", f"In year {table['year'][-1]}"]
    return Sheet("Projections with fixed rates", header, rows)
