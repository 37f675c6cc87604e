"""A result in a notebook, as HTML tables and as figures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hammer_cli.analyses.reading import all_sheets, with_names
from hammer_cli.analyses.report import figure_plans
from hammer_cli.output.html import for_notebook
from hammer_cli.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def html_of(result: Result) -> str:
    return for_notebook(with_names(all_sheets([result]), result.origins), result.warnings)


def figures_of(result: Result) -> dict[str, Figure]:
    from hammer_cli.output.pictures import open_figures

    return open_figures([plan for _, plan in figure_plans([result])])
