"""No module imports itself through other modules, even from inside a function."""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.support import ROOT


def nodes_that_run(node):
    yield node
    for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for child in node.orelse if for_types else ast.iter_child_nodes(node):
        yield from nodes_that_run(child)


def import_graph(package):
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    graph = {name.removesuffix(".__init__"): set() for name in paths}
    for name, path in paths.items():
        imported = graph[name.removesuffix(".__init__")]
        for node in nodes_that_run(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {each.name for each in node.names}
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                parts = (f"{base}.{each.name}" for each in node.names)
                imported |= {part if part in graph else base for part in parts}
    return graph


def test_the_package_has_no_import_circle():
    order = list(TopologicalSorter(import_graph(ROOT / "hammer_cli")).static_order())
    assert order.index("hammer_cli.cli.destination") < order.index("hammer_cli.cli.options")


def test_a_circle_through_a_function_is_found_and_one_for_types_is_not(tmp_path):
    (tmp_path / "a.py").write_text(f"from {tmp_path.name} import b")
    (tmp_path / "b.py").write_text("if TYPE_CHECKING:\n    from .a import x")
    TopologicalSorter(import_graph(tmp_path)).prepare()
    (tmp_path / "b.py").write_text("def f():\n    from .a import x")
    with pytest.raises(CycleError):
        TopologicalSorter(import_graph(tmp_path)).prepare()
