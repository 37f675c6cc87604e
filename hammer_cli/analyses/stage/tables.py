"""The stage model's scenarios, mortality, elasticities and projections."""

from __future__ import annotations

from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.output.labels import draws_of, title_of, words
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result, Table
from hammer_cli.stage.published import DIFFERENCES

KINDS = ("survival", "growth", "reproduction", "total", "survival_rate")
BASES = {"prior": "priors alone", "trend": "with trend"}
TITLES = {
    "scenarios": "Yearly growth factor (lambda) under each scenario",
    "stage_trend": "The observed trend",
    "stage_mortality": "Mortality per year: mean (SD)",
    "stage_elasticities": "Mean elasticity of lambda",
    "stage_projections": "Projected number of animals in each year, with fixed rates",
    "stage_filter": "The article's trend filter",
}
PROJECTIONS = "Projections with fixed rates"
CAPTIONS = {
    TITLES["stage_mortality"]: "Mean mortality per year in each stage, with its SD in brackets",
    TITLES["stage_filter"]: "The yearly growth factor (lambda) before and after the trend filter",
    PROJECTIONS: "The yearly growth factor (lambda) and numbers in projections with fixed rates",
}
LABELS = {
    "slope": "Slope (per year)",
    "p_tail": "Probability under the priors",
    "abundance": "Animals",
    "stock": "File",
}


def sheets(result: Result[StageRequest]) -> list[Sheet]:
    tables, bases = result.tables, list(result.draws)
    shown = [_scenarios(result, bases)]
    if "stage_filter" in tables:
        shown.append(_filter(tables["stage_filter"]))
    shown.append(_mortality(tables["stage_mortality"], bases))
    if "trend" in bases:
        shown.append(_accepted(tables["stage_mortality"].where(basis="trend")))
    shown += [_elasticities(tables["stage_elasticities"].where(basis=b), b) for b in bases]
    if "stage_projections" in tables:
        shown.append(_projections(result))
    return shown


def report_sheets(result: Result[StageRequest]) -> list[Sheet]:
    """Return the tables with full captions. The methods state the draws and the mode."""
    main, *others = sheets(result)
    main = main._replace(title=TITLES["scenarios"], definitions=())
    return [main, *(s._replace(title=CAPTIONS.get(s.title, s.title)) for s in others)]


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
        *(text for b in bases for text in (f"Lambda, {BASES[b]}", "SD", "Increase")),
    ]
    notes = ["Increase is the probability that lambda exceeds 1."]
    definitions = [DIFFERENCES] if result.request.as_published else []
    for trend in result.tables.get("stage_trend", Table()).rows():
        source = "Reconstructed" if trend["reconstructed"] else "Observed"
        if not result.request.as_published:
            size = table.where(basis="trend")["ess"][0]
            definitions.append(f"With the trend, the effective sample size is {size:,}.")
        notes.append(
            f"{source} trend: {trend['slope']:+.4f} a year (SE {trend['se']:.4f}) on the "
            f"{trend['scale']} scale."
        )
    origin = result.origins[0]
    return Sheet(
        f"{title_of(origin)}: scenarios, from {draws_of(result.request)}",
        header,
        rows,
        notes,
        definitions=definitions,
        table="scenarios",
        stocks=[origin.id],
        is_brief=True,
    )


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
    return Sheet(TITLES["stage_filter"], header, rows, table="stage_filter")


def _mortality(table: Table, bases: list[str]) -> Sheet:
    cells = {
        (row["stage"], row["rate"], row["basis"]): f"{fixed(row['mean'])} ({fixed(row['sd'])})"
        for row in table.rows()
    }
    columns = [(rate, basis) for rate in "mfz" for basis in bases]
    stages = [stage for stage in dict.fromkeys(table["stage"]) if stage is not None]
    rows = [[words(stage), *(cells[stage, *column] for column in columns)] for stage in stages]
    header = ["Stage", *(f"{rate.upper()}, {BASES[basis]}" for rate, basis in columns)]
    litter = "; ".join(f"{BASES[basis]} {cells[None, 'litter', basis]}" for basis in bases)
    notes = ["M is natural, F is fishing and Z is total mortality.", f"Litter size: {litter}."]
    return Sheet(TITLES["stage_mortality"], header, rows, notes, table="stage_mortality")


def _accepted(table: Table) -> Sheet:
    rows = [
        [words(m["stage"]), *(fixed(row[end]) for row in (m, f) for end in ("min", "max"))]
        for m, f in zip(table.where(rate="m").rows(), table.where(rate="f").rows(), strict=True)
    ]
    header = ["Stage", "Least M", "Greatest M", "Least F", "Greatest F"]
    title = "Mortality per year in the draws that agree with the trend"
    return Sheet(title, header, rows, table="stage_mortality")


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
    title = f"{TITLES['stage_elasticities']}, {BASES[basis]}"
    return Sheet(title, header, rows, [note], table="stage_elasticities")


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
    header = ["Run", "Lambda", "Animals in year 0", f"In year {table['year'][-1]}"]
    return Sheet(PROJECTIONS, header, rows)
