"""Advice on a key in the wrong section, and on keys that exclude each other."""

import pytest

import hammer_cli
from hammer_cli.inputs.load import from_dict, load
from tests.support import great, refused


@pytest.mark.parametrize("kind", ["tl", "fl", "pcl", "DW"])
def test_a_kind_of_length_belongs_under_growth(kind):
    with refused("unknown-key|`growth`"):
        from_dict(great(length=kind))
    with refused("unknown-name|`growth`"):
        from_dict(great(units__length=kind))


def test_a_unit_of_length_belongs_under_units():
    with refused("unknown-key|`units`"):
        from_dict(great(length="mm"))


@pytest.mark.parametrize(
    ("setting", "old"),
    [
        ("growth.l0=60", "growth.t0"),
        ("weight.ln_c=-12", "weight.c"),
        ("fecundity.share_pregnant=0.5", "fecundity.cycle_years"),
    ],
)
def test_a_setting_is_told_how_to_remove_its_rival(setting, old):
    with refused(f"keys-conflict|{old}: null|--set {old}=null"):
        load("great", [setting])
    section, key = old.split(".")
    assert (
        key
        not in load("great", [setting, f"{old}=null", "growth.correlation=null"]).origin.document[
            section
        ]
    )


def test_two_keys_of_a_file_need_no_null():
    with refused("keys-conflict") as caught:
        from_dict(great(growth__l0=60))
    assert "null" not in str(caught.value)


def test_a_variant_is_told_how_to_remove_its_rival():
    result = hammer_cli.run_compare(great(variants={"other": {"growth.l0": 60}}), n=20)
    assert "growth.t0: null" in result.tables["compare"]["problem"][-1]
