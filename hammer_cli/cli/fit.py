"""hammer fit"""

from typing import Annotated

import typer

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.analyses.fit.run import ADDITIVE, run_fit
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present
from hammer_cli.results import Result

EXAMPLES = (
    "hammer init animals.csv --kind specimens",
    "hammer fit animals.csv --out fitted",
    "hammer fit animals.csv --write my-shark.yaml --set fecundity.cycle_years=2 \\",
    "    --set fecundity.gestation_months=11",
    "hammer priors my-shark.yaml --for jabba",
)


def _text(metavar: str, help: str) -> typer.models.OptionInfo:
    return typer.Option(metavar=metavar, help=help)


def command(
    table: options.TableFile,
    write: Annotated[
        str | None, _text("FILE", "Write the stock file here, or print it with -.")
    ] = None,
    base: Annotated[
        str | None, _text("STOCK", "Take the cycle, the gestation and any missing part from this.")
    ] = None,
    overrides: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="Put a value in the stock file, such as fecundity.cycle_years=2. Repeatable.",
        ),
    ] = None,
    column: options.Columns = None,
    where: options.Where = None,
    length_unit: Annotated[
        str | None, _text("UNIT", "mm, cm or m, if the header does not say; cm by default.")
    ] = None,
    weight_unit: Annotated[
        str | None, _text("UNIT", "g or kg, if the header does not say; kg by default.")
    ] = None,
    sex: Annotated[str, typer.Option("--sex", metavar="SEX", help="female, male or both.")] = (
        "female"
    ),
    mature: Annotated[
        list[str] | None, _text("CODES", "The stages that are mature, such as C,D,E,F.")
    ] = None,
    model: Annotated[
        str, _text("NAME", f"The curve to write: {', '.join(MODELS)}, or best.")
    ] = VON_BERTALANFFY,
    error: Annotated[str, _text("FORM", "Of length: additive or multiplicative.")] = ADDITIVE,
    l0: Annotated[float | None, _text("CM", "Fix the length at birth, in cm.")] = None,
    maturity: Annotated[
        str | None, _text("BY", "The ogive to write: age or length; by default age, if it fits.")
    ] = None,
    litter_line: Annotated[
        bool, typer.Option("--litter-line", help="Write litter size by length, not its mean.")
    ] = False,
    format: options.As = options.Format.table,
    which: options.Which = None,
    out: options.Out = None,
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
) -> None:
    """A stock file from a table of measured animals.

    It fits growth, maturity, weight and litter size, with the correlations that the Monte Carlo
    needs. The table has one row an animal, and any of the columns age, length, mature, weight,
    litter, sex and species; usual other headers are known. No table gives the years between
    litters or the months of gestation, so add those with --set or --base.
    """

    def fit() -> Result:
        result = run_fit(
            table,
            columns=column,
            where=where,
            sex=sex,
            mature=mature,
            length_unit=length_unit,
            weight_unit=weight_unit,
            model=model,
            error=error,
            l0=l0,
            maturity=maturity,
            litter_line=litter_line,
            base=base,
            overrides=overrides or (),
        )
        if write is None and out is None:
            result.notes.append("--write FILE saves the stock file; --out DIR adds figures too")
        return result

    present(fit, Output(format, out, which, None, no_figures, figure_formats, write))
