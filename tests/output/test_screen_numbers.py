"""Terminal tables show each number of a result under its own heading."""

import json
import re
from itertools import takewhile
from pathlib import Path

import pytest

import hammer_cli
from hammer_cli.core.estimators import ESTIMATORS
from tests.plain import VARIED, dureuil, length, one, pick

LIMITS = {"Median": "median", "2.5%": "lcl", "97.5%": "ucl"}
SUMMARY = LIMITS | {"Deterministic": "deterministic"}
VERDICT = {name.upper(): name for name in ("lc", "nt", "vu", "en", "cr")}


class Screen:
    def __init__(self, text):
        self.text, self.rows = " ".join(text.split()), []
        lines, spans, header = text.splitlines(), [], []
        for number, line in enumerate(lines):
            if re.fullmatch(r"-+(  -+)+", line):
                spans = [slice(*found.span()) for found in re.finditer("-+", line)]
                # Headings may wrap. Unlike a title, their lines have a gap between columns.
                above = list(takewhile(lambda text: "  " in text, lines[number - 1 :: -1]))[::-1]
                header = [" ".join(" ".join(t[span] for t in above).split()) for span in spans]
            elif spans:
                self.rows.append((header, [line[span].strip() for span in spans]))

    def cells(self, first_heading, label, heading, which=0):
        """The cells under a heading, in the rows that start with this label."""
        found = [
            [cell for name, cell in zip(header, cells, strict=True) if name == heading]
            for header, cells in self.rows
            if header[0] == first_heading and cells[0].startswith(label) and heading in header
        ]
        return found[which]

    def shows(self, first_heading, label, expected, which=0):
        """Each number is the expected one, rounded to as many decimals as are shown."""
        for heading, values in expected.items():
            text = " ".join(self.cells(first_heading, label, heading, which))
            shown = re.findall(r"(-?\d[\d,]*(?:\.(\d+))?)(%?)", text)
            values = values if isinstance(values, list) else [values]
            for (number, decimals, percent), value in zip(shown, values, strict=True):
                gap = float(number.replace(",", "")) - value * (100 if percent else 1)
                assert abs(gap) <= 0.501 * 10 ** -len(decimals), (label, heading)


def under(row, headings):
    return {heading: row[name] for heading, name in headings.items()}


@pytest.fixture
def screen(hammer):
    def run(command, document=VARIED, flags=""):
        Path("file.yaml").write_text(json.dumps(document))
        done = hammer(f"{command} file.yaml {flags} --verbose")
        assert done.status == 0, done.err
        return Screen(done.out)

    return run


def test_mortality_and_check(screen):
    screen("mortality").shows("Age", "3", {"file": dureuil(3)})
    shown = screen("mortality", flags="--all")
    shown.shows("Estimator", "Jensen (1996), by growth", {"file": 0.18})
    shown.shows("Age", "4", {"Dureuil et al. (2021)": dureuil(4)})
    shown.shows("Age", "4", {"Charnov et al. (2013)": 0.12 * (250 / length(4)) ** 1.5})
    shown = screen("check")
    shown.shows("Quantity", "Length at birth", {"Value": length(0)})
    shown.shows("Quantity", "Age at first breeding", {"Value": 10.3})
    shown.shows("Quantity", "M at age 0", {"Value": dureuil(0)})


def test_deterministic(screen):
    shown = screen("deterministic")
    labels = ("Eber", "Skalski", "Rebound", "Demographic", "Euler", "Leslie", "Pardo", "Mean")
    for label, rmax in zip(labels, hammer_cli.run_deterministic(VARIED).table["rmax"], strict=True):
        shown.shows("Method", label, {"rmax (per year)": rmax})


def test_stochastic(screen):
    shown = screen("stochastic", flags="--n 200 --all")
    table = hammer_cli.run_stochastic(VARIED, n=200, all_quantities=True).table
    for label, quantity in {
        "rmax": "rmax",
        "Generation time (": "generation_time",
        "Net reproductive": "r0",
        "Age-0": "s0",
        "Steepness": "steepness",
        "SPR": "spr_mer",
        "Inflection": "inflection",
        "M (": "m",
        "Finite": "lambda",
        "Lifetime": "alpha_hat",
        "Production": "shape",
        "Generation time T": "generation_time_r0",
        "Generation time mu1": "generation_time_cohort",
    }.items():
        shown.shows("Quantity", label, under(one(table, quantity=quantity), SUMMARY))


def test_priors(screen):
    shown = screen("priors", flags="--n 200")
    for which, row in enumerate(
        hammer_cli.run_priors(VARIED, n=200).table.where(quantity="rmax").rows()
    ):
        expected = under(row, {"Centre": "location", "SD": "scale", "Draws left out": "left_out"})
        expected["Kolmogorov-Smirnov distance"] = row["ks"]
        expected |= {"Fit 95%": pick(row, "lcl ucl"), "Draws 95%": pick(row, "draws_lcl draws_ucl")}
        shown.shows("Quantity", "rmax", expected, which)
        assert shown.cells("Quantity", "rmax", "Fit", which) == [
            row["distribution"] + "*" * row["best"]
        ]


def test_sensitivity(screen):
    shown = screen("sensitivity", flags="--n 200")
    tables = hammer_cli.run_sensitivity(VARIED, n=200).tables
    for row in tables["sensitivity"].rows():
        shown.shows(
            "Vital rate", row["quantity"].replace("_", " ").capitalize(), under(row, SUMMARY)
        )
    for row in tables["sensitivity_estimators"].rows():
        shown.shows("Estimator", ESTIMATORS[row["estimator"]].label, under(row, SUMMARY))
    for quantity in ("rmax", "Steepness"):
        for group in ("growth", "litter", "mortality"):
            row = one(tables["sensitivity_variance"], quantity=quantity.lower(), group=group)
            shares = {"alone": row["first_order"], "in all": row["total"]}
            expected = {f"{quantity} {k}": 100 * v for k, v in shares.items()}
            shown.shows("Input", group.capitalize(), expected)
    headings = {"Survivorship": "survivorship", "Daughters a year": "fecundity"}
    headings |= {"Stable proportion": "stable_age", "Reproductive value": "reproductive_value"}
    shown.shows("Age", "10", under(one(tables["life_table"], age=10), headings))


def test_fishing(screen):
    shown = screen("fishing", flags="--n 200")
    tables = hammer_cli.run_fishing(VARIED, n=200).tables
    for label in ("F_crash", "F_MER"):
        shown.shows(
            "Quantity", label, under(one(tables["fishing"], quantity=label.lower()), SUMMARY)
        )
    crash, mer = (
        one(tables["fishing_by_age"], quantity=q, first_age=4) for q in ("f_crash", "f_mer")
    )
    expected = {"F_crash": crash["median"], "F_MER": mer["median"]}
    expected |= {"2.5%": [crash["lcl"], mer["lcl"]], "97.5%": [crash["ucl"], mer["ucl"]]}
    shown.shows("First age", "4", expected)


def test_batch(hammer):
    Path("t.csv").write_text(
        "species,age_maturity,max_age,litter_min,litter_max,interval\na,7,24,4,20,2\n"
    )
    row = one(hammer_cli.run_batch("t.csv", n=200).table, species="a")
    headings = {"M": "m_used", "rmax": "rmax", "2.5%": "lcl", "97.5%": "ucl"}
    headings["Earlier rmax"] = "rmax_no_juvenile_mortality"
    Screen(hammer("batch t.csv --n 200").out).shows("Species", "a", under(row, headings))


@pytest.mark.slow
def test_trend(screen):
    index = {"year": list(range(2000, 2010)), "a": [9, 10, 7, 8, 9, 6, 7, 5, 7, 5]}
    regions = [{"name": "gulf", "index": index, "time_block": 2004}]
    document = {"kind": "trend", "generation_length": 5, "regions": regions, "process_sd": 0.05}
    shown = screen("trend", document, "--n 500 --retrospective --peels 1")
    tables = hammer_cli.run_trend(document, n=500, peels=1).tables
    row, change = (
        one(tables["trend"], region="gulf"),
        LIMITS | {"Median": "median_change"} | VERDICT,
    )
    shown.shows("Region", "gulf", under(row, change))
    assert (
        f"2009-2024 {one(tables['trend_categories'], criterion='A3')['median_change']:+.1f}"
        in " ".join(shown.text.split())
    )
    expected = {"Generation": 5, "Observed": 9 / 15, "Back-cast": 6 / 15, "ESS": row["ess"]}
    shown.shows("Region", "gulf", expected)
    assert shown.cells("Region", "gulf", "Years") == ["1994-2009"]
    for label, window in (("All years", "all_years"), ("Last generation", "1_generation")):
        row = one(tables["trend_rates"], window=window)
        shown.shows("Period", label, under(row, LIMITS | {"Probability of decline": "p_decline"}))
    for label, name in (("Mean rate before", "mean_rate"), ("Mean rate in", "mean_rate_in_block")):
        row = one(tables["trend_parameters"], parameter=name)
        shown.shows(
            "Period", label, under(row, LIMITS) | {"Probability of decline": 1 - row["p_positive"]}
        )
    headings = {"Years": "observations", "RMSE %": "rmse", "Runs test p": "runs_p"}
    headings["Predictive p"] = "predictive_p"
    shown.shows("Series", "a", under(one(tables["trend_diagnostics"], series="a"), headings))
    row = one(tables["trend_retrospective"], peel=1)
    shown.shows("Data to", "2008", under(row, change))
    assert f"rho is {row['retrospective_bias']:+.3f}" in shown.text
    assert f"bias {row['forecast_bias']:+.3f}" in shown.text


def test_stage(screen):
    document = hammer_cli.load("scalloped-etp").to_dict()
    shown = screen("stage", document, "--n 200 --as-published")
    tables = hammer_cli.run_stage(document, n=200, as_published=True).tables
    prior, trend = (
        one(tables["scenarios"], scenario="current", basis=b) for b in ("prior", "trend")
    )
    expected = {
        "Lambda, priors alone": prior["lambda_mean"],
        "Lambda, with trend": trend["lambda_mean"],
    }
    for heading, name in (("SD", "lambda_sd"), ("Increase", "p_increase")):
        expected[heading] = [prior[name], trend[name]]
    shown.shows("Scenario", "Current", expected)
    assert "-0.0130 a year (SE 0.0068)" in shown.text
    headings = {"Count": "count", "Percent": "share", "Mean lambda": "lambda_mean"}
    headings |= {"SD": "lambda_sd", "Lowest": "lambda_min", "Highest": "lambda_max"}
    shown.shows("Draws", "Accepted", under(one(tables["stage_filter"], set="accepted"), headings))
    for rate in "mf":
        for basis, words in (("prior", "priors alone"), ("trend", "with trend")):
            row = one(tables["stage_mortality"], stage="neonate", rate=rate, basis=basis)
            shown.shows("Stage", "Neonate", {f"{rate.upper()}, {words}": pick(row, "mean sd")})
    kinds = ("Survival", "Growth", "Reproduction", "Total", "Survival rate")
    headings = {kind: kind.lower().replace(" ", "_") for kind in kinds}
    table = tables["stage_elasticities"].where(basis="trend")
    shown.shows("Stage", "Adult male", under(one(table, stage="adult_male"), headings), -1)
    shown.shows("Stage", "All females", {"Total": sum(table.where(sex="female")["total"])}, -1)
    row = one(tables["stage_projections"], run="low", year=35)
    expected = {
        "Lambda": row["lambda"],
        "Animals in year 0": 13_800,
        "In year 35": row["abundance"],
    }
    shown.shows("Run", "Low", expected)
