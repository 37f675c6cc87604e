"""Time whole commands against their targets. Run it with `make bench`; words pick cases.

Commands and the baseline run in turn, so that a busy machine slows both alike.
"""

from __future__ import annotations

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.simulated import simulate, write_csv
from benchmarks.specimens import as_table

SHARED = Path(__file__).resolve().parents[2] / "shared"
HAMMER = str(Path(sys.executable).with_name("hammer"))
BARE = [sys.executable, "-c", "import numpy, yaml, typer, rich.table"]
EIGENVALUES = """
import time, numpy as np
rng, n = np.random.default_rng(1), 2000
stack = np.zeros((n, 51, 51))
stack[:, np.arange(1, 51), np.arange(50)] = rng.uniform(0.8, 0.95, (n, 1))
stack[:, 0] = rng.uniform(4, 12, (n, 1)) / (1 + np.exp(12 - 0.744 * np.arange(51)))
start = time.perf_counter()
np.linalg.eigvals(stack)
print((time.perf_counter() - start) / n)
"""


class Timing(NamedTuple):
    seconds: float
    megabytes: float


class Row(NamedTuple):
    case: str
    measured: str
    target: str
    met: bool


def timed(command: list[str]) -> Timing:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return Timing(time.perf_counter() - start, usage.ru_maxrss / unit)


def side_by_side(commands: list[list[str]], repeats: int) -> list[Timing]:
    """Return the median timing of each command, after one run that fills the caches."""
    rounds = [[timed(command) for command in commands] for _ in range(repeats + 1)][1:]
    return [
        Timing(*map(statistics.median, zip(*timings, strict=True)))
        for timings in zip(*rounds, strict=True)
    ]


def hammer(line: str) -> list[str]:
    return [HAMMER, *line.split()]


def against_imports(line: str, limit: float, repeats: int = 5, case: str = "") -> Row:
    bare, run = side_by_side([BARE, hammer(line)], repeats)
    ratio = run.seconds / bare.seconds
    measured = f"{run.seconds:.2f} s, {ratio:.2f} x imports"
    return Row(case or line, measured, f"<= {limit:g} x", ratio <= limit)


def core() -> Iterator[Row]:
    yield against_imports("stochastic great --n 10000", 1.2, repeats=21)
    yield against_imports("stochastic silky --n 10000", 1.3, repeats=21)
    honest = "stochastic great --n 10000 --set mortality.error=0.31 --set mortality.viable=true"
    yield against_imports(honest, 1.2, 21, "  with the error of M, and viable")
    line = "stochastic scalloped-combined --n"
    sizes = (f"{line} 1000000", f"{line} 10000000", f"{line} 1000000 --jobs 1")
    million, more, one_core = side_by_side([hammer(size) for size in sizes], 3)
    dense = float(subprocess.check_output([sys.executable, "-c", EIGENVALUES]))
    faster = dense * 1e6 / million.seconds
    measured = f"{million.seconds:.2f} s, {faster:.0f} x eigvals"
    yield Row(sizes[0], measured, ">= 200 x", faster >= 200)
    yield Row("  memory", f"{million.megabytes:.0f} MB", "< 400 MB", million.megabytes < 400)
    gain = one_core.seconds / million.seconds
    yield Row("  all cores against one", f"{gain:.2f} x faster", "> 1 x", gain > 1)
    growth = more.seconds / million.seconds
    yield Row("  ten times the draws", f"{growth:.1f} x the time", "<= 11 x", growth <= 11)
    per_draw = (more.megabytes - million.megabytes) / 9
    yield Row("  memory for each further draw", f"{per_draw:.0f} bytes", "", True)


def batch() -> Iterator[Row]:
    rng = random.Random(1)
    rows = (
        f"Species {i},{rng.uniform(2, 20):.1f},{rng.uniform(21, 70):.1f},{rng.randint(1, 60)},2\n"
        for i in range(100_000)
    )
    Path("species.csv").write_text("species,age_maturity,max_age,litter,interval\n" + "".join(rows))
    for form in ("table", "csv"):
        case = f"batch, 100,000 species, as {form}"
        yield against_imports(f"batch species.csv --format {form}", 20, 3, case)
    write_xlsx(Path("species.csv"), Path("species.xlsx"))
    yield against_imports("batch species.xlsx", 40, 3, "batch, 100,000 species, from xlsx")


def write_xlsx(table: Path, path: Path) -> None:
    """Write a table as a workbook, with no library that hammer itself does not need."""

    def cell(name: str, text: str) -> str:
        if text[0].isdigit():
            return f'<c r="{name}"><v>{text}</v></c>'
        return f'<c r="{name}" t="inlineStr"><is><t>{text}</t></is></c>'

    def row(number: int, line: str) -> str:
        cells = (cell(f"{chr(65 + i)}{number}", text) for i, text in enumerate(line.split(",")))
        return f'<row r="{number}">{"".join(cells)}</row>'

    schemas = "http://schemas.openxmlformats.org"
    main, kinds = (
        f"{schemas}/spreadsheetml/2006/main",
        f"{schemas}/officeDocument/2006/relationships",
    )
    rows = "".join(row(*line) for line in enumerate(table.read_text().splitlines(), 1))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for part, kind, target in (
            ("_rels/.rels", "officeDocument", "xl/workbook.xml"),
            ("xl/_rels/workbook.xml.rels", "worksheet", "worksheets/sheet1.xml"),
        ):
            book.writestr(
                part,
                f'<Relationships xmlns="{schemas}/package/2006/relationships">'
                f'<Relationship Id="r1" Type="{kinds}/{kind}" Target="{target}"/></Relationships>',
            )
        book.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{main}" xmlns:r="{kinds}">'
            '<sheets><sheet name="Species" sheetId="1" r:id="r1"/></sheets></workbook>',
        )
        book.writestr(
            "xl/worksheets/sheet1.xml",
            f'<worksheet xmlns="{main}"><sheetData>{rows}</sheetData></worksheet>',
        )


def fit() -> Iterator[Row]:
    for count, limit in ((700, 5), (100_000, 30)):
        write_csv(as_table(np.random.default_rng(1), count), Path("animals.csv"))
        line = "fit animals.csv --sex both --out fitted --no-figures"
        yield against_imports(line, limit, 3, f"fit, {count:,} animals")


def assessment() -> Iterator[Row]:
    for name in ("priors", "fishing", "sensitivity"):
        yield against_imports(f"{name} scalloped-combined", 6)


def fishery() -> Iterator[Row]:
    Path("fished.yaml").write_text(
        (Path(__file__).parent.parent / "stocks" / "scalloped-combined.yaml").read_text()
        + "fishery: {selectivity: {l50: 120, l95: 160}, retention: {min_length: 180}, "
        "release_mortality: 0.6 (0.08)}\n"
    )
    for stock in ("scalloped-combined", "fished.yaml"):
        yield against_imports(f"msy {stock}", 5)
        yield against_imports(f"rebuild {stock} --depletion 0.15", 12, 3, f"rebuild {stock}")
    curves = ("steepness={h: 0.35}", "steepness={zfrac: 0.4, beta: 2}")
    for command in ("msy", "rebuild --depletion 0.15"):
        lines = [[*hammer(f"{command} fished.yaml"), "--set", curve] for curve in curves]
        beverton_holt, survival = (each.seconds for each in side_by_side(lines, 5))
        ratio, case = survival / beverton_holt, f"{command.split()[0]}, survival curve"
        yield Row(case, f"{ratio:.2f} x Beverton-Holt", "1.5", ratio <= 1.5)
    line = "rebuild fished.yaml --depletion 0.15 --n"
    sizes = (
        f"{line} 100000 --within 30",
        f"{line} 200000 --within 30",
        f"{line} 100000 --within 300",
    )
    usual, draws, years = (timed(hammer(size)).megabytes for size in sizes)
    yield Row("  memory at 100,000 draws", f"{usual:.0f} MB", "", True)
    for what, more in (("twice the draws", draws), ("ten times the years", years)):
        yield Row(f"  with {what}", f"{more:.0f} MB", "< 1.5 x", more < 1.5 * usual)


def compare() -> Iterator[Row]:
    twelve = "--vary fecundity.cycle_years=1,2,3 --vary lifespan.observed=25,28,31,34"
    yield against_imports(f"compare great {twelve}", 6, 5, "compare, twelve variants")
    slots = "--vary fishery.selectivity.first_age=0..14 --vary fishery.selectivity.last_age=0..24"
    yield against_imports(
        f"compare great {slots} --quantity f_crash --n 1000", 15, 3, "compare, 375 slots"
    )
    few, many = side_by_side(
        [
            hammer(f"compare great --vary lifespan.observed=20..{last} --n 50000")
            for last in (22, 39)
        ],
        1,
    )
    measured = f"{many.megabytes:.0f} MB, against {few.megabytes:.0f} MB for 3"
    yield Row("  memory for 20 variants", measured, "< 1.2 x", many.megabytes < 1.2 * few.megabytes)


def run() -> Iterator[Row]:
    yield against_imports("run", 20, 3, "run, five stocks")
    yield against_imports("run --no-figures", 7, 5, "  without figures")


def trend() -> Iterator[Row]:
    reference = SHARED / "reference" / "trend.json"
    if not reference.exists():
        print("JARA's seven data sets are not run: ../shared is missing")
    for name, case in (
        json.loads(reference.read_text())["datasets"].items() if reference.exists() else ()
    ):
        given = case["settings"]
        line = f"trend {SHARED / given['index_file']} --gl {given['GL']} --model {given['model']}"
        line += f" --fixed-obs-error {given['fixed_obs_error']}"
        line += f" --se {SHARED / given['se_file']}" if given["se_file"] else ""
        row = against_imports(line, 10, 3, f"trend {name}")
        ess = json.loads(
            subprocess.run(hammer(f"{line} --format json"), capture_output=True).stdout
        )[0]["ess"]
        yield row._replace(measured=f"{row.measured}, ESS {ess:,}", met=row.met and ess >= 5000)
    for years in (50, 500):
        table, _ = simulate(np.random.default_rng(1), [-0.01] * (years - 1), 0.05, (0.2, 0.2, 0.2))
        write_csv(table, Path(f"{years}.csv"))
    short, long = side_by_side([hammer(f"trend {years}.csv --gl 10") for years in (50, 500)], 1)
    growth = long.seconds / short.seconds
    yield Row("trend, 500 years against 50", f"{growth:.1f} x the time", "<= 11 x", growth <= 11)
    for series in (20, 200):
        table, _ = simulate(np.random.default_rng(1), [-0.01] * 39, 0.05, (0.2,) * series)
        write_csv(table, Path(f"{series}.csv"))
    few, many = side_by_side([hammer(f"trend {series}.csv --gl 10") for series in (20, 200)], 1)
    growth = many.seconds / few.seconds
    yield Row("trend, 200 series against 20", f"{growth:.1f} x the time", "<= 15 x", growth <= 15)


def stage() -> Iterator[Row]:
    for mode in ("", " --as-published"):
        yield against_imports(f"stage --n 18000{mode}", 10, 3)


CASES = {
    case.__name__: case
    for case in (core, run, batch, fit, assessment, fishery, compare, trend, stage)
}


def main() -> None:
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print(
            f"{os.cpu_count()} cores; bare imports take {side_by_side([BARE], 5)[0].seconds:.3f} s"
        )
        for name in sys.argv[1:] or CASES:
            for row in CASES[name]():
                verdict = "" if row.met else "MISSED"
                print(
                    f"{row.case:44}{row.measured:40}{row.target:10}{verdict}".rstrip(), flush=True
                )
                missed += not row.met
    sys.exit(missed > 0)


if __name__ == "__main__":
    main()
