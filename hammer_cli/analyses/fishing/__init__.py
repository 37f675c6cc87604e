"""This package covers fishing reference points from the life table."""

HEADING = "Fishing"
ASSUMPTIONS = (
    "Fishing mortality (F) acts fully from the age at first capture. F_crash is the F at which "
    "the stock can no longer grow. F_MER gives the maximum excess recruitment (MER), which is "
    "the greatest number of pups beyond those needed to replace their parents.",
    "The fishing and sensitivity results always use the correct life table, even when the other "
    "results repeat the paper's calculations.",
)
CITATIONS = ()
