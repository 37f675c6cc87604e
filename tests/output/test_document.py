"""The working paper in Word."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import docx
import numpy as np
import pandas as pd
import pytest
import yaml
from docx.table import Table
from hypothesis import given
from hypothesis import strategies as st

from hammer_cli.analyses.compare.footnotes import by_settings
from hammer_cli.output.page import fitted
from hammer_cli.output.sheets import Sheet
from tests.support import ROOT, great, says

TEMPLATES = ROOT / "hammer_cli" / "templates"
NUMBER = re.compile(r"(?<![\w.])[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?(?![\w])")
LABEL = re.compile("^[A-Za-z]|[a-z]{3}")
STOCKS = {
    "scalloped-combined": "Scalloped hammerhead, combined",
    "scalloped-gom": "Scalloped hammerhead, Gulf of Mexico",
    "scalloped-atl": "Scalloped hammerhead, Atlantic",
    "great": "Great hammerhead",
    "smooth": "Smooth hammerhead",
}


def text_of(paragraph):
    """Return the text with the values of its fields, which python-docx leaves out."""
    return "".join(paragraph._p.xpath(".//w:t/text()"))


def tables_of(path, chapter="Results"):
    """Return the caption and the rows of each table in one chapter."""
    found, heading, caption = [], "", ""
    for block in docx.Document(path).iter_inner_content():
        if isinstance(block, Table):
            if heading == chapter:
                found.append((caption, [[c.text for c in row.cells] for row in block.rows]))
        elif block.style.name == "Heading 1":
            heading = block.text
        elif block.style.name == "Caption":
            caption = text_of(block)
    return found


@pytest.mark.slow
def test_the_five_hammerheads_have_tables_6_to_8_of_the_csv_files(hammer):
    assert hammer("run --n 300 --no-figures --document paper.docx").status == 0
    tables = tables_of("paper.docx")

    def one(*words):
        (rows,) = (rows for caption, rows in tables if all(word in caption for word in words))
        return rows

    six, seven = one("Natural mortality at age"), one("Deterministic rmax")
    assert six[0][1:] == seven[0][1:] == list(STOCKS.values())
    mortality, rmax, draws = (
        pd.read_csv(f"results/{name}.csv") for name in ("mortality", "deterministic", "stochastic")
    )
    for column, (stock, name) in enumerate(STOCKS.items(), 1):
        m = mortality.m[mortality.stock == stock]
        assert [row[column] for row in six[1:] if row[column]] == [f"{x:.3f}" for x in m]
        assert [row[column] for row in seven[1:]] == [
            f"{x:.3f}" for x in rmax.rmax[rmax.stock == stock]
        ]
        eight = one(f"{name}: productivity")
        values = draws.loc[draws.stock == stock, ["median", "lcl", "ucl", "deterministic"]]
        for row, numbers in zip(eight[1:], values.to_numpy(), strict=True):
            decimals = len(row[1].partition(".")[2])
            assert row[1:] == [f"{x:.{decimals}f}" for x in numbers]


def csv_numbers(folder):
    numbers = []
    for path in Path(folder).glob("*.csv"):
        with path.open(encoding="utf-8") as file:
            for row in csv.reader(file):
                numbers += [float(n.replace(",", "")) for c in row for n in NUMBER.findall(c)]
    return np.array(numbers)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "run silky --depletion 0.2 --n 300",
        "compare great --vary lifespan.observed=28,36 --depletion 0.3 --n 200",
        f"fit {TEMPLATES}/specimens.csv",
        f"batch {TEMPLATES}/species.csv --n 200",
        f"trend {TEMPLATES}/trend.yaml --n 500",
        "stage --n 1000",
    ],
)
def test_every_number_of_the_results_is_a_rounded_number_of_the_csv_files(hammer, command):
    assert hammer(f"{command} --no-figures --out out --document paper.docx").status == 0
    values = csv_numbers("out")
    if command.startswith("stage"):  # The elasticities have a subtotal for each sex.
        sums = pd.read_csv("out/stage_elasticities.csv").groupby(["basis", "sex"])
        values = np.append(values, sums.sum(numeric_only=True))
    values = np.concatenate([values, 100 * values])  # Some proportions are shown as percentages.
    checked = 0
    for caption, rows in tables_of("paper.docx"):
        cells = (cell for row in rows[1:] for cell in row[1:] if not LABEL.search(cell))
        for number in (number for cell in cells for number in NUMBER.findall(cell)):
            digits, _, exponent = number.replace(",", "").partition("e")
            half_unit = 0.5 * 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
            gap = np.abs(values - float(number.replace(",", ""))).min()
            assert gap <= half_unit * (1 + 1e-9), (caption, number)
            checked += 1
    assert checked > 5


@pytest.mark.slow
def test_the_document_has_the_order_of_a_paper_and_numbered_captions(hammer):
    run = hammer("msy great --n 200 --document paper.docx")
    assert says(run, "document-written")
    assert [path.name for path in Path().iterdir()] == ["paper.docx"]
    document = docx.Document("paper.docx")
    headings = [p.text for p in document.paragraphs if p.style.name == "Heading 1"]
    assert [h for h in headings if h != "Notes on this run"] == [
        *("Methods", "Inputs", "Results", "Warnings", "References")
    ]
    captions = [p for p in document.paragraphs if p.style.name == "Caption"]
    for kind, count in (("Table", len(document.tables)), ("Figure", len(document.inline_shapes))):
        own = [p for p in captions if p._p.xpath(f"w:fldSimple[contains(@w:instr, 'SEQ {kind}')]")]
        assert count > 0
        assert [text_of(p).split(".")[0] for p in own] == [f"{kind} {i + 1}" for i in range(count)]
    (page,) = document.sections
    room = page.page_width - page.left_margin - page.right_margin
    assert all(sum(column.width for column in t.columns) <= room for t in document.tables)
    assert all(shape.width == pytest.approx(room, rel=1e-3) for shape in document.inline_shapes)


@pytest.mark.slow
def test_a_name_stays_text(hammer):
    name = 'Tibur\u00f3n <w:br/> & "=1+1" {PAGE}'
    Path("odd.yaml").write_text(yaml.safe_dump(great(name=name + "\x0b")))
    hammer("run odd.yaml smooth --n 200 --no-figures --document paper.docx")
    headers = [rows[0] for _, rows in tables_of("paper.docx")]
    assert any(name in cell for header in headers for cell in header)


@pytest.mark.slow
def test_a_repeat_writes_the_same_bytes_and_an_edited_document_is_kept(hammer):
    hammer("msy silky --n 200 --no-figures --out out --document paper.docx")
    hammer("rerun out --no-figures --document again.docx")
    first = [text_of(p) for p in docx.Document("paper.docx").paragraphs]
    assert tables_of("again.docx") == tables_of("paper.docx")
    before = Path("paper.docx").read_bytes()
    hammer("msy silky --n 200 --no-figures --document paper.docx")
    assert Path("paper.docx").read_bytes() == before
    assert not says(hammer("msy silky --n 300 --no-figures --document again.docx"), "file-kept")

    edited = docx.Document("paper.docx")
    edited.add_paragraph("My discussion")
    edited.save("paper.docx")
    assert says(hammer("msy silky --n 200 --no-figures --document paper.docx"), "file-kept")
    kept = [text_of(p) for p in docx.Document("paper-kept-1.docx").paragraphs]
    assert kept == [*first, "My discussion"]


def test_a_document_that_cannot_be_written_is_refused(hammer):
    for name in ("paper.doc", "-"):
        assert says(hammer(f"msy great --document={name}"), "wrong-file-ending")
    hammer("deterministic great --out out")
    assert says(hammer("rerun out --document paper.docx"), "flag-has-no-effect")
    assert not Path("paper.docx").exists()


@pytest.mark.slow
def test_python_docx_is_imported_only_for_a_document(tmp_path):
    script = (
        "import sys; from hammer_cli.cli.main import execute; "
        "assert execute('msy great --n 100 --no-figures --out out'.split()) == 0; "
        "assert 'docx' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@given(
    st.lists(st.integers(1, 20), min_size=1, max_size=30),
    st.text("ab ", max_size=200),
    st.integers(60, 110),
)
def test_the_panels_of_a_table_fit_the_page_and_lose_no_number(digits, name, room):
    numbers = ["9" * count for count in digits]
    sheet = Sheet("t", ["Name", *map(str, range(len(numbers)))], [[name, *numbers]], ["A note."])
    panels = fitted(sheet, room)
    assert [cell for panel in panels for cell in panel.sheet.rows[0][1:]] == numbers
    assert [note for panel in panels for note in panel.sheet.notes] == ["A note."]
    for part, widths in panels:
        assert part.rows[0][0] == name
        assert sum(widths) <= room + 1e-9
        assert all(len(c) < width for c, width in zip(part.rows[0][1:], widths[1:], strict=True))


def test_footnotes_name_variants_by_the_setting_that_they_share():
    variants = {
        f"a={a}, b={b}": [("Cycle", a), ("Lifespan", b)] for a in "12" for b in ("28", "36")
    }
    assert by_settings("a=1, b=28; a=2, b=28: Text.", variants) == "Lifespan 28: Text."
    assert by_settings("a=1, b=28; a=2, b=36: Text.", variants) == (
        "Cycle 1, Lifespan 28; Cycle 2, Lifespan 36: Text."
    )
    assert by_settings("Other: Text.", variants) == "Other: Text."
