"""Series that lack errors, and roles that no column has."""

import numpy as np
import pytest

from hammer_cli.inputs.load import load
from tests.support import codes, refused, says, text_of

YEARS = range(2000, 2012)


def table(header, row):
    return "\n".join([header, *(row(year, 90 - 3 * i + i % 3) for i, year in enumerate(YEARS))])


TABLES = {
    "cv": table("year,cpue,cv", lambda y, v: f"{y},{v},0.3"),
    "se": table("year,cpue,se,cv", lambda y, v: f"{y},{v},9,0.3"),
    "bare": table("year,cpue,se", lambda y, v: f"{y},{v},9"),
    "plain": table("year,cpue", lambda y, v: f"{y},{v + 7}"),
    "half": table("year,north,north_cv,south", lambda y, v: f"{y},{v},0.3,{v + 7}"),
    "long": table("year,survey,cpue", lambda y, v: f"{y},{'AB'[y > 2005]},{v}"),
    "ss3": table("year,month,fleet,obs,se_log", lambda y, v: f"{y},7,1,{v},0.3"),
}


@pytest.fixture
def read(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def assessment(index, columns="{}"):
        path = tmp_path / "trend.yaml"
        path.write_text(
            f"kind: trend\ngeneration_length: 3\ncolumns: {columns}\n"
            f"regions: [{{name: a, index: {index}}}]"
        )
        return load(str(path))

    return assessment


def has_no_errors(assessment):
    return np.allclose(assessment.regions[0].survey.fixed_variance, 0.15**2)


def test_errors_in_only_some_tables_are_a_question(read):
    with refused("errors-in-some-tables|cv.csv|plain.csv|--column cv="):
        read("[cv.csv, plain.csv]")
    assert has_no_errors(read("[cv.csv, plain.csv]", '{cv: ""}'))


def test_the_offer_also_removes_a_named_standard_error(read):
    with refused("errors-in-some-tables|--column se= --column cv="):
        read("[se.csv, plain.csv]", "{se: se}")
    assert has_no_errors(read("[se.csv, plain.csv]", '{se: "", cv: ""}'))


def test_the_warning_names_the_series_without_errors(read):
    assessment = read("half.csv")
    assert says(assessment, "missing-standard-errors|south|--column cv=")
    assert "north" not in text_of(assessment, "missing-standard-errors")


@pytest.mark.parametrize("name", ["cv", "half", "ss3"])
def test_no_column_is_the_cv(read, name):
    assert not has_no_errors(read(f"{name}.csv"))
    assert has_no_errors(read(f"{name}.csv", '{cv: ""}'))


def test_no_column_is_the_standard_error(read):
    assert "error-column-unused" in codes(read("bare.csv"))
    assert "error-column-unused" not in codes(read("bare.csv", '{se: ""}'))


def test_no_column_names_the_series(read):
    assert read("long.csv").regions[0].survey.names == ("A", "B")
    assert read("long.csv", '{series: ""}').regions[0].survey.names == ("cpue",)


@pytest.mark.parametrize("role", ["year", "value"])
def test_a_needed_role_cannot_be_absent(read, role):
    with refused(f"role-conflict|{role}="):
        read("cv.csv", f'{{{role}: ""}}')
