"""The public API."""

import inspect
import re
import subprocess
import sys

import pandas as pd
import pytest

import hammer_cli
from tests.support import ROOT, great, refused, says


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "other-programs.md").read_text(encoding="utf-8")
    for name in hammer_cli.__all__:
        assert getattr(hammer_cli, name).__doc__
        assert f"`{name}" in manual


@pytest.mark.slow
def test_importing_the_package_imports_nothing_else():
    code = (
        "import sys, hammer_cli; print([m for m in ('numpy', 'yaml', 'typer') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "[]\n"


@pytest.mark.slow
def test_pandas_takes_every_table_and_all_draws_and_nothing_is_printed(capsys):
    stock = hammer_cli.from_dict(great(), "mine")
    for result in (
        hammer_cli.run_stochastic([stock, "smooth"], n=50, draws=True),
        hammer_cli.run_priors(stock, n=50),
        hammer_cli.run_fishing(stock, n=50),
        hammer_cli.run_trend("simulated", n=50),
        hammer_cli.run_stage(n=50),
    ):
        for table in (*result.tables.values(), *result.draws.values()):
            assert list(pd.DataFrame(table)) == list(table)
        assert result.warnings
    assert tuple(capsys.readouterr()) == ("", "")


@pytest.mark.slow
def test_a_data_frame_is_a_table():
    frame = pd.DataFrame({"year": range(2000, 2006), "a": [9, 8, None, 7, 7.5, 6]})
    regions = [{"name": "r", "index": frame}]
    result = hammer_cli.run_trend(
        {"kind": "trend", "generation_length": 2, "regions": regions}, n=500
    )
    assert result.tables["trend_diagnostics"]["observations"][0] == 5


@pytest.mark.parametrize("name", ["great", "simulated", "scalloped-etp"])
def test_a_model_goes_to_a_dict_and_back(name):
    model = hammer_cli.load(name)
    model.to_dict().clear()
    again = hammer_cli.from_dict(model.to_dict(), "copy")
    assert (again.to_dict(), again.kind, again.id) == (model.to_dict(), model.kind, "copy")


def test_a_repeated_column_of_a_data_frame_is_refused():
    frame = pd.DataFrame([[2000 + i, 5, 9] for i in range(5)], columns=["year", "cpue", "cpue"])
    with refused("duplicate-key|cpue"):
        hammer_cli.from_dict({"kind": "trend", "regions": [{"name": "r", "index": frame}]})


@pytest.mark.parametrize(
    "wrong", [{"as_published": "false"}, {"n": True}, {"n": 1.5}, {"solver": 1}]
)
def test_an_argument_of_the_wrong_type_is_refused(wrong):
    with pytest.raises(hammer_cli.InputError):
        hammer_cli.run_stochastic("great", **wrong)


@pytest.mark.parametrize(
    ("name", "setting", "message"),
    [
        ("simulated", "model=relative", "region-keeps-setting|regions.South.model"),
        ("great", "fecundity.litter.mean=25", "litter-overridden-alone|--set"),
    ],
)
def test_an_override_that_has_no_effect_earns_a_warning(name, setting, message):
    assert says(hammer_cli.load(name, setting), message)


def test_a_file_of_another_kind_is_sent_to_its_command():
    with refused("wrong-kind|`hammer stage`"):
        hammer_cli.run_stochastic("scalloped-etp")


def test_every_parameter_of_an_analysis_is_described():
    for name in (name for name in hammer_cli.__all__ if name.startswith("run_")):
        function = getattr(hammer_cli, name)
        described = re.findall(r"^ +(\w+): ", function.__doc__, re.MULTILINE)
        assert described == list(inspect.signature(function).parameters), name


def test_type_checkers_see_every_public_name():
    source = (ROOT / "hammer_cli" / "__init__.py").read_text(encoding="utf-8")
    assert sorted(re.findall(r"import (\w+) as \1\n", source)) == hammer_cli.__all__
