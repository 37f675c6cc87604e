"""The changes that `--set key=value` makes to a file's tree before it is validated."""

from __future__ import annotations

from collections.abc import Iterable

from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import value_and_se
from hammer_cli.inputs.text import fold, quote, unpaste
from hammer_cli.inputs.yaml.losses import ESTIMATE_KEYS, losses
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.parse import parse_yaml
from hammer_cli.notices import Log
from hammer_cli.origin import Place, place_of

# Keys that say the same thing, so that setting one replaces the others.
SYNONYMS = (
    {"value", "mean"},
    {"se", "sd", "cv", "log_sd"},
    {"linf", "l_inf"},
    {"female_fraction", "sex_ratio"},
)


def apply_overrides(root: Node, settings: Iterable[str], log: Log) -> Node:
    for setting in settings:
        root = apply_override(root, setting, log)
    return root


def apply_override(root: Node, setting: str, log: Log) -> Node:
    path, equals, text = unpaste(setting).partition("=")
    steps = path.strip().split(".")
    if not equals or not all(steps) or not text.strip() or len(steps) > 10:
        raise input_error(
            f"--set {quote(setting)}",
            "bad-setting",
            "hammer cannot read this setting.",
            "Write it as KEY=VALUE, such as growth.k.value=0.12.",
        )
    place = place_of(setting, root.place)
    new = parse_yaml(text, place.file, numbered=False)

    def replaced(node: Node, steps: list[str], has_matrix: bool = False) -> Node:
        """Return a changed copy of a node, because aliases can share nodes."""
        if not steps:
            log.extend(n.about(place) for n in losses(path.strip(), node, new, has_matrix))
            return new
        step, removing = steps[0], len(steps) == 1 and new.value is None
        if isinstance(node.value, list):
            items, index = list(node.value), _index(node.value, step, place)
            items[index : index + 1] = [] if removing else [replaced(items[index], steps[1:])]
            return Node(items, node.place)
        entries = _entries(node, step)
        if not entries and isinstance(node.value, str) and node.value.strip() != "0":
            log.warn(
                place,
                "value-replaced",
                f"This setting replaces the whole value {quote(node.value)}, and does not change "
                f"it only for {step}.",
                "Give every entry that you need in one setting, such as {a: 1, b: 2}.",
            )
        same = next((group for group in SYNONYMS if fold(step) in group), {fold(step)})
        name = next((name for name in entries if fold(name) in same), step)
        if removing:
            if entries.pop(name, None) is None:
                raise input_error(
                    place.at(path),
                    "nothing-to-remove",
                    "This key cannot be removed, because it is not in the file.",
                    "Check the spelling of the key.",
                )
        else:
            old = entries.get(name, Node(None, place))
            entries[name] = replaced(old, steps[1:], "covariance" in map(fold, entries))
            if fold(name) not in (fold(step), "mean"):  # a mean with a range stays one
                entries[step] = entries.pop(name)
        return Node(entries, node.place)

    return replaced(root, steps)


def _entries(node: Node, step: str) -> dict[str, Node]:
    """Return a node as a mapping, with a short spelling written out."""
    if isinstance(node.value, dict):
        return dict(node.value)
    if not isinstance(node.value, str):
        return {}
    if fold(step) in ("observed", "theoretical", "plus_group"):
        return {"observed": node}
    if fold(step) == "definition":  # of a generation length that is given as a stock
        return {"stock": node}
    if parts := value_and_se(node.value):
        return {"value": Node(parts[0], node.place), "se": Node(parts[1], node.place)}
    return {"value": node} if fold(step) in ESTIMATE_KEYS else {}


def _index(items: list[Node], step: str, place: Place) -> int:
    """Return the position of the list's entry that a name, or a number from 0, refers to."""
    for index, item in enumerate(items):
        name = item.value.get("name") if isinstance(item.value, dict) else None
        if step == str(index) or (name and fold(str(name.value)) == fold(step)):
            return index
    raise input_error(
        place,
        "no-such-entry",
        f"The list has no entry {quote(step)}.",
        "Give the name of an entry, or its position. The first position is 0.",
    )
