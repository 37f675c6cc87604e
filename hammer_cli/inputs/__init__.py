"""This package turns files into validated, immutable models."""
