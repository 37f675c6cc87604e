"""Arguments and options that several commands share, so that each has one name and one help."""

from enum import StrEnum
from typing import Annotated

import typer


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    markdown = "markdown"


Stocks = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="STOCK...",
        help="A YAML file, a folder, - for stdin, or a bundled name such as great. "
        "With none: ./stocks/ if it exists, else the five bundled stocks.",
        show_default=False,
    ),
]
Files = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="FILE...",
        help="A stock, trend or stage file, a folder, - for stdin, or a bundled name. "
        "With none: ./stocks/ if it exists, else the five bundled stocks.",
        show_default=False,
    ),
]
TableFile = Annotated[
    str, typer.Argument(metavar="TABLE", help="A CSV, TSV or xlsx file, or - for stdin.")
]
Set = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Override a value for this run, such as growth.k.value=0.12. Repeatable.",
    ),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="ROLE=HEADER", help="Say what a column of the table is. Repeatable."
    ),
]
Where = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="HEADER=VALUE", help="Keep only these rows. Repeatable."),
]
Series = Annotated[
    list[str] | None,
    typer.Option(
        "--series",
        metavar="NAME",
        help="Fit only this column, or this series of a long table. Repeatable.",
    ),
]
Draws = Annotated[int, typer.Option("--n", "-n", metavar="N", help="Number of draws.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="Random seed.")]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        metavar="N",
        help="Cores to use; all, up to 8, by default. It never changes a result.",
    ),
]
AsPublished = Annotated[
    bool,
    typer.Option(
        "--as-published",
        help="Repeat the paper's own departures from the correct model.",
    ),
]
As = Annotated[
    Format,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="table, csv, json or markdown.",
        case_sensitive=False,
    ),
]
Which = Annotated[
    str | None,
    typer.Option(
        "--table",
        metavar="NAME",
        help="Print only this table, named as its CSV file is under --out.",
    ),
]
Out = Annotated[
    str | None,
    typer.Option(
        "--out",
        metavar="DIR",
        help="Also write the results, and run.json, to this folder.",
    ),
]
DrawsFile = Annotated[
    str | None,
    typer.Option("--draws", metavar="FILE", help="Write every draw to this CSV file."),
]
NoFigures = Annotated[
    bool, typer.Option("--no-figures", help="Write no figures, which are the slow part.")
]
FigureFormats = Annotated[
    list[str] | None,
    typer.Option("--figure-format", metavar="FORMAT", help="svg or pdf, beside PNG. Repeatable."),
]

FirstAge = Annotated[
    int | None,
    typer.Option(
        "--first-age",
        metavar="AGE",
        help="The first age fished, in place of the file's selectivity.",
    ),
]
LastAge = Annotated[
    int | None, typer.Option("--last-age", metavar="AGE", help="The last age fished, likewise.")
]
Depletion = Annotated[
    str | None,
    typer.Option(
        "--depletion",
        metavar="SHARE",
        help="Rebuild from this share of the unfished stock's pups: 0.15, or '0.15 (0.03)'.",
    ),
]

RMapping = Annotated[
    str,
    typer.Option(
        "--r-mapping",
        metavar="NAME",
        help="JABBA and SPiCT: rmax takes r = rmax; low-biomass takes r = rmax (n - 1); "
        "equilibrium takes the r and shape of `hammer msy`.",
    ),
]
Steepness = Annotated[
    str,
    typer.Option(
        "--steepness", metavar="FORM", help="SS3: prior, or fixed at its deterministic value."
    ),
]
MForm = Annotated[
    str | None,
    typer.Option("--m", metavar="FORM", help="SS3: prior (the default), or at-age with --nages."),
]
Nages = Annotated[
    int | None,
    typer.Option("--nages", metavar="N", help="SS3: write M at ages 0 to your model's Nages."),
]
Sexes = Annotated[
    int | None, typer.Option("--sexes", metavar="N", help="SS3: your model's sexes, 1 or 2.")
]
