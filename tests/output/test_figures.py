"""Figures fit a page, keep their labels apart, and come with `stochastic` and `priors`."""

import io
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import rc_context
from matplotlib.image import imread
from matplotlib.text import Text

import hammer_cli as api
from hammer_cli.analyses.report import figure_plans
from hammer_cli.analyses.stochastic.figures import draws_shown
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.notices import Log
from hammer_cli.output.pictures import draw
from hammer_cli.output.shortening import labels
from hammer_cli.output.style import STYLE
from tests.support import ROOT, great

TEMPLATES = ROOT / "hammer_cli" / "templates"
RULE = "Retention ban in the northern longline fishery with {} and full observer coverage all year"
PIECES = st.sampled_from(["Northwestern Atlantic ", "a" * 30, "b", " ", "\n", "_", "...", " [2]"])


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.lists(st.lists(PIECES | st.text(max_size=3), max_size=8).map("".join), max_size=12),
    st.integers(12, 40),
    st.integers(1, 3),
)
def test_different_names_never_get_the_same_label(names, width, lines):
    shown = labels(names, width, lines)
    assert len({"".join(text.split()) for text in shown}) == len(set(names))
    assert all(len(line.strip()) <= width for text in shown for line in text.splitlines())


def test_long_names_keep_the_words_in_which_they_differ():
    shown = labels([RULE.format(hook) for hook in ("circle hooks", "J hooks")], 36)
    assert "circle" in shown[0] and "J hooks" in shown[1]


def texts_of(figures):
    """Check the size of each figure, and return all that is written on them."""
    texts = []
    for figure in figures.values():
        width, height = figure.get_size_inches()
        assert width == 7.2 and height <= 9.5
        figure.canvas.draw()
        texts += [" ".join(t.get_text().split()) for t in figure.findobj(Text) if t.get_visible()]
    return texts


@pytest.mark.slow
def test_many_long_variants_are_split_among_figures_and_stay_apart():
    variants = {RULE.format(f"{i} hooks"): {"growth.k.value": 0.1 + i / 1000} for i in range(40)}
    figures = api.run_compare(great(variants=variants), n=20).figures()
    texts = texts_of(figures)
    assert len(figures) > 1
    assert all(any(re.search(rf"\b{i} hooks", text) for text in texts) for i in range(40))


@pytest.mark.slow
def test_no_label_is_a_code_word():
    names = ["frisk-maturity", "jensen-maturity"]
    results = (
        api.run_batch(TEMPLATES / "species.csv", mortality=names, n=20),
        api.run_compare("great", vary={"mortality.deterministic": names}, n=20),
        api.run_stage(TEMPLATES / "stage.yaml", n=500),
    )
    for text in (text for result in results for text in texts_of(result.figures())):
        assert not re.search("[a-z]_[a-z]|[a-z][.][a-z]", text)
        assert not set(text.split()) & {name for name in ESTIMATORS if "-" in name}


@pytest.mark.slow
def test_a_saved_png_has_the_pixels_of_its_figure_and_always_the_same_bytes():
    result = api.run_deterministic("great")
    (first,), (second,) = (draw(figure_plans([result]), ["svg", "pdf"], 1, Log()) for _ in "12")
    assert first.files == second.files
    (figure,) = result.figures().values()
    with rc_context(STYLE):
        figure.canvas.draw()
    saved = imread(io.BytesIO(first.files["png"]))
    assert (np.round(255 * saved) == np.asarray(figure.canvas.buffer_rgba())).all()


@pytest.mark.parametrize("as_published", [False, True])
def test_the_figure_of_stochastic_shows_the_draws_of_its_table(as_published):
    result = api.run_stochastic("great", n=301, seed=7, as_published=as_published)
    assert not result.draws
    for name, draws in draws_shown(result.origins[0], result).items():
        assert [np.nanmedian(draws)] == pytest.approx(result.table.where(quantity=name)["median"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "figures"),
    [
        ("stochastic great", {"great-draws"}),
        ("stochastic great smooth", {"overview", "great-draws", "smooth-draws"}),
        ("priors great smooth --for jabba", {"great-priors", "smooth-priors"}),
        ("priors silky --pool --vary lifespan.observed=28,36", {"silky-priors"}),
    ],
)
def test_stochastic_and_priors_write_a_report_that_rerun_repeats(hammer, line, figures):
    assert hammer(f"{line} --n 200 --out out --document paper.docx").status == 0
    assert hammer("rerun out --out again").status == 0
    assert Path("paper.docx").exists()
    assert Path("out/report.html").read_text(encoding="utf-8").count("<img") == len(figures)
    for name in figures:
        first, second = (Path(folder, "figures", f"{name}.png") for folder in ("out", "again"))
        assert first.read_bytes() == second.read_bytes()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is missing")
def test_a_wide_latex_table_is_split_and_fits_a_plain_article(hammer):
    text = hammer("deterministic great --format latex").out
    rates = ",".join(f"0.{hundredths}" for hundredths in range(10, 22))
    grid = f"--vary lifespan.observed=40..42 --vary growth.k.value={rates}"
    text += hammer(f"compare great {grid} --n 20 --format latex").out
    text += hammer(["batch", TEMPLATES / "species.csv", "--n", "20", "--format", "latex"]).out
    assert "(continued)" in text
    head = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    Path("t.tex").write_text(f"{head}\n{text}\\end{{document}}", encoding="utf-8")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(("mapping", "has_own"), [("rmax", False), ("equilibrium", True)])
def test_a_run_shows_the_draws_of_rmax_in_exactly_one_figure(hammer, mapping, has_own):
    hammer(f"run great --n 200 --r-mapping {mapping}")
    assert Path("results/figures/great-draws.png").exists() == has_own
    first = re.search(r'<img alt="(.*?)"', Path("results/report.html").read_text(encoding="utf-8"))
    assert first[1].startswith("The draws of rmax")
