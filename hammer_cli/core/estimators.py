"""The registry of natural mortality estimators.

An estimator is a function whose parameters are named after the traits that it needs (`TRAITS`).
It works on arrays and returns M per year. Help, validation and the docs' table follow from here.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hammer_cli.core.arrays import Array

TRAITS = {
    "k": "von Bertalanffy K (per year)",
    "t0": "von Bertalanffy t0 (years)",
    "linf": "Linf (cm)",
    "a50": "age at maturity (years)",
    "tmax": "longevity (years)",
    "exponent": "length-weight exponent d",
    "age": "age (years)",
    "length": "length at age (cm)",
    "grams": "wet weight at age (g)",
}
AGE_TRAITS = frozenset({"age", "length", "grams"})
Formula = Callable[..., Array]


class Estimator(NamedTuple):
    name: str
    function: Formula
    formula: str
    citation: str
    """The name of the estimator's source in references.csv."""
    needs: tuple[str, ...]
    optional: tuple[str, ...]
    longevity: str
    """The age that the estimator uses as `tmax`, unless a file chooses another."""
    can_fail: bool
    """Whether possible traits can give a negative or infinite M."""
    form: str = ""
    """The words that tell this estimator from the others of its paper."""

    @property
    def label(self) -> str:
        """Return the name for reading, such as "Jensen (1996), by growth"."""
        return cited(self.citation) + (f", {self.form}" if self.form else "")

    @property
    def by_age(self) -> bool:
        return not AGE_TRAITS.isdisjoint(self.needs + self.optional)

    def __call__(self, **traits: Array | float | Formula) -> Array:
        """Return M, with NaN wherever the formula gives no positive, finite rate."""
        with np.errstate(all="ignore"):
            rate = np.asarray(self.function(**traits))
        return np.where((rate > 0) & (rate < np.inf), rate, np.nan)


ESTIMATORS: dict[str, Estimator] = {}


def cited(citation: str) -> str:
    """Put the year of a citation in brackets, as in "Jensen (1996)"."""
    authors, _, year = citation.rpartition(" ")
    return f"{authors} ({year})" if year[:4].isdigit() else citation


def estimator(
    formula: str, citation: str, *, longevity: str = "drawn", can_fail: bool = False, form: str = ""
) -> Callable[[Formula], Formula]:
    """Register a function as an estimator under its own name, with hyphens for underscores."""

    def register(function: Formula) -> Formula:
        name = function.__name__.replace("_", "-")
        parameters = function.__code__.co_varnames[: function.__code__.co_argcount]
        required = len(parameters) - len(function.__defaults__ or ())
        needs, optional = parameters[:required], parameters[required:]
        ESTIMATORS[name] = Estimator(
            name, function, formula, citation, needs, optional, longevity, can_fail, form
        )
        return function

    return register


# From longevity

DUREUIL_SURVIVORS = 0.0178


@estimator("exp(1.551 - 1.066 ln tmax) L(ta)/L", "Dureuil et al. 2021")
def dureuil(
    tmax: Array, length: Array | None = None, curve: Callable[[Array], Array] | None = None
) -> Array:
    """Return the adult rate, scaled by length from a reference age ta if there is a curve."""
    adult = np.exp(1.551 - 1.066 * np.log(tmax))
    if length is None or curve is None:
        return adult
    return adult * curve((2 / np.log(DUREUIL_SURVIVORS) + 1) * tmax) / length


@estimator("exp(1.583 - 1.087 ln tmax)", "Dureuil et al. 2021", form="regression")
def dureuil_regression(tmax: Array) -> Array:
    return np.exp(1.583 - 1.087 * np.log(tmax))


@estimator("-ln(0.0178)/tmax", "Dureuil et al. 2021", form="by survivorship")
def dureuil_survivorship(tmax: Array) -> Array:
    return -np.log(DUREUIL_SURVIVORS) / tmax


@estimator("-ln(0.015)/tmax", "Dureuil and Froese 2021")
def dureuil_froese(tmax: Array) -> Array:
    return -np.log(0.015) / tmax


@estimator("5.40/tmax", "Hamel and Cope 2022", form="by lifespan")
def hamel_cope(tmax: Array) -> Array:
    return 5.40 / tmax


@estimator("4.22/tmax", "Hewitt and Hoenig 2005")
def hewitt_hoenig(tmax: Array) -> Array:
    return 4.22 / tmax


@estimator("exp(1.44 - 0.982 ln tmax)", "Hoenig 1983", form="all taxa")
def hoenig_all(tmax: Array) -> Array:
    return np.exp(1.44 - 0.982 * np.log(tmax))


@estimator("exp(0.941 - 0.873 ln tmax)", "Hoenig 1983", form="cetaceans")
def hoenig_cetacean(tmax: Array) -> Array:
    return np.exp(0.941 - 0.873 * np.log(tmax))


@estimator("exp(1.46 - 1.01 ln tmax)", "Hoenig 1983", form="fish")
def hoenig_fish(tmax: Array) -> Array:
    return np.exp(1.46 - 1.01 * np.log(tmax))


@estimator("hoenig-fish at 95% of Linf", "Chen and Yuan 2006", longevity="linf95")
def chen_yuan(tmax: Array) -> Array:
    return hoenig_fish(tmax)


@estimator("4.899 tmax^-0.916", "Then et al. 2015", form="by lifespan")
def then_longevity(tmax: Array) -> Array:
    return 4.899 * tmax**-0.916


@estimator("5.109/tmax", "Then et al. 2015", form="inverse of lifespan")
def then_inverse(tmax: Array) -> Array:
    return 5.109 / tmax


@estimator("exp(1.717 - 1.01 ln tmax)", "Then et al. 2015", form="log-linear")
def then_loglinear(tmax: Array) -> Array:
    return np.exp(1.717 - 1.01 * np.log(tmax))


# From growth


@estimator("1.5 K", "Jensen 1996", form="by growth")
def jensen_k(k: Array) -> Array:
    return 1.5 * k


@estimator("1.55 K", "Hamel and Cope 2022", form="by growth")
def hamel_cope_k(k: Array) -> Array:
    return 1.55 * k


@estimator("4.118 K^0.73 Linf^-0.33", "Then et al. 2015", form="by growth")
def then_growth(k: Array, linf: Array) -> Array:
    return 4.118 * k**0.73 * linf**-0.33


@estimator("0.436 K^0.42", "Frisk et al. 2001", form="by growth")
def frisk_k(k: Array) -> Array:
    return 0.436 * k**0.42


@estimator("exp(0.42 ln K - 0.83)", "Frisk et al. 2001", form="by log growth")
def frisk_k_log(k: Array) -> Array:
    """Return frisk-k with exp(-0.83) unrounded. Both forms are in use, and they differ by 0.01%."""
    return np.exp(0.42 * np.log(k) - 0.83)


# From maturity


@estimator("1.65/a50", "Jensen 1996", form="by maturity")
def jensen_maturity(a50: Array) -> Array:
    return 1.65 / a50


@estimator("1/(0.44 a50 + 1.87)", "Frisk et al. 2001", form="by maturity")
def frisk_maturity(a50: Array) -> Array:
    return 1 / (0.44 * a50 + 1.87)


@estimator("1.65/(a50 - t0)", "Hisano et al. 2011")
def hisano(a50: Array, t0: Array) -> Array:
    return jensen_maturity(a50 - t0)


@estimator("1.521 a50^-0.72 - 0.155", "Rikhter and Efanov 1976", can_fail=True)
def rikhter_efanov(a50: Array) -> Array:
    return 1.521 * a50**-0.72 - 0.155


# From several traits


@estimator("2/(a50 + tmax)", "Pardo et al. 2016")
def pardo(a50: Array, tmax: Array) -> Array:
    return 2 / (a50 + tmax)


def _peak_biomass(exponent: Array | float, k: Array, age: Array) -> Array:
    """Return the M under which a cohort's biomass peaks at this age, counted from t0."""
    return exponent * k / np.expm1(k * age)


@estimator("3K/(exp(K a50) - 1)", "Roff 1984", can_fail=True)
def roff(k: Array, a50: Array) -> Array:
    return _peak_biomass(3, k, a50)


@estimator("3K/(exp(0.38 K tmax) - 1)", "Alverson and Carney 1975", can_fail=True)
def alverson_carney(k: Array, tmax: Array) -> Array:
    return _peak_biomass(3, k, 0.38 * tmax)


@estimator(
    "dK/(exp(K(0.302 tmax - t0)) - 1)", "Zhang and Megrey 2006", can_fail=True, form="pelagic"
)
def zhang_megrey_pelagic(k: Array, t0: Array, tmax: Array, exponent: Array) -> Array:
    return _peak_biomass(exponent, k, 0.302 * tmax - t0)


@estimator(
    "dK/(exp(K(0.440 tmax - t0)) - 1)", "Zhang and Megrey 2006", can_fail=True, form="demersal"
)
def zhang_megrey_demersal(k: Array, t0: Array, tmax: Array, exponent: Array) -> Array:
    return _peak_biomass(exponent, k, 0.440 * tmax - t0)


# Changing with size or age


@estimator("1.92 W^-0.25", "Peterson and Wroblewski 1984")
def peterson_wroblewski(grams: Array) -> Array:
    """Return M from wet weight, as Cortés (2022) does.

    Cope and Hamel (2022) say that the original uses dry weight.
    """
    return 1.92 / np.sqrt(np.sqrt(grams))


@estimator("3.00 W^-0.288", "Lorenzen 1996")
def lorenzen_1996(grams: Array) -> Array:
    return 3.00 * grams**-0.288


@estimator("3.69 W^-0.305", "Lorenzen 1996", form="ocean")
def lorenzen_1996_ocean(grams: Array) -> Array:
    return 3.69 * grams**-0.305


@estimator("exp(0.28 - 1.30 ln(L/Linf) + 1.08 ln K)", "Lorenzen et al. 2022")
def lorenzen_2022(length: Array, linf: Array, k: Array) -> Array:
    return np.exp(0.28 - 1.30 * np.log(length / linf) + 1.08 * np.log(k))


@estimator("K (L/Linf)^-1.5", "Charnov et al. 2013")
def charnov(length: Array, linf: Array, k: Array) -> Array:
    return k * (length / linf) ** -1.5


@estimator("exp(0.55 - 1.61 ln L + 1.44 ln Linf + ln K)", "Gislason et al. 2010")
def gislason(length: Array, linf: Array, k: Array) -> Array:
    return np.exp(0.55 - 1.61 * np.log(length) + 1.44 * np.log(linf) + np.log(k))


@estimator("K Linf/L, then senescent", "Chen and Watanabe 1989", can_fail=True)
def chen_watanabe(age: Array, k: Array, t0: Array) -> Array:
    """Return M at age. The senescent branch has a pole, and is negative beyond it."""
    q = -np.expm1(k * t0)
    past = k * (age - t0) + np.log(q)  # K times the years since the change of branch
    return k / np.where(past <= 0, -np.expm1(-k * (age - t0)), 1 - q + q * past * (1 - past / 2))
