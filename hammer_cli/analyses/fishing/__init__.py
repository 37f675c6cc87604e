"""Fishing reference points from the life table."""

HEADING = "Fishing"
ASSUMPTIONS = (
    "Fishing mortality, F, acts fully from the age at first capture. F_crash is the F at which "
    "the stock cannot grow. F_MER gives the maximum excess recruitment (MER): the most pups "
    "beyond those that replace their parents.",
    "The fishing and sensitivity results always use the correct life table, also in a run that "
    "is as published.",
)
CITATIONS = ()
