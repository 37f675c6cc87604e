"""rmax for each species of a table."""

HEADING = "Maximum growth rates"
