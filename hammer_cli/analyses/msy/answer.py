"""The maximum sustainable yield in a few sentences, for the report."""

import math

from hammer_cli.analyses.msy.tables import NAMES
from hammer_cli.output.labels import with_interval
from hammer_cli.results import Result

HEADLINE = {name: (NAMES[name], 3) for name in ("f_msy", "depletion_msy", "f_crash")}


def answer(result: Result) -> list[str]:
    f_msy, depletion, crash = (next(result.table.where(quantity=n).rows()) for n in HEADLINE)
    if crash["p_cannot_grow"] > 0.5:
        return ["The stock cannot grow in most simulations, so it has no sustainable yield."]
    sentences = ["With this fishery, no fishing mortality gives a maximum sustainable yield (MSY)."]
    if not math.isnan(f_msy["median"]):
        sentences = [
            "The maximum sustainable yield (MSY) is reached at a fishing mortality of "
            f"{with_interval(f_msy, 3, ' a year')}.",
            f"The stock then produces {depletion['median']:.0%} of its unfished number of pups.",
        ]
    if not math.isnan(crash["median"]):
        sentences.append(
            "The stock collapses above a fishing mortality of "
            f"{with_interval(crash, 3, ' a year')}."
        )
    return sentences
