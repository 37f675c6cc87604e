"""The tables of inputs: one for all the stocks, and those of each trend or life cycle."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from hammer_cli.analyses.input_entries import Entry, leaves, root_of
from hammer_cli.analyses.input_labels import NOT_PARAMETERS, STAGE, STOCK, Label
from hammer_cli.analyses.input_rows import Row
from hammer_cli.analyses.input_stock import stock_rows
from hammer_cli.origin import Origin
from hammer_cli.output.labels import capitalised
from hammer_cli.output.sheets import Sheet

ABSENT = "\u2013"
HEADER = ("Parameter", "Definition", "Value", "Unit")
NAMED_BY_USER = ("groups", "scenarios", "projections.runs")
"""The keys of a life cycle that have a row for each of the user's names."""
OGIVE = "An ogive is the proportion 1/(1 + exp(-(a + b \u00d7 age)))."
WEIGHT = "Weight is c times length to the power d."
# The note that a table needs if it has a key, or if a value has some words.
KEY_NOTES = {"weight.d": WEIGHT, "maturity.a": OGIVE, "maternity.a": OGIVE}
VALUE_NOTES = {
    "(SE ": "SE is the standard error of a normal distribution.",
    "(SD ": "SD is the standard deviation of a normal distribution, cut at any limits shown.",
    "(CV ": "CV is the coefficient of variation of a normal distribution.",
    "(log SD ": "A value with a log SD is the median of a lognormal distribution.",
    "; triangular)": "A triangular distribution has its mode before the brackets.",
    "; beta)": "A beta distribution has its mean before the brackets.",
}


def stocks_sheet(names: Mapping[Origin, str]) -> Sheet:
    """Return the inputs of one stock with definitions, or of several with a column for each."""
    cells: dict[tuple[str, str], dict[Origin, tuple[Label, str]]] = {}
    for origin in names:
        for row in stock_rows(origin):
            cells.setdefault((row.key, row.subject), {})[origin] = (row.label(origin), row.value)
    order = list(STOCK)
    lines = [cells[key] for key in sorted(cells, key=lambda key: order.index(key[0]))]
    notes = _value_notes([value for line in lines for _, value in line.values()])
    notes += dict.fromkeys(KEY_NOTES[key] for key, _ in cells if key in KEY_NOTES)
    if len(names) == 1:
        (name,) = names.values()
        defined = _defined(name, [cell for line in lines for cell in line.values()])
        return defined._replace(notes=[note for note in notes if note != WEIGHT])
    rows = [_across(line, list(names)) for line in lines]
    if any(ABSENT in row for row in rows):
        notes.append("A dash means that the row does not apply to the stock.")
    header = ["Parameter", *names.values()]
    return Sheet("The inputs for each stock", header, rows, notes, text=range(len(header)))


def _across(line: Mapping[Origin, tuple[Label, str]], origins: Sequence[Origin]) -> list[str]:
    """Put a unit that the stocks share after the name, and any other unit after each value."""
    labels = [label for label, _ in line.values()]
    is_shared = len({label.unit for label in labels}) == 1
    cells = {
        origin: value if is_shared else f"{value} {label.unit}"
        for origin, (label, value) in line.items()
    }
    name = _with_unit(labels[0]) if is_shared else labels[0].name
    return [name, *(cells.get(origin, ABSENT) for origin in origins)]


def _with_unit(label: Label) -> str:
    return f"{label.name} ({label.unit})" if label.unit else label.name


def _value_notes(values: Sequence[str]) -> list[str]:
    return [note for words, note in VALUE_NOTES.items() if any(words in text for text in values)]


def _defined(name: str, cells: Sequence[tuple[Label, str]]) -> Sheet:
    rows = [[label.name, label.definition, value, label.unit] for label, value in cells]
    notes = _value_notes([value for _, value in cells])
    return Sheet(f"The inputs for {name}", HEADER, rows, notes, text=range(len(HEADER)))


def model_sheets(origin: Origin, name: str) -> list[Sheet]:
    """Return the inputs of a trend or a life cycle. The stages have a table with a row each."""
    root = root_of(origin)
    cells: list[tuple[Label, str]] = []
    for key in origin.document:
        if key == "regions":
            for region in root.child(key).items():
                prefix = f"{region.value['name']}: " if "name" in region.value else ""
                for label, value in _cells(region, origin):
                    cells.append((label._replace(name=prefix + label.name), value))
        elif key != "stages" and (key not in NOT_PARAMETERS or key == "units"):
            cells += _cells(root.child(key), origin)
    stages = [_stages(root.child("stages"), name)] if "stages" in origin.document else []
    return [*stages, _defined(name, cells)]


def _cells(section: Entry, origin: Origin) -> Iterator[tuple[Label, str]]:
    for leaf in leaves(section):
        if leaf.key in NAMED_BY_USER:
            rows = [Row(leaf.key, leaf.child(name).text(), name) for name in leaf.value]
        else:
            rows = [Row(leaf.key, leaf.text())]
        for row in rows:
            label, value = row.label(origin), row.value
            if origin.document["kind"] == "stage" and not row.key.startswith("trend."):
                label, value = label._replace(name=_spaced(label.name)), _spaced(value)
            yield label, value


def _stages(stages: Entry, name: str) -> Sheet:
    given = {
        capitalised(_spaced(stage.value["name"])): {
            leaf.key: _spaced(leaf.text()) for leaf in leaves(stage)
        }
        for stage in stages.items()
    }
    keys = [key for key in STAGE if any(key in values for values in given.values())]
    header = ["Stage", *(_with_unit(STAGE[key]) for key in keys)]
    rows = [[stage, *(values.get(key, ABSENT) for key in keys)] for stage, values in given.items()]
    notes = _value_notes([cell for row in rows for cell in row])
    return Sheet(f"The stages for {name}", header, rows, notes, text=range(len(header)))


def _spaced(text: str) -> str:
    """Write the names of stages and scenarios as the tables of results do."""
    return text.replace("_", " ")
