"""This package reads YAML into checked values, and applies --set."""
