"""This package covers elasticities, the stable population, and the sources of uncertainty."""

HEADING = "Sensitivity"
ASSUMPTIONS = ()
CITATIONS = ("Saltelli et al. 2010", "Jansen 1999")
