"""Stock files: equivalent forms, files as people save them, errors, warnings and limits."""

import json
import math
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from hammer_cli.analyses.check.run import run_check
from hammer_cli.analyses.deterministic.run import run_deterministic
from hammer_cli.analyses.stochastic.run import run_stochastic
from hammer_cli.errors import InputError
from hammer_cli.inputs.load import from_dict, load
from hammer_cli.inputs.locate import bundled_files
from tests.support import (
    DATA_POOR,
    GREAT_TEXT,
    by,
    changed,
    great,
    refused,
    says,
    stock_documents,
    warned,
)

SE = np.array([7.49, 0.011, 0.2])
VCOV = np.array([[1, -0.95, -0.65], [-0.95, 1, 0.82], [-0.65, 0.82, 1]]) * np.outer(SE, SE)
POINT = {"linf": 323.9, "k": 0.11, "t0": -2.06}
PRINTED = """\
           K       Linf         t0
K     0.000121 -0.0782705  0.0018040
Linf -0.0782705 56.1001   -0.9737
t0    0.0018040 -0.9737    4e-02"""


def length(age):
    return 323.9 * (1 - math.exp(-0.11 * (age + 2.06)))


def results(document):
    table = run_stochastic(document, n=2000).table
    summary = [value for name in ("median", "lcl", "ucl", "deterministic") for value in table[name]]
    return summary + run_deterministic(document).table["rmax"]


def curve(model, **start):
    return great(growth={"model": model, "linf": 300, "k": 0.2, **start}, mortality=None)


EQUIVALENT = {
    "cv": (great(), great(growth__k={"value": 0.11, "cv": "10%"})),
    "printed": (great(), great(growth__linf="323.9 (7.49)", maturity__a="-7.569(2.67)")),
    "covariance": (great(), great(growth=POINT | {"covariance": VCOV.tolist()})),
    "vcov": (great(), great(growth=POINT | {"covariance": PRINTED})),
    "independent": (great(growth__correlation=None), great(growth__correlation=0)),
    "words": (great(), great(fecundity__cycle_years="Biennial", fecundity__female_fraction="1:1")),
    "weights": (
        great(mortality={"stochastic": ["roff", "jensen-k"]}),
        great(mortality={"stochastic": {"jensen-k": 2, "roff": 2, "hisano": 0}}),
    ),
    "l0": (great(growth=POINT), great(growth={"linf": 323.9, "k": 0.11, "l0": length(0)})),
    "a50": (
        great(maturity={"a": -8, "b": 0.8}),
        great(maturity={"a50": 10, "a95": 10 + math.log(19) / 0.8}),
    ),
    "steep": (
        great(growth=POINT, maturity={"a50": 8.5, "a95": 8.501}),
        great(growth=POINT, maturity={"l50": length(8.5), "l95": length(8.501)}),
    ),
    "gompertz": (curve("gompertz", l0=60), curve("gompertz", t0=math.log(math.log(5)) / 0.2)),
    "logistic": (curve("logistic", l0=60), curve("logistic", t0=math.log(4) / 0.2)),
    "m list": (DATA_POOR, changed(DATA_POOR, mortality__deterministic=[0.08, 0.08])),
    "flat litter": (
        DATA_POOR,
        changed(DATA_POOR, fecundity__at_age={"intercept": 9, "slope": 0}),
    ),
}


@pytest.mark.parametrize("form", EQUIVALENT)
def test_equivalent_forms_give_the_same_results(form):
    first, second = EQUIVALENT[form]
    assert results(second) == pytest.approx(results(first), rel=1e-9)


@pytest.mark.parametrize(
    ("model", "share"),
    [
        ("gompertz", lambda x: 0.2 ** math.exp(-0.2 * x)),
        ("logistic", lambda x: 1 / (1 + 4 * math.exp(-0.2 * x))),
    ],
)
def test_other_curves_set_their_own_lifespan(model, share):
    facts = by(run_check(changed(curve(model, l0=60), lifespan=10)).table, "quantity", "value")
    assert facts["length_birth"] == pytest.approx(60)
    assert share(facts["lifespan"]) == pytest.approx(0.99)


@pytest.mark.slow
@given(stock_documents())
def test_a_resolved_document_reads_back_unchanged(document):
    resolved = from_dict(document).origin.document
    assert from_dict(json.loads(json.dumps(resolved))).origin.document == resolved


SAVED = {
    "bom": GREAT_TEXT.encode("utf-8-sig"),
    "utf-16": GREAT_TEXT.encode("utf-16"),
    "utf-16 unmarked": GREAT_TEXT.encode("utf-16-be"),
    "windows": GREAT_TEXT.replace("\n", "\r\n").encode("cp1252"),
    "old mac": GREAT_TEXT.replace("\n", "\r").encode(),
    "pdf": GREAT_TEXT.replace(": -", ":\u00a0\u2212").encode(),
    "dash": GREAT_TEXT.replace("-2.06", "\u20132.06").encode(),
    "case": GREAT_TEXT.replace("linf", "Linf").replace(" k:", " K:").encode(),
    "quoted": GREAT_TEXT.replace("323.9", '"323.9"').replace("0.11,", "'0.11',").encode(),
    "exponent": GREAT_TEXT.replace("9.275e-6", "9275e-9").replace("3.028", "3.028E+00").encode(),
    "typeset": GREAT_TEXT.replace("9.275e-6", "9.275 \u00d7 10\u207b\u2076").encode(),
    "ratio": GREAT_TEXT.replace("female_fraction: 0.5", "female_fraction: 1:1").encode(),
    "leading zero": GREAT_TEXT.replace("observed: 35", "observed: 035").encode(),
    "markers": f"---\n{GREAT_TEXT}...\n".encode(),
    "json": json.dumps(great()).encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it(tmp_path, way):
    (tmp_path / "saved.yaml").write_bytes(SAVED[way])
    assert load(tmp_path / "saved.yaml").origin.document == load("great").origin.document


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("value: 0.11,", "value: 0,11,", "decimal-comma|line 9|growth.k.value|'0,11'"),
        ("correlation: -0.99", "correlation: -0,99", "decimal-comma|line 17|maturity.correlation"),
        ("deterministic: dureuil", "deterministic: [0,3, 0,2]", "decimal-comma|'0,3'"),
        ("  k: {", "  K: 0.2\n  k: {", "duplicate-key|line 10|growth.k"),
        ("weight:", "growth: {}\nweight:", "duplicate-key|line 7"),
        ("  k: {", "\tk: {", "tab|line 9"),
        ("lifespan:", "lifepsan:", "unknown-key|'lifespan'"),
        ("value: 0.11,", "value:0.11,", "unknown-key"),
        ("se: 7.49", "se: 7.49\u00b9", "not-a-number"),
        ("observed: 35", "observed: 10\u00b2", "not-a-number"),
        ("  female_fraction", "female_fraction", "unknown-key"),
        ("value: 0.11,", "value: .nan,", "not-a-number"),
        ("value: 0.11,", "value: 1e999,", "out-of-range"),
        ("value: 0.11,", "value: yes,", "not-a-number"),
        ("value: -2.06", "value: 0.4", "impossible-value|line 10|growth.t0"),
        ("value: -7.569", "value: 7.569", "impossible-value|maturity.a|0"),
        ("k_t0: 0.82", "k_t0: -0.82", "impossible-correlations"),
        ("linf_t0", "linf_l0", "unknown-pair"),
        ("female_fraction: 0.5", "female_fraction: 2:1", "ambiguous-ratio"),
        ("female_fraction: 0.5", "sex_ratio: 1", "ambiguous-ratio"),
        ("mean: 30.93, sd: 10.74", "value: 30.93", "unknown-form"),
        ("mean: 30.93", "mean: 3", "inconsistent-value"),
        ("  gestation_months: 12\n", "", "missing-key|gestation_months"),
        ("slope: 0.3453", "slope: 0.003453", "no-pups"),
        ("observed: 35", "observed: 1001", "out-of-range|1,000"),
        ("value: 0.11,", "value: 0.001,", "lifespan-implausible|1|1,000"),
        ("schema: 1", "schema: 2", "newer-schema"),
        ("name: Great hammerhead", "name: !!python/object/apply:os.getcwd []", "yaml-tag"),
        ("name: Great hammerhead", "name: &a [*a]", "unknown-anchor"),
        ("name: Great hammerhead", "name: a\n---\nname: b", "second-document"),
        ("name: Great hammerhead", "name: " + "[" * 9999 + "]" * 9999, "too-deep|50"),
        ("name: Great hammerhead", "#" + "x" * 1_000_000, "too-large|1"),
    ],
    ids=lambda text: text[:25],
)
def test_a_mistake_is_named(tmp_path, old, new, message):
    assert old in GREAT_TEXT
    (tmp_path / "bad.yaml").write_text(GREAT_TEXT.replace(old, new), encoding="utf-8")
    with refused(message):
        load(tmp_path / "bad.yaml")


def test_aliases_count_as_expanded(tmp_path):
    lines = ["a0: &a0 [x, x, x]"] + [f"a{i}: &a{i} [{f'*a{i - 1},' * 9}]" for i in range(1, 30)]
    (tmp_path / "bomb.yaml").write_text("\n".join(lines))
    with refused("too-large|100,000"):
        load(tmp_path / "bomb.yaml")


@pytest.mark.slow
@given(
    st.integers(0, len(GREAT_TEXT)),
    st.integers(0, 12),
    st.text("0-,.:{}[]&*!'\n e\x07", max_size=3),
)
def test_any_slip_gives_a_result_or_an_input_error(tmp_path_factory, start, cut, typed):
    path = tmp_path_factory.mktemp("slip") / "slip.yaml"
    path.write_text(GREAT_TEXT[:start] + typed + GREAT_TEXT[start + cut :], encoding="utf-8")
    try:
        assert math.isfinite(run_deterministic(path).table["rmax"][-1])
    except InputError as error:
        assert "slip.yaml" in str(error)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"maturity__b": {"value": 0.937, "se": 1.2}}, "large-standard-error"),
        ({"maturity__correlation": None}, "correlation-assumed"),
        ({"weight__c": 9.275e-3}, "weight-unit"),
        ({"maturity": {"a50": 37, "a95": 39}}, "matures-after-observed"),
        ({"fecundity__at_length__intercept": 67.9}, "litter-implausible|30.93"),
        ({"mortality__deterministic": 0.15}, "own-mortality-unused"),
        ({"lifespan": 45}, "observed-exceeds-theoretical"),
        ({"fecundity__gestation_months": 1}, "gestation-unit"),
        ({"mortality": {"deterministic": [0.3, 0.2]}}, "list-too-short|age 39"),
        ({"mortality": {"deterministic": 0.88}}, "mortality-is-survival"),
        ({"maturity": {"a": -1.5, "b": 0.2}}, "mature-newborns"),
        ({"mortality": {"deterministic": "0.26 (0.05)"}}, "draws-cannot-grow|0"),
    ],
)
def test_an_unlikely_value_earns_a_warning(changes, message):
    assert says(run_stochastic(great(**changes), n=1000), message)


def test_the_bundled_files_earn_no_warning_but_that_of_late_maturity_at_length():
    assert set(warned(run_check(list(bundled_files())))) == {"matures-near-linf"}


def test_set_changes_one_value(tmp_path):
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(great(growth__k="0.11 (0.011)")))
    settings = ["growth.K.value=0.12", "fecundity.litter.value=25", "fecundity.at_length=null"]
    expected = great(growth__k__value=0.12, fecundity__litter__mean=25, fecundity__at_length=None)
    assert (
        load(tmp_path / "s.yaml", settings).origin.document == from_dict(expected).origin.document
    )
    assert says(load("great", ["growth.k=0.12"]), "uncertainty-replaced")


@pytest.mark.parametrize("setting", ["growth.kk=1", "growth.k.value=-1", "growth.k", "weight.e=~"])
def test_a_bad_setting_is_blamed_on_the_flag(setting):
    with pytest.raises(InputError) as caught:
        load("great", [setting])
    assert "--set" in caught.value.notices[0].subject


@pytest.mark.parametrize("flags", ["", "--data-poor"])
def test_init_writes_a_file_that_runs_and_fits_the_schema(hammer, flags):
    assert hammer(f"init mine.yaml {flags}").status == 0
    run = hammer("stochastic mine.yaml --format csv")
    assert float(run.rows[0]["lcl"]) < float(run.rows[0]["ucl"])
    assert "warning" not in run.err
    schema = json.loads(hammer("schema").out)
    jsonschema.validate(yaml.safe_load(Path("mine.yaml").read_text()), schema)
    jsonschema.validate(great(), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(great(growth__kk=1), schema)
    assert hammer("init mine.yaml").status == 2
