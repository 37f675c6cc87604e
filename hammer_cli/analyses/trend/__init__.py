"""Red List trends."""

HEADING = "Red List trend"
