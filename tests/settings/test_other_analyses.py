"""Each setting of trend, stage, batch, fit and check changes a result or earns a warning.

A setting never does both. The exceptions are listed in the tests at the end.
"""

import functools
import json

import pytest

from hammer_cli import from_dict, load, run_batch, run_fit, run_stage, run_trend
from hammer_cli.inputs.stage.format import LIFE_CYCLE
from hammer_cli.inputs.trend.format import PROJECTION, TREND
from hammer_cli.inputs.yaml.values import heading
from tests.support import ROOT, changed, notices_of

INDEX = {
    "year": list(range(2000, 2012)),
    "a": [20, 24, 19, 0, 25, 23, 28, 22, 27, 30, 26, 31],
    "b": [11, 9, 12, 13, 10, 14, 12, 15, 11, 14, 16, 13],
}
NO_ZEROS = INDEX | {"a": [count or 21 for count in INDEX["a"]]}
NORTH = {"name": "north", "index": INDEX, "weight": 0.6}
SOUTH = {"name": "south", "change": "-40 (10)", "weight": 0.4}
FULL = {"kind": "trend", "generation_length": 4, "regions": [NORTH, SOUTH]}
ALONE = FULL | {"regions": [{"name": "north", "index": NO_ZEROS}]}
# LC is the most probable category of this change, but its probability is under 50%.
UNCLEAR = {"name": "south", "change": "-28 (30)"}
TRENDS = {
    "full": FULL,
    "census": ALONE | {"model": "census"},
    "average": ALONE | {"model": "average"},
    "jara": FULL | {"window": "jara"},
    "own": FULL | {"regions": [NORTH | {"process_sd": 0.1, "projection": {"theta": 2}}, SOUTH]},
    "stated": FULL | {"regions": [UNCLEAR]},
}
TREND_SETTINGS = {
    "full": [
        *("criterion=A1", "assessment_year=2013", "until=2013", "window=jara"),
        *("weights_at=present", "near_threatened=false", "generation_length=6", "model=census"),
        *("resample=false", "fixed_obs_error=0.3", "variance_groups=series", "process_sd=0.2"),
        *("time_block=2005", "variance_correction=never", "zeros=missing", "minimum_years=20"),
        *("series=a", "units.cv=percent", "missing=24", "missing=cv=0", "columns.value=b"),
        *("where.year=[2000, 2001, 2002, 2005, 2008]", "first_year=2002", "last_year=2009"),
        *("projection.rate_from=2006", "projection.stochastic=true", "projection.theta=1"),
        *("projection.peak_share=0.9", "projection.peak_share_sd=1", "projection.hard_ceiling=1"),
        *("projection.peak_years=[2000, 2002]", "regions.north.process_sd=0.2"),
        *("regions.south.process_sd=0.2", "regions.south.generation_length=9"),
        *("regions.south.change.value=-10", "regions.north.resample=false"),
    ],
    "census": ["variance_correction=never", "resample=false", "zeros=jara"],
    "average": [
        *("variance_correction=always", "resample=false"),
        *("near_threatened=false", "status_rule=jara"),
    ],
    "jara": ["weights_at=present", "projection.stochastic=true"],
    "own": ["process_sd=0.3", "projection.theta=1", "projection.peak_share=0.9"],
    "stated": [
        "status_rule=jara",
        "until=2030",
        "window=jara",
        "generation_length=9",
        "range=A1:C9",
    ],
}

PUP = {"name": "pup", "sex": "both", "years": 1, "next": ["young", "male"], "m": "0.4 (0.05)"}
YOUNG = {"name": "young", "sex": "female", "years": 5, "next": "adult", "m": 0.2, "f": 0.05}
ADULT = {"name": "adult", "sex": "female", "breeds": 0.5, "m": "0.15 (0.02)", "f": 0.05}
MALES = {"name": "male", "sex": "male", "years": 20, "breeds": 1, "m": 0.3, "f": 0.1}
PLAIN = {
    "kind": "stage",
    "natural_mortality": {"estimators": ["jensen-k"], "k": 0.1, "max_age": 30},
    "stages": [PUP, YOUNG, ADULT, MALES],
    "births": {"litter": "10 (1)"},
    "trend": {"slope": 0.05, "se": 0.05},
    "groups": {"fished": ["young", "adult"], "spare": ["young"]},
    "scenarios": {"less": {"fished": 0.5}},
}
STAGES = {
    "plain": PLAIN,
    "two-sex": changed(PLAIN, births={"litter": "10 (1)", "two_sex": True}),
    "full": PLAIN
    | {
        "stages": [
            stage | {"initial": 100}
            for stage in (PUP, YOUNG, ADULT | {"m": {"times_estimate": 1, "sd": 0.02}}, MALES)
        ],
        "trend": {"slope": 0.05, "se": 0.05, "scale": "linear", "years": 10},
        "projections": {"runs": {"none": {"all": 0}}},
    },
}
OF_MALES = ["stages.male.breeds=0.2", "stages.male.years=3", "scenarios.less.male=0"]
STAGE_SETTINGS = {
    "plain": [
        *("natural_mortality.k=0.2", "stages.pup.m.value=0.5", "stages.adult.f=0.1"),
        *("stages.young.years=4", "stages.adult.breeds=1", "stages.adult.initial=5"),
        *("births.litter.se=2", "births.female_fraction=0.4", "births.two_sex=true"),
        *("trend.slope=0.02", "trend.se=0.1", "trend.years=10", "trend.reconstructed=true"),
        *("groups.fished=[adult]", "groups.spare=[adult]", "scenarios.less.fished=0"),
        *("scenarios.less.pup=0", *OF_MALES),
    ],
    "two-sex": OF_MALES,
    "full": [
        *("natural_mortality.k=0.12", "natural_mortality.max_age=20", "trend.years=20"),
        *("stages.adult.initial=5", "stages.male.years=3", "projections.years=5"),
        *("projections.litter=4", "projections.m.adult=0.3", "projections.runs.none.all=0.1"),
    ],
}

SPECIES = {
    "species": ["a", "b"],
    "age_maturity": [5, 8],
    "max_age": [20, 30],
    "litter": [6, 10],
    "interval": [1, 2],
}
LONG = {"species": ["a"] * 4, "trait": list(SPECIES)[1:], "value": [5, 20, 6, 2]}
CASES = ROOT / "tests" / "cases" / "fit"
LITTERS = {"sex": ["F"] * 12, "litter": [4, 6, 5, 7, 8, 5, 6, 9, 4, 7, 6, 5]}


def unused(source):
    return [notice.subject for notice in notices_of(source) if notice.code == "setting-unused"]


def numbers(result):
    return json.dumps(result.tables, default=list)


def assert_changes_or_warns(before, after, label):
    assert unused(before) == []
    assert unused(after) == ([label] if numbers(before) == numbers(after) else [])


def pairs(settings):
    return [(name, setting) for name, each in settings.items() for setting in each]


@functools.cache
def trend(name, *settings, **options):
    return run_trend(from_dict(TRENDS[name], overrides=settings), n=100, **options)


@functools.cache
def stage(name, *settings):
    return run_stage(from_dict(STAGES[name], overrides=settings), n=200)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "setting"), pairs(TREND_SETTINGS))
def test_each_key_of_a_trend_file(name, setting):
    assert_changes_or_warns(trend(name), trend(name, setting), f"--set {setting}")


@pytest.mark.parametrize(("name", "setting"), pairs(STAGE_SETTINGS))
def test_each_key_of_a_stage_file(name, setting):
    assert_changes_or_warns(stage(name), stage(name, setting), f"--set {setting}")


def test_no_section_is_left_untried():
    def tried(settings, prefix=""):
        keys = (setting.partition("=")[0] for _, setting in pairs(settings))
        return {key.removeprefix(prefix).partition(".")[0] for key in keys}

    assert set(TREND.fields) - set(heading("trend")) <= tried(TREND_SETTINGS)
    assert set(PROJECTION.fields) <= tried(TREND_SETTINGS, "projection.")
    assert set(LIFE_CYCLE.fields) - set(heading("stage")) <= tried(STAGE_SETTINGS)


@pytest.mark.parametrize("setting", ["trend.years=20", "stages.0.initial=7", "trend.se=0.02"])
@pytest.mark.parametrize("scale", ["log", "linear"])
def test_keys_of_the_published_script(setting, scale):
    document = load("scalloped-etp").to_dict()
    document["trend"] = {"slope": -0.015, "se": 0.005, "years": 30, "scale": scale}
    before, after = (
        run_stage(from_dict(document, overrides=settings), n=300, as_published=True)
        for settings in ([], [setting])
    )
    assert_changes_or_warns(before, after, f"--set {setting}")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["full", "stated"])
@pytest.mark.parametrize(
    ("flag", "keyword", "value"),
    [
        ("--criterion", "criterion", "A1"),
        ("--until", "until", 2013),
        ("--window", "window", "jara"),
        ("--peels", "peels", 1),
    ],
)
def test_each_option_of_trend(name, flag, keyword, value):
    assert_changes_or_warns(trend(name), trend(name, **{keyword: value}), flag)


@pytest.mark.slow
def test_keep_window_asks_for_retrospective_fits_as_the_command_does():
    peels = trend("census", keep_window=True).tables["trend_retrospective"]["peel"]
    assert peels == [0, 1, 2, 3, 4, 5]
    assert_changes_or_warns(
        trend("census"), trend("census", keep_window=True, peels=0), "--keep-window"
    )


@pytest.mark.slow
def test_an_option_replaces_a_setting():
    after = trend("stated", "criterion=A1", criterion="A2")
    assert_changes_or_warns(trend("stated"), after, "--set criterion=A1")
    assert unused(after)


@pytest.mark.slow
def test_a_selection_keyword_is_named_by_its_flag():
    assert unused(run_trend(ALONE, n=100, units={"cv": "percent"})) == ["--unit"]


@pytest.mark.parametrize(
    ("table", "flag", "keywords"),
    [
        (SPECIES, "--mortality", {"mortality": "hewitt-hoenig"}),
        (SPECIES | {"m": [0.2, None]}, "--mortality", {"mortality": "hewitt-hoenig"}),
        (SPECIES | {"m": [0.2, 0.1]}, "--mortality", {"mortality": "hewitt-hoenig"}),
        (SPECIES, "--unit", {"units": "max_age=months", "skip_bad_rows": True}),
        (SPECIES, "--missing m=6", {"missing": "m=6"}),
        (SPECIES, "--missing", {"missing": "litter=6"}),
        (SPECIES | {"m": [0.2, 0.1]}, "--column m=", {"columns": "m="}),
        (LONG, "--unit", {"units": "interval=months"}),
        (LONG, "--missing litter=6", {"missing": "litter=6"}),
    ],
)
def test_each_option_of_batch(table, flag, keywords):
    assert_changes_or_warns(run_batch(table), run_batch(table, **keywords), flag)


@pytest.mark.parametrize(
    ("table", "flag", "keywords"),
    [
        (CASES / "clean.csv", "--model", {"model": "gompertz"}),
        (CASES / "clean.csv", "--error", {"error": "multiplicative"}),
        (CASES / "clean.csv", "--weight-unit", {"weight_unit": "g"}),
        (CASES / "clean.csv", "--unit weight=g", {"units": "weight=g"}),
        (CASES / "clean.csv", "--with-unsexed", {"with_unsexed": True}),
        (CASES / "unsexed-young.csv", "--with-unsexed", {"with_unsexed": True}),
        (LITTERS, "--model", {"model": "gompertz"}),
        (LITTERS, "--error", {"error": "multiplicative"}),
        (LITTERS, "--length-unit", {"length_unit": "mm"}),
        ({"litter": LITTERS["litter"]}, "--sex", {"sex": "male"}),
    ],
)
def test_each_option_of_fit(table, flag, keywords):
    assert_changes_or_warns(run_fit(table), run_fit(table, **keywords), flag)


def test_a_base_stock_or_a_setting_that_does_not_reach_the_stock_file():
    table = CASES / "clean.csv"
    rest = ["fecundity={litter: 8, cycle_years: 2, gestation_months: 10, female_fraction: 0.5}"]
    assert unused(run_fit(table, base="great", overrides=rest)) == []  # The base gives the weight.
    rest.append("weight={c: 0.00001, d: 3}")
    assert unused(run_fit(table, base="great")) == []
    assert unused(run_fit(table, base="great", overrides=rest)) == ["--base"]
    twice = ["fecundity.litter=4", "fecundity.litter=5"]
    assert unused(run_fit(table, overrides=twice)) == ["--set fecundity.litter=4"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("trend index.csv --gl 4 --model census --series a --n 100 --jobs 1", []),
        ("trend index.csv --gl 4 --set generation_length=5 --n 100", ["--gl"]),
        ("trend index.csv --gl 4 --unit cv=percent --n 100", ["--unit cv=percent"]),
        ("trend index.csv --gl 4 --retrospective --peels 0 --n 100", ["--retrospective"]),
        ("stage --n 2000 --jobs 1 --set name=Trial", []),
        ("batch species.csv --jobs 1", []),
        ("check index.csv --series a", []),
        ("check index.csv --skip-bad-rows", ["--skip-bad-rows"]),
        ("check species.csv --mature C", ["--mature"]),
        ("check species.csv --kind species --series a", ["--series"]),
        ("check great --sex male", ["--sex"]),
        ("check great --set steepness.h=0.3", []),
    ],
)
def test_the_commands(hammer, tmp_path, line, expected):
    for name, table in (("index.csv", NO_ZEROS), ("species.csv", SPECIES)):
        rows = [table, *zip(*table.values(), strict=True)]
        (tmp_path / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    run = hammer(line)
    assert run.status == 0, run.err
    assert unused(run) == expected


@pytest.mark.slow
def test_the_number_of_cores_changes_nothing_and_is_not_recorded():
    ranged = SPECIES | {"litter": ["4-8", "9-12"]}
    for analyse, given in ((run_trend, ALONE), (run_stage, PLAIN), (run_batch, ranged)):
        one, two = (analyse(given, n=100, jobs=jobs) for jobs in (1, 2))
        assert numbers(one) == numbers(two)
        assert "jobs" not in one.options


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting",
    [
        "name=Trial",  # a description
        "generation_length=4",  # the file's own value
        "minimum_years=5",  # a lower limit that three generations already pass
        "until=2200",  # an upper limit that no period reaches
        "status_rule=jara",  # a rule for a case that these results do not meet
        "missing=-9",  # a code that is compared with every cell
    ],
)
def test_exceptions_that_are_read_but_change_nothing(setting):
    after = trend("census", setting)
    assert numbers(after) == numbers(trend("census"))
    assert unused(after) == []


@pytest.mark.slow
def test_the_exception_that_is_only_displayed():
    after = trend("stated", assessment_year=2020)
    assert after.table["assessment_year"] == [2020]
    assert after.table["median_change"] == trend("stated").table["median_change"]
    assert unused(after) == ["--assessment-year"]
