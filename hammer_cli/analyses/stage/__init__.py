"""Management scenarios from the stage model."""

HEADING = "Fishing scenarios"
