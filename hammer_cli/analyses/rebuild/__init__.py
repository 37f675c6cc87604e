"""How long a depleted stock takes to rebuild."""

from hammer_cli.analyses import msy

HEADING = "Rebuilding"
ASSUMPTIONS = (
    *msy.ASSUMPTIONS,
    "Rebuilding starts from the ages that steady fishing would leave at the given depletion.",
)
CITATIONS = msy.CITATIONS
