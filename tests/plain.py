"""The age-structured model a second time, in plain loops, and small helpers for the tests."""

import math

import numpy as np
from scipy.optimize import brentq

from tests.support import changed

SUMMARY = ("median", "lcl", "ucl")

# No two values are alike, so that no input can stand in for another.
SHARK = {
    "growth": {"linf": 250, "k": 0.12, "t0": -2.2},
    "weight": {"c": 5e-6, "d": 3.1},
    "maturity": {"a50": 8.3, "a95": 11},
    "fecundity": {
        "litter": 14,
        "cycle_years": 2.5,
        "gestation_months": 15,
        "female_fraction": 0.45,
    },
    "lifespan": {"observed": 28},
    "steepness": {"alpha": "r0"},
}
TMAX = -2.2 + math.log(100) / 0.12  # 36.2

VARIED = changed(
    SHARK,
    growth__linf={"value": 250, "se": 8},
    growth__k={"value": 0.12, "se": 0.01},
    growth__correlation={"linf_k": -0.8},
    maturity__a50={"min": 7.3, "max": 9.3},
    fecundity__litter={"mean": 14, "sd": 4, "min": 8, "max": 24},
    mortality={"stochastic": {"jensen-k": 1, "then-longevity": 2, "peterson-wroblewski": 1}},
)


def one(table, **key):
    """The only row that has these values."""
    (row,) = (table.where(**key) if key else table).rows()
    return row


def pick(row, names=SUMMARY):
    return [row[name] for name in (names.split() if isinstance(names, str) else names)]


def limits(values):
    return np.nanpercentile(values, [50, 2.5, 97.5]).tolist()


def root(f, low=-1.0, high=2.0):
    return brentq(f, low, high, xtol=1e-14)


def length(age, linf=250, k=0.12):
    return linf * (1 - math.exp(-k * (age + 2.2)))


def mature(age, a50=8.3, a95=11):
    return 1 / (1 + 19 ** ((a50 - age) / (a95 - a50)))


def dureuil(age):
    reference = (2 / math.log(0.0178) + 1) * TMAX
    return math.exp(1.551) * TMAX**-1.066 * length(reference) / length(age)


class Life:
    """A life table from M and daughters at each age."""

    def __init__(self, m, births):
        self.m, self.births, self.ages = list(m), [0, *births[1:]], range(len(m))
        self.alive = [math.exp(-sum(self.m[:x])) for x in self.ages]
        self.net = [a * b for a, b in zip(self.alive, self.births, strict=True)]
        self.r0 = sum(self.net)
        self.r = root(lambda r: math.log(self.moment(0, r)), -5, 5)

    def moment(self, power, r):
        return sum(x**power * self.net[x] * math.exp(-r * x) for x in self.ages)

    def fished(self, f, first, last=math.inf):
        return Life([self.m[x] + f * (first <= x <= last) for x in self.ages], self.births)

    def quantities(self, alpha="r0"):
        s0, abar = math.exp(-self.m[0]), self.moment(1, self.r)
        a = self.r0 if alpha == "r0" else self.r0 * s0
        peak = 0.633 - 0.187 * math.log(self.r * abar) if self.r > 0 else math.nan
        return {
            "rmax": self.r,
            "lambda": math.exp(self.r),
            "generation_time": abar,
            "generation_time_r0": math.log(self.r0) / self.r,
            "generation_time_cohort": self.moment(1, 0) / self.r0,
            "r0": self.r0,
            "s0": s0,
            "alpha_hat": a,
            "steepness": a / (4 + a),
            "spr_mer": a**-0.5,
            "inflection": peak,
            "shape": root(lambda n: n ** (1 / (1 - n)) - peak, 1e-9, 1e9)
            if 0 < peak < 1
            else math.nan,
            "m": -math.log(sum(math.exp(-m) for m in self.m) / len(self.m)),
        }


def shark(m=dureuil, litter=14, a50=8.3, last=36):
    ages = range(last + 1)
    return Life([m(x) for x in ages], [litter * 0.45 / 2.5 * mature(x - 2, a50) for x in ages])


def drawn_shark(row):
    """The life table of one draw of VARIED."""

    def m(age):
        grams = 5e-3 * length(age, row["linf"], row["k"]) ** 3.1
        return {
            "jensen-k": 1.5 * row["k"],
            "then-longevity": 4.899 * row["lifespan"] ** -0.916,
            "peterson-wroblewski": 1.92 * grams**-0.25,
        }[row["estimator"]]

    return shark(m, row["litter"], row["maturity_a50"], int(row["lifespan"]))
