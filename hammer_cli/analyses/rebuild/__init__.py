"""This package covers how long a depleted stock takes to rebuild."""

HEADING = "Rebuilding"
