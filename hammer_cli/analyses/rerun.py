"""A run repeated from its run.json, which holds its resolved inputs and every option."""

from __future__ import annotations

import inspect
import json
import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hammer_cli.acceptance import accepting, marked
from hammer_cli.age.monte_carlo import sharing_draws
from hammer_cli.analyses.corrections import corrections_since
from hammer_cli.analyses.registry import ANALYSES
from hammer_cli.errors import InputError, input_error
from hammer_cli.inputs.load import resolve
from hammer_cli.inputs.species.table import SpeciesTable, recorded_species
from hammer_cli.inputs.specimens.table import Specimens, recorded_specimens
from hammer_cli.inputs.text import STDIN, decode, read_source
from hammer_cli.inputs.yaml.nodes import from_python
from hammer_cli.limits import MAX_RECORD_BYTES, SCHEMA_VERSION
from hammer_cli.notices import Level, Log
from hammer_cli.origin import Model, Origin, Place
from hammer_cli.output.record import RECORD
from hammer_cli.results import Result
from hammer_cli.version import __version__


class EarlierRun(NamedTuple):
    """What a record says about its run, apart from the analyses."""

    command: str
    input_checksums: Sequence[str]
    """The checksums of the files that the run read. Records up to release 1.2.0 have none."""


def read_record(path: str) -> tuple[EarlierRun, Callable[[], list[Result]]]:
    """Return the recorded run, and a function that repeats its analyses."""
    if path != STDIN and os.path.isdir(path):
        path = os.path.join(path, RECORD)
    source = read_source(path, MAX_RECORD_BYTES, "the record of a run")
    try:
        record = json.loads(decode(source, Log()))
        if record["schema"] > SCHEMA_VERSION:
            raise input_error(
                path,
                "newer-schema",
                "A newer version of hammer wrote this record.",
                "Upgrade hammer to read it.",
            )
        models = {name: _model(name, document) for name, document in record["inputs"].items()}
        for name, given in record.get("as_written", {}).items():
            models[name] = _model(name, {"kind": "stock"} | given["file"], given["overrides"])
        calls = [_call(analysis, models) for analysis in record["analyses"]]
        run = EarlierRun(str(record["command"]), list(map(str, record.get("input_checksums", ()))))
        accepted = _accepted_codes(record.get("notices", ()))
        then = (record["version"], record["numpy"])
        if not calls:
            raise ValueError("it lists no analysis")
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise input_error(
            path,
            "bad-record",
            "This file is not a run.json that hammer wrote, or it has been damaged.",
            "Give the unedited run.json from a results folder.",
        ) from None
    for model in models.values():
        model.origin.files.add(source.identity)

    def repeat() -> list[Result]:
        with sharing_draws(), accepting(accepted):
            results = [call() for call in calls]
        if then != (__version__, np.__version__):
            message = (
                "The earlier run used hammer {} and numpy {}, so its results may differ from "
                "these results."
            ).format(*then)
            results[0].log.warn(
                "",
                "other-version",
                message,
                "Compare the two sets of results before you replace the earlier set.",
            )
        results[0].log += corrections_since(str(then[0]), results, list(models.values()))
        with accepting(accepted):
            for result in results:
                result.log[:] = marked(result.log, result.origins)
        return results

    return run, repeat


def _accepted_codes(notices: Sequence[dict[str, Any]]) -> set[str]:
    """Return the codes of the warnings that the earlier run accepted for all its inputs."""
    warnings = [notice for notice in notices if notice["level"] == Level.WARNING]
    return {n["code"] for n in warnings} - {n["code"] for n in warnings if not n.get("accepted")}


def _model(
    name: str, document: dict[str, Any], overrides: Sequence[str] = ()
) -> Model | SpeciesTable | Specimens:
    if "/" in name or os.sep in name:  # an id becomes part of a file's name
        raise ValueError(f"the id {name!r}")
    if document["kind"] == "species":
        return recorded_species(document, name)
    if document["kind"] == "specimens":
        return recorded_specimens(document, name)
    return resolve(
        from_python(document, Place(name)), Origin(name, name, is_record=True), overrides
    )


def _call(
    analysis: dict[str, Any], models: dict[str, Model | SpeciesTable | Specimens]
) -> Callable[[], Result]:
    function = ANALYSES[analysis["command"]].run
    inputs = [models[name] for name in analysis["inputs"]]
    given = inputs if len(inputs) < 2 else [inputs]
    if analysis["command"] == "trend":  # Releases before 1.2.0 had only this window.
        analysis["options"].setdefault("window", "jara")
    inspect.signature(function).bind(*given, **analysis["options"])
    return partial(function, *given, **analysis["options"])
