"""This package covers mathematics that more than one model needs."""
