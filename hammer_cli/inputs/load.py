"""The loading of stock, trend and stage models from files and dicts."""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from types import ModuleType
from typing import TYPE_CHECKING, cast

from hammer_cli.errors import InputError, check_each, input_error
from hammer_cli.inputs.locate import locate, stem
from hammer_cli.inputs.text import decode, fold, read_source
from hammer_cli.inputs.yaml.nodes import Node, from_python
from hammer_cli.inputs.yaml.overrides import apply_overrides
from hammer_cli.inputs.yaml.parse import parse_yaml
from hammer_cli.inputs.yaml.shapes import Choice, Number, node_error
from hammer_cli.limits import MAX_YAML_BYTES, SCHEMA_VERSION
from hammer_cli.notices import Level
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
        raise input_error(
            os.fspath(path),
            "is-a-folder",
            "This is a folder with several files, but `load` reads one file.",
            "Load the files one at a time.",
        )
    return _load_file(files[0], [overrides] if isinstance(overrides, str) else overrides or ())


def from_dict(
    data: Mapping[str, object], id: str | None = None, overrides: Sequence[str] = ()
) -> Model:
    """Build a model from a dict laid out like a file.

    `id` names the model in the results. Its default is the dict's own id, or else "stock".
    `overrides` are as for `load`.
    """
    return resolve(*parse_dict(data, id), overrides)


def parse_dict(data: Mapping[str, object], id: str | None = None) -> tuple[Node, Origin]:
    if id is not None and isinstance(data, Mapping) and "id" in data:
        data = {**data, "id": id}
    name = "stock" if id is None else id
    return from_python(data, Place(name)), Origin(name, name)


def load_all(
    arguments: Iterable[str], overrides: Sequence[str] = (), needs_births: bool = True
) -> list[Model]:
    """Load every file that the arguments name. All files are checked before any error is raised."""

    def load_one(path: str) -> Model:
        return resolve(*_parse_file(path), overrides, needs_births)

    groups = check_each(lambda given: check_each(load_one, locate(given)), arguments)
    return [model for group in groups for model in group]


def load_stock(given: str, user: Origin, key: str) -> Stock:
    """Load the stock that another file names at a key.

    The stock becomes one of that file's inputs.
    """
    try:
        path, *others = locate(given)
        if others:
            raise input_error(given, "is-a-folder", "This is a folder.", "Give one stock file.")
        root, origin = _parse_file(path)
        if _kind(root, origin) != "stock":
            raise input_error(
                given, "wrong-kind", "This is not a stock file.", "Give a stock file."
            )
    except InputError as error:
        first = error.notices[0]
        raise user.error(
            key, first.code, f"The stock {given} cannot be used. {first.message}", first.advice
        ) from None
    stock = resolve(root, origin)
    user.files |= origin.files
    user.log += [notice for notice in origin.log if notice.level is Level.WARNING]
    return cast("Stock", stock)


def load_trend_table(
    paths: str | Sequence[str],
    flags: Mapping[str, str],
    overrides: Sequence[str],
    selected: Mapping[str, object] | None = None,
) -> Model:
    """Load one or more tables and their flags as a trend file with one region."""
    keys = {"--gl": "generation_length", "--model": "model", "--fixed-obs-error": "fixed_obs_error"}
    given = {flag: Node(value, Place(flag)) for flag, value in flags.items()}
    path, *others = [paths] if isinstance(paths, str) else paths
    place, name = Place(path), stem(path)
    index = from_python([path, *others], place) if others else Node(path, place)
    region = {"name": Node(name, place), "index": index}
    region |= {"se": given.pop("--se")} if "--se" in given else {}
    region |= {key: from_python(value, place) for key, value in (selected or {}).items()}
    top = {"kind": Node("trend", place), "regions": Node([Node(region, place)], place)}
    root = Node(top | {keys[flag]: node for flag, node in given.items()}, place)
    return resolve(root, Origin(name, path), overrides)


def reader(kind: str) -> ModuleType:
    """Import and return the module that has the `FORMAT` and the `build` of one kind of file."""
    return importlib.import_module(f"hammer_cli.inputs.{kind}.build")


def resolve(
    root: Node, origin: Origin, overrides: Sequence[str] = (), needs_births: bool = True
) -> Model:
    """Build the model of a document.

    Without `needs_births`, a stock may give only what natural mortality needs. So may the record
    of an earlier run, because that run may have needed no more.
    """
    module, origin.written = reader(kind := _kind(root, origin)), root
    root = getattr(module, "with_overrides", apply_overrides)(root, overrides, origin.log)
    origin.overrides += overrides
    _kind(root, origin)
    for_mortality = kind == "stock" and (origin.is_record or not needs_births)
    shape = module.FORMAT_FOR_MORTALITY if for_mortality else module.FORMAT
    document = shape.read(root, "", origin)
    origin.document = {"schema": SCHEMA_VERSION, "kind": kind} | document
    origin.id, origin.rebuild = document.get("id", origin.id), rebuilt
    return module.build(origin, needs_births=False) if for_mortality else module.build(origin)


def rebuilt(origin: Origin) -> Model:
    """Build a model again from its record, without reading any file."""
    blank, origin.rebuild = Origin(origin.id, origin.file, is_record=True), rebuilt
    return replace(resolve(from_python(origin.document, Place(origin.file)), blank), origin=origin)


def with_overrides(model: Model, overrides: Sequence[str]) -> Model:
    """Return the model that its file would give with further overrides."""
    return reread(model, [*model.origin.overrides, *overrides]) if overrides else model


def reread(model: Model, overrides: Sequence[str]) -> Model:
    """Return the model that its file would give with these overrides in place of its own."""
    old = model.origin
    origin = Origin(old.id, old.file, folder=old.folder, files=old.files, is_record=old.is_record)
    return resolve(old.written, origin, overrides, getattr(model, "has_births", True))


def _kind(root: Node, origin: Origin) -> str:
    """Return a document's kind, and refuse a version of the format that is too new."""
    if not isinstance(root.value, dict):
        message = (
            "The file is empty." if root.value is None else "The file has no keys with values."
        )
        raise input_error(
            origin.file, "not-a-model", message, "Run `hammer init` to get a file to start from."
        )
    top = {fold(name): node for name, node in root.value.items()}
    if "schema" in top:
        version = Number(least=1, whole=True).read(top["schema"], "schema", origin)
        if version > SCHEMA_VERSION:
            raise node_error(
                top["schema"],
                "schema",
                "newer-schema",
                f"The file has schema {version}, but this version of hammer reads only schema "
                f"{SCHEMA_VERSION}.",
                "Upgrade hammer.",
            )
    for key, meant in (("regions", "trend"), ("stages", "stage")):
        if key in top and "kind" not in top:
            raise node_error(
                top[key],
                key,
                "kind-missing",
                f"This key belongs in a {meant} file.",
                f"Add the line `kind: {meant}`.",
            )
    return Choice(KINDS).read(top["kind"], "kind", origin) if "kind" in top else "stock"


def _parse_file(path: str) -> tuple[Node, Origin]:
    if path.lower().endswith(TABLE_ENDINGS):
        raise input_error(
            path,
            "wrong-kind",
            "This file is a table, but the command needs a YAML file.",
            "Use `hammer batch` for species, `hammer trend` for abundance, or `hammer fit` for "
            "measured animals.",
        )
    if os.path.basename(path) == "run.json":
        raise input_error(
            path,
            "wrong-kind",
            "This file is the record of an earlier run.",
            f"To repeat that run, use `hammer rerun {path}`.",
        )
    source = read_source(path, MAX_YAML_BYTES, "a YAML file")
    origin = Origin(stem(path), source.name, folder=os.path.dirname(path), files={source.identity})
    return parse_yaml(decode(source, origin.log), source.name), origin


def _load_file(path: str, overrides: Sequence[str]) -> Model:
    return resolve(*_parse_file(path), overrides)
