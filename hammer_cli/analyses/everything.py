"""This module runs every analysis that some files support, for `hammer run`."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Sequence
from functools import partial

from hammer_cli.age.monte_carlo import sharing_draws
from hammer_cli.age.sampling import BLOCK
from hammer_cli.analyses import arguments
from hammer_cli.analyses.registry import ANALYSES, Analysis
from hammer_cli.core.processes import call_each
from hammer_cli.limits import DEFAULT_DRAWS, MAX_DRAWS
from hammer_cli.origin import Model
from hammer_cli.results import Result

FOR_REPORT = ("hammer_cli.analyses.report",)
FOR_FIGURES = ("hammer_cli.output.pictures",)


def run_everything(
    models: Sequence[Model], options: Mapping[str, object], figures: bool
) -> list[Result]:
    """Each analysis takes those of the options that it has a parameter for.

    The stocks' results come first, in the reverse of the report's order, so that on a screen the
    main one ends nearest the prompt. `figures` says that some will be drawn afterwards.
    """
    stocks = [model for model in models if model.kind == "stock"]
    wanted = []
    for analysis in _reading("stock"):
        some = [stock for stock in stocks if analysis.is_wanted(stock, options)]
        groups = [[stock] for stock in some] if analysis.compares else [some]
        wanted += [(analysis, group) for group in groups if group]
    calls = [partial(_call, analysis, some, options) for analysis, some in wanted]
    # A long simulation spreads its own blocks over the cores. Short ones run side by side.
    short = arguments.whole(options.get("n", DEFAULT_DRAWS), "--n", 1, MAX_DRAWS) <= BLOCK
    with sharing_draws():
        # The first analysis runs here, so that the other processes inherit its draws.
        results = [call() for call in calls[:1]]
        results += call_each(
            calls[1:],
            arguments.jobs(options.get("jobs")) if short else 1,
            "analyses",
            FOR_REPORT + (FOR_FIGURES if figures else ()),
            spare=1,
        )
    for result, (_, some) in zip(results, wanted, strict=True):
        result.origins = [stock.origin for stock in some]  # another process returns copies
    return results[::-1] + [
        _call(analysis, model, options)
        for analysis in ANALYSES.values()
        for model in models
        if model.kind == analysis.reads != "stock"
    ]


def _reading(kind: str) -> list[Analysis]:
    return [analysis for analysis in ANALYSES.values() if analysis.reads == kind]


def _call(analysis: Analysis, given: Model | list[Model], options: Mapping[str, object]) -> Result:
    parameters = inspect.signature(analysis.run).parameters
    return analysis.run(given, **{name: options[name] for name in parameters if name in options})
