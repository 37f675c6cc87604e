"""The range of rmax among the species in a few sentences, for the report."""

import numpy as np

from hammer_cli.analyses.batch.request import BatchRequest
from hammer_cli.core.estimators import ESTIMATORS
from hammer_cli.notices import counted
from hammer_cli.results import Result


def answer(result: Result[BatchRequest]) -> list[str]:
    table, estimators = result.table, result.request.mortality
    several = result.request.has_several_estimators
    if several:
        table = table.where(estimator=estimators[0])
    rmax, species = np.array(table["rmax"]), table["species"]
    known = int(np.isfinite(rmax).sum())
    if not known:
        return ["No species has enough values for an estimate of its maximum growth rate (rmax)."]
    low, high = int(np.nanargmin(rmax)), int(np.nanargmax(rmax))
    estimator = ESTIMATORS[estimators[0]].label
    source = f", with natural mortality from {estimator}" if several else ""
    if known == 1:
        return [
            f"The maximum growth rate (rmax) of {species[low]} is {rmax[low]:.3f} a year{source}."
        ]
    sentences = [
        f"The median of the maximum growth rate (rmax) among {known:,} species is "
        f"{np.nanmedian(rmax):.3f} a year{source}.",
        f"The lowest rmax is {rmax[low]:.3f} ({species[low]}), and the highest is "
        f"{rmax[high]:.3f} ({species[high]}).",
    ]
    if known < rmax.size:
        sentences.append(f"There is no estimate for {counted(rmax.size - known, 'further row')}.")
    return sentences
