"""Management scenarios from the stage model."""

HEADING = "Scenarios"
ASSUMPTIONS = (
    "Rates are constant over time, with no density dependence, and their priors are "
    "independent. lambda is the long-run yearly growth factor.",
    "Unless the run is as published: births depend on females alone, or on both sexes if the "
    "file sets two_sex; draws are weighted by how near ln(lambda) is to the observed trend; and "
    "each scenario multiplies F within the same draws.",
)
CITATIONS = ("Gómez García et al.",)
