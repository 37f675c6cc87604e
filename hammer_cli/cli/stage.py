"""The command `hammer stage`."""

from typing import Annotated, Any

import typer

from hammer_cli.analyses.selecting import as_settings
from hammer_cli.analyses.stage.run import BUNDLED, run_stage
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.present import present
from hammer_cli.cli.terminal import tell
from hammer_cli.inputs.load import load
from hammer_cli.inputs.locate import bundled_files
from hammer_cli.inputs.series.format import SELECTION
from hammer_cli.limits import DEFAULT_STAGE_DRAWS
from hammer_cli.notices import note
from hammer_cli.origin import key_of

EXAMPLES = (
    "hammer stage",
    "hammer stage --as-published",
    "hammer stage --set births.two_sex=true --format csv",
)


@options.shared(
    *options.SELECTION,
    "series",
    *options.MONTE_CARLO,
    "as_published",
    *options.REPORT,
    "draws_file",
    n=DEFAULT_STAGE_DRAWS,
)
def command(
    output: Output,
    file: Annotated[
        str | None,
        typer.Argument(metavar="FILE", help=f"A stage file. The default is the bundled {BUNDLED}."),
    ] = None,
    overrides: options.Overrides = None,
    **keywords: Any,
) -> None:
    """Compare fishing scenarios with a two-sex stage model.

    Each scenario gets the yearly growth factor (lambda) and the probability of increase. Both are
    given from the priors alone, and again with the observed trend. `hammer init --kind stage`
    writes an example file. --column, --where and --series apply to the file's table of counts. The
    tables are scenarios, stage_trend, stage_mortality, stage_elasticities and stage_projections.
    --as-published adds stage_filter.
    """
    if file is None:
        tell(note("", "default-input", f"You gave no file, so hammer uses the bundled {BUNDLED}."))
    selected = as_settings("trend.", *(keywords.pop(name) for name in SELECTION))
    # A setting that replaces the whole trend comes first, or it would discard the selection.
    settings = sorted([*selected, *(overrides or ())], key=lambda text: key_of(text) != "trend")
    cycle = load(file or bundled_files()[BUNDLED], settings)
    present(lambda: run_stage(cycle, **keywords), output)
