"""The R function, run in real R: lists, draws, accents, the home folder, and text."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hammer_cli as api
from tests.support import GREAT_TEXT, says

pytestmark = pytest.mark.skipif(not shutil.which("Rscript"), reason="R is missing")
START = 'source("hammer.R"); run <- function(...) suppressMessages(suppressWarnings(hammer(...)))\n'


@pytest.fixture
def r(hammer, tmp_path):
    hammer("init hammer.R --kind r")

    def run(script, locale="C.utf8"):
        Path("script.R").write_text(START + script, encoding="utf-8")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        own = {"PATH": path, "LC_ALL": locale, "HOME": str(tmp_path / "home")}
        done = subprocess.run(
            ["Rscript", "script.R"], env=os.environ | own, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    return run


@pytest.mark.slow
def test_lists_give_the_settings_the_varied_values_and_the_stock(r):
    printed = r("""
    shark <- list(name = 'A "quoted", name', maturity = list(by_age = c(0, 0, 0, 0.5, 1)),
      fecundity = list(litter = "10 (2)", cycle_years = 3, gestation_months = 11),
      lifespan = 27, mortality = list(deterministic = 0.1, viable = TRUE), assumptions = I("One."))
    found <- run("compare", shark, n = 100, quantity = "rmax",
      set = list(fecundity.cycle_years = 2, fishery = list(selectivity = list(first_age = 2))),
      vary = list(lifespan.observed = c(28, 36),
        fecundity.litter = list(8, list(min = 4, max = 6))))
    cat(format(found$compare$median, digits = 15))
    """)
    shark = {
        "maturity": {"by_age": [0, 0, 0, 0.5, 1]},
        "fecundity": {"litter": 1, "cycle_years": 2, "gestation_months": 11},
        "lifespan": 27,
        "mortality": {"deterministic": 0.1, "viable": True},
    }
    vary = {"lifespan.observed": [28, 36], "fecundity.litter": [8, {"min": 4, "max": 6}]}
    expected = api.run_compare(shark, vary=vary, quantities="rmax", n=100).table["median"]
    assert list(map(float, printed)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("locale", ["C.utf8", "C"])
def test_draws_an_accent_and_the_home_folder(r, locale):
    Path("tiburón.yaml").write_text(GREAT_TEXT, encoding="utf-8")
    printed = r(
        """
        found <- run("stochastic", "tiburón.yaml", draws = TRUE, n = 50)
        cat(nrow(found$draws), format(median(found$draws$rmax), digits = 15), "")
        found <- run("priors", "tibur\\u00f3n.yaml", "for" = "spict", n = 50, out = "~/résultats")
        cat(substr(attr(found, "text")[[1]][1], 1, 10))
        """,
        locale,
    )
    median = api.run_stochastic("great", n=50).table["median"][0]
    assert (printed[0], float(printed[1]), printed[2]) == (
        "50",
        pytest.approx(median),
        "inp$priors",
    )
    assert Path("home/résultats/exports/tiburón-spict.R").exists()
    assert {path.name for path in Path().iterdir()} == {
        "hammer.R",
        "script.R",
        "tiburón.yaml",
        "home",
    }


@pytest.mark.slow
def test_text_stays_text_and_numbers_stay_numbers(r):
    Path("-odd.csv").write_text(
        "species,age_maturity,max_age,litter,interval,tag,grade\na,7,24,6,2,007,F\n"
    )
    r("""
    table <- data.frame(species = "a", age_maturity = 7, max_age = 24, litter = 6, interval = 2,
      grade = "F", tag = "007", code = "12", word = "true", depth = 12.5)
    kept <- c("grade", "tag", "code", "word", "depth")
    stopifnot(identical(run("batch", table)$batch[kept], table[kept]))
    found <- run("batch", "-odd.csv")$batch
    stopifnot(identical(found$grade, "F"), identical(found$tag, "007"), is.numeric(found$rmax))
    refused <- try(run("stochastic", "great", seed = TRUE, n = 50), silent = TRUE)
    stopifnot(inherits(refused, "try-error"))
    """)


def test_the_command_protects_a_function_of_an_earlier_release(hammer, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert says(hammer("stochastic great --draws --n=500"), "missing-value|--draws")
    assert hammer("deterministic great --out=~/res").status == 0
    assert [path.name for path in Path().iterdir()] == ["home"]
    assert Path("home/res/deterministic.csv").exists()
