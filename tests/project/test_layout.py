"""The layout of the package: imports run downwards, and every analysis is whole."""

import ast
import re
from collections import Counter
from typing import TypedDict

import pytest

from hammer_cli.age.solvers import METHODS
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.cli.app import COMMANDS
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.core.references import references
from hammer_cli.results import table_of
from tests.support import ROOT, shared_rows

PACKAGE = ROOT / "hammer_cli"
SOURCES = {path: path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
TREES = {path: ast.parse(text) for path, text in SOURCES.items()}
BASE = {"core", "errors", "notices", "origin", "request", "limits", "version"}
BASE |= {"acceptance", "manual"}
SCIENCE = {"age", "trend", "stage", "specimens"}
BELOW = {
    "core": BASE,
    **dict.fromkeys(SCIENCE, BASE),
    "specimens": BASE | {"age"},
    "inputs": BASE | SCIENCE,
    "output": BASE | {"inputs", "results"},
    "analyses": BASE | SCIENCE | {"inputs", "results", "output"},
}


def imports(folder):
    for path, tree in TREES.items():
        for node in ast.walk(tree) if folder in path.parents else ():
            if isinstance(node, ast.ImportFrom):
                yield from ((path, f"{node.module}.{each.name}".split(".")) for each in node.names)
            elif isinstance(node, ast.Import):
                yield from ((path, each.name.split(".")) for each in node.names)


@pytest.mark.parametrize("layer", sorted(BELOW))
def test_imports_run_downwards(layer):
    barred = {"typer", "rich"} | (set() if layer in ("output", "analyses") else {"matplotlib"})
    for path, (top, *rest) in imports(PACKAGE / layer):
        assert top not in barred, path
        assert top != "hammer_cli" or (rest and rest[0] in BELOW[layer] | {layer}), path


def test_output_knows_no_analysis_by_name():
    for path, tree in TREES.items():
        if PACKAGE / "output" in path.parents:
            texts = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
            assert not texts & set(ANALYSES), path


def test_every_folder_is_in_the_registry_and_has_its_parts():
    assert {path.parent.name for path in PACKAGE.glob("analyses/*/*.py")} == set(ANALYSES)
    for name, analysis in ANALYSES.items():
        assert callable(analysis.run)
        assert (PACKAGE / "analyses" / name / "tables.py").exists()
        assert (name in COMMANDS) == (analysis.task is not None)
        if analysis.reads or analysis.reported:
            assert analysis.about.HEADING
            assert (PACKAGE / "analyses" / name / "methods.py").exists()


def test_one_name_means_one_class():
    names = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_the_science_and_the_rows_are_typed():
    for path, text in SOURCES.items():
        top = path.relative_to(PACKAGE).parts[0]
        if top in SCIENCE | {"core"} or (top == "analyses" and path.name in ("run.py", "rows.py")):
            assert not re.search(r"import .*\bAny\b", text), path


def test_a_row_with_other_fields_than_its_record_is_refused():
    class Row(TypedDict):
        a: int
        b: int

    assert table_of(Row, [{"b": 2, "a": 1}]) == {"a": [1], "b": [2]}
    with pytest.raises(TypeError):
        table_of(Row, [{"a": 1, "c": 2}])


def test_every_source_has_a_reference_and_the_manual_lists_them():
    cited = {each.citation for each in (*ESTIMATORS.values(), *METHODS.values())}
    assert cited <= set(references())
    manual = (ROOT / "docs" / "references.md").read_text(encoding="utf-8")
    for work in references().values():
        assert work.text in manual
        assert not work.doi or f"<https://doi.org/{work.doi}>" in manual


def test_the_references_are_the_confirmed_ones():
    fields = ("year", "title", "journal", "volume", "pages", "doi")
    ours = {tuple(getattr(work, name) for name in fields) for work in references().values()}
    for row in shared_rows("reference/references.csv"):
        assert tuple(row[name] for name in fields) in ours
