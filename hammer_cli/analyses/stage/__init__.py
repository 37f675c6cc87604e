"""This package covers management scenarios from the stage model."""

HEADING = "Fishing scenarios"
ASSUMPTIONS = (
    "Rates are constant over time, with no density dependence, and their priors are independent. "
    "lambda is the yearly growth factor in the long run.",
    "Births depend on the females alone, or on both sexes if the file sets two_sex. Draws are "
    "weighted by how close ln(lambda) is to the observed trend. Each scenario multiplies F "
    "within the same draws. These three assumptions do not apply to a run that repeats the "
    "authors' script.",
)
CITATIONS = ("Gómez García et al.",)
