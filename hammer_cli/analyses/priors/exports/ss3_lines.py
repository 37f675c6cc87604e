"""The long parameter line of a Stock Synthesis control file."""

from hammer_cli.analyses.priors.exports.base import number

NO_PRIOR, FULL_BETA, LOGNORMAL = 0, 2, 3


def parameter_line(bounds: tuple[float, float], *values: float, label: str) -> str:
    """Write LO and HI, then INIT, PRIOR, PR_SD, PR_type and PHASE."""
    return f"{'  '.join(map(number, (*bounds, *values)))}  0 0 0 0 0 0 0  # {label}"
