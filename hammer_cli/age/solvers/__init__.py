"""The registry of rmax methods, in the order of Table 7 of Cortés (2022)."""

from hammer_cli.age.solvers import au, dim, eberhardt, euler_lotka, leslie, pardo, skalski

METHODS = {
    "eberhardt": eberhardt.METHOD,
    "skalski": skalski.METHOD,
    "au": au.METHOD,
    "dim": dim.METHOD,
    "euler-lotka": euler_lotka.METHOD,
    "leslie": leslie.METHOD,
    "pardo": pardo.METHOD,
}

# The Leslie matrix and the Euler-Lotka equation are one model, which the mean counts once.
AVERAGED = tuple(name for name in METHODS if name != "leslie")
