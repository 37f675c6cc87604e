"""The keys of a stock that lays eggs, and the keys that cannot stand beside them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hammer_cli.core.joint import Joint
from hammer_cli.inputs.numbers import NUMBER
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import Field, Number, node_error
from hammer_cli.inputs.yaml.uncertain import Estimate, uncertain_share
from hammer_cli.inputs.yaml.values import Proportion
from hammer_cli.origin import Origin

REPLACED_BY_EGGS_PER_YEAR = (
    *("litter", "at_length", "at_age", "by_age"),
    *("cycle_years", "share_pregnant"),
)


class Incubation(Number):
    """A fixed number of months, because all draws share one delay."""

    def parse(self, node: Node, key: str, origin: Origin) -> float:
        if not isinstance(node.value, str) or len(NUMBER.findall(node.value)) > 1:
            raise node_error(
                node,
                key,
                "wrong-type",
                "The incubation must be one number, and cannot be uncertain.",
                "Give the months of incubation. To try other values, use `hammer compare` with "
                "--vary.",
            )
        return super().parse(node, key, origin)


EGG_FIELDS = {
    "eggs_per_year": Field(
        Estimate(Number(above=0)),
        "The eggs that a mature female lays in a year, which replaces litter and cycle_years.",
    ),
    "hatching": Field(
        Estimate(Proportion(above=0, most=1)), "The proportion of the eggs that hatch."
    ),
    "incubation_months": Field(
        Incubation(least=0, most=120),
        "The months from laying to hatching, which replaces gestation_months.",
    ),
}


def lays_eggs(fecundity: Mapping[str, Any]) -> bool:
    return any(name in fecundity for name in EGG_FIELDS)


def hatching(origin: Origin) -> dict[str, Joint]:
    """Check the keys of an egg-layer, and return its drawn part. A live-bearer has none."""
    section = origin.document["fecundity"]
    if not lays_eggs(section):
        return {}
    _refuse_conflicts(section, origin)
    if "hatching" not in section:
        raise origin.error(
            "fecundity.hatching",
            "missing-key",
            "The file describes eggs, but does not say what proportion of the eggs hatch.",
            "Add this key. Measured values run from about 0.1 to 0.85.",
        )
    if "incubation_months" not in section:
        raise origin.error(
            "fecundity.incubation_months",
            "missing-key",
            "The file describes eggs, but does not say how long the eggs take to hatch.",
            "Add the months from laying to hatching.",
        )
    proportion = uncertain_share(section["hatching"], "fecundity.hatching", origin)
    return {"hatching": Joint({"hatching": proportion})}


def _refuse_conflicts(section: Mapping[str, Any], origin: Origin) -> None:
    if "gestation_months" in section:
        of_eggs = [name for name in EGG_FIELDS if name in section][-1]
        raise origin.error(
            "fecundity.gestation_months",
            "keys-conflict",
            f"This key describes live birth, but {of_eggs} describes eggs.",
            "For eggs, give incubation_months in place of gestation_months. For live birth, "
            "remove the keys that describe eggs.",
        )
    for name in REPLACED_BY_EGGS_PER_YEAR if "eggs_per_year" in section else ():
        if name in section:
            raise origin.conflict(
                f"fecundity.{name}",
                "fecundity.eggs_per_year",
                f"The section has both eggs_per_year and {name}, but eggs_per_year already gives "
                "the litter size and a cycle of one year.",
                f"Remove {name}. Or remove eggs_per_year, and give the eggs as a litter with a "
                "cycle.",
            )
