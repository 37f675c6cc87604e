"""Files and dicts to models, whatever their kind."""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterable, Mapping, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, cast

from hammer_cli.errors import InputError, check_each
from hammer_cli.inputs.locate import locate, stem
from hammer_cli.inputs.text import decode, fold, read_source
from hammer_cli.inputs.yaml.nodes import Node, from_python
from hammer_cli.inputs.yaml.overrides import apply_override
from hammer_cli.inputs.yaml.parse import parse_yaml
from hammer_cli.inputs.yaml.shapes import Choice, Number, wrong
from hammer_cli.limits import MAX_YAML_BYTES, SCHEMA_VERSION
from hammer_cli.origin import Model, Origin, Place

if TYPE_CHECKING:
    from hammer_cli.age.stock import Stock


KINDS = ("stock", "trend", "stage")
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def load(path: str | os.PathLike[str], overrides: str | Sequence[str] = ()) -> Model:
    """Read a stock, trend or stage file, or a bundled one by name.

    `overrides` are settings such as "growth.k.value=0.12". Raises InputError for a bad file.
    """
    files = locate(os.fspath(path))
    if os.path.isdir(path) and len(files) > 1:
        raise InputError(f"{path}: is a folder; load its files one at a time")
    return _load_file(files[0], [overrides] if isinstance(overrides, str) else overrides or ())


def from_dict(
    data: Mapping[str, object], id: str = "stock", overrides: Sequence[str] = ()
) -> Model:
    """Build a model from a dict laid out like a file.

    `id` names it in the results, and `overrides` are as for `load`.
    """
    return resolve(from_python(data, Place(id)), Origin(id, id), overrides)


def load_all(arguments: Iterable[str], overrides: Sequence[str] = ()) -> list[Model]:
    """Every file that the arguments stand for. All are checked before any error is raised."""
    groups = check_each(
        lambda given: check_each(lambda path: _load_file(path, overrides), locate(given)), arguments
    )
    return [model for group in groups for model in group]


def load_stock(given: str, user: Origin, key: str) -> Stock:
    """The stock that another file names at a key. It becomes one of that file's inputs."""
    try:
        path, *others = locate(given)
        if others:
            raise InputError(f"{given}: is a folder")
        root, origin = _parse_file(path)
        if _kind(root, origin) != "stock":
            raise InputError(f"{given}: is not a stock file")
    except InputError as error:
        raise user.error(key, str(error)) from None
    stock = resolve(root, origin)
    user.files |= origin.files
    user.warnings += origin.warnings
    return cast("Stock", stock)


def load_trend_table(
    path: str,
    flags: Mapping[str, str],
    overrides: Sequence[str],
    selected: Mapping[str, object] | None = None,
) -> Model:
    """A table and its command-line flags, as the trend file with one region that they stand for."""
    keys = {"--gl": "generation_length", "--model": "model", "--fixed-obs-error": "fixed_obs_error"}
    given = {flag: Node(value, Place(flag)) for flag, value in flags.items()}
    place, name = Place(path), stem(path)
    region = {"name": Node(name, place), "index": Node(path, place)}
    region |= {"se": given.pop("--se")} if "--se" in given else {}
    region |= {key: from_python(value, place) for key, value in (selected or {}).items()}
    top = {"kind": Node("trend", place), "regions": Node([Node(region, place)], place)}
    root = Node(top | {keys[flag]: node for flag, node in given.items()}, place)
    return resolve(root, Origin(name, path), overrides)


def reader(kind: str) -> ModuleType:
    """The module with a kind's FORMAT and its `build`, imported only for files of that kind."""
    return importlib.import_module(f"hammer_cli.inputs.{kind}.build")


def resolve(root: Node, origin: Origin, overrides: Sequence[str] = ()) -> Model:
    module = reader(kind := _kind(root, origin))
    for setting in overrides:
        root = apply_override(root, setting, origin.warnings)
        origin.overrides.append(setting)
    _kind(root, origin)
    document = module.FORMAT.read(root, "", origin)
    origin.document = {"schema": SCHEMA_VERSION, "kind": kind} | document
    return module.build(origin)


def _kind(root: Node, origin: Origin) -> str:
    """A document's kind, once it is known to be in a version of the format that can be read."""
    if not isinstance(root.value, dict):
        problem = "is empty" if root.value is None else "must hold keys and values"
        raise InputError(f"{origin.file}: {problem}; `hammer init` writes a file to start from")
    top = {fold(name): node for name, node in root.value.items()}
    if "schema" in top:
        version = Number(least=1, whole=True).read(top["schema"], "schema", origin)
        if version > SCHEMA_VERSION:
            message = f"is {version}, but this hammer reads schema {SCHEMA_VERSION}; upgrade it"
            raise wrong(top["schema"], "schema", message)
    for key, meant in (("regions", "trend"), ("stages", "stage")):
        if key in top and "kind" not in top:
            raise wrong(top[key], key, f"belongs in a {meant} file; add `kind: {meant}`")
    return Choice(KINDS).read(top["kind"], "kind", origin) if "kind" in top else "stock"


def _parse_file(path: str) -> tuple[Node, Origin]:
    if path.lower().endswith(TABLE_ENDINGS):
        raise InputError(f"{path}: is a table; `hammer batch` and `hammer trend` read those")
    if os.path.basename(path) == "run.json":
        raise InputError(f"{path}: is the record of a run; repeat it with `hammer rerun {path}`")
    source = read_source(path, MAX_YAML_BYTES, "a YAML file")
    origin = Origin(stem(path), source.name, folder=os.path.dirname(path), files={source.identity})
    return parse_yaml(decode(source, origin.notes), source.name), origin


def _load_file(path: str, overrides: Sequence[str]) -> Model:
    return resolve(*_parse_file(path), overrides)
