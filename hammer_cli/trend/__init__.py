"""The Red List trend model of JARA (Winker, Pacoureau and Sherley 2020)."""
