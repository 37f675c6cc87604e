"""Correlated estimates, from standard errors and correlations or from a covariance matrix."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import combinations
from typing import Any

from hammer_cli.core.distributions import Distribution, Normal
from hammer_cli.core.joint import Conversion, Joint, cholesky
from hammer_cli.errors import input_error
from hammer_cli.inputs.numbers import NUMBER, tidy
from hammer_cli.inputs.text import fold
from hammer_cli.inputs.yaml.nodes import Node
from hammer_cli.inputs.yaml.shapes import (
    Either,
    Field,
    ListOf,
    Number,
    Schema,
    Section,
    Shape,
    node_error,
)
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.origin import Origin

CORRELATION = Number(least=-1, most=1)
# An SE printed with two significant digits is within 5% of the true one.
SE_AGREEMENT = 0.05


def pair_correlations(*names: str) -> Shape:
    """Return the shape that reads a correlation for each pair of names, or 0 for none at all."""
    pairs = Section(
        **{
            f"{a}_{b}": Field(
                CORRELATION, f"The correlation between {a} and {b}.", aliases=(f"{b}_{a}",)
            )
            for a, b in combinations(names, 2)
            if (a, b) != ("t0", "l0")
        }
    )
    return Either("a correlation for each pair", text=Zero(), mapping=pairs)


class Zero(Number):
    def check(self, value: float) -> float:
        if value:
            raise input_error(
                "",
                "wrong-type",
                "One number is not enough, because there are several pairs of estimates.",
                "Give a correlation for each pair, such as {linf_k: -0.9}. Give 0 if there are "
                "no correlations.",
            )
        return value


class Covariance(Shape):
    """Rows of numbers, or the text that R's vcov prints.

    Labelled rows become a mapping.
    """

    expected = "a list of rows, or the matrix that R's vcov prints"
    row = ListOf(Number())

    def parse(self, node: Node, key: str, origin: Origin) -> Any:
        if isinstance(node.value, str):
            node = self._printed(node, key)
        if isinstance(node.value, list):
            return ListOf(self.row).parse(node, key, origin)
        rows = self.content(node, key, dict)
        return {fold(name): self.row.read(row, key, origin) for name, row in rows.items()}

    def _printed(self, node: Node, key: str) -> Node:
        lines = [line.split() for line in str(node.value).splitlines() if line.strip()]
        header = []
        if lines and not any(NUMBER.fullmatch(tidy(word)) for word in lines[0]):
            header = [word for word in lines.pop(0) if not word.startswith("[")]
        if len(lines) < 2:
            raise node_error(
                node,
                key,
                "bad-matrix",
                "hammer cannot read this text as a matrix.",
                "Give a list of rows. To paste the output of R's vcov, write `covariance: |2` "
                "and indent the lines below it.",
            )
        labels = [line.pop(0) for line in lines if not NUMBER.fullmatch(tidy(line[0]))]
        labels = [label for label in labels if not label.startswith("[")]
        if header and labels and list(map(fold, header)) != list(map(fold, labels)):
            raise node_error(
                node,
                key,
                "bad-matrix",
                "The rows and the columns of the matrix have different names.",
                "Give the same names in the same order.",
            )
        rows = [Node([Node(word, node.place) for word in line], node.place) for line in lines]
        names = labels or header
        if not names:
            return Node(rows, node.place)
        if len(set(names)) != len(rows):
            raise node_error(
                node,
                key,
                "bad-matrix",
                "The number of different names is not the number of rows.",
                "Give one name for each row.",
            )
        return Node(dict(zip(names, rows, strict=True)), node.place)

    def schema(self) -> Schema:
        rows = {"type": "object", "additionalProperties": self.row.schema()}
        return {"anyOf": [ListOf(self.row).schema(), rows, {"type": "string"}]}


def joint(
    section: Mapping[str, Any],
    names: tuple[str, ...],
    key: str,
    origin: Origin,
    prefix: str = "",
    convert: Conversion = dict,
) -> Joint:
    """Return the joint distribution of a section's named estimates."""
    values = [uncertain(section[name]) for name in names]
    if "covariance" in section and "correlation" in section:
        raise origin.conflict(
            f"{key}.covariance",
            f"{key}.correlation",
            "The section has both covariance and correlation.",
        )
    place = f"{key}.{'covariance' if 'covariance' in section else 'correlation'}"
    if "covariance" in section:
        values, matrix = _from_covariance(section["covariance"], names, values, place, origin)
    else:
        matrix = _from_pairs(section.get("correlation", {}), names, place, origin)
    for name, value, row in zip(names, values, matrix, strict=True):
        if value.bounded and sum(map(bool, row)) > 1:
            raise origin.error(
                place,
                "cannot-correlate",
                f"{name} does not have a normal distribution, and only normal values can be "
                "correlated.",
                f"Give {name} as `value (se)`, or remove its correlation.",
            )
    factor = cholesky(matrix)
    if factor is None:
        raise origin.error(
            place,
            "impossible-correlations",
            "These correlations cannot all be true together (the matrix is not positive definite).",
            "Check their signs, or give more digits.",
        )
    return Joint(
        {prefix + name: value for name, value in zip(names, values, strict=True)}, factor, convert
    )


def _from_pairs(given: Any, names: tuple[str, ...], key: str, origin: Origin) -> list[list[float]]:
    pairs = given if isinstance(given, dict) else {"_".join(names): given} if given else {}
    matrix = [[float(a == b) for a in names] for b in names]
    for pair, value in pairs.items():
        if len(names) < 2 or not set(pair.split("_")) <= set(names):
            raise origin.error(
                f"{key}.{pair}",
                "unknown-pair",
                "This correlation names a parameter that the section does not have.",
                f"Use two of these names: {', '.join(names)}.",
            )
        i, j = map(names.index, pair.split("_"))
        matrix[i][j] = matrix[j][i] = value
    return matrix


def _from_covariance(
    given: Any, names: tuple[str, ...], values: list[Distribution], key: str, origin: Origin
) -> tuple[list[Distribution], list[list[float]]]:
    labels, rows = (
        (list(given), list(given.values())) if isinstance(given, dict) else (names, given)
    )
    size = len(names)
    if sorted(labels) != sorted(names) or any(len(row) != size for row in [rows, *rows]):
        raise origin.error(
            key,
            "bad-matrix",
            "The matrix has the wrong size or the wrong names.",
            f"Give {size} rows and {size} columns, for {', '.join(names)}.",
        )
    order = [labels.index(name) for name in names]
    matrix = [[rows[i][j] for j in order] for i in order]
    if any(matrix[i][i] <= 0 for i in range(size)):
        raise origin.error(
            key,
            "bad-matrix",
            "A variance on the diagonal is 0 or negative.",
            "Check that you copied the matrix correctly.",
        )
    sd = [math.sqrt(matrix[i][i]) for i in range(size)]
    if all(value == 1 for value in sd):
        raise origin.error(
            key,
            "bad-matrix",
            "The diagonal contains only ones, so this looks like a correlation matrix.",
            "Give correlations under the key `correlation`.",
        )
    scaled = [[matrix[i][j] / sd[i] / sd[j] for j in range(size)] for i in range(size)]
    if any(abs(scaled[i][j] - scaled[j][i]) > 1e-4 for i, j in combinations(range(size), 2)):
        raise origin.error(
            key,
            "bad-matrix",
            "The matrix is not symmetric.",
            "Check that you copied the matrix correctly.",
        )
    for name, value, implied in zip(names, values, sd, strict=True):
        if value.bounded or (value.sd and abs(value.sd / implied - 1) > SE_AGREEMENT):
            raise origin.error(
                key,
                "matrix-contradicts-se",
                f"The matrix implies a standard error of {implied:.3g} for {name}, which differs "
                f"from the uncertainty given for {name}.",
                f"Check that the order of the rows is {', '.join(labels)}.",
            )
    return [Normal(value.value, s) for value, s in zip(values, sd, strict=True)], scaled
