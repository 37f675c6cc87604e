"""Workbooks give the cells that a person sees in them, or are refused."""

import datetime
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from hammer_cli import run_batch
from hammer_cli.inputs.tables.books.sheet import counts_more_rows
from hammer_cli.inputs.tables.grid import Layout, read_grid
from hammer_cli.inputs.tables.workbook import split_workbook
from hammer_cli.inputs.text import read_source
from hammer_cli.origin import Origin
from tests.support import CASES, ROOT, refused, says

TABLES = CASES / "tables"
XLS = TABLES / "kinds_of_cell.xls"
SHEET = "xl/worksheets/sheet1.xml"
SPECIES = ["species", "age_maturity", "max_age", "litter", "interval", "m"]


def find_header(rows):
    found = (i for i, row in enumerate(rows) if "year" in row and sum(map(bool, row)) > 1)
    return next(found, None)


def read(path, origin=None, max_rows=1_000_000):
    """The header, and each row by its number."""
    grid = read_grid(str(path), Layout(find_header, "years", max_rows), origin or Origin("t", "t"))
    return grid.header, dict(
        zip(grid.lines, map(list, zip(*grid.columns, strict=True)), strict=True)
    )


@pytest.fixture
def xlsx(tmp_path):
    def write(rows, merges=(), edit=None, change=None, name="t.xlsx"):
        book, path = openpyxl.Workbook(), tmp_path / name
        for row in rows:
            book.active.append(row)
        if change:
            change(book)
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {part: archive.read(part).decode() for part in archive.namelist()}
        merged = "".join(f'<mergeCell ref="{cells}"/>' for cells in merges)
        xml = parts[SHEET].replace("</sheetData>", f"</sheetData><mergeCells>{merged}</mergeCells>")
        parts[SHEET] = edit(xml) if edit else xml
        with zipfile.ZipFile(path, "w") as archive:
            for part, text in parts.items():
                archive.writestr(part, text)
        return path

    return write


def with_cell(xlsx, cell, prefixed=False):
    def edit(xml):
        xml = re.sub('<c r="B2".*?</c>', cell, xml)
        return (
            re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=") if prefixed else xml
        )

    return xlsx([["year", "a"], [2001, 1]], edit=edit)


@pytest.fixture
def ods(tmp_path):
    def write(rows, hidden=""):
        spaces = " ".join(
            f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
            for prefix, name in {"o": "office", "t": "table", "s": "style", "x": "text"}.items()
        )
        head = ods_row(ods_cell("", "year"), ods_cell("", "a"))
        with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
            archive.writestr(
                "content.xml",
                f'<o:document-content {spaces}><s:style s:name="h">'
                '<s:table-properties t:display="false"/></s:style><o:body><o:spreadsheet>'
                f'<t:table t:name="Old" t:style-name="h">{head}{hidden}</t:table>'
                f'<t:table t:name="Data">{head}{rows}</t:table>'
                "</o:spreadsheet></o:body></o:document-content>",
            )
        return tmp_path / "t.ods"

    return write


def ods_row(*cells, given=""):
    return f"<t:table-row {given}>{''.join(cells)}</t:table-row>"


def ods_cell(given, text=None):
    return f"<t:table-cell {given}>{'' if text is None else f'<x:p>{text}</x:p>'}</t:table-cell>"


def ods_number(value, given=""):
    return ods_cell(f'o:value-type="float" o:value="{value}" {given}', "rounded")


def test_the_cases():
    with refused("unsaved-formula|row 2|cell F2"):
        run_batch(TABLES / "formula_unsaved.xlsx")
    assert list(run_batch(TABLES / "merged.xlsx").table["m"]) == [0.15] * 3
    assert list(run_batch(TABLES / "hidden_sheet.xlsx").table["species"]) == list("abc")
    assert run_batch(TABLES / "formula_empty.xlsx").table["m"][0] == 0.15


@pytest.mark.parametrize("prefixed", [False, True])
@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c r="B2" t="str"><f>C9</f><v></v></c>', ""),
        ('<c r="B2"><f t="shared" si="0"/><v>2.5</v></c>', "2.5"),
        ('<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
        ("<c t='e' r='B2'><v>#SPILL!</v></c>", "#SPILL!"),
        ('<c r="B2" t="b"><v>1</v></c>', "True"),
        ('<c r="B2" t="d"><v>2001-07-01T00:00:00</v></c>', "2001-07-01"),
        ("<c><v>2001.0</v></c>", "2001"),
        ('<c r="B2"><f>IF(1,"",2)</f><v/></c>', None),
        ('<c r="B2"><f t="shared" si="0"/></c>', None),
        ('<c r="B2" t="str"><f>C9</f></c>', None),
        ('<c r="B2"><f>2*3</f><v>0</v></c>', None),  # as XlsxWriter leaves it
    ],
)
def test_xlsx_cells(xlsx, cell, text, prefixed):
    path = with_cell(xlsx, cell, prefixed)
    if text is None:
        with refused("unsaved-formula|row 2"):
            read(path)
    else:
        assert read(path)[1] == {2: ["2001", text]}


@pytest.mark.parametrize(
    ("value", "text"),
    [(datetime.date(2001, 7, 1), "2001-07-01"), (True, "True"), ("#REF!", "#REF!")],
)
def test_what_is_not_a_number_is_an_error(xlsx, value, text):
    code = "date-for-range" if isinstance(value, datetime.date) else "not-a-number"
    with refused(f"{code}|Row 2|'{text}'"):
        run_batch(xlsx([SPECIES, ["a", 8, 35, 30, 2, value]]))


def test_dates_from_1904(xlsx):
    def change(book):
        book.epoch = datetime.datetime(1904, 1, 1)

    path = xlsx([["year", "a"], [datetime.date(2001, 7, 1), 1]], change=change)
    assert read(path)[1] == {2: ["2001-07-01", "1"]}


def test_titles_and_footnotes_are_not_spread(xlsx):
    rows = [[], [None, "year"], [None, "year", "a", "b"], [None, 2001, 5], [None, 2002, 6, 7], []]
    path = xlsx([*rows, [None, "Source: survey"]], ["B2:D2", "C4:D4", "B7:D8"])
    assert read(path) == (["year", "a", "b"], {4: ["2001", "5", "5"], 5: ["2002", "6", "7"]})


def test_merged_headers_are_spread(xlsx):
    path = xlsx([["year", "cpue"], [None, "a", "b"], [2001, 1, 2]], ["A1:A2", "B1:C1"])
    source = read_source(str(path), 10**6, "a table")
    cells = split_workbook(source, find_header, None, 10, "", Origin("t", "t")).cells
    assert cells[:2] == [["year", "cpue", "cpue"], ["year", "a", "b"]]


def test_cells_merged_for_size_count_once(xlsx):
    path = xlsx([["year", "a"], [2001, 5], [], [2002, 6]], ["B1:C1", "A2:A3", "B2:C3", "B4:C4"])
    assert read(path) == (["year", "a"], {2: ["2001", "5"], 4: ["2002", "6"]})


def test_a_value_under_a_merge_is_reported(xlsx):
    origin = Origin("t", "t")
    assert read(xlsx([["year", "a"], [2001, 5], [2002, 6]], ["B2:B3"]), origin)[1][3][1] == "5"
    assert says(origin, "merged-cells|cell B3")


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_hidden_sheets_and_rows(xlsx, state):
    def change(book):
        old = book.create_sheet("Old #1")
        old.sheet_state, old.row_dimensions[2].hidden = state, True
        old.append(["year", "a"])
        old.append([1990, 7])
        book.create_sheet("Notes")["XFD1048576"] = "far off, but not on the table's sheet"

    path, origin = xlsx([["year", "a"], [2001, 5]], change=change, name="t.xlsm"), Origin("t", "t")
    assert read(path)[1] == {2: ["2001", "5"]}
    assert read(f"{path}#old #1", origin)[1] == {2: ["1990", "7"]}
    assert says(origin, "hidden-rows|row 2")
    with refused("hidden-sheet|1"):
        read(xlsx([["nothing"]], change=change))


def test_xls(tmp_path):
    origin = Origin("t", "t")
    assert read(XLS, origin)[1] == {
        3: ["2001", "1.5", "0.15"],
        4: ["2002", "2", "0.15"],
        5: ["2003", "True", "2001-07-01"],
        6: ["2004", "#DIV/0!", "#N/A"],
    }
    assert says(origin, "hidden-rows|row 4")
    assert read(f"{XLS}#Old")[1] == {2: ["1990", "7"]}
    with refused("unsaved-formula|row 2"):
        read(f"{XLS}#Formula")
    empty, error = b"\3\0\0\0\0\0\xff\xff", b"\2\0\x17\0\0\0\xff\xff"
    (tmp_path / "t.xls").write_bytes(XLS.read_bytes().replace(empty, error))
    assert read(tmp_path / "t.xls#Formula")[1] == {2: ["1990", "#REF!"]}


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (ods_cell('o:value-type="percentage" o:value="0.15"', "15%"), "0.15"),
        (ods_cell('o:value-type="date" o:date-value="2001-07-01T00:00:00"', "7.01"), "2001-07-01"),
        (ods_cell('o:value-type="boolean" o:boolean-value="true"', "1"), "True"),
        (ods_cell('t:formula="=1/0" o:value-type="float" o:value="0"', "#DIV/0!"), "#DIV/0!"),
        (ods_cell('t:formula="=C9"', ""), ""),
        ("<t:table-cell><o:annotation><x:p>1</x:p></o:annotation><x:p>2</x:p></t:table-cell>", "2"),
        (ods_cell('t:formula="=C9"'), None),
    ],
)
def test_ods_cells(ods, cell, text):
    path = ods(ods_row(ods_number(2001), cell))
    if text is None:
        with refused("unsaved-formula|row 2"):
            read(path)
    else:
        assert read(path)[1] == {2: ["2001", text]}


def test_ods_layout(ods):
    padding = ods_cell('t:number-columns-repeated="16384"')
    rows = (
        ods_row(padding, given='t:number-rows-repeated="2"'),
        ods_row(ods_number(2001), ods_number(0.15, 't:number-rows-spanned="2"')),
        ods_row(ods_number(2002), "<t:covered-table-cell/>", given='t:visibility="filter"'),
        ods_row(padding, given='t:number-rows-repeated="1048000"'),
    )
    path = ods("".join(rows), hidden=ods_row(ods_number(7, 't:number-columns-repeated="2"')))
    origin = Origin("t", "t")
    assert read(path, origin)[1] == {4: ["2001", "0.15"], 5: ["2002", "0.15"]}
    assert says(origin, "hidden-rows|row 5")
    assert read(f"{path}#Old")[1] == {2: ["7", "7"]}


@pytest.mark.parametrize("far", ["XFD2", "A1048576", "ALL999999"])
def test_a_far_off_cell_is_refused(xlsx, far):
    with refused(f"too-large|{far}"):
        read(xlsx([["year", "a"], [2001, 5]], change=lambda book: book.active.__setitem__(far, 1)))


def test_other_sizes_past_the_limits(xlsx, ods):
    def too_large(path, **limit):
        with refused("too-large"):
            read(path, **limit)

    too_large(xlsx([["year", "a"], [2001, 5]], ["B2:XFD1048576"]))
    too_large(xlsx([["year", "a"], [2001, 5], [2002, 6]]), max_rows=1)
    too_large(TABLES / "far_cell.xls")
    for rows, columns in ((10**9, 2), (1, 10**9), (900_000, 900)):
        cell = ods_number(1, f't:number-columns-repeated="{columns}"')
        refused(ods(ods_row(cell, given=f't:number-rows-repeated="{rows}"')))


def test_the_quick_count_of_rows_is_exact():
    xml = [
        b"<row><is></is></row><row><v>1</v>",
        b"<v>2</v></row><row><c/></row><row><v>3</v></row>",
    ]
    assert [counts_more_rows(xml, b"row>", (b"v>", b"is>"), n) for n in (2, 3)] == [True, False]


def test_damaged_and_encrypted_files(tmp_path):
    path, data = tmp_path / "t.xls", XLS.read_bytes()
    names = ("Workbook".ljust(16, "\0").encode("utf-16le"), "EncryptedPackage".encode("utf-16le"))
    locked = bytearray(data.replace(*names))
    locked[data.index(names[0]) + 64] = 34  # the length of the name
    for content, message in ((data[:2000], "damaged-workbook"), (locked, "password")):
        path.write_bytes(content)
        with refused(message):
            read(path)


@pytest.mark.slow
def test_csv_does_not_import_calamine():
    code = (
        f"import sys, hammer_cli; hammer_cli.run_batch({str(TABLES / 'species_clean.csv')!r}); "
        "sys.exit('python_calamine' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
