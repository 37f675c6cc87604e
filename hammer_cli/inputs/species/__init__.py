"""This package reads tables that give the life histories of species."""
