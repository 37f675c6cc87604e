"""The command `hammer batch`."""

from typing import Annotated, Any

from hammer_cli.age.species import MORTALITIES
from hammer_cli.analyses.batch.run import run_batch
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present

EXAMPLES = (
    "hammer init species.csv --kind species",
    "hammer batch species.csv --mortality hewitt-hoenig",
    "hammer batch species.csv --skip-bad-rows",
)


@options.shared(*options.SELECTION, *options.MONTE_CARLO, *options.REPORT)
def command(
    output: Output,
    table: options.TableFile,
    mortality: Annotated[
        list[str] | None,
        option(
            "--mortality",
            "NAME",
            f"The estimator of natural mortality (M). Choose one of {', '.join(MORTALITIES)}. The "
            "default is pardo. You can repeat this option.",
        ),
    ] = None,
    skip_bad_rows: Annotated[
        bool,
        switch(
            "--skip-bad-rows",
            "Continue when a row has an unreadable or impossible value. The row is kept, but it "
            "gets no rmax.",
        ),
    ] = False,
    **keywords: Any,
) -> None:
    """Estimate the maximum growth rate (rmax) of each species in a table.

    The method is that of Pardo et al. (2016). The table needs the columns species, age_maturity,
    max_age, litter and interval, with ages and intervals in years. The columns m,
    survival_to_maturity and alpha_hat are optional. To give a range, write 7-9 in a cell, or use
    two columns such as litter_min and litter_max. rmax then has a 95% interval. hammer also reads
    other common headers, and a long table with the columns species, trait and value.
    """
    present(
        lambda: run_batch(table, mortality=mortality, skip_bad_rows=skip_bad_rows, **keywords),
        output,
    )
