"""The readers that turn files into validated, immutable models."""
