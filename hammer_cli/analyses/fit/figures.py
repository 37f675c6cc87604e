"""Each fit, drawn through its animals."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hammer_cli.analyses.fit import parts
from hammer_cli.analyses.fit.request import FitRequest
from hammer_cli.core.arrays import Z_95, Array, stream
from hammer_cli.core.logistic import logistic
from hammer_cli.inputs.specimens.columns import kind_of
from hammer_cli.inputs.stock.measures import KINDS
from hammer_cli.limits import DEFAULT_SEED
from hammer_cli.output import style
from hammer_cli.output.labels import capitalised
from hammer_cli.output.style import BLUE, GREEN, GREY, INK, ORANGE, FigurePlan, canvas
from hammer_cli.results import Result
from hammer_cli.specimens.growth import length_at

CAPTIONS = {
    "growth": (
        "Length at age, with each curve that could be fitted. The shaded band is the 95% "
        "interval of the curve. The dotted lines are the 95% prediction interval for one animal."
    ),
    "residuals": (
        "The residuals from the growth curve. A trend with age suggests that another curve would "
        "fit better."
    ),
    "maturity": (
        "Maturity ogives by Firth's method, with their 95% intervals. Each circle is the "
        "proportion mature in a bin, and its area shows the number of animals. Each tick marks "
        "one animal."
    ),
    "weight": "Weight at length, on log axes.",
    "litter": "Litter size against the mother's length, with the mean and the fitted line.",
}
CURVES = {
    "von-bertalanffy": ("von Bertalanffy", BLUE, "-"),
    "gompertz": ("Gompertz", ORANGE, "--"),
    "logistic": ("Logistic", GREEN, "-."),
}
DRAWS = 4000


class Fits:
    """A result's animals and estimates, as arrays."""

    def __init__(self, result: Result[FitRequest]) -> None:
        self.result, self.document = result, result.origins[0].document
        self.columns = {k: np.array(v, float) for k, v in self.document["columns"].items()}
        kind = kind_of(self.document["headers"].get("length", "")) or ""
        self.length_label = f"{capitalised(KINDS.get(kind, 'length'))} (cm)"
        growth = result.tables["fit_models"].where(part=parts.GROWTH, status="fitted")
        self.curves = growth["model"]
        self.main = next(iter(growth.where(used=True)["model"] or self.curves), None)

    def has(self, *roles: str) -> bool:
        return set(roles) <= set(self.columns) and self.animals(*roles)[0].size > 0

    def animals(self, *roles: str) -> list[Array]:
        return parts.complete(self.columns, *roles)

    def title(self, subject: str) -> str:
        return f"{subject}: {self.document['species']}" if "species" in self.document else subject

    def estimates(self, part: str, model: str) -> dict[str, float]:
        rows = self.result.table.where(part=part, model=model).rows()
        return {row["parameter"]: row["estimate"] for row in rows if row["parameter"] != "t0"}

    def values(self, part: str, model: str) -> Array:
        """Return the estimates of one fit. The array is empty if the fit was refused."""
        return np.array(list(self.estimates(part, model).values()))

    def covariance(self, part: str, model: str) -> Array:
        names = list(self.estimates(part, model))
        covariance = np.zeros((len(names), len(names)))
        for row in self.result.tables["fit_covariance"].where(part=part, model=model).rows():
            i, j = names.index(row["first"]), names.index(row["second"])
            covariance[i, j] = covariance[j, i] = row["covariance"]
        return covariance

    def draws(self, part: str, model: str) -> Array:
        """Return a row for each parameter, drawn as the stock file will draw it."""
        values, covariance = self.values(part, model), self.covariance(part, model)
        return stream(DEFAULT_SEED).multivariate_normal(values, covariance, DRAWS, "ignore").T

    def growth_bands(self, model: str, ages: Array) -> tuple[Array, Array]:
        """Return the 95% limits of the curve, and the 95% limits of one animal's length.

        The delta method keeps both bands centred on the curve, even where Linf is poorly known.
        """
        values = self.values(parts.GROWTH, model)

        def curve(parameters: Array) -> Array:
            linf, k, l0 = parameters
            return length_at(model, linf, k, l0, ages)

        mean, steps = curve(values), 1e-6 * np.maximum(values, 1e-3)
        slopes = (np.array([curve(values + step) for step in np.diag(steps)]) - mean).T / steps
        variance = np.einsum("ai,ij,aj->a", slopes, self.covariance(parts.GROWTH, model), slopes)
        se, sides = np.sqrt(np.maximum(variance, 0)), np.array([[-Z_95], [Z_95]])
        (sigma,) = self.result.tables["fit_models"].where(part=parts.GROWTH, model=model)["sigma"]
        if self.result.request.error == "multiplicative":
            relative = np.minimum(se / mean, 1)  # for lengths near zero
            return mean + sides * se, mean * np.exp(sides * np.hypot(relative, sigma))
        return mean + sides * se, mean + sides * np.hypot(se, sigma)


def figures(result: Result[FitRequest]) -> list[FigurePlan]:
    fits = Fits(result)
    possible: dict[str, tuple[Callable[[Fits], Figure], bool]] = {
        "growth": (_growth, fits.has("age", "length")),
        "residuals": (_residuals, fits.main is not None),
        "maturity": (_maturity, fits.has("age", "mature") or fits.has("length", "mature")),
        "weight": (_weight, fits.has("length", "weight")),
        "litter": (_litter, fits.has("length", "litter")),
    }
    return [
        FigurePlan(f"{result.origins[0].id}-fit-{name}", CAPTIONS[name], partial(draw, fits))
        for name, (draw, has_data) in possible.items()
        if has_data
    ]


def _points(axes: Axes, x: Array, y: Array) -> None:
    many = x.size > 2000
    size, alpha = (1.2, 0.15) if many else (3.5, 0.45)
    name = f"Animals (n = {x.size:,})"
    axes.plot(x, y, "o", color=INK, ms=size, alpha=alpha, mew=0, rasterized=many, label=name)


def _band(axes: Axes, x: Array, curves: Array) -> None:
    if curves.size:
        style.band(axes, x, *np.quantile(curves, [0.025, 0.975], axis=1))


def _growth(fits: Fits) -> Figure:
    figure, (axes,) = canvas(fits.title("Growth"), 1, 1, 4.2)
    age, length = fits.animals("age", "length")
    _points(axes, age, length)
    x = np.linspace(0, age.max(), 150)
    for model in fits.curves:
        name, colour, dashes = CURVES[model]
        linf, k, l0 = fits.values(parts.GROWTH, model)
        width = 1.8 if model == fits.main else 1.1
        axes.plot(x, length_at(model, linf, k, l0, x), dashes, color=colour, lw=width, label=name)
    if fits.main is None:
        axes.set_title("No curve could be fitted")
    else:
        (low, high), prediction = fits.growth_bands(fits.main, x)
        style.band(axes, x, low, high, "95% interval of the curve")
        axes.plot(x, prediction.T, ":", color=GREY, lw=1.1)[0].set_label("95% prediction interval")
        axes.set_title(f"The intervals belong to the {CURVES[fits.main][0]} curve")
    axes.set(xlabel="Age (years)", ylabel=fits.length_label)
    style.whole_ticks(axes)
    style.legend_below(figure, axes, columns=3)
    return figure


def _residuals(fits: Fits) -> Figure:
    assert fits.main is not None
    figure, (axes,) = canvas(fits.title(f"Residuals from {CURVES[fits.main][0]}"), 1, 1, 3.0)
    age, length = fits.animals("age", "length")
    linf, k, l0 = fits.values(parts.GROWTH, fits.main)
    expected = length_at(fits.main, linf, k, l0, age)
    in_logs = fits.result.request.error == "multiplicative"
    axes.axhline(0, color=GREY, linewidth=0.9)
    _points(axes, age, np.log(length / expected) if in_logs else length - expected)
    axes.set_xlabel("Age (years)")
    axes.set_ylabel("ln (observed / fitted)" if in_logs else "Observed - fitted (cm)")
    style.whole_ticks(axes)
    return figure


def _maturity(fits: Fits) -> Figure:
    scales = {"age": (parts.AT_AGE, "Age (years)"), "length": (parts.AT_LENGTH, fits.length_label)}
    shown = [by for by in scales if fits.has(by, "mature")]
    figure, panels = canvas(fits.title("Maturity"), 1, len(shown), 3.5, sharey=True)
    for axes, by in zip(panels, shown, strict=True):
        (part, name), (x, mature) = scales[by], fits.animals(by, "mature")
        _shares(axes, x, mature)
        values = fits.values(part, "firth")
        if values.size:
            grid, draws = np.linspace(x.min(), x.max(), 300), fits.draws(part, "firth")
            draws = draws[:, (draws[0] > 0) & (draws[1] > draws[0])]
            _band(axes, grid, logistic(draws[0], draws[1], grid[:, None]))
            axes.plot(grid, logistic(values[0], values[1], grid), color=BLUE, label="Ogive")
        summary = f"50% mature at {values[0]:.3g}" if values.size else "No ogive could be fitted"
        axes.set(xlabel=name, ylim=(-0.1, 1.1), title=f"{summary}; n = {x.size:,}")
    panels[0].set(ylabel="Proportion mature", yticks=[0, 0.25, 0.5, 0.75, 1])
    style.legend_below(figure, *panels)
    return figure


def _shares(axes: Axes, x: Array, mature: Array) -> None:
    levels = np.unique(x)
    edges = levels if levels.size <= 25 else np.linspace(x.min(), x.max(), 21)[:-1]
    bins = np.searchsorted(edges, x, side="right") - 1
    counts = np.bincount(bins)
    centre, share = (np.bincount(bins, y)[counts > 0] / counts[counts > 0] for y in (x, mature))
    areas = np.maximum(70 * counts[counts > 0] / counts.max(), 4)
    name = "Proportion in a bin"
    axes.scatter(centre, share, areas, facecolors="white", edgecolors=INK, zorder=3, label=name)
    for state, height in ((0, -0.07), (1, 1.07)):
        ticks = np.unique(x[mature == state])
        many = ticks.size > 2000
        axes.plot(ticks, np.full(ticks.size, height), "|", color=GREY, mew=0.6, rasterized=many)


def _weight(fits: Fits) -> Figure:
    figure, (axes,) = canvas(fits.title("Weight at length"), 1, 1, 3.8)
    length, weight = fits.animals("length", "weight")
    _points(axes, length, weight)
    if (values := fits.values(parts.WEIGHT, parts.POWER)).size:
        (c, d), x = values, np.array([length.min(), length.max()])
        axes.plot(x, c * x**d, color=BLUE, label=f"c = {c:.4g}, d = {d:.3f}")
    axes.set(xscale="log", yscale="log", xlabel=fits.length_label, ylabel="Weight (kg)")
    style.plain_logs(axes.xaxis)
    style.plain_logs(axes.yaxis)
    style.legend_below(figure, axes)
    return figure


def _litter(fits: Fits) -> Figure:
    figure, (axes,) = canvas(fits.title("Litter size"), 1, 1, 3.5)
    length, litter = fits.animals("length", "litter")
    _points(axes, length, litter)
    x = np.linspace(length.min(), length.max(), 50)
    if (line := fits.values(parts.LITTER, parts.LINE)).size:
        intercept, slope = fits.draws(parts.LITTER, parts.LINE)
        _band(axes, x, intercept + slope * x[:, None])
        axes.plot(x, line[0] + line[1] * x, color=BLUE, label="Line")
    for mean in fits.values(parts.LITTER, parts.MEAN):
        axes.axhline(mean, color=ORANGE, linestyle="--", linewidth=1.1, label=f"Mean, {mean:.3g}")
    axes.set(xlabel=fits.length_label, ylabel="Pups in the litter", ylim=(0, None))
    style.legend_below(figure, axes)
    return figure
