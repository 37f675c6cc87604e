"""The arguments and options that several commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import typer

from hammer_cli.cli.destination import Format, Output
from hammer_cli.cli.telling import telling
from hammer_cli.limits import DEFAULT_DRAWS, DEFAULT_SEED


def option(flag: str, metavar: str, help: str) -> typer.models.OptionInfo:
    return typer.Option(flag, metavar=metavar, help=help)


def switch(flag: str, help: str) -> typer.models.OptionInfo:
    return typer.Option(flag, help=help)


_DEFAULT_FILES = (
    "If you give none, hammer uses the folder ./stocks/ if it exists, and otherwise the five "
    "bundled hammerhead stocks."
)
Stocks = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="STOCK...",
        help="A stock file, a folder of stock files, a bundled name such as great, or - for "
        f"standard input. {_DEFAULT_FILES}",
        show_default=False,
    ),
]
Files = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="FILE...",
        help="A stock, trend or stage file, a folder of such files, a bundled name, or - for "
        f"standard input. {_DEFAULT_FILES}",
        show_default=False,
    ),
]
TableFile = Annotated[
    str, typer.Argument(metavar="TABLE", help="A CSV file, a workbook, or - for standard input.")
]
Overrides = Annotated[
    list[str] | None,
    option(
        "--set",
        "KEY=VALUE",
        "Change a value of the file for this run, such as growth.k.value=0.12. You can repeat "
        "this option.",
    ),
]


class SharedOption(NamedTuple):
    type: object
    declaration: typer.models.OptionInfo
    default: object = None


# Each option has the name of the keyword that it fills, in an analysis or in `Output`.
SHARED = {
    "columns": SharedOption(
        list[str] | None,
        option(
            "--column",
            "ROLE=HEADER",
            "Name the column that has a role, such as year=Season. You can repeat this option.",
        ),
    ),
    "where": SharedOption(
        list[str] | None,
        option(
            "--where",
            "HEADER=VALUE",
            "Use only the rows that have this value in this column. You can repeat this option.",
        ),
    ),
    "series": SharedOption(
        list[str] | None,
        option(
            "--series",
            "NAME",
            "Fit only this column, or this series of a long table. You can repeat this option.",
        ),
    ),
    "units": SharedOption(
        list[str] | None,
        option(
            "--unit",
            "ROLE=UNIT",
            "State the unit of a column, such as interval=days. This overrides the header. You "
            "can repeat this option.",
        ),
    ),
    "missing": SharedOption(
        list[str] | None,
        option(
            "--missing",
            "CODE",
            "A code for a missing value, such as -9. Write mature=0 to apply it to one role. You "
            "can repeat this option.",
        ),
    ),
    "range": SharedOption(
        str | None,
        option(
            "--range",
            "CELLS",
            "Read only these cells, such as B3:E40. The first row is the header. B3:E runs to the "
            "last row.",
        ),
    ),
    "first_age": SharedOption(
        int | None,
        option(
            "--first-age",
            "AGE",
            "The youngest age that is fished. It replaces the selectivity in the file.",
        ),
    ),
    "last_age": SharedOption(
        int | None,
        option(
            "--last-age",
            "AGE",
            "The oldest age that is fished. It replaces the selectivity in the file.",
        ),
    ),
    "depletion": SharedOption(
        str | None,
        option(
            "--depletion",
            "PROPORTION",
            "The size of the stock today, as a proportion of its unfished size. Give a "
            'value such as 0.15, or a value with its standard error, "0.15 (0.03)".',
        ),
    ),
    "depletion_of": SharedOption(
        str,
        option(
            "--depletion-of",
            "MEASURE",
            "What --depletion and --target measure: pups for the yearly number of pups, or "
            "biomass for the exploitable biomass that JABBA and SPiCT report.",
        ),
        "pups",
    ),
    "r_mapping": SharedOption(
        str | None,
        option(
            "--r-mapping",
            "NAME",
            "How the r of JABBA and SPiCT is derived. rmax uses r = rmax. low-biomass uses r = "
            "rmax (n - 1), where n is the shape. equilibrium uses the r and the shape that "
            "`hammer msy` gives. The default is priors.r_mapping in the file. Without that key, "
            "it is equilibrium if the file states a stock-recruit curve, and otherwise rmax.",
        ),
    ),
    "steepness": SharedOption(
        str,
        option(
            "--steepness",
            "FORM",
            "For Stock Synthesis, export steepness as a prior, or as fixed at its deterministic "
            "value.",
        ),
        "prior",
    ),
    "m": SharedOption(
        str | None,
        option(
            "--m",
            "FORM",
            "For Stock Synthesis, export natural mortality as a prior (the default) or at-age. "
            "The form at-age needs --nages and --sexes.",
        ),
    ),
    "nages": SharedOption(
        int | None,
        option(
            "--nages",
            "N",
            "The last age (Nages) of your Stock Synthesis model. Natural mortality is exported "
            "for each age up to this age.",
        ),
    ),
    "sexes": SharedOption(
        int | None,
        option("--sexes", "N", "The number of sexes in your Stock Synthesis model, 1 or 2."),
    ),
    "n": SharedOption(
        int,
        typer.Option("--n", "-n", metavar="N", help="The number of simulations (draws)."),
        DEFAULT_DRAWS,
    ),
    "seed": SharedOption(
        int,
        option("--seed", "N", "The random seed. The same seed gives the same results."),
        DEFAULT_SEED,
    ),
    "jobs": SharedOption(
        int | None,
        option(
            "--jobs",
            "N",
            "The number of processor cores to use. The default is all cores, up to 8. The "
            "results do not depend on this number.",
        ),
    ),
    "as_published": SharedOption(
        bool,
        switch("--as-published", "Repeat the paper's calculations, including its errors."),
        False,
    ),
    "format": SharedOption(
        Format,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help="Print the results as a table, csv, tsv, json, markdown or latex.",
            case_sensitive=False,
        ),
        Format.table,
    ),
    "table_name": SharedOption(
        str | None, option("--table", "NAME", "Print only the table that has this name.")
    ),
    "out": SharedOption(
        str | None,
        option("--out", "DIR", "Also save the results, and a record of the run, in this folder."),
    ),
    "workbook": SharedOption(
        str | None, option("--workbook", "FILE.xlsx", "Also save every table in an Excel workbook.")
    ),
    "document": SharedOption(
        str | None,
        option("--document", "FILE.docx", "Also save the report as a working paper in Word."),
    ),
    "draws_file": SharedOption(
        str | None,
        option(
            "--draws",
            "FILE",
            "Save the values of every draw in this CSV file. Give - to print the draws in place "
            "of the table.",
        ),
    ),
    "no_figures": SharedOption(
        bool, switch("--no-figures", "Do not draw figures. The run is then faster."), False
    ),
    "figure_formats": SharedOption(
        list[str] | None,
        option(
            "--figure-format",
            "FORMAT",
            "Save each figure as svg or pdf, as well as PNG. You can repeat this option.",
        ),
    ),
    "quiet": SharedOption(
        bool, switch("--quiet", "Hide notes. Warnings and errors are still shown."), False
    ),
    "verbose": SharedOption(
        bool,
        typer.Option(
            "--verbose", "-v", help="Also print the other tables, definitions and routine notes."
        ),
        False,
    ),
    "accept": SharedOption(
        list[str] | None,
        option(
            "--accept",
            "CODE",
            "Accept a warning that you have read, by its code. You can repeat this option.",
        ),
    ),
    "strict": SharedOption(
        bool, switch("--strict", "Exit with status 3 if a warning is not accepted."), False
    ),
}
SELECTION = ("columns", "where", "units", "missing", "range")
FISHED_AGES = ("first_age", "last_age")
EXPORTS = ("r_mapping", "steepness", "m", "nages", "sexes")
SIMULATION = ("n", "seed")
MONTE_CARLO = (*SIMULATION, "jobs")
ONE_TABLE = ("format", "out", "workbook", "no_figures")
TABLES = ("table_name", *ONE_TABLE)
REPORT = (*TABLES, "figure_formats", "document")
NOTICES = ("quiet", "verbose", "accept", "strict")
Command = Callable[..., None]


def shared(*names: str, **defaults: object) -> Callable[[Command], Command]:
    """Give a command some of the shared options, and those for notices.

    The options that say where results go reach the command together, as its first argument. The
    others reach it as keywords, which it passes on to its analysis. `defaults` replaces the usual
    defaults.
    """

    def add_options(command: Command) -> Command:
        _, *own = inspect.signature(command, eval_str=True).parameters.values()
        parameters = [each for each in own if each.kind is not each.VAR_KEYWORD] + [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=defaults.get(name, SHARED[name].default),
                annotation=Annotated[SHARED[name].type, SHARED[name].declaration],
            )
            for name in (*names, *NOTICES)
        ]

        @functools.wraps(command)
        def with_options(**given: Any) -> None:
            for_notices = {name: given.pop(name) for name in NOTICES}
            destination = {name: given.pop(name) for name in Output._fields if name in given}
            if "jobs" in destination:  # it limits the analysis and the figures alike
                given["jobs"] = destination["jobs"]
            with telling(**for_notices):
                command(Output(**destination), **given)

        with_options.__dict__["__signature__"] = inspect.Signature(parameters)
        with_options.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_options

    return add_options
