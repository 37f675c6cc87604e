"""The folder that `hammer run` writes."""

import json
import re
from pathlib import Path

import pytest
import yaml

from hammer_cli.output.sheets import Sheet, as_markdown, as_text
from hammer_cli.output.shortening import label
from tests.support import DATA_POOR, changed, codes, great, says

NAME = r"<script>alert(1)</script> $\frac{ [bold]"


@pytest.mark.slow
def test_run_writes_everything_and_names_stay_text(hammer):
    Path("odd.yaml").write_text(yaml.safe_dump(great(name=NAME)))
    run = hammer("run odd.yaml --n 1000 --figure-format svg --format markdown")
    assert run.status == 0
    assert r"\<script\>" in run.out
    assert NAME in hammer("deterministic odd.yaml").out
    written = sorted(p.relative_to("results").as_posix() for p in Path("results").rglob("*.*"))
    assert written == json.loads(Path("results/run.json").read_text())["files"]
    assert {"stochastic.csv", "exports/odd-jabba.R", "figures/odd-priors.svg"} <= set(written)
    page = Path("results/report.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert page.count("<img") == 5
    assert all(
        link.startswith(("#", "data:", "https://doi.org/"))
        for link in re.findall('(?:src|href)="(.{16})', page)
    )
    assert "Unified natural mortality estimation" in page
    assert "doi:10.3354/meps13704" in page


@pytest.mark.slow
def test_a_shrinking_stock_with_nothing_uncertain_still_gets_its_report(hammer):
    Path("poor.yaml").write_text(yaml.safe_dump(changed(DATA_POOR, mortality__deterministic=0.3)))
    run = hammer("run poor.yaml --n 1000 --format json")
    assert json.loads(run.out)["stochastic"][0]["median"] < 0
    assert says(run, "most-cannot-grow")
    names = sorted(path.stem for path in Path("results/figures").iterdir())
    assert names == ["poor-draws", "poor-life-history", "poor-methods", "poor-uncertainty"]


@pytest.mark.slow
def test_no_figures_and_leftovers(hammer):
    hammer("run great smooth --n 1000 --no-figures")
    assert not Path("results/figures").exists()
    assert "Smooth hammerhead" in Path("results/report.html").read_text(encoding="utf-8")
    assert says(hammer("deterministic great --out results"), "earlier-files")


@pytest.mark.slow
def test_routine_counts_are_not_printed_and_the_report_keeps_them(hammer):
    run = hammer("run great smooth --n 2000 --no-figures")
    assert "unusual-draws" not in codes(run)
    page = Path("results/report.html").read_text(encoding="utf-8")
    assert all(
        re.search(rf"{stock} hammerhead: In \d+ of 2,000 draws", page)
        for stock in ("Great", "Smooth")
    )


@pytest.mark.slow
def test_run_gives_what_each_analysis_gives_alone(hammer):
    hammer("run great smooth --n 1000 --no-figures")
    for name in ("stochastic", "priors", "sensitivity", "fishing"):
        alone = hammer(f"{name} great smooth --n 1000 --format csv").out
        assert Path(f"results/{name}.csv").read_text() == alone


@pytest.mark.slow
def test_batch_draws_its_figures(hammer):
    hammer("init species.csv --kind species")
    assert hammer("batch species.csv --mortality jensen-maturity --out results").status == 0
    assert len(list(Path("results/figures").glob("batch-*.png"))) == 3


def test_long_names_that_differ_only_at_their_ends_stay_apart():
    first, second = (label(f"Northwestern Atlantic Ocean {end}", 20) for end in ("shelf", "slope"))
    assert (first[-5:], second[-5:], len(first) <= 20) == ("shelf", "slope", True)


def test_a_wide_table_loses_no_digit():
    numbers = [f"{i}.123456" for i in range(30)]
    sheet = Sheet(
        "t", ["Name", *(f"column-number-{i}" for i in range(30))], [["a | b " * 30, *numbers]]
    )
    text = as_text(sheet, 80)
    assert max(map(len, text.splitlines())) <= 80
    assert set(numbers) <= set(text.split())
    assert r"a \| b" in as_markdown(sheet)
