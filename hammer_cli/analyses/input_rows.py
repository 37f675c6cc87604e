"""One row of a table of inputs."""

from __future__ import annotations

from typing import NamedTuple

from hammer_cli.analyses.input_labels import LABELS, Label
from hammer_cli.origin import Origin


class Row(NamedTuple):
    key: str
    value: str
    subject: str = ""
    """The words that complete a label with a gap, such as the name of an estimator."""

    def label(self, origin: Origin) -> Label:
        """Return the label, with the subject and the file's units filled in."""
        document = origin.document
        units = {"length": "cm", "weight": "kg"}
        if document["kind"] == "stock":
            units |= document.get("units", {})
        units["mass"] = "{weight} from {length}".format(**units)
        units["young"] = "eggs" if "incubation_months" in document.get("fecundity", ()) else "pups"
        label = LABELS[document["kind"]][self.key]
        return Label(*(text.format(self.subject, **units) for text in label))
