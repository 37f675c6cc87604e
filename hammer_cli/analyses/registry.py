"""The list of analyses.

The API, the commands, `run`, `rerun` and the report follow from it.

An analysis is a folder of its name, and is imported only when it is asked for:

    __init__.py   HEADING, if it can appear in a report
    run.py        run_NAME: models in, a Result out; is_wanted, if `run` may skip it
    request.py    its checked options, and what it reads from a file
    tables.py     sheets(result): the result laid out for reading; the TITLES of all its tables,
                  and any LABELS of its columns and quantities
    methods.py    methods(result, cite): the paragraphs of a report's methods
    figures.py    figures(result), if it has any
    answer.py     answer(result): the opening sentences, if it can open a report

`import hammer_cli` reads this module, so it imports next to nothing.
"""

from __future__ import annotations

import importlib

TYPE_CHECKING = False  # importing typing for this alone would double the cost
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from types import ModuleType

    from hammer_cli.analyses.citations import Citations
    from hammer_cli.origin import Model
    from hammer_cli.output.sheets import Sheet
    from hammer_cli.output.style import FigurePlan
    from hammer_cli.results import Result

# The tasks under which `hammer --help` groups the commands.
START = "Start here"
PRODUCTIVITY = "How fast a stock can grow"
CATCH = "How much fishing a stock can sustain"
OTHER_DATA = "Analyses of other kinds of data"
CHECKING = "Check and repeat"
TASKS = (START, PRODUCTIVITY, CATCH, OTHER_DATA, CHECKING)


class Analysis:
    """One analysis, with access to the modules of its folder.

    `task` is its group in the help, and None if it has no command of its own. `reads` is the kind
    of file for which `hammer run` runs it. `reported` gives its own --out figures and a report.
    `public` puts its function in the Python API. `compares` says that its tables relate its
    inputs to each other, so that they cannot be split by input.
    """

    def __init__(
        self,
        name: str,
        task: str | None,
        reads: str | None = None,
        reported: bool = False,
        public: bool = True,
        compares: bool = False,
    ) -> None:
        self.name, self.task, self.reads = name, task, reads
        self.reported, self.public, self.compares = reported, public, compares

    @property
    def about(self) -> ModuleType:
        """Return the module with its HEADING."""
        return importlib.import_module(f"{__package__}.{self.name}")

    @property
    def run(self) -> Callable[..., Result]:
        """Return the function of the analysis, without its warnings of unused settings."""
        function = getattr(self._part("run"), f"run_{self.name}")
        return getattr(function, "__wrapped__", function)

    def is_wanted(self, model: Model, options: Mapping[str, object]) -> bool:
        """Return whether `hammer run` runs this analysis for a file.

        The answer is yes unless the analysis's run.py has its own `is_wanted`.
        """
        module = self._part("run")
        return module.is_wanted(model, options) if hasattr(module, "is_wanted") else True

    def sheets(self, result: Result) -> list[Sheet]:
        return self._part("tables").sheets(result)

    @property
    def titles(self) -> Mapping[str, str]:
        """Return the title of each table that the analysis can have, by the table's name."""
        return self._part("tables").TITLES

    @property
    def labels(self) -> Mapping[str, str]:
        return getattr(self._part("tables"), "LABELS", {})

    def report_sheets(self, result: Result) -> list[Sheet]:
        """Return the tables of a report: `sheets`, unless tables.py has `report_sheets`."""
        sheets = getattr(self._part("tables"), "report_sheets", self.sheets)(result)
        return [sheet.in_full() for sheet in sheets]

    def answer(self, result: Result) -> list[str]:
        """Return the sentences that state the result for one input in a report."""
        return self._part("answer").answer(result) if self._has("answer") else []

    @property
    def headline(self) -> Mapping[str, tuple[str, int]]:
        """Return the label and the decimals of each quantity by which stocks are compared."""
        return self._part("answer").HEADLINE

    def methods(self, result: Result, cite: Citations) -> list[str]:
        """Return the paragraphs that describe how this result was computed."""
        return self._part("methods").methods(result, cite)

    def figures(self, result: Result) -> Sequence[FigurePlan]:
        return self._part("figures").figures(result) if self._has("figures") else []

    def _has(self, part: str) -> bool:
        from importlib.util import find_spec

        return find_spec(f"{__package__}.{self.name}.{part}") is not None

    def _part(self, part: str) -> ModuleType:
        return importlib.import_module(f"{__package__}.{self.name}.{part}")


# In the order of the report.
ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis("stochastic", PRODUCTIVITY, "stock", reported=True),
        Analysis("priors", PRODUCTIVITY, "stock", reported=True),
        Analysis("deterministic", PRODUCTIVITY, "stock"),
        Analysis("sensitivity", PRODUCTIVITY, "stock"),
        Analysis("fishing", CATCH, "stock"),
        Analysis("msy", CATCH, "stock", reported=True),
        Analysis("rebuild", CATCH, "stock", reported=True),
        Analysis("compare", PRODUCTIVITY, "stock", reported=True, compares=True),
        Analysis("mortality", PRODUCTIVITY, "stock"),
        Analysis("fit", OTHER_DATA, reported=True),
        Analysis("batch", OTHER_DATA, reported=True),
        Analysis("trend", OTHER_DATA, "trend", reported=True),
        Analysis("stage", OTHER_DATA, "stage", reported=True),
        Analysis("reproduce", CHECKING),
        Analysis("check", START, public=False),
        Analysis("stocks", START, public=False),
        Analysis("estimators", None, public=False),
    )
}
PRINTED_BY_RUN = ("deterministic", "stochastic", "msy", "rebuild", "compare", "trend", "stage")
"""The analyses whose main tables `hammer run` prints, in that order."""


def has_report(command: str) -> bool:
    """Return whether the results folder of a command includes a report.

    `run` is not in the registry.
    """
    return command not in ANALYSES or ANALYSES[command].reported
