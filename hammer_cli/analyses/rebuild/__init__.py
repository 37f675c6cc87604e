"""This package covers how long a depleted stock takes to rebuild."""

from hammer_cli.analyses import msy

HEADING = "Rebuilding"
ASSUMPTIONS = (
    *msy.ASSUMPTIONS,
    "Rebuilding starts from the age structure that constant fishing would produce at the given "
    "depletion.",
)
CITATIONS = msy.CITATIONS
