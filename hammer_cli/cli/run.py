"""hammer run"""

from typing import Annotated

import typer

from hammer_cli.analyses import arguments
from hammer_cli.analyses.everything import run_everything
from hammer_cli.analyses.priors.exports import TARGETS
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models
from hammer_cli.errors import InputError
from hammer_cli.limits import DEFAULT_SEED
from hammer_cli.origin import Model

EXAMPLES = ("hammer run great", "hammer run great smooth --no-figures --out draft")


def command(
    files: options.Files = None,
    out: Annotated[
        str, typer.Option(metavar="DIR", help="The folder for the results.")
    ] = "results",
    no_figures: options.NoFigures = False,
    figure_formats: options.FigureFormats = None,
    overrides: options.Set = None,
    n: Annotated[
        int | None,
        typer.Option(
            "--n", "-n", metavar="N", help="Number of draws; each analysis has a default."
        ),
    ] = None,
    seed: options.Seed = DEFAULT_SEED,
    jobs: options.Jobs = None,
    as_published: options.AsPublished = False,
    first_age: options.FirstAge = None,
    last_age: options.LastAge = None,
    depletion: options.Depletion = None,
    r_mapping: options.RMapping = "rmax",
    steepness: options.Steepness = "prior",
    m: options.MForm = None,
    nages: options.Nages = None,
    sexes: options.Sexes = None,
    format: options.As = options.Format.table,
    which: options.Which = None,
) -> None:
    """Every analysis, with figures and a report.

    Each file gets what its kind supports: a stock gets msy if it has a fishery, and rebuild with
    --depletion. Tables go to the screen; CSV files, exports, figures, report.html and run.json go
    to the folder.
    """
    models = arguments.models(read_models(files, overrides), Model)
    for_stocks = (first_age or 0, last_age, depletion, r_mapping, steepness, m, nages, sexes)
    has_stock = any(model.kind == "stock" for model in models)
    if not has_stock and for_stocks != (0, None, None, "rmax", "prior", None, None, None):
        raise InputError("the flags for fishing and for exports need a stock file")
    given: dict[str, object] = {
        "seed": seed,
        "jobs": jobs,
        "as_published": as_published,
        "first_age": first_age,
        "last_age": last_age,
        "targets": list(TARGETS),
        "r_mapping": r_mapping,
        "steepness": steepness,
        "m": m,
        "nages": nages,
        "sexes": sexes,
    }
    given |= {name: v for name, v in (("n", n), ("depletion", depletion)) if v is not None}
    output = Output(format, out, which, no_figures=no_figures, figure_formats=figure_formats)
    present(lambda: run_everything(models, given, not no_figures), output, "run")
