"""The chapter "Inputs" is readable, and is enough to write the input files again."""

import re
from pathlib import Path

import docx
import pytest

import hammer_cli as api
from hammer_cli.analyses.input_chapter import input_blocks
from hammer_cli.analyses.input_choices import CHOICES
from hammer_cli.analyses.input_labels import LABELS, NOT_PARAMETERS
from hammer_cli.analyses.input_rounding import was_estimated, years
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.inputs.load import KINDS, reader
from hammer_cli.inputs.locate import bundled_files
from hammer_cli.inputs.stock.fitted import checksum_of
from hammer_cli.inputs.yaml.shapes import Choice, Either, Flag, Section
from hammer_cli.origin import Origin
from hammer_cli.output.labels import names_of
from hammer_cli.output.page import fitted
from hammer_cli.output.report import Bullets, Paragraph
from hammer_cli.output.sheets import Sheet
from hammer_cli.output.word.tables import ROOM
from tests.support import CASES, FIVE, ROOT, great

LINF, K = "Asymptotic length, L∞", "Growth coefficient, K"
BIRTHS = "--set fecundity.litter=8 --set fecundity.cycle_years=2 --set fecundity.gestation_months=9"


def blocks_of(kind, *models):
    blocks = input_blocks(names_of([model.origin for model in models]))
    return [block for block in blocks if isinstance(block, kind)]


def values_of(model):
    (sheet,) = blocks_of(Sheet, model)
    return {name: value for name, _, value, _ in sheet.rows}


def keys_of(shape, key=""):
    """Yield every key of a format that can have a value, with the shape of that value."""
    if isinstance(shape, Section):
        for name, field in shape.fields.items():
            yield from keys_of(field.shape, f"{key}.{name}".lstrip("."))
    elif isinstance(shape, Either):
        for each in shape.shapes.values():
            yield from keys_of(each, key)
    elif inner := getattr(shape, "item", getattr(shape, "other", None)):
        yield from keys_of(inner, key)
    else:
        yield key, shape


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_has_a_label_and_every_choice_has_words(kind):
    for key, shape in keys_of(reader(kind).FORMAT):
        key = "lifespan.observed" if key == "lifespan" else key
        steps = key.split(".")
        if steps[0] in NOT_PARAMETERS or {"read_as", "name", "covariance"} & set(steps):
            continue
        is_part_of_row = steps[0] == "conversions" or steps[:2] == ["growth", "correlation"]
        assert key in LABELS[kind] or (is_part_of_row and key.rpartition(".")[0] in LABELS[kind])
        if isinstance(shape, Choice) and not isinstance(shape, Flag):
            words = CHOICES["length" if steps[0] == "conversions" else steps[-1]]
            assert set(shape.choices) <= set(words), key


@pytest.mark.parametrize("name", bundled_files())
def test_no_bundled_file_shows_a_code_word(name):
    model = api.load(name)
    sheets = blocks_of(Sheet, model)
    texts = [cell for sheet in sheets for row in sheet.rows for cell in row]
    texts += [item[0] for bullets in blocks_of(Bullets, model) for item in bullets.items]
    codes = "|".join(["linf", "r0-s0", "true", "false", *ESTIMATORS])
    assert not re.findall(rf"\b(?:{codes})\b|[a-z]_[a-z]|[{{}}]", " ".join(texts))
    assert all(len(fitted(sheet, ROOM)) == 1 for sheet in sheets[-1:])


def test_the_five_hammerheads_share_one_table_with_the_papers_values():
    five = [api.load(name) for name in FIVE]
    (sheet,) = blocks_of(Sheet, *five)
    rows = {row[0]: list(row[1:]) for row in sheet.rows}
    assert len(fitted(sheet, ROOM)) == 1
    assert rows[f"{LINF} (cm)"][1] == "234.5 (SE 12.89)"
    assert rows["Age parameter, t₀ (years)"][3] == "-2.06 (SE 0.20)"
    assert rows["Litter size (pups)"][2:] == [
        *("18.0 (SD 7.67; 7 to 30)", "30.93 (SD 10.74; 13 to 56)", "33.5")
    ]
    theoretical = [float(age) for age in rows["Theoretical lifespan (years)"]]
    assert theoretical[:3] == [51.2, 52.4, 49.5]
    assert [round(age) for age in theoretical[3:]] == [40, 49]
    assert rows["Proportion female at birth"] == ["0.5"] * 5
    assert "Sphyrna mokarran" in [block.italic for block in blocks_of(Paragraph, *five)]
    (assumptions,) = blocks_of(Bullets, *five)
    assert sum("prints no correlations" in item[0] for item in assumptions.items) == 1


def test_units_that_differ_stand_beside_the_values():
    (sheet,) = blocks_of(Sheet, api.load("great"), api.load("school"))
    (row,) = (row for row in sheet.rows if row[0] == LINF)
    assert [cell.split()[-1] for cell in row[1:]] == ["cm", "mm"]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("0.110 (0.010)", "0.110 (SE 0.010)"),
        ("{value: 0.110, cv: 10%}", "0.110 (CV 10%)"),
        ("{value: 0.11, lcl: 0.10, ucl: 0.12}", "0.11 (95% interval 0.10 to 0.12)"),
    ],
)
def test_a_setting_appears_as_typed(typed, shown):
    assert values_of(api.load("great", f"growth.k={typed}"))[K] == shown


def test_a_covariance_matrix_becomes_errors_and_correlations():
    matrix = [[4, -0.45], [-0.45, 0.0625]]
    values = values_of(api.from_dict(great(maturity={"a": -7.5, "b": 0.9, "covariance": matrix})))
    assert values["Maturity ogive, intercept a"] == "-7.5 (SE 2.00)"
    assert values["Maturity ogive, slope b"] == "0.9 (SE 0.250)"
    assert values["Correlation of the maturity parameters"] == "-0.900"


def test_an_assumed_correlation_is_shown():
    values = values_of(api.load("great", "maturity.correlation=null"))
    assert values["Correlation of the maturity parameters"] == "-0.972 (assumed)"


def test_a_file_from_an_earlier_fit_is_rounded_but_a_typed_file_is_not():
    typed = great(growth__linf="323.912 (7.49123)")
    assert values_of(api.from_dict(typed))[LINF] == "323.912 (SE 7.49123)"
    earlier = typed | {"source": "animals.csv, 93 of 120 rows (females)"}
    assert values_of(api.from_dict(earlier))[LINF] == "323.9 (SE 7.5)"


def test_only_the_estimates_of_a_fitted_section_count_as_fitted():
    document = great()
    document["fitted"] = {
        section: {"checksum": checksum_of(document, section)} for section in ("growth", "fecundity")
    }
    origin = Origin("a", "a.yaml", document, overrides=["growth.k=0.1 (0.01)"])
    keys = ("growth.linf", "growth.k", "maturity.a50", "fecundity.litter", "fecundity.cycle_years")
    assert [key for key in keys if was_estimated(origin, key)] == [
        "growth.linf",
        "fecundity.litter",
    ]


def test_rounding_keeps_the_last_age():
    assert (years(39.97), years(39.81), years(40.0)) == ("39.97", "39.8", "40")


def written_by_a_panel(path):
    """Write a stock from the table of inputs of a Word document, and from nothing else."""
    (table,) = (t for t in docx.Document(path).tables if t.cell(0, 1).text == "Definition")
    rows = {row.cells[0].text: row.cells[2].text.replace("SE ", "") for row in table.rows}
    kinds = {"total length": "tl", "precaudal length": "pcl"}
    estimators = {each.label: name for name, each in ESTIMATORS.items()}

    def section(**labels):
        found = {key: rows[label] for key, label in labels.items() if label in rows}
        return {key: kinds.get(text, text) for key, text in found.items()}

    stock = {
        "growth": section(
            model="Growth curve",
            length="Kind of length for growth",
            linf=LINF,
            k=K,
            l0="Length at birth, L₀",
        ),
        "weight": section(
            c="Weight coefficient, c", d="Weight exponent, d", length="Kind of length for weight"
        ),
        "maturity": section(
            a="Maturity ogive, intercept a",
            b="Maturity ogive, slope b",
            a50="Age at 50% maturity",
            a95="Age at 95% maturity",
            correlation="Correlation of the maturity parameters",
        ),
        "fecundity": section(
            litter="Litter size",
            cycle_years="Reproductive cycle",
            gestation_months="Gestation",
            female_fraction="Proportion female at birth",
        ),
        "lifespan": section(observed="Observed lifespan", theoretical="Theoretical lifespan"),
        "mortality": {
            "stochastic": estimators[rows["Source of M in the draws"]],
            "error": rows["Error of M"],
            "viable": rows["Draws that cannot grow"] == "replaced",
        },
    }
    stock["growth"]["correlation"] = section(
        linf_k="Correlation of L∞ and K",
        linf_l0="Correlation of L∞ and L₀",
        k_l0="Correlation of K and L₀",
    )
    if equation := rows.get("Conversion to total length from precaudal length"):
        intercept, slope = re.findall(r"[\d.]+", equation)
        stock["conversions"] = [{"to": "tl", "from": "pcl", "intercept": intercept, "slope": slope}]
    return {key: value for key, value in stock.items() if value}


def check_that_the_document_gives_rmax(hammer, file):
    assert hammer(f"run {file} --n 200 --no-figures --document paper.docx").status == 0
    original, again = (
        next(iter(api.run_stochastic(stock, n=10_000).table.where(quantity="rmax").rows()))
        for stock in (file, api.from_dict(written_by_a_panel("paper.docx")))
    )
    # The simulation error of the median of 10,000 draws is 1.25% of their SD.
    error = 0.0125 * (original["ucl"] - original["lcl"]) / 3.92
    for name in ("median", "lcl", "ucl"):
        assert again[name] == pytest.approx(original[name], abs=2 * error)


@pytest.mark.slow
def test_the_document_of_the_tutorials_stock_gives_the_same_rmax(hammer):
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    Path("papua.yaml").write_text(re.search(r"(?s)```yaml papua.yaml\n(.*?)```", tutorial)[1])
    check_that_the_document_gives_rmax(hammer, "papua.yaml")


@pytest.mark.slow
def test_the_document_of_a_fitted_stock_gives_the_same_rmax(hammer):
    hammer(["fit", CASES / "fit" / "clean.csv", "--no-figures", "--out", "fit", *BIRTHS.split()])
    check_that_the_document_gives_rmax(hammer, "fit/clean.yaml")
    assert written_by_a_panel("paper.docx")["growth"]["linf"] == "150.5 (1.5)"
