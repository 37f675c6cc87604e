"""Numbers with a superscript, a subscript or a struck-out part, in each kind of workbook."""

import pytest
import xlsxwriter

from hammer_cli import run_batch, run_fit
from tests.support import CASES, refused

SHEETS = CASES / "sheets"
MARKED = {
    "Raised": "6¹",
    "Lowered": "6₂",
    "Corrected": "4\u03366",
    "Struck": "6\u0336",
    "Range": "4-6¹",
}


def write_marked(path, **options):
    """Write a sheet for each mark. LibreOffice saved this book as marked-cells.ods and .xls."""
    with xlsxwriter.Workbook(path, options) as book:
        raised, lowered, struck, bold = (
            book.add_format(font)
            for font in ({"font_script": 1}, {"font_script": 2}, {"font_strikeout": 1}, {"bold": 1})
        )
        litters = {
            "Raised": ("6", raised, "1"),
            "Lowered": ("6", lowered, "2"),
            "Corrected": (struck, "4", "6"),
            "Struck": (),
            "Range": ("4-6", raised, "1"),
            "Harmless": ("1", bold, "2"),
        }
        for name, litter in litters.items():
            sheet = book.add_worksheet(name)
            sheet.write_row("A1", ["species", "", "max_age", "litter", "interval", "depth"])
            sheet.write_rich_string("B1", "A", lowered, "50")
            sheet.write_rich_string("A2", "Pale shark", raised, "2")
            sheet.write_row("B2", [7, 20])
            if litter:
                sheet.write_rich_string("D2", *litter)
            else:
                sheet.write("D2", 6, struck)
            sheet.write("E2", 1)
            sheet.write_rich_string("F2", "80", raised, "3")
    return path


@pytest.fixture(params=["shared strings", "inline strings", "ods", "xls"])
def book(request, tmp_path):
    if request.param in ("ods", "xls"):
        return SHEETS / f"marked-cells.{request.param}"
    return write_marked(tmp_path / "t.xlsx", constant_memory=request.param == "inline strings")


@pytest.mark.parametrize("sheet", MARKED)
def test_a_marked_number_is_refused(book, sheet):
    with refused(f"not-a-number|Row 2|litter|{MARKED[sheet]}"):
        run_batch(f"{book}#{sheet}")


def test_marks_in_headers_names_and_unused_columns_do_no_harm(book):
    plain = {"species": ["x"], "tmat": [7], "max_age": [20], "litter": [12], "interval": [1]}
    table = run_batch(f"{book}#Harmless").table
    assert table["rmax"][0] == run_batch(plain).table["rmax"][0]
    assert table["depth"][0] == "80³"


def test_a_footnote_is_not_a_digit_of_the_litter():
    with refused("not-a-number|Row 3|litter|'6¹'"):
        run_batch(SHEETS / "18-footnote-digit.xlsx")


def test_a_marked_stage_is_not_another_immature_code():
    with refused("not-a-number|row 3|stage"):
        run_fit({"age": [1, 5, 9, 12], "stage": ["1", "1", "2¹", "2"]}, mature="2")
