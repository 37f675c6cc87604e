"""Bytes to validated, immutable models."""
