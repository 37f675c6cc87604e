"""hammer check"""

from hammer_cli.analyses.check.run import run_check
from hammer_cli.cli import options
from hammer_cli.cli.present import Output, present, read_models

EXAMPLES = ("hammer check great",)


def command(
    files: options.Files = None,
    overrides: options.Set = None,
    format: options.As = options.Format.table,
) -> None:
    """Validate files, and show what they resolve to.

    Look over the lifespan, the age at maturity and the size at birth: a wrong unit shows there.
    """
    models = read_models(files, overrides)
    present(lambda: run_check(models), Output(format))
