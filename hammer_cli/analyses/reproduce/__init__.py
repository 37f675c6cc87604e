"""This package covers published values beside computed ones."""
