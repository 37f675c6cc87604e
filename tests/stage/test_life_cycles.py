"""Any life cycle: against the age-structured model, dense matrices and plain projection."""

import json
import math
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from hammer_cli.age.life_table import life_table
from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.analyses.stage.run import run_stage
from hammer_cli.core.matrices import dominant_eigenvalue, eigensystem
from hammer_cli.inputs.load import from_dict, load
from hammer_cli.stage import model, published, sampling
from tests.support import ROOT, changed, refused, says

ETP = yaml.safe_load((ROOT / "stocks/stage/scalloped-etp.yaml").read_text(encoding="utf-8"))
SIMPLE = {
    "kind": "stage",
    "stages": [
        {"name": "young", "sex": "female", "years": 5, "next": "adult", "m": "0.2 (0.03)"},
        {"name": "adult", "sex": "female", "breeds": 0.5, "m": 0.1, "f": {"min": 0, "max": 0.3}},
    ],
    "births": {"litter": 6},
}


def test_one_year_stages_give_the_age_structured_lambda():
    stock = load("great")
    table = life_table(stock, stock.estimates())
    m, births = -np.log(table.survival[:, 0]), table.fecundity[:, 0]
    stages = [
        {"name": f"age {x}", "sex": "female", "years": 1, "m": m[x], "breeds": births[x + 1] / 20}
        | ({"next": f"age {x + 1}"} if x + 2 < len(m) else {})
        for x in range(len(m) - 1)
    ]
    result = run_stage({"kind": "stage", "stages": stages, "births": {"litter": 40}}, n=3)
    (rmax,) = run_deterministic(stock, methods="leslie").table["rmax"]
    assert result.table["lambda_mean"] == pytest.approx([math.exp(rmax)], abs=1e-10)


@st.composite
def female_cycles(draw):
    """A chain of stages, each of which may also send animals to any other."""
    count, stages = draw(st.integers(1, 5)), []
    for i in range(count):
        stage = {"name": f"s{i}", "sex": "female", "m": draw(st.floats(0.01, 1.2))}
        stage["breeds"] = draw(st.sampled_from([0.3, 1] if i == count - 1 else [0, 0, 0.5]))
        if i < count - 1 or draw(st.booleans()):
            other, onward = draw(st.integers(0, count - 1)), min(i + 1, count - 1)
            shares = {f"s{onward}": 1} if other == onward else {f"s{onward}": 0.6, f"s{other}": 0.4}
            stage |= {"years": draw(st.integers(1, 6)), "next": shares}
        stages.append(stage)
    return from_dict(
        {"kind": "stage", "stages": stages, "births": {"litter": draw(st.floats(0.1, 80))}}
    )


@pytest.mark.slow
@given(female_cycles())
def test_lambda_and_elasticities_are_those_of_the_matrix_of_yearly_classes(cycle):
    sizes = [1 if math.isinf(stage.years) else int(stage.years) for stage in cycle.stages]
    starts = np.cumsum([0, *sizes])
    stay, grow, breed = np.zeros((3, starts[-1], starts[-1]))
    for stage, start, end in zip(cycle.stages, starts, starts[1:], strict=False):
        s = math.exp(-stage.m.value)
        breed[0, start:end] = s * stage.breeds * cycle.litter.value / 2
        stay[np.arange(start + 1, end), np.arange(start, end - 1)] = s
        stay[start, start] += s * math.isinf(stage.years)
        for j, share in stage.next.items():
            grow[starts[j], end - 1] += s * share
    matrix = stay + grow + breed
    dense, sample = eigensystem(matrix), sampling.from_priors(cycle, 1, 0)
    assert np.exp(sample.r[0]) == pytest.approx(dense.growth, rel=1e-9)
    found = model.elasticities(cycle, sample.rates, sample.r)
    for kind, part in {"survival": stay, "growth": grow, "reproduction": breed}.items():
        by_class = (dense.elasticity * part / np.where(matrix > 0, matrix, 1)).sum(axis=0)
        assert found[kind][:, 0] == pytest.approx(np.add.reduceat(by_class, starts[:-1]), abs=1e-6)


@pytest.mark.parametrize("two_sex", [False, True])
@pytest.mark.parametrize("male_f", [0.0, 0.35])
def test_a_projection_settles_at_lambda(two_sex, male_f):
    projections = {"years": 500, "runs": {"x": {"subadult_male": male_f, "all": 0.02}}}
    document = changed(ETP, births__two_sex=two_sex, stages__5__years=10.4, projections=projections)
    table = run_stage(changed(document, trend=None), n=5).tables["stage_projections"]
    growth = (table["abundance"][-1] / table["abundance"][-101]) ** 0.01
    assert growth == pytest.approx(table["lambda"][0], abs=2e-5)


def test_scarce_males_lower_lambda_and_plenty_never_raise_it():
    one, two = (
        sampling.from_priors(from_dict(changed(ETP, births__two_sex=flag)), 2000, 0).r
        for flag in (False, True)
    )
    assert (two <= one + 1e-10).all()
    assert 0.05 < (two < one - 1e-6).mean() < 0.95


def test_when_males_all_but_vanish_lambda_is_the_females_survival():
    runs = {"x": {"subadult_male": 0.9, "adult_male": 0.9, "all": 0}}
    document = changed(
        ETP, births__two_sex=True, trend=None, projections={"years": 200, "runs": runs}
    )
    table = run_stage(document, n=5).tables["stage_projections"]
    assert table["lambda"][0] == pytest.approx(math.exp(-0.188826327))
    settled = math.sqrt(table["abundance"][-1] / table["abundance"][-3])
    assert settled == pytest.approx(table["lambda"][0], abs=1e-4)


def test_a_trend_that_the_priors_cannot_reach_is_refused():
    with refused("trend-unreachable"):
        run_stage(
            changed(
                SIMPLE, stages__0__m={"min": 0.1, "max": 0.2}, trend={"slope": -1.3, "se": 0.001}
            )
        )


def test_long_lived_males_do_not_set_lambda():
    immortal = changed(ETP, stages__3__years=None, stages__3__m=0.001, stages__3__f=0)
    first, second = (sampling.from_priors(from_dict(d), 100, 0).r for d in (ETP, immortal))
    np.testing.assert_array_equal(first, second)


def test_the_sex_ratio_is_applied_once_wherever_the_sexes_split():
    fixed = changed(SIMPLE, stages__0__m=0.2, stages__1__f=0, births__female_fraction=0.4)
    forms = [fixed, changed(fixed, stages__0__sex="both")]
    forms.append(changed(forms[1], stages__1__sex="both"))
    found = [run_stage(form, n=2).table["lambda_mean"][0] for form in forms]
    assert found == pytest.approx([found[0]] * 3)
    assert 1.2 * math.exp(-1.1) / found[0] ** 5 == pytest.approx(found[0] - math.exp(-0.1))


def test_the_published_lambda_is_the_dominant_eigenvalue():
    cycle = load("scalloped-etp")
    matrix = published.entries(cycle, sampling.from_priors(cycle, 500, 0).rates)
    assert published.growth(matrix) == pytest.approx(dominant_eigenvalue(published.dense(matrix)))


def test_the_moved_proposal_agrees_with_plain_weighting_of_many_more_draws():
    cycle = from_dict(SIMPLE | {"trend": {"slope": 0.13, "se": 0.01}})
    moved = sampling.given_trend(cycle, sampling.from_priors(cycle, 20_000, 1), cycle.trend.log, 1)
    plain = sampling.from_priors(cycle, 400_000, 2)
    weights = stats.norm.pdf(plain.r, 0.13, 0.01)
    for ours, theirs in ((moved.r, plain.r), (moved.rates.m[0], plain.rates.m[0])):
        assert ours @ moved.weights == pytest.approx(np.average(theirs, weights=weights), abs=8e-4)


def test_a_prior_is_cut_off_at_zero_and_says_so():
    result = run_stage(changed(SIMPLE, stages__0__m="0.05 (0.05)"))
    draws = result.draws["prior"]["m_young"]
    assert stats.kstest(draws, stats.truncnorm(-1, np.inf, 0.05, 0.05).cdf).pvalue > 0.01
    assert says(result, "prior-cut-at-zero|15.9%")


def test_counts_give_the_slope_of_their_logs_whatever_each_series_units():
    years = np.arange(2000, 2012)
    counts = np.exp(-0.04 * (years - 2000) + np.random.default_rng(1).normal(0, 0.1, 12))
    line = stats.linregress(years, np.log(counts))
    one = from_dict(SIMPLE | {"trend": {"counts": {"year": years, "a": counts}}})
    assert one.trend.log == pytest.approx((line.slope, line.stderr))
    exact = np.exp(-0.04 * (years - 2000.0)) * np.tile([1.01, 0.99], 6)
    split = {"year": years, "a": [*exact[:6], *[None] * 6], "b": [*[None] * 6, *(900 * exact[6:])]}
    assert from_dict(SIMPLE | {"trend": {"counts": split}}).trend.log.value == pytest.approx(
        -0.04, abs=0.003
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stages__4__next": "pregnant_female"}, "stage-unreachable|subadult_female"),
        ({"stages__6__breeds": False}, "no-breeders"),
        ({"stages__7__next": None}, "stage-dead-end|resting_female"),
        ({"stages__6__next": ["resting_female", "pregnant_female"]}, "proportions-do-not-sum"),
        (
            {"stages__6__next": {"resting_female": 0.8, "pregnant_female": 0.3}},
            "proportions-do-not-sum",
        ),
        ({"stages__6__next": {"resting_female": 0.8}}, "proportions-do-not-sum"),
        ({"stages__0__next": {"juvenile_male": 0.2, "juvenile_female": 0.8}}, "sex-ratio-differs"),
        ({"stages__0__next": "juvenile_male"}, "females-lost"),
        ({"stages__1__next": "subadult_female"}, "sex-changes"),
        ({"stages__1__next": "subadlt_male"}, "unknown-name|'subadult_male'"),
        ({"stages__1__years": None}, "missing-key"),
        ({"stages__1__f": -0.1}, "out-of-range|0"),
        ({"stages__1__name": "Neonate"}, "name-taken"),
        ({"stages__3__breeds": None, "births__two_sex": True}, "no-breeders"),
        ({"scenarios__x": {"young": 2, "neonate": 3}}, "duplicate-entry"),
        ({"scenarios__current": {"all": 2}}, "name-taken"),
        ({"natural_mortality__linf": None}, "estimator-lacks-input"),
        ({"trend__slope": -0.13}, "slope-impossible"),
        ({"trend": {"counts": {"year": [1, 2, 3], "a": [4, 0, 2]}}}, "zero-count|0|2"),
        ({"stages": ETP["stages"] * 13}, "too-many-values|100"),
    ],
)
def test_an_impossible_life_cycle_is_refused_with_its_cause(changes, message):
    with refused(message):
        from_dict(changed(ETP, **changes))


def test_as_published_is_only_for_the_articles_life_cycle():
    with refused("not-the-published-model"):
        run_stage(SIMPLE, as_published=True)


@pytest.mark.slow
def test_init_check_and_run(hammer):
    hammer("init s.yaml --kind stage")
    schema = json.loads(hammer("schema --kind stage").out)
    for document in (yaml.safe_load(Path("s.yaml").read_text()), ETP):
        jsonschema.validate(document, schema)
    assert "unfished" in hammer("check s.yaml").out
    run = hammer("run s.yaml --n 3000 --format csv --set stages.adult.f=0")
    current, protected = (float(run.rows[i]["lambda_mean"]) for i in (0, 2))
    assert current == pytest.approx(protected)
    assert Path("results/report.html").read_text(encoding="utf-8").count("<img") == 7
