"""From tables as people have them, to a stock file that runs."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx

from benchmarks.specimens import EXAMPLE, animals, as_table
from hammer_cli import from_dict, load, run_deterministic, run_fit
from tests.support import CASES, ROOT, changed, codes, great, refused, says, text_of

TABLE = animals(np.random.default_rng(3), EXAMPLE, 120)
CYCLE = ["fecundity.cycle_years=2", "fecundity.gestation_months=11"]
FLAGS = " ".join(f"--set {setting}" for setting in CYCLE)
PLAIN = run_fit(TABLE)


def written(table=TABLE, **options):
    (text,) = run_fit(table, **options).files.values()
    return yaml.safe_load(text)


def renamed(**headers):
    return {headers.get(name, name): column for name, column in TABLE.items()}


def without(*names):
    return {name: column for name, column in TABLE.items() if name not in names}


def same(table, **options):
    return run_fit(table, **options).table["estimate"] == approx(PLAIN.table["estimate"], rel=1e-6)


def rmax(document):
    return [r for r in run_deterministic(document).table["rmax"] if not np.isnan(r)]


def test_headers_match_whole_and_carry_their_units():
    table = renamed(age="AgeAgree", mature="Maturity.Stage", litter="Emb")
    table |= {"Total length (mm)": table.pop("length") * 10, "wt_g": table.pop("weight") * 1000}
    assert same(table | {"storage": TABLE["age"][::-1], "age_class": TABLE["age"][::-1]})
    assert same(TABLE | {"length": TABLE["length"] / 100}, length_unit="m")
    imperial = without("length", "weight") | {"TL (in)": TABLE["length"] / 2.54}
    assert same(imperial | {"weight_lb": TABLE["weight"] / 0.45359237})
    assert same(TABLE | {"age": TABLE["age"] * 12}, units={"age": "months"})


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (TABLE | {"length": TABLE["length"] * 10}, {}, "length-unit|--length-unit"),
        (TABLE | {"length": TABLE["length"] / 100}, {}, "length-unit|--length-unit"),
        (TABLE | {"weight": TABLE["weight"] * 1000}, {}, "weight-unit|--weight-unit"),
        (TABLE, {"length_unit": "mm", "units": "length=cm"}, "units-conflict"),
        (renamed(length="TL (ft)"), {}, "wrong-unit"),
        (renamed(age="age_m"), {}, "ambiguous-unit|--unit age=months"),
        (renamed(age="Bands"), {}, "missing-column|--column age=Bands"),
        (TABLE | {"FL": TABLE["length"] * 0.8}, {}, "ambiguous-role|--column length=length"),
        (TABLE | {"age": -TABLE["age"]}, {}, "negative-value|row 1|age|0"),
        (TABLE | {"weight": 0 * TABLE["age"]}, {}, "negative-value|row 1|weight|0"),
        (TABLE | {"age": ["7+", *TABLE["age"][1:]]}, {}, "not-a-number|row 1|age"),
        (TABLE | {"mature": TABLE["mature"] + 1}, {}, "unknown-maturity-codes|'1'|'2'"),
        (TABLE, {"mature": "C"}, "no-such-value|'C'"),
        (TABLE | {"sex": [1, 2] * 60}, {}, "unknown-sex-codes|--where sex=1"),
        (TABLE | {"sex": ["M"] * 120}, {}, "no-such-value"),
        (TABLE | {"sp": ["a", "b"] * 60}, {}, "several-species|--where sp=a"),
        (TABLE, {"l0": 520}, "l0-implausible"),
        (without("mature"), {"maturity": "length"}, "missing-column"),
        (TABLE, {"overrides": "fecundity.cycle=2x"}, "unknown-key|--set|fecundity.cycle"),
        ({"year": [1, 2]}, {}, "missing-column"),
    ],
)
def test_what_would_be_a_guess_is_an_error(table, options, message):
    with refused(message):
        run_fit(table, **options)


def test_codes_and_missing_values():
    assert same(TABLE | {"mature": np.where(TABLE["mature"], "Yes", "no")})
    stages = np.where(TABLE["mature"], ["C", "e"] * 60, ["A", "B"] * 60)
    assert same(TABLE | {"mature": stages}, mature="c,D,E")
    marks = np.resize(["0", "?", "unknown", "NA"], 120)
    assert same(TABLE | {"litter": np.where(np.isnan(TABLE["litter"]), marks, TABLE["litter"])})


def test_only_females_are_fitted_unless_asked():
    both = {name: np.append(column, column[::-1][:50]) for name, column in TABLE.items()}
    table = both | {"Sex": ["f", "Female"] * 60 + ["M"] * 45 + [""] * 5}
    assert same(table) and not says(run_fit(table), "not-females")
    assert same(both | {"sex": [2] * 120 + [1] * 50}, where="sex=2")
    for sex, n in (("male", 45), ("both", 170)):
        result = run_fit(table, sex=sex)
        assert result.table["n"][0] == n and says(result, "not-females")
    assert says(PLAIN, "sex-assumed")


def test_the_file_holds_the_used_estimates_and_runs_once_its_gaps_are_filled():
    document, used = written(overrides=CYCLE), PLAIN.table.where(used=True)
    stated = document["growth"] | document["maturity"] | document["fecundity"] | document["weight"]
    for row in (row for row in used.rows() if row["parameter"] != "t0"):
        value = stated[row["parameter"]]
        if row["part"] == "weight":
            assert value == approx(row["estimate"], rel=1e-5)
        else:
            assert value == approx({"value": row["estimate"], "se": row["se"]}, rel=1e-5)
    assert document["lifespan"]["observed"] == approx(TABLE["age"].max(), rel=1e-5)
    assert document["mortality"] == {"method": "elasmobranch"}
    assert document["priors"] == {"r_mapping": "equilibrium"}
    assert rmax(document)[0] > 0
    assert says(PLAIN, "stock-incomplete|fecundity.cycle_years|fecundity.gestation_months")
    with refused("missing-key|cycle_years"):
        from_dict(written())


def test_other_forms_run_too():
    options = {"maturity": "length", "litter_line": True, "l0": 50, "model": "gompertz"}
    document = written(overrides=CYCLE, **options)
    assert document["growth"]["l0"] == 50 and list(document["growth"]["correlation"]) == ["linf_k"]
    assert "l95" in document["maturity"] and "slope" in document["fecundity"]["at_length"]
    assert rmax(document)[0] > 0
    scores = PLAIN.tables["fit_models"].where(part="growth")
    best = scores["model"][np.argmin(scores["aicc"])]
    assert run_fit(TABLE, model="best").table.where(used=True)["model"][0] == best


def test_the_length_ogive_stands_in_where_the_mature_have_no_ages():
    assert (
        "l50"
        in written(
            TABLE
            | {"age": np.where(np.arange(120) % 2, TABLE["age"], np.nan)}
            | {"mature": np.where(np.arange(120) % 2, np.nan, TABLE["mature"])}
        )["maturity"]
    )
    result = run_fit(without("age"))
    assert "l50" not in result.files["table.yaml"] and says(result, "fit-needs-growth")


def test_a_base_fills_only_what_is_missing():
    document, base = (
        written(without("weight", "litter"), base="great"),
        from_dict(great()).to_dict(),
    )
    assert document["weight"] == base["weight"] and document["fecundity"] == base["fecundity"]
    assert document["growth"] == written()["growth"] and "steepness" not in document
    assert any("same kind of length" in text for text in document["warnings"])


def test_a_base_in_other_units_and_another_kind_of_length_means_the_same():
    fork = {"to": "fl", "from": "tl", "slope": 0.8}
    base = {
        "units": {"length": "mm", "weight": "g"},
        "growth": {"linf": 1600, "k": 0.12, "l0": 400, "length": "fl"},
        "weight": {"c": 8e-6, "d": 3},
        "maturity": {"a50": 9},
        "fecundity": {"litter": 10, "cycle_years": 2, "gestation_months": 11},
        "lifespan": 20,
    }
    table = {"TL" if k == "length" else k: v for k, v in without("weight").items()}
    options = {"maturity": "length", "litter_line": True}
    plain = written(table, overrides=[*CYCLE, f"weight={{c: {8e-6 * 0.8**3}, d: 3}}"], **options)
    document = written(table, base=changed(base, conversions=[fork]), **options)
    assert rmax(document) == approx(rmax(plain), rel=1e-4)
    weights = [from_dict(d).estimates()["weight_c"][0] for d in (document, plain)]
    assert weights[0] * from_dict(document).weight_length.slope ** 3 == approx(weights[1])
    document = written(table, base=base)
    assert "weight" not in document and "`conversions`" in document["warnings"][-1]


def test_users_text_stays_text():
    name = 'a: "b" #c\n{d}'
    assert written(TABLE | {"species": [name] * 120})["species"] == name.replace("\n", " ")


def test_the_table_from_init_is_the_simulated_one(hammer):
    assert says(hammer("init a.csv --kind specimens"), "files-written")
    ages = [line.split(",")[2] for line in Path("a.csv").read_text().splitlines()[1:]]
    assert ages == [age or "" for age in as_table(np.random.default_rng(1), 300)["age"]]
    run = hammer(f"fit a.csv {FLAGS} --write a.yaml --format csv")
    assert list(run.rows[0])[:7] == ["part", "model", "parameter", "estimate", "se", "n", "used"]
    assert "warning" not in run.err + hammer("check a.yaml").err


def test_an_edited_file_is_never_overwritten(hammer):
    hammer("init a.csv --kind specimens")
    line, path = "fit a.csv --write a.yaml", Path("a.yaml")
    assert hammer(line).status == hammer(f"{line} {FLAGS}").status == 0
    assert path.read_text() == hammer(f"fit a.csv --write - {FLAGS}").out
    path.write_text(edited := path.read_text().replace("years: 2", "years: 3"))
    assert says(hammer(line), "file-exists")
    assert path.read_text() == edited


@pytest.mark.slow
def test_the_report_and_its_rerun(hammer):
    hammer("init a.csv --kind specimens")
    assert hammer("fit a.csv --base great --sex both --out r").status == 0
    assert len(list(Path("r/figures").iterdir())) == 5
    assert "ageing error" in Path("r/report.html").read_text()
    assert str(ROOT) not in json.dumps(json.loads(Path("r/run.json").read_text()))
    Path("a.csv").unlink()
    assert hammer("rerun r --out s --no-figures").status == 0
    for name in ("a.yaml", "fit.csv", "fit_models.csv"):
        assert Path("s", name).read_text() == Path("r", name).read_text()


MOTHER = int(np.flatnonzero(TABLE["litter"] > 0)[0])
PUP = int(np.flatnonzero(TABLE["mature"] == 0)[0])


def slipped(name, row, value):
    return TABLE | {name: np.where(np.arange(120) == row, value, TABLE[name])}


@pytest.mark.parametrize(
    ("table", "options", "code", "detail"),
    [
        (slipped("litter", MOTHER, 999), {}, "litter-outliers", f"row {MOTHER + 1}."),
        (slipped("litter", PUP, 3), {}, "immature-with-litter", f"row {PUP + 1}."),
        (TABLE | {"litter": TABLE["mature"] * 1.0}, {}, "litter-constant", " 1,"),
        (slipped("weight", 4, TABLE["weight"][4] * 10), {}, "weight-outliers", "row 5."),
        (slipped("length", 4, TABLE["length"][4] / 2), {}, "length-outliers", "row 5."),
        (TABLE, {"l0": 20}, "l0-contradicted", "20 cm"),
    ],
)
def test_what_disagrees_with_the_rest_of_the_table_is_named(table, options, code, detail):
    assert says(run_fit(table, **options), code, detail)
    assert not says(run_fit(TABLE, l0=EXAMPLE.l0), code)


def test_one_long_animal_is_not_taken_for_a_table_in_mm():
    with refused("length-outlier|row 5|length|1913"):
        run_fit(slipped("length", 4, 1913))


@pytest.mark.parametrize(
    ("setting", "flag"),
    [
        ("units.length=mm", "relabels-fit|--length-unit"),
        ("units={weight: g}", "relabels-fit|--weight-unit"),
        ("growth.model=gompertz", "relabels-fit|--model"),
    ],
)
def test_set_cannot_give_the_fitted_numbers_another_meaning(setting, flag):
    with refused(flag):
        run_fit(TABLE, overrides=setting)


def test_set_can_give_a_whole_curve_or_repeat_a_unit():
    curve = "growth={model: gompertz, linf: 200, k: 0.2, l0: 50}"
    assert rmax(written(overrides=[*CYCLE, curve, "units.length=cm"]))[0] > 0


def test_what_set_gives_is_not_displaced_by_the_base():
    table = without("mature", "litter")
    litter = "fecundity.litter=20"
    for settings in ([litter], [litter, "fecundity.at_length=null"]):
        assert "at_length" not in written(table, base="great", overrides=settings)["fecundity"]
    assert "maternity" not in written(table, base="school", overrides="maturity={a50: 12}")
    assert rmax(written(base="australian-blacktip", overrides=CYCLE))[0] > 0
    result = run_fit(TABLE, litter_line=True, overrides=litter)
    assert says(result, "litter-overridden-alone|--set")


def test_a_file_in_the_bases_units_says_so():
    assert says(run_fit(without("mature"), base="school"), "base-units")


@pytest.mark.parametrize(
    ("header", "kind"),
    [("Precaudal length (cm)", "pcl"), ("Stretched total length", "tl"), ("FL from TL", None)],
)
def test_the_kind_of_length_is_read_from_the_header_or_its_guess_is_named(header, kind):
    table = {header if k == "length" else k: v for k, v in without("weight").items()}
    document = written(table, base="silky", columns={"length": header})
    assert document["growth"]["length"] == (kind or "tl")
    assert ("conversions" in document) == (kind != "pcl")
    assert ("is total length" in " ".join(document["warnings"])) == (kind is None)


def test_the_base_fills_a_part_that_no_conversion_joins_to_its_curve():
    table = {"FL" if k == "length" else k: v for k, v in without("age").items()}
    document, base = written(table, base="silky"), load("silky").to_dict()
    assert all(document[key] == base[key] for key in ("maturity", "weight", "conversions"))
    assert rmax(document)[0] > 0
    assert set(run_fit(table, base="silky").table.where(used=True)["part"]) == {"litter"}
    table = {"FL" if k == "length" else k: v for k, v in without("weight").items()}
    assert "conversions" not in written(table, base="silky")


def test_the_advice_for_gaps_can_be_followed():
    table = without("age", "mature", "litter")
    keys = re.findall(r"--set (\S+)=VALUE", text_of(run_fit(table), "stock-incomplete"))
    settings = [f"{key}={value}" for key, value in zip(keys, (5, 12, 1, 11, 30), strict=True)]
    assert rmax(written(table, overrides=settings))[0] > 0
    assert "--base" not in text_of(run_fit(TABLE, base="school"), "stock-incomplete")


def test_messages_say_what_was_left_out_and_offer_only_what_could_help():
    assert says(run_fit(TABLE | {"sex": ["F", ""] * 60}), "unsexed|60")
    assert "--l0" not in " ".join(run_fit(TABLE | {"age": [5] * 120}).warnings)
    assert says(run_fit(TABLE | {"age": [""] * 120}), "no-lifespan")
    result = run_fit(TABLE, overrides=[*CYCLE, "fecundity.litter.value=0.5"])
    assert says(result, "most-cannot-grow")


def test_ages_that_look_like_months_are_doubted():
    assert says(run_fit(TABLE | {"age": 12 * TABLE["age"]}), "ages-in-months")


def test_a_base_that_lays_eggs_gives_its_eggs(hammer):
    hammer("init a.csv --kind specimens")
    skate = CASES / "stocks" / "skate.yaml"
    done = hammer(["fit", "a.csv", "--column", "litter=", "--base", skate, "--write", "s.yaml"])
    assert "stock-incomplete" not in codes(done)
    eggs = {"eggs_per_year": 40, "hatching": 0.6, "incubation_months": 24}
    assert yaml.safe_load(Path("s.yaml").read_text())["fecundity"] == eggs
