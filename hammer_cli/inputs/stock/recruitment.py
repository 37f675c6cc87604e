"""The `steepness` section of a stock file, which can state an assessment's stock-recruit curve."""

from __future__ import annotations

import math
from typing import Any

from hammer_cli.age.recruitment import BETA, ZFRAC, H
from hammer_cli.age.stock import OWN, Stock
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import Choice, Field, Number, Section, child_key
from hammer_cli.inputs.yaml.uncertain import Estimate, uncertain_share
from hammer_cli.inputs.yaml.values import Proportion
from hammer_cli.origin import Origin

LEAST_H, LEAST_BETA, MOST_BETA = 0.2, 0.2, 10.0
BEVERTON_HOLT_H = Estimate(Proportion(above=LEAST_H, most=1))


class SteepnessSection(Section):
    """The keys of `steepness`. Only the survival curve can have an h above 1."""

    def parse(self, node: Node, key: str, origin: Origin) -> dict[str, Any]:
        given = {fold(name): item for name, item in self.content(node, key, dict).items()}
        if "h" in given and "beta" not in given:
            BEVERTON_HOLT_H.read(given["h"], child_key(key, "h"), origin)
        return super().parse(node, key, origin)


STEEPNESS = SteepnessSection(
    alpha=Field(
        Choice(("r0-s0", "r0")),
        "r0 (the default) includes first-year survival once. r0-s0 includes it twice, as "
        "Cortés (2022) does.",
    ),
    h=Field(
        Estimate(Proportion(above=LEAST_H)),
        "The steepness of your assessment, which the analyses of fishing then use.",
    ),
    zfrac=Field(
        Estimate(Proportion(above=0, most=1)),
        "The proportion by which the mortality of pups falls when the stock is rare, in the "
        "survival curve.",
    ),
    beta=Field(
        Estimate(Number(least=LEAST_BETA, most=MOST_BETA)),
        "The shape of the survival curve, which then replaces the Beverton-Holt curve.",
    ),
).with_nearest({"z_frac sfrac s_frac": "Write zfrac."})


def recruitment(origin: Origin) -> dict[str, Joint]:
    """Return the drawn parts of the file's curve. beta has its own part, and so its own stream."""
    given = origin.document.get("steepness", {})
    if "zfrac" in given and "beta" not in given:
        raise origin.error(
            "steepness.beta",
            "missing-key",
            "The file gives zfrac, but the survival curve also needs beta.",
            "Add the beta of your assessment.",
        )
    if "zfrac" in given and "h" in given:
        raise origin.conflict(
            "steepness.h",
            "steepness.zfrac",
            "The section has both h and zfrac, but each follows from the other.",
        )
    parts = {}
    if "h" in given:
        most = math.inf if "beta" in given else 1.0
        h = uncertain_share(given["h"], "steepness.h", origin, LEAST_H, most)
        parts["steepness"] = Joint({H: h})
    elif "beta" in given:
        zfrac = uncertain_share(given.get("zfrac", 1.0), "steepness.zfrac", origin)
        parts["steepness"] = Joint({ZFRAC: zfrac})
    if "beta" in given:
        beta = uncertain_share(given["beta"], "steepness.beta", origin, LEAST_BETA, MOST_BETA)
        parts["beta"] = Joint({BETA: beta})
    return parts


def warn_of_estimated_mortality(stock: Stock) -> None:
    """Warn that zfrac is relative to the R0 of its assessment, and so to that assessment's M."""
    sources = {stock.mortality.deterministic, *stock.mortality.stochastic}
    if "zfrac" in stock.origin.document.get("steepness", ()) and sources != {OWN}:
        stock.origin.warn(
            "steepness.zfrac",
            "zfrac-with-estimator",
            "zfrac depends on the natural mortality of its assessment, but M is from an estimator.",
            to_type="Give the assessment's M as mortality.deterministic.",
        )
