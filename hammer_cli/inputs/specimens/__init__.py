"""This package reads tables of measured animals."""
