"""Every analysis that some files support, for `hammer run`."""

from __future__ import annotations

import inspect
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from hammer_cli.age.monte_carlo import sharing_draws
from hammer_cli.age.sampling import BLOCK
from hammer_cli.analyses import arguments
from hammer_cli.analyses.registry import ANALYSES, Analysis
from hammer_cli.analyses.settings import combined, unused_warnings
from hammer_cli.core.processes import call_each
from hammer_cli.errors import input_error
from hammer_cli.limits import DEFAULT_DRAWS, MAX_DRAWS
from hammer_cli.origin import Model
from hammer_cli.request import Unused
from hammer_cli.results import Result, Usage

FOR_REPORT = ("hammer_cli.analyses.report", "hammer_cli.output.html")
FOR_FIGURES = ("hammer_cli.output.pictures",)
EVERY_EXPORT = {"targets": ("jabba", "spict", "ss3")}
NEVER_UNUSED = ("n", "seed", "jobs")
HARMLESS = (("first_age", 0), ("r_mapping", "rmax"))
"""Values that ask for nothing, so without a stock file they cause a warning and not an error."""
NEEDS_DEPLETION = Unused("it needs a depletion", "Add --depletion.")
NOT_READ = Unused("no analysis of these files reads it", "Remove the option.", is_general=True)


def run_everything(
    models: Sequence[Model], given: Mapping[str, object], figures: bool
) -> list[Result]:
    """Run each analysis with the options that it reads, and name the settings that none uses.

    `given` has only the options that the user gave. The stocks' results come first, in the reverse
    of the report's order, so that on a screen the main one ends nearest the prompt. `figures` says
    that some will be drawn afterwards.
    """
    stocks = [model for model in models if model.kind == "stock"]
    if not stocks:
        _refuse_options_for_stocks(given)
    options = {**given, **EVERY_EXPORT}
    results = _of_stocks(stocks, options, figures)[::-1] + [
        _call(analysis, model, options)
        for analysis in ANALYSES.values()
        for model in models
        if model.kind == analysis.reads != "stock"
    ]
    unread: Usage = {
        _flag(name): NEEDS_DEPLETION if name == "depletion_of" else NOT_READ
        for name in given
        if name not in NEVER_UNUSED
    }
    usage = combined([*(_usage(result, given) for result in reversed(results)), unread])
    results[0].log += unused_warnings(usage)
    return results


def _of_stocks(stocks: list[Model], options: Mapping[str, object], figures: bool) -> list[Result]:
    wanted = []
    for analysis in _reading("stock"):
        some = [stock for stock in stocks if analysis.is_wanted(stock, options)]
        groups = [[stock] for stock in some] if analysis.compares else [some]
        wanted += [(analysis, group) for group in groups if group]
    calls = [partial(_call, analysis, some, options) for analysis, some in wanted]
    # A long simulation spreads its own blocks over the cores. Short ones run side by side.
    short = arguments.whole(options.get("n", DEFAULT_DRAWS), "--n", 1, MAX_DRAWS) <= BLOCK
    methods = [f"{analysis.about.__name__}.methods" for analysis, _ in wanted]
    with sharing_draws():
        # The first analysis runs here, so that the other processes inherit its draws.
        results = [call() for call in calls[:1]]
        results += call_each(
            calls[1:],
            arguments.jobs(options.get("jobs")) if short else 1,
            "analyses",
            [*FOR_REPORT, *methods, *(FOR_FIGURES if figures else ())],
            spare=1,
        )
    for result, (_, some) in zip(results, wanted, strict=True):
        result.origins = [stock.origin for stock in some]  # another process returns copies
    return results


def _reading(kind: str) -> list[Analysis]:
    return [analysis for analysis in ANALYSES.values() if analysis.reads == kind]


def _read_by(analysis: Analysis, options: Mapping[str, object]) -> dict[str, object]:
    parameters = inspect.signature(analysis.run).parameters
    return {name: value for name, value in options.items() if name in parameters}


def _call(analysis: Analysis, given: Model | list[Model], options: Mapping[str, object]) -> Result:
    return analysis.run(given, **_read_by(analysis, options))


def _usage(result: Result, given: Mapping[str, object]) -> Usage:
    """Count each option that an analysis received as used, unless the analysis says otherwise."""
    received: Usage = dict.fromkeys(map(_flag, _read_by(ANALYSES[result.command], given)))
    return received | result.usage


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _refuse_options_for_stocks(given: Mapping[str, object]) -> None:
    for flag in _flags_for_stocks(given):
        raise input_error(
            flag,
            "flag-has-no-effect",
            "This option applies only to a stock file, and you gave no stock file.",
            f"Remove {flag}, or add a stock file.",
        )


def _flags_for_stocks(given: Mapping[str, object]) -> Iterator[str]:
    """Yield the options that no other kind of file reads."""
    others = (analysis for analysis in ANALYSES.values() if analysis.reads not in (None, "stock"))
    shared = {name for analysis in others for name in _read_by(analysis, given)}
    for name, value in given.items():
        if name not in (*shared, *NEVER_UNUSED) and (name, value) not in HARMLESS:
            yield _flag(name)
