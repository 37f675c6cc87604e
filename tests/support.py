"""Reference files, example stocks and random stocks for the tests."""

import contextlib
import copy
import csv
import json
from pathlib import Path

import pytest
import yaml
from hypothesis import assume
from hypothesis import strategies as st

from hammer_cli.errors import InputError
from hammer_cli.inputs.load import from_dict

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
CASES = ROOT / "tests" / "cases"  # made-up inputs, each with one fault
FIVE = ("scalloped-combined", "scalloped-gom", "scalloped-atl", "great", "smooth")
GREAT_TEXT = (ROOT / "stocks" / "great.yaml").read_text(encoding="utf-8")
_GREAT = yaml.safe_load(GREAT_TEXT)

DATA_POOR = {
    "maturity": {"age": 15},
    "fecundity": {"litter": 9, "cycle_years": 3, "gestation_months": 0},
    "lifespan": {"observed": 60},
    "mortality": {"deterministic": 0.08},
}


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is missing; it holds data that cannot be shipped")
    return SHARED / name


def shared_rows(name):
    return list(csv.DictReader(shared(name).read_text(encoding="utf-8").splitlines()))


def shared_json(name):
    return json.loads(shared(name).read_text(encoding="utf-8"))


def changed(base, **changes):
    """A copy with some keys replaced: `growth__k=0.1`. None removes a key."""
    document = copy.deepcopy(base)
    for path, value in changes.items():
        *parents, last = path.split("__")
        section = document
        for name in parents:
            section = section[int(name)] if name.isdigit() else section.setdefault(name, {})
        if value is None:
            del section[last]
        else:
            section[last] = value
    return document


def great(**changes):
    return changed(_GREAT, **changes)


def by(table, key, value):
    return dict(zip(table[key], table[value], strict=True))


@st.composite
def stock_documents(draw):
    """Valid stocks of every form, from short-lived and fecund to ancient and shrinking."""

    def number(low, high):
        return draw(st.floats(low, high))

    def noisy(value):
        return {"value": value, "cv": draw(st.sampled_from([0, 0.03, 0.2]))}

    linf, k, lifespan = number(40, 1500), number(0.03, 0.9), number(4, 90)
    a50 = number(0.05, 0.9) * lifespan
    l50 = number(0.55, 0.85) * linf
    slope = number(0.2, 30)
    document = {
        "growth": {
            "model": draw(st.sampled_from(["von-bertalanffy", "gompertz", "logistic"])),
            "linf": noisy(linf),
            "k": noisy(k),
            "l0": noisy(number(0.05, 0.4) * linf),
        },
        "weight": {"c": 5e-6, "d": number(2.7, 3.3)},
        "maturity": draw(
            st.sampled_from(
                [
                    {"a": noisy(-a50 * slope), "b": noisy(slope)},
                    {"a50": noisy(a50), "a95": a50 + 3 / slope},
                    {"l50": noisy(l50), "l95": l50 * 1.2},
                    {"age": noisy(a50)},
                ]
            )
        ),
        "fecundity": {
            "litter": noisy(number(0.5, 300)),
            "cycle_years": number(0.5, 4),
            "gestation_months": draw(st.sampled_from([0, 9, 12, 22])),
        },
        "lifespan": {"observed": lifespan, "theoretical": lifespan * number(1, 1.4)},
    }
    if draw(st.booleans()):
        document["mortality"] = {"deterministic": noisy(number(0.01, 1.5))}
    try:
        from_dict(document)
    except InputError:
        assume(False)
    return document


def notices_of(source):
    """Return the notices of a result, a model, an origin, a command's run, an error or a list."""
    source = getattr(source, "origin", source)
    return getattr(source, "log", getattr(source, "notices", source))


def codes(source, level=None):
    return [notice.code for notice in notices_of(source) if level in (None, notice.level)]


def warned(source):
    return codes(source, "warning")


def text_of(source, code):
    """Return the text of the notices with one code, for a test of the values that they quote."""
    return " ".join(str(notice) for notice in notices_of(source) if notice.code == code)


def says(source, expected, *values):
    """Return whether there is a notice with a code, and whether it quotes some values.

    The values may also follow the code with bars between them: "out-of-range|line 9|growth.k".
    """
    code, *quoted = expected.split("|")
    text = text_of(source, code)
    return bool(text) and all(value in text for value in (*quoted, *values))


@contextlib.contextmanager
def refused(expected):
    """Expect an InputError with a notice that `says` would find."""
    with pytest.raises(InputError) as caught:
        yield caught
    assert says(caught.value, expected), (codes(caught.value), str(caught.value))
