"""What a command prints: its answer, each fact once, and the warnings that need attention."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

import hammer_cli as api
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.output.attention import ROUTINE
from hammer_cli.output.sheets import wrap
from tests.support import CASES, FIVE, GREAT_TEXT, codes, great, refused, says, warned

UNACCEPTED = GREAT_TEXT.replace("accept: [maturity-tail, no-mortality-error]", "")


@pytest.fixture
def run(hammer):
    hammer("init mine.yaml")
    Path("plain.yaml").write_text(UNACCEPTED, encoding="utf-8")
    shutil.copy(CASES / "settings" / "nested-variant.yaml", "fished.yaml")
    return lambda line: hammer(shlex.split(line))


def screen(done):
    """Return the lines that a terminal of 80 columns shows."""
    notices = [part for line in done.err.splitlines() for part in wrap(line, 80, "  ")]
    assert all(len(line) <= 80 for line in done.out.splitlines())
    return done.out.splitlines() + notices


def prose(done):
    return " ".join(done.out.split())


ONE_STOCK = ("stochastic", "priors", "sensitivity", "fishing", "msy", "rebuild --depletion 0.2")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "most"),
    [
        ("deterministic great", 15),
        *((f"{each} {stock} --n 1000", 24) for each in ONE_STOCK for stock in ("great", "silky")),
        *((f"{each} plain.yaml --n 1000", 24) for each in ("priors", "msy")),
        ("run mine.yaml --n 1000 --no-figures", 45),
        ("run great --n 1000 --no-figures", 45),
    ],
)
def test_the_answer_for_one_stock_is_short(run, line, most):
    assert 5 < len(screen(run(line))) <= most


@pytest.mark.slow
@pytest.mark.parametrize(("line", "most"), [("stochastic", 80), ("run --no-figures", 100)])
def test_five_stocks_end_with_a_table_and_say_each_thing_once(run, line, most):
    done = run(line)
    lines = screen(done)
    assert len(lines) <= most
    assert any(line.startswith("Quantity") for line in lines[-23:])
    assert done.out.count("rmax (per year)  ") == len(FIVE)
    for words in ("first-year survival twice", "--as-published", "6 estimators"):
        assert prose(done).count(words) == 1


@pytest.mark.slow
def test_run_prints_table_7_and_then_table_8_and_what_was_asked_for(run):
    out = run("run fished.yaml --n 200 --no-figures --depletion 0.2").out
    places = [
        out.index(each) for each in ("Euler-Lotka", "Age-0", "F_MSY (", "F_rebuild", "dotted")
    ]
    assert places == sorted(places)
    assert "Fertility" not in out
    assert "Fertility" in run("run fished.yaml --n 200 --no-figures -v").out


def test_only_the_papers_stocks_speak_of_table_8(run):
    for line in ("stochastic great", "priors smooth"):
        assert "Table 8" in prose(run(f"{line} --n 100"))
    for line in ("stochastic great --as-published", "stochastic silky", "stochastic plain.yaml"):
        assert "Table 8" not in prose(run(f"{line} --n 100"))


def test_a_fact_that_only_some_stocks_share_names_them(run):
    text = prose(run("stochastic great smooth silky --n 100"))
    assert "great, smooth: Steepness includes first-year survival twice" in text
    assert text.count("method elasmobranch") == 1


def test_a_table_without_draws_does_not_speak_of_draws(run):
    for line in ("deterministic great silky", "mortality great"):
        assert "draw" not in run(f"{line} -v").out


@pytest.mark.parametrize("command", ONE_STOCK)
def test_verbose_and_documents_keep_what_the_terminal_leaves_out(run, command):
    line = f"{command} great --n 1000"
    brief, whole = run(line), run(f"{line} -v")
    assert set(brief.out.split()) - {"great:", "(great):"} <= set(whole.out.split())
    assert len(whole.out) > len(brief.out)
    assert "unusual-draws" in set(codes(whole)) - set(codes(brief))
    assert not ROUTINE & set(codes(brief, "note"))
    markdown = run(f"{line} --format markdown").out
    assert markdown.count("\n| :-- ") + markdown.count("\n| --: ") == whole.out.count("\n--")
    assert "**Great hammerhead: " in markdown and "(great)" not in markdown


def test_the_facts_that_can_change_a_decision_stay_even_when_quiet(run):
    assert "upper limit" in prose(run("msy great --n 100 --quiet"))
    assert "largest source of uncertainty in rmax is natural mortality" in prose(
        run("sensitivity great --n 1000 --quiet")
    )
    proportion = api.run_priors("silky", n=1000).table["p_cannot_grow"][0]
    assert f"{proportion:.1%}" in run("priors silky --n 1000 --quiet").out


@pytest.mark.parametrize(
    ("line", "cell"),
    [
        ("fishing great --first-age 12", "no limit"),
        ("msy fished.yaml --set fishery.retention=0", "no MSY"),
        ("rebuild great --depletion 0.1 --f 0.5", ">300"),
    ],
)
def test_a_missing_value_says_what_is_meant(run, line, cell):
    out = run(f"{line} --n 100 -v").out
    assert cell in out and "none" not in out.split()


@pytest.mark.parametrize("command", ["sensitivity", "fishing", "msy", "rebuild --depletion 0.2"])
def test_each_table_can_be_printed_alone_with_its_own_title(run, command):
    titles = set()
    for name in ANALYSES[command.split()[0]].titles:
        out = run(f"{command} silky --n 100 --table {name}").out
        assert "lcl" not in out and "p_cannot_grow" not in out
        titles.add(out.splitlines()[0])
    assert len(titles) == len(ANALYSES[command.split()[0]].titles)


@pytest.mark.slow
def test_a_stock_that_cannot_grow_has_one_warning_and_the_record_has_all(run):
    slow = "--set mortality.viable=false --set mortality.deterministic=0.3"
    done = run(f"run mine.yaml {slow} --n 1000 --no-figures")
    recorded = json.loads(Path("results/run.json").read_text())["notices"]
    assert len([notice for notice in recorded if notice["level"] == "warning"]) >= 3
    assert len(warned(done)) == 1


def test_an_unused_setting_has_one_warning_with_its_own_advice(run):
    done = run("stochastic great --n 1000 --set fecundity.litter.mean=20 --set steepness.h=0.3")
    assert warned(done) == ["setting-unused", "setting-unused"]
    assert "at_length=null" in done.notices[-2].advice and "fishing" in done.notices[-1].advice


def test_a_warning_for_several_stocks_says_how_many(run):
    for name in "abc":
        Path(f"{name}.yaml").write_text(UNACCEPTED, encoding="utf-8")
    line = "priors a.yaml b.yaml c.yaml --n 1000 --for jabba"
    brief, whole = run(line), run(f"{line} -v")
    assert says(brief, "harvest-overstated|3 stocks") and not says(brief, "harvest-overstated|0.0")
    assert says(whole, "harvest-overstated|0.0")


@pytest.mark.slow
def test_an_accepted_warning_is_listed_and_is_kept_in_full_in_every_file(run):
    done = run("run great --n 1000 --no-figures")
    assert "no-mortality-error" not in warned(done)
    assert says(done, "accepted|no-mortality-error")
    record = json.loads(Path("results/run.json").read_text())
    accepted = {notice["code"]: notice["accepted"] for notice in record["notices"]}
    assert accepted["no-mortality-error"] and not accepted["harvest-overstated"]
    for name in ("report.html", "exports/great-jabba.R", "run.json"):
        text = " ".join(Path("results", name).read_text(encoding="utf-8").replace("#", "").split())
        assert "treated as exact" in text and "accepted this warning" in text


def test_one_file_cannot_accept_a_warning_for_another(run):
    done = run("priors great plain.yaml --n 1000")
    assert [n.subject for n in done.notices if n.code == "no-mortality-error"] == ["plain"]
    notices = api.run_priors(["great", "plain.yaml"], n=1000).notices
    assert {(n.subject, n.accepted) for n in notices if n.code == "no-mortality-error"} == {
        ("great", True),
        ("plain", False),
    }


def test_an_unknown_code_is_refused(run):
    assert says(
        run("stochastic great --accept no-mortality-eror"), "unknown-name|no-mortality-error"
    )
    with refused("unknown-name|accept"):
        api.from_dict(great(accept=["anything"]))
    assert api.from_dict(great(accept="few-draws")).to_dict()["accept"] == ["few-draws"]


@pytest.mark.slow
def test_a_strict_run_fails_after_it_has_printed_and_saved(run):
    line = "priors plain.yaml --n 1000 --strict --out kept --no-figures"
    done = run(line)
    assert (done.status, "lognormal" in done.out, Path("kept/priors.csv").exists()) == (
        3,
        True,
        True,
    )
    assert run(f"{line} -v").status == run(f"{line} --quiet").status == 3
    assert run(f"{line} --accept no-mortality-error").status == 0
    assert run("rerun kept --strict").status == 0
    assert run("priors great --n 1000 --strict").status == 0
    assert run("priors great --n 1000 --n 1000 --strict").status == 3
    assert run("priors great --n 1000 --n 1000 --strict --accept option-repeated").status == 0


@pytest.mark.slow
def test_the_option_accepts_a_warning_for_a_table_and_for_an_export(run):
    Path("i.csv").write_text("year,index\n" + "".join(f"{2000 + i},{20 - i}\n" for i in range(12)))
    line = "trend i.csv --gl 20 --n 2000"
    (code, *others) = warned(run(line))
    assert run(f"{line} --strict --accept {','.join([code, *others])}").status == 0
    done = run("priors plain.yaml --n 1000 --for spict --accept harvest-overstated")
    assert "accepted this warning" in " ".join(done.out.replace("#", "").split())
    assert codes(done) == ["no-mortality-error"]
