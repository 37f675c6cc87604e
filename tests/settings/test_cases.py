"""Settings that meet: each is used as the user expects, or is named in a warning."""

import multiprocessing
import shlex
import shutil
from pathlib import Path

import pytest

import hammer_cli as api
from tests.support import CASES, by, codes, great, refused, says, text_of, warned

FOLDER = CASES / "settings"
LATE = FOLDER / "late-shark.yaml"


@pytest.fixture
def run(hammer):
    shutil.copytree(FOLDER, ".", dirs_exist_ok=True)
    shutil.copy(LATE, "late.yaml")
    return lambda line: hammer(shlex.split(line))


def medians(done, quantity="rmax"):
    return [float(row["median"]) for row in done.rows if row["quantity"] == quantity]


def rmax(*settings, n=2000):
    return api.run_stochastic(api.load(LATE, settings), n=n).table["median"][0]


@pytest.mark.slow
def test_the_variants_of_a_file_share_one_rule_for_draws_that_cannot_grow(run):
    line = "compare late.yaml --vary mortality.method=elasmobranch,cortes --quantity rmax"
    done = run(f"{line} --format csv")
    conditioned = rmax("mortality.method=cortes", "mortality.viable=true", n=10_000)
    assert medians(done) == [rmax(n=10_000), conditioned]
    assert float(done.rows[1]["change"]) == pytest.approx(40, abs=0.5)
    assert "variants-replace-draws" in codes(done)
    assert "All variants replace" in run(f"{line} --n 1000").out


def test_a_setting_of_viable_keeps_its_own_rule():
    stock = api.load(LATE, "mortality.viable=false")
    result = api.run_compare(stock, vary={"mortality.method": ["elasmobranch", "cortes"]}, n=2000)
    kept = [rmax("mortality.viable=false"), rmax("mortality.method=cortes")]
    assert result.table.where(quantity="rmax")["median"] == kept
    assert "variants-replace-draws" not in codes(result)
    varied = api.run_compare(LATE, vary={"mortality.viable": ["true", "false"]}, n=2000)
    assert varied.table.where(quantity="rmax")["median"] == [rmax(), kept[0]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "named"),
    [
        (
            "compare late.yaml --vary mortality.deterministic=hamel-cope,pardo",
            "mortality.stochastic",
        ),
        (
            "priors late.yaml --for ss3 --set mortality.deterministic=hamel-cope",
            "mortality.stochastic",
        ),
        ("stochastic great --set steepness.h=0.3", "hammer fishing"),
        ("stochastic covariance.yaml --set growth.k.se=0", "growth.covariance"),
        ("stochastic great --set growth.k.value=0.1 --set growth.k.value=0.12", "k.value=0.1:"),
        ("compare great --set lifespan.observed=30 --vary lifespan.observed=31,32", "observed=30"),
        ("compare great --depletion-of biomass", "--depletion"),
        ("compare great --quantity rmax --first-age 3", "--first-age"),
        ("compare nested-variant.yaml --first-age 3 --set fishery.selectivity=0.5", "--first-age"),
        ("priors great --for ss3 --last-age 9", "--last-age"),
        ("msy great --set mortality.viable=true", "stochastic"),
        (
            "msy nested-variant.yaml --set fishery.retention=1 --set fishery.release_mortality=0.9",
            "every captured animal is kept",
        ),
        ("trend simulated --series simulated_1 --set variance_groups=series", "variance_groups"),
        ("run great --depletion-of biomass --no-figures", "--depletion-of"),
        ("run simulated --as-published --no-figures", "--as-published"),
        ("run great --set fishery.release_mortality=0.5 --no-figures", "fishery.retention"),
    ],
)
def test_a_setting_with_no_effect_is_named(run, line, named):
    done = run(f"{line} --n 200")
    assert done.status == 0
    assert says(done, "setting-unused", named)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "stochastic late.yaml --set mortality.deterministic=hamel-cope",
        "priors silky --for ss3 --steepness fixed --set mortality.deterministic=hamel-cope",
        "priors late.yaml --for ss3 --nages 9 --sexes 1 --set mortality.deterministic=hamel-cope",
        "priors late.yaml --set mortality.deterministic=0.08",
        "priors selectivity.yaml --set mortality.deterministic=hamel-cope",
        "stochastic great --set name=Other --set id=other --set fecundity.cycle_years=2",
        "stochastic great --set fecundity.at_length=null",
        "stochastic silky great --set weight.d=3",
        "run great --set steepness.h=0.3 --set au.z_ratio=2 --no-figures",
        "run great simulated --as-published --first-age 2 --jobs 1 --no-figures",
        "msy selectivity.yaml --first-age 3 --last-age 9",
        "msy selectivity.yaml --set fishery=null",
        "compare late.yaml --set mortality.method=cortes --vary lifespan.observed=30,31",
    ],
)
def test_ordinary_use_has_no_warning_about_its_settings(run, line):
    done = run(f"{line} --n 200")
    assert done.status == 0
    assert not {"setting-unused", "value-replaced"} & set(warned(done))


@pytest.mark.slow
def test_python_has_the_same_warning_and_a_repeat_does_not(run):
    assert says(api.run_stochastic(api.load("great", "steepness.h=0.3"), n=50), "setting-unused")
    line = "compare late.yaml --vary mortality.deterministic=hamel-cope,pardo --n 50"
    first = run(f"{line} --out a --no-figures")
    assert "setting-unused" in warned(first)
    assert "setting-unused" not in codes(run("rerun a"))


@pytest.mark.slow
def test_an_export_says_which_setting_does_not_affect_it(run):
    run("run late.yaml --set mortality.deterministic=hamel-cope --n 200 --no-figures")
    text = Path("results/exports/late-ss3.txt").read_text()
    assert "hamel-cope does not affect" in text
    assert "With --set" not in text


def test_a_key_that_changes_nothing_has_one_warning_with_the_reason(run):
    done = run("compare great --vary au.z_ratio=1.5,2 --n 50")
    assert says(done, "variant-changes-nothing|hammer deterministic")
    assert "setting-unused" not in codes(done)


def test_a_plain_lifespan_says_that_it_removes_the_theoretical_lifespan(run):
    done = run("compare late.yaml --vary lifespan=31,37 --format csv")
    assert medians(done)[0] == pytest.approx(0.054, abs=5e-4)
    assert says(done, "value-replaced|lifespan.theoretical|lifespan.observed")


def test_a_nested_variant_says_what_it_removes(run):
    done = run("compare nested-variant.yaml --quantity f_crash --format csv")
    assert medians(done, "f_crash")[1:] == pytest.approx([0.603, 0.164], abs=5e-4)
    removed = ("fishery.retention", "fishery.release_mortality", "fishery.selectivity.first_age")
    assert says(done, "value-replaced|fishery.selectivity.last_age", *removed)


@pytest.mark.parametrize(
    ("old", "new", "level"),
    [
        ({"l50": 120, "l95": 160}, "{first_age: 3}", "note"),
        ({"first_age": 3}, "0.5", "note"),
        ({"first_age": 3}, "{last_age: 9}", "warning"),
        ({"first_age": 3, "last_age": 9}, "{first_age: 4}", "warning"),
        ({"first_age": 3}, "{first_age: 4}", None),
        ({"first_age": 3}, "null", None),
    ],
)
def test_another_form_of_one_value_is_only_noted(old, new, level):
    document = great(fishery={"selectivity": old})
    model = api.from_dict(document, overrides=[f"fishery.selectivity={new}"])
    levels = [notice.level for notice in model.origin.log if notice.code == "value-replaced"]
    assert levels == ([level] if level else [])


def test_a_whole_section_does_not_erase_the_method(run):
    vary = "--vary mortality.method=cortes,elasmobranch"
    done = run(f'compare late.yaml --set "mortality={{error: 0.2}}" {vary} --n 2000 --format csv')
    assert medians(done) == [
        rmax(f"mortality.method={method}", "mortality.error=0.2", "mortality.viable=true")
        for method in ("cortes", "elasmobranch")
    ]
    later = api.load(LATE, ["mortality.method=elasmobranch", "mortality={method: cortes}"])
    assert later.to_dict()["mortality"] == {"method": "cortes"}


def test_no_notice_claims_to_remove_an_uncertainty_that_a_matrix_keeps():
    document = api.load(FOLDER / "covariance.yaml", "growth.k=0.12 (0.01)").to_dict()
    model = api.from_dict(document, overrides=["growth.k=0.12"])
    assert "uncertainty-replaced" not in codes(model)
    draws = api.run_stochastic(model, n=4000, draws=True).draws["stock"]
    assert draws["k"].std() == pytest.approx(0.01, rel=0.05)


def test_the_first_selectivity_measures_the_biomass_of_every_variant(run):
    done = run(
        "compare selectivity.yaml --vary fishery.selectivity.first_age=0,4,8,12,16 --depletion 0.2 "
        "--target 0.5 --depletion-of biomass --f 0.01 --quantity years --n 10 --format csv"
    )
    assert medians(done, "years") == [13, 13, 12, 12, 12]


def test_the_steepness_of_a_comparison_is_called_the_life_tables(run):
    assert "Life table" in run("compare great --vary steepness.h=0.3,0.5 --n 50").out


@pytest.mark.slow
def test_an_export_uses_the_fished_ages_whatever_other_files_there_are(run):
    def quoted(folder, line):
        assert run(f"{line} --out {folder} --no-figures --n 1024").status == 0
        return Path(folder, "exports", "late-jabba.R").read_text()

    alone = quoted("a", "run late.yaml --first-age 3")
    assert alone == quoted("b", "run late.yaml selectivity.yaml --first-age 3")
    table = api.run_msy(LATE, first_age=3, n=1024).table
    harvest = f"{by(table, 'quantity', 'median')['harvest_msy']:.3g}"
    assert harvest in alone
    assert harvest in quoted("c", "priors late.yaml --for jabba --first-age 3")


@pytest.mark.slow
def test_the_comparison_of_a_run_uses_the_fished_ages(run):
    done = run(
        "run nested-variant.yaml --first-age 5 --n 200 --table compare --format csv --no-figures"
    )
    fishing = api.run_fishing("nested-variant.yaml", first_age=5, n=200).table
    assert medians(done, "f_crash")[0] == pytest.approx(fishing["median"][0], rel=1e-9)
    alone = run("compare nested-variant.yaml --first-age 5 --n 200 --format csv")
    assert alone.rows == done.rows


def test_an_impossible_age_is_refused_under_every_mapping():
    with refused("out-of-range|--first-age"):
        api.run_priors("great", first_age=-5)


@pytest.mark.slow
def test_each_named_export_is_printed(run):
    printed = run("priors great --for jabba --for ss3 --n 200").out
    assert "build_jabba" in printed and "SR_BH_steep" in printed


def compared(_):
    return api.run_compare("great", vary={"lifespan.observed": [30, 35]}, n=50).table["median"]


def test_a_comparison_runs_inside_a_pool_of_processes():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(compared, [0]) == [compared(0)]


@pytest.mark.slow
@pytest.mark.parametrize("line", ["trend simulated", "stage", "batch species.csv"])
def test_every_simulation_accepts_jobs(run, line):
    run("init species.csv --kind species")
    line += " --n 200 --format csv"
    assert run(f"{line} --jobs 1").rows == run(line).rows


def test_a_file_can_state_its_id(run):
    assert {row["stock"] for row in run("mortality great --set id=trial-3 --format csv").rows} == {
        "trial-3"
    }
    assert api.from_dict(great(id="mine")).id == "mine"
    assert api.from_dict(great(id="mine"), "other").to_dict()["id"] == "other"
    assert "../x" in text_of(run("stochastic great --set id=../x"), "bad-id")
    assert says(run("stochastic great smooth --set id=one"), "same-id")
