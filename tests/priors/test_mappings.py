"""The mapping of each stock, its safeguards, and the exports of a file that states its curve."""

import json
import math
import re
from pathlib import Path

import pytest
import yaml
from scipy import stats

from hammer_cli import from_dict, run_msy, run_priors
from tests.plain import one
from tests.priors.test_fits import line, numbers
from tests.support import CASES, ROOT, changed, codes, refused, says, warned

N = 1000
SHARK = changed(
    yaml.safe_load((CASES / "stocks" / "survival-shark.yaml").read_text()),
    mortality__deterministic="0.15 (0.015)",
)
KEYED = changed(SHARK, priors__r_mapping="equilibrium")
WITH_H = changed(SHARK, steepness__h=0.35)
BANNED = changed(KEYED, fishery={"retention": 0, "release_mortality": 0.3})
ALL = ("jabba", "spict", "ss3")
TUTORIAL = re.search(
    r"```yaml papua.yaml\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text("utf-8"), re.DOTALL
)[1]


def export(stock, target, **options):
    (text,) = run_priors(stock, n=N, targets=target, **options).exports.values()
    return text


def curve(**values):
    return changed(SHARK, steepness=values)


@pytest.mark.parametrize(
    ("stock", "options", "quantity"),
    [
        (SHARK, {}, "rmax"),
        (KEYED, {}, "r_msy"),
        (WITH_H, {}, "r_msy"),
        (curve(beta=1), {}, "r_msy"),
        (changed(WITH_H, priors__r_mapping="rmax"), {}, "rmax"),
        (KEYED, {"r_mapping": "rmax"}, "rmax"),
        (changed(KEYED, steepness__h=0.35), {"as_published": True}, "rmax"),
    ],
)
def test_the_mapping_of_a_stock(stock, options, quantity):
    result = run_priors(stock, n=N, targets="spict", **options)
    row = one(result.table, quantity=quantity, distribution="lognormal")
    found = numbers("logr <- c(log(@), @, 1)", result.exports["stock-spict.R"])
    assert found == pytest.approx([row["location"], row["scale"]], rel=1e-4)
    assert says(result, "mapping-ignores-curve") == ("steepness" in stock and quantity == "rmax")


def test_exports_depend_on_neither_other_stocks_nor_other_exports():
    stocks = [from_dict(SHARK, "a"), from_dict(WITH_H, "b"), from_dict(BANNED, "c")]
    together = run_priors(stocks, n=N, targets=ALL).exports
    assert len(together) == 7
    for name, text in together.items():
        id, target = name.partition(".")[0].split("-")
        assert text == export(stocks["abc".index(id)], target)


@pytest.mark.slow
def test_an_explicit_rmax_reaches_run(hammer):
    Path("a.yaml").write_text(yaml.safe_dump(KEYED))
    assert hammer("run a.yaml --n 200 --no-figures --r-mapping rmax").status == 0
    assert "r_msy" not in Path("results/priors.csv").read_text()


@pytest.mark.parametrize(
    ("options", "is_used"),
    [
        ({}, True),
        ({"targets": "spict"}, True),
        ({"targets": "ss3"}, False),
        ({"r_mapping": "rmax"}, False),
        ({"as_published": True}, False),
    ],
)
def test_a_mapping_that_is_not_read_is_named(options, is_used):
    result = run_priors(from_dict(SHARK, "a", ["priors.r_mapping=equilibrium"]), n=100, **options)
    assert ("r_msy" in result.table["quantity"]) == is_used != says(result, "setting-unused")


@pytest.mark.parametrize(
    ("stock", "code"),
    [
        (BANNED, "no-msy"),
        (curve(h=0.95), "steepness-impossible"),
        (changed(curve(beta=10), fecundity__litter=60), "no-shape"),
    ],
)
def test_a_mapping_without_a_result_stops_only_its_own_exports(stock, code):
    with refused(f"{code}|--r-mapping rmax"):
        export(stock, "spict")
    table = run_priors(stock, n=N)
    assert code in warned(table) and "r_msy" not in table.table["quantity"]
    assert list(run_priors(stock, n=N, targets=ALL).exports) == ["stock-ss3.txt"]
    assert "logr" in export(stock, "spict", r_mapping="rmax")
    assert "SR_" in export(stock, "ss3")


def test_the_export_follows_the_msy_of_the_files_curve():
    text = export(WITH_H, "spict")
    (harvest,) = run_msy(WITH_H, n=N).table.where(quantity="harvest_msy")["median"]
    assert numbers("Schaefer model needs r = @. ", text) == pytest.approx([2 * harvest], rel=0.01)
    assert numbers("MSY of @ (r/n)", text) == pytest.approx([harvest], rel=0.1)


def test_the_safeguards():
    def notices(stock, **options):
        return run_priors(stock, n=N, targets="spict", **options)

    unfished = changed(KEYED, fishery=None)
    assert "every-age-caught" in codes(notices(unfished), "note")
    assert not says(notices(unfished, first_age=2), "every-age-caught")
    wide = changed(KEYED, mortality__deterministic="0.15 (0.04)")
    assert not {"every-age-caught", "prior-too-narrow"} & set(codes(notices(wide)))
    narrow = changed(KEYED, mortality__deterministic="0.15 (0.001)")
    assert "prior-too-narrow" in warned(notices(narrow))
    assert "prior-not-in-weight" in codes(notices(changed(KEYED, weight=None)), "note")
    assert "prior-not-in-weight" in warned(notices(changed(KEYED, weight=None, growth=None)))


def test_stock_synthesis_gets_the_files_steepness():
    fixed = [0.2, 1, 0.35, 0.35, 0, 0, -4] + [0] * 7
    result = run_priors(WITH_H, n=N, targets="ss3")
    assert line(result.exports["stock-ss3.txt"], "SR_BH_steep") == fixed
    assert says(result, "life-table-steepness", "0.35")
    uncertain = curve(h="0.35 (0.03)")
    found = line(export(uncertain, "ss3"), "SR_BH_steep")
    assert found[:7] == pytest.approx([0.2, 1, 0.35, 0.35, 0.03, 2, 4], abs=0.003)
    assert line(export(uncertain, "ss3", steepness="fixed"), "SR_BH_steep") == fixed


def test_stock_synthesis_gets_the_survival_curve():
    text = export(curve(zfrac=0.9, beta=1.5), "ss3")
    assert line(text, "SR_surv_zfrac") == [0, 1, 0.9, 0.9, 0, 0, -4] + [0] * 7
    assert line(text, "SR_surv_Beta") == [0.2, 10, 1.5, 1.5, 0, 0, -4] + [0] * 7
    assert "SR_BH_steep" not in text
    result = run_priors(curve(zfrac="0.4 (0.05)", beta="2 (0.2)"), n=N, targets="ss3")
    text = result.exports["stock-ss3.txt"]
    low, high, _, mean, sd, kind, phase = line(text, "SR_surv_zfrac")[:7]
    assert (low, high, mean, sd, kind, phase) == pytest.approx((0, 1, 0.4, 0.05, 2, 4), abs=0.005)
    total, row = mean * (1 - mean) / sd**2 - 1, one(result.table, quantity="zfrac")
    law = stats.beta(total * mean, total * (1 - mean))
    assert (row["lcl"], row["ucl"]) == pytest.approx(law.interval(0.95), rel=1e-3)
    assert line(text, "SR_surv_Beta")[2:7] == [2, 2, 0, 0, -4]
    assert says(result, "exported-as-fixed")


def test_a_zfrac_that_follows_from_h_is_fixed():
    r0 = run_priors(changed(SHARK, mortality__deterministic=0.15), n=20).draws["stock"]["steepness"]
    r0 = 4 * r0[0] / (1 - r0[0])
    zfrac = math.log(5 * 0.356) / (1 - 0.2**2) / math.log(r0)
    found = line(export(curve(h="0.356 (0.02)", beta=2), "ss3"), "SR_surv_zfrac")
    assert found[2:7] == pytest.approx([zfrac, zfrac, 0, 0, -4], rel=1e-4)
    with refused("steepness-impossible"):
        export(curve(h=3, beta=2), "ss3")


def test_jabba_is_refused_beyond_its_range_under_the_survival_curve():
    stock = curve(zfrac=0.5, beta=8)
    with refused("shape-outside-jabba|SPiCT"):
        export(stock, "jabba")
    assert numbers("logn <- c(log(@),", export(stock, "spict"))[0] > 10


def test_draws_without_a_shape_are_not_said_to_have_no_msy():
    stock = changed(curve(zfrac={"min": 0.1, "max": 0.4}, beta=10), fecundity__litter=60)
    result = run_priors(stock, n=N)
    left_out = one(result.table, quantity="shape_msy")["left_out"]
    assert says(result, "draws-without-shape", f"{left_out} of")
    assert left_out > 25 and "prior-omits-no-msy" not in codes(result)


@pytest.mark.parametrize("target", ["jabba", "spict"])
@pytest.mark.parametrize("settings", [[], ["weight=null"]])
@pytest.mark.parametrize(
    "text", [TUTORIAL, (ROOT / "hammer_cli/templates/stock.yaml").read_text("utf-8")], ids=len
)
def test_the_comment_of_a_new_file_is_short(text, settings, target):
    comment = export(from_dict(yaml.safe_load(text), "papua", settings), target)
    lines = comment.partition("# Warning:")[0].splitlines()
    assert sum(each.startswith("#") for each in lines) <= 12


def test_the_tutorials_prior_implies_the_life_tables_harvest_rate():
    stock = yaml.safe_load(TUTORIAL)
    result = run_priors(stock, targets="spict")
    (r,), (n,) = (numbers(f"log{x} <- c(log(@),", result.exports["stock-spict.R"]) for x in "rn")
    (harvest,) = run_msy(stock).table.where(quantity="harvest_msy")["median"]
    assert r / n == pytest.approx(harvest, rel=0.2)
    assert warned(result) == []


def test_an_earlier_record_keeps_its_mapping_and_names_the_correction(hammer):
    Path("a.yaml").write_text(yaml.safe_dump(WITH_H))
    hammer("priors a.yaml --for jabba --r-mapping rmax --n 200 --out old --no-figures")
    record = json.loads(Path("old/run.json").read_text()) | {"version": "1.2.0"}
    for name in ("pool", "vary"):
        del record["analyses"][0]["options"][name]
    Path("run.json").write_text(json.dumps(record))
    assert "corrected-exports" in warned(hammer("rerun run.json --out again --no-figures"))
    assert Path("again/priors.csv").read_text() == Path("old/priors.csv").read_text()


@pytest.mark.parametrize("has_section", [True, False])
def test_a_repeated_fit_writes_the_mapping_only_if_the_first_fit_did(hammer, has_section):
    hammer(["fit", CASES / "fit" / "clean.csv", "--out", "old", "--no-figures"])
    record = json.loads(Path("old/run.json").read_text())
    if not has_section:
        del record["inputs"]["clean"]["priors"]
    Path("run.json").write_text(json.dumps(record))
    assert hammer("rerun run.json --out again --no-figures").status == 0
    assert ("r_mapping" in Path("again/clean.yaml").read_text()) == has_section
