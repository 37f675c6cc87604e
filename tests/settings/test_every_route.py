"""A stock gets the same results by every route, and beside any other stock."""

import csv
import itertools
import random
import shlex
import shutil
from pathlib import Path

import pytest

import hammer_cli as api
from tests.support import CASES, ROOT

pytestmark = pytest.mark.slow

FILES = {
    "late": CASES / "settings" / "late-shark.yaml",
    "fished": CASES / "settings" / "nested-variant.yaml",
    "great": ROOT / "stocks" / "great.yaml",
}


@pytest.fixture
def run(hammer):
    for name, path in FILES.items():
        shutil.copy(path, f"{name}.yaml")

    def run_line(line):
        done = hammer(shlex.split(line))
        assert done.status == 0, (line, done.err)
        return done

    return run_line


def own_files(folder, stock):
    """Return a stock's exports, and its rows of each table that has any."""
    files = {path.name: path.read_text() for path in Path(folder).glob(f"exports/{stock}-*")}
    for path in Path(folder).glob("*.csv"):
        rows = [row for row in csv.DictReader(path.open()) if row["stock"] == stock]
        files |= {path.name: rows} if rows else {}
    return files


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--first-age 3 --depletion 0.2",
        "--last-age 20 --r-mapping equilibrium --set steepness.h=0.25",
        "--as-published --steepness fixed --set mortality.error=0.1",
    ],
)
def test_the_files_of_a_stock_do_not_depend_on_the_other_stocks(run, options):
    def folder_of(stocks):
        folder = "-".join(stocks)
        files = " ".join(f"{stock}.yaml" for stock in stocks)
        run(f"run {files} {options} --n 100 --jobs 1 --no-figures --out {folder}")
        return folder

    alone = {stock: own_files(folder_of([stock]), stock) for stock in FILES}
    assert all(len(files) > 8 for files in alone.values())
    for pair in itertools.combinations(FILES, 2):
        folder = folder_of(pair)
        for stock in pair:
            assert own_files(folder, stock) == alone[stock], pair


SETTINGS = [
    "fecundity.cycle_years=1.5",
    "lifespan.observed=33",
    "mortality.error=0.15",
    "mortality.viable=true",
    "mortality.method=elasmobranch",
    "steepness.h=0.25",
    "steepness.alpha=r0-s0",
    "fishery.selectivity.first_age=2",
]
KEYWORDS = [("first_age", 4), ("last_age", 25), ("seed", 7), ("jobs", 1)]
PAIRS = random.Random(2022).sample(
    list(itertools.product(FILES, itertools.combinations([*SETTINGS, *KEYWORDS], 2))), 12
)
ROUTES = {"stochastic": "rmax", "fishing": "f_crash", "msy": "f_msy", "priors": "rmax"}


@pytest.mark.parametrize(("stock", "pair"), PAIRS)
def test_a_pair_of_settings_gives_the_same_numbers_by_every_route(run, stock, pair):
    settings = [each for each in pair if isinstance(each, str)]
    every = dict(each for each in pair if isinstance(each, tuple))

    def flags(keywords):
        words = [f"--{key.replace('_', '-')} {value}" for key, value in keywords.items()]
        return " ".join([f"{stock}.yaml --n 150", *words, *(f"--set {each}" for each in settings)])

    def first(rows, quantity):
        row = next(row for row in rows if row["quantity"] == quantity)
        return float(row.get("median", row.get("location")) or "nan")

    run(f"run {flags(every)} --no-figures")
    quantities = "--quantity rmax --quantity f_crash --quantity f_msy"
    compared = run(f"compare {flags(every)} {quantities} --format csv").rows
    model = api.load(f"{stock}.yaml", settings)
    for command, quantity in ROUTES.items():
        own = {k: v for k, v in every.items() if command != "stochastic" or "age" not in k}
        table = getattr(api, f"run_{command}")(model, n=150, **own).table
        routes = [run(f"{command} {flags(own)} --format csv").rows]
        routes += [compared] if command != "priors" else []
        if (path := Path("results", f"{command}.csv")).exists():
            routes.append(list(csv.DictReader(path.open())))
        expected = pytest.approx(first(table.rows(), quantity), rel=1e-8, nan_ok=True)
        assert [first(rows, quantity) for rows in routes] == [expected] * len(routes), command
