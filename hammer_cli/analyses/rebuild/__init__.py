"""The time that a depleted stock needs to rebuild."""

HEADING = "Rebuilding"
