"""The command `hammer check`."""

from typing import Annotated, Any

from hammer_cli.analyses.check.request import check_request
from hammer_cli.analyses.check.run import run_check
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present, read_models
from hammer_cli.errors import input_error
from hammer_cli.inputs.load import TABLE_ENDINGS

EXAMPLES = ("hammer check great", "hammer check survey.csv")
AS_FOR = "This option for a table works as it does in `hammer {}`."


@options.shared(*options.SELECTION, "series", "format", "table_name")
def command(
    output: Output,
    files: options.Files = None,
    overrides: options.Overrides = None,
    kind: Annotated[
        str | None, option("--kind", "KIND", "The kind of table: abundance, species or specimens.")
    ] = None,
    sex: Annotated[str | None, option("--sex", "SEX", AS_FOR.format("fit"))] = None,
    mature: Annotated[list[str] | None, option("--mature", "CODES", AS_FOR.format("fit"))] = None,
    length_unit: Annotated[
        str | None, option("--length-unit", "UNIT", AS_FOR.format("fit"))
    ] = None,
    weight_unit: Annotated[
        str | None, option("--weight-unit", "UNIT", AS_FOR.format("fit"))
    ] = None,
    with_unsexed: Annotated[bool, switch("--with-unsexed", AS_FOR.format("fit"))] = False,
    skip_bad_rows: Annotated[bool, switch("--skip-bad-rows", AS_FOR.format("batch"))] = False,
    **flags: Any,
) -> None:
    """Check files for mistakes, and show the values that hammer will use.

    For a stock, look at the lifespan, the age at maturity and the size at birth. A wrong unit
    usually makes one of these three values implausible. For a table, hammer shows the role, the
    unit and the range of each column.
    """
    flags |= {"mature": mature, "length_unit": length_unit, "weight_unit": weight_unit}
    flags |= {"sex": sex, "with_unsexed": with_unsexed, "skip_bad_rows": skip_bad_rows}
    endings = (*TABLE_ENDINGS, ".txt", ".ss", ".dat")
    if not (kind or any(name.lower().partition("#")[0].endswith(endings) for name in files or ())):
        request = check_request(None, flags)
        models = read_models(files, overrides)
        present(lambda: run_check(models, request), output)
    elif not files or len(files) > 1 or overrides:
        raise input_error(
            "",
            "several-inputs",
            "hammer checks one table at a time, and --set does not apply to a table.",
            "Give one table.",
        )
    else:
        from hammer_cli.analyses.check.table import check_table

        present(lambda: check_table(files[0], kind, flags), output)
