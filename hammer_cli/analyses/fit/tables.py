"""The fits, laid out for reading."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hammer_cli.age.growth import CURVE_NAMES
from hammer_cli.analyses.fit.parts import AT_AGE, AT_LENGTH, GROWTH, LITTER, WEIGHT
from hammer_cli.analyses.fit.parts import TITLES as PARTS
from hammer_cli.analyses.fit.request import FitRequest
from hammer_cli.output.labels import words
from hammer_cli.output.sheets import Sheet, fixed
from hammer_cli.results import Result

UNITS = {"age": "years", "length": "cm", "weight": "kg", "litter": "pups"}
MODELS = {
    **CURVE_NAMES,
    "firth": "Firth",
    "ml": "maximum likelihood",
    "linear": "line in length",
}
PARAMETERS = {
    "linf": "Linf (cm)",
    "k": "k (per year)",
    "l0": "L0 (cm)",
    "t0": "t0 (years)",
    "a50": "50% mature (years)",
    "a95": "95% mature (years)",
    "l50": "50% mature (cm)",
    "l95": "95% mature (cm)",
}
TITLES = {
    "fit": "Estimates of every fit",
    "fit_models": "Comparison of the fitted models",
    "fit_covariance": "Covariances and correlations of the estimates",
    "fit_sample": "The sample",
}
LABELS = {
    **{part: words(name) for part, name in PARTS.items()},
    **MODELS,
    **PARAMETERS,
    "dropped": "Left out",
    "aicc": "AICc",
    "akaike_weight": "Akaike weight",
    "used": "In the stock file",
    "first": "First parameter",
    "second": "Second parameter",
}
POWER = "Weight is kg = c cm^d."
IN_REPORT = {
    "Role": "Measurement",
    "Column": "Heading in the data",
    "n": "Animals",
    "At": "Predictor",
    "sigma": "Residual SD (sigma)",
    "Linf (cm)": "Asymptotic length (cm)",
    "k (per year)": "Growth coefficient (per year)",
    "L0 (cm)": "Length at birth (cm)",
    "t0 (years)": "Age at length zero (years)",
    "age": "Age",
    "length": "Length",
    "weight": "Weight",
    "mature": "Maturity",
    "animal": "Identity of the animal",
    "age (years)": "Age (years)",
    "length (cm)": "Length (cm)",
    "logistic": "Logistic",
    "Firth": "Penalised likelihood",
    "maximum likelihood": "Maximum likelihood",
    "c": "Coefficient c",
    "d": "Exponent d",
    "litter": "Litter size (pups)",
    "intercept": "Intercept (pups)",
    "slope": "Slope (pups per cm)",
    "kg = c cm^d": "Weight (kg) at length (cm)",
    "mean litter": "Mean litter size",
    "litter, by length in cm": "Litter size at length",
    "refused": "Not fitted",
    POWER: "Weight in kg is c times the length in cm raised to the power d.",
}
"""The words of a report, for the short labels of the terminal."""
MARK = "* marks the fits that the stock file uses."


def sheets(result: Result[FitRequest]) -> list[Sheet]:
    main = _main(result)
    sample = _sample(result)._replace(is_brief=not main.rows)
    shown = [main, sample, _growth(result), _maturity(result), _others(result)]
    return [sheet for sheet in shown if sheet.rows]


def report_sheets(result: Result[FitRequest]) -> list[Sheet]:
    """Return the tables with full captions, and with words in place of the terminal's symbols."""
    growth = _growth(result)
    captioned = {
        "Estimates of the life-history parameters, with their 95% intervals": _main(result),
        "The number and the range of the measurements in the sample": _sample(result),
        growth.title.replace("Growth,", "Growth curves compared,"): growth,
        "Age and length at maturity, with standard errors in brackets": _maturity(result),
        "Weight at length and litter size, with standard errors in brackets": _others(result),
    }
    return [
        _in_words(sheet)._replace(title=title) for title, sheet in captioned.items() if sheet.rows
    ]


def _in_words(sheet: Sheet) -> Sheet:
    def cell(heading: str, text: str) -> str:
        if heading == "Column":  # This is the user's own text.
            return text
        if heading == "Estimates" and text != "refused":
            pairs = (estimate.split(" ", 1) for estimate in text.split(", "))
            return "; ".join(f"{IN_REPORT[name]}: {value}" for name, value in pairs)
        name = text.removesuffix(" *")
        return IN_REPORT.get(name, name) + text[len(name) :]

    return sheet._replace(
        header=[IN_REPORT.get(heading, heading) for heading in sheet.header],
        rows=[list(map(cell, sheet.header, row)) for row in sheet.rows],
        notes=[IN_REPORT.get(note, note) for note in sheet.notes],
    )


def _sample(result: Result[FitRequest]) -> Sheet:
    def span(row: dict) -> str:
        shown = row["n"] and row["role"] in UNITS
        return f"{row['min']:.4g} to {row['max']:.4g} {UNITS[row['role']]}" if shown else ""

    rows = [
        [row["role"], row["header"], f"{row['n']:,}", f"{row['missing']:,}", span(row)]
        for row in result.tables["fit_sample"].rows()
    ]
    header = ["Role", "Column", "Animals", "Missing", "Range"]
    title = f"The sample: {result.origins[0].document['source']}"
    return Sheet(title, header, rows, text=(0, 1, 4), table="fit_sample")


def _fits(result: Result[FitRequest], *parts: str) -> Iterator[tuple[dict, dict[str, str]]]:
    """Return each fit's row, with its estimates as text."""
    for fit in result.tables["fit_models"].rows():
        if fit["part"] in parts:
            estimates = result.table.where(part=fit["part"], model=fit["model"]).rows()
            yield fit, {row["parameter"]: _with_se(row["estimate"], row["se"]) for row in estimates}


def _with_se(value: float, se: float) -> str:
    """Format an estimate with its standard error, to the second digit of the standard error."""
    if not se > abs(value) * 1e-5:
        return f"{value:.5g}"
    decimals = max(0, 1 - math.floor(math.log10(se)))
    return f"{value:.{decimals}f} ({se:.{decimals}f})"


def _name(fit: dict, name: str) -> str:
    return f"{name} *" if fit["used"] else name


def _mark(rows: list[list[str]], column: int) -> list[str]:
    return [MARK] if any(row[column].endswith("*") for row in rows) else []


def _refusals(result: Result[FitRequest], *parts: str) -> list[str]:
    refused: dict[str, list[str]] = {}
    for fit, _ in _fits(result, *parts):
        if fit["reason"]:
            model = MODELS.get(fit["model"], fit["model"])
            name = model if fit["part"] == GROWTH else f"{PARTS[fit['part']]} ({model})"
            refused.setdefault(fit["reason"], []).append(name)
    return [f"Not fitted: {', '.join(names)}. {reason}" for reason, names in refused.items()]


def _growth(result: Result[FitRequest]) -> Sheet:
    fits = list(_fits(result, GROWTH))
    rows = [
        [
            _name(fit, MODELS[fit["model"]]),
            *(values.get(name, "refused") for name in ("linf", "k", "l0")),
            fixed(fit["sigma"], 3 if fit["sigma"] < 1 else 2),
            fixed(fit["aicc"], 1),
            fixed(fit["akaike_weight"], 2),
        ]
        for fit, values in fits
    ]
    n, dropped = (fits[0][0]["n"], fits[0][0]["dropped"]) if fits else (0, 0)
    used = f"{n:,} animals" + (f"; {dropped:,} more lack an age or a length" if dropped else "")
    scale = "in cm" if result.request.error == "additive" else "of log length"
    notes = [
        f"Robust standard errors are in brackets, and sigma is the residual SD {scale}. The lowest "
        "AICc (Akaike's criterion) fits best, and the weight is the Akaike weight.",
        *_refusals(result, GROWTH),
    ]
    header = ["Curve", "Linf (cm)", "k (per year)", "L0 (cm)", "sigma", "AICc", "Weight"]
    notes += [
        f"For the von Bertalanffy curve, t0 is {v['t0']} years." for _, v in fits if "t0" in v
    ]
    return Sheet(f"Growth, from {used}", header, rows, [*notes, *_mark(rows, 0)], table="fit")


def _maturity(result: Result[FitRequest]) -> Sheet:
    rows = [
        [
            "age (years)" if fit["part"] == AT_AGE else "length (cm)",
            _name(fit, MODELS[fit["model"]]),
            *(values.values() or ["refused"] * 2),
            f"{fit['n']:,}",
        ]
        for fit, values in _fits(result, AT_AGE, AT_LENGTH)
    ]
    notes = _refusals(result, AT_AGE, AT_LENGTH)
    if any("separated" in fit["warnings"] for fit, _ in _fits(result, AT_AGE, AT_LENGTH)):
        notes.append(
            "Maximum likelihood gives no estimate when immature and mature animals do not overlap."
        )
    header = ["At", "Fit", "50% mature", "95% mature", "n"]
    return Sheet("Maturity", header, rows, [*notes, *_mark(rows, 1)], (0, 1), table="fit")


def _main(result: Result[FitRequest]) -> Sheet:
    """Show one fit of each part: the fit in the stock file, or else the first that succeeded."""
    rows, notes, unused = [], [], []
    for part, name in PARTS.items():
        fits = [fit for fit, estimates in _fits(result, part) if estimates]
        if not fits:
            continue
        chosen = [fit for fit in fits if fit["used"]]
        if not chosen:
            unused.append(name)
        for fit in chosen or fits[:1]:
            own = result.table.where(part=part, model=fit["model"]).rows()
            rows += [_estimate(row, "" if i else words(name)) for i, row in enumerate(own)]
            if part == GROWTH:
                notes.append(f"Growth follows the {MODELS[fit['model']]} curve.")
            elif part == WEIGHT:
                notes.append(POWER)
    if unused:
        notes.append(f"The stock file does not use the fit of {' or '.join(unused)}.")
    title = f"Life history from {result.origins[0].document['source']}"
    header = ["Part", "Parameter", "Estimate", "2.5%", "97.5%", "Animals"]
    return Sheet(title, header, rows, notes, (0, 1), is_brief=True)


def _estimate(row: dict, part: str) -> list[str]:
    limits = [f"{row[end]:.4g}" if row["se"] > 0 else "" for end in ("lcl", "ucl")]
    parameter = PARAMETERS.get(row["parameter"], row["parameter"])
    return [part, parameter, f"{row['estimate']:.4g}", *limits, f"{row['n']:,}" if part else ""]


def _others(result: Result[FitRequest]) -> Sheet:
    names = {"power": "kg = c cm^d", "mean": "mean litter", "linear": "litter, by length in cm"}
    rows = [
        [
            _name(fit, names[fit["model"]]),
            ", ".join(f"{name} {text}" for name, text in values.items()) or "refused",
            f"{fit['n']:,}",
        ]
        for fit, values in _fits(result, WEIGHT, LITTER)
    ]
    notes = [*_refusals(result, WEIGHT, LITTER), *_mark(rows, 0)]
    header = ["Fit", "Estimates", "n"]
    return Sheet("Weight and litter size", header, rows, notes, (0, 1), table="fit")
