"""The methods of the fishing reference points."""

from __future__ import annotations

from hammer_cli.analyses.citations import Citations
from hammer_cli.analyses.fishing.request import FishingRequest
from hammer_cli.analyses.fishing.run import PROFILE_DRAWS
from hammer_cli.analyses.methods_draws import simulated_stocks
from hammer_cli.analyses.methods_fishing import F_CRASH, fished_stocks, maximum_excess
from hammer_cli.analyses.methods_wording import paragraph, stocks_of
from hammer_cli.results import Result


def methods(result: Result[FishingRequest], cite: Citations) -> list[str]:
    stocks, request = stocks_of(result), result.request
    fewer = f", and used the first {PROFILE_DRAWS:,} draws" if request.n > PROFILE_DRAWS else ""
    own = paragraph(
        stocks,
        F_CRASH,
        maximum_excess(stocks, cite),
        "A draw in which no F was high enough ranked above all other draws. The results by age at "
        "first capture and by F assumed that F acted fully from the age at first capture and that "
        f"every captured animal died{fewer}.",
    )
    return [*simulated_stocks(stocks, request, cite), fished_stocks(stocks, request, cite), own]
