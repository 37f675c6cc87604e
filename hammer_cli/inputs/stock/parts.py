"""The parts of a life history, each drawn as its file states it and converted to cm and kg."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hammer_cli.age.maturity import MATERNITY, MATURITY, inferred_correlation
from hammer_cli.age.stock import Values
from hammer_cli.core.arrays import Array
from hammer_cli.core.distributions import Distribution, Normal
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.stock import eggs
from hammer_cli.inputs.stock.measures import Measures
from hammer_cli.inputs.yaml.covariance import joint
from hammer_cli.inputs.yaml.uncertain import uncertain
from hammer_cli.origin import Origin

OGIVE_FORMS = (
    ("a", "b"),
    ("a50", "a95"),
    ("l50", "l95"),
    ("a50",),
    ("l50",),
    ("age",),
    ("by_age",),
)
BESIDES_ESTIMATES = ("correlation", "covariance", "length", "model")
LITTER_FORMS = ("at_length", "at_age", "by_age")


def one_of(
    section: Mapping[str, Any], names: Sequence[str], key: str, origin: Origin
) -> str | None:
    """Return which of several alternative keys a section gives, and refuse more than one."""
    given = [name for name in names if name in section]
    if len(given) > 1:
        raise origin.conflict(
            f"{key}.{given[1]}",
            f"{key}.{given[0]}",
            f"The section has both {given[0]} and {given[1]}.",
        )
    return given[0] if given else None


def growth(origin: Origin, measures: Measures) -> dict[str, Joint]:
    if "growth" not in origin.document:
        return {}
    section = origin.document["growth"]
    start = one_of(section, ("t0", "l0"), "growth", origin)
    if start is None:
        raise origin.error(
            "growth",
            "missing-key",
            "The growth curve has no starting point.",
            "Add t0, or add the length at birth as l0.",
        )

    def in_cm(stated: Values) -> dict[str, Array]:
        return {k: v * measures.cm if k in ("linf", "l0") else v for k, v in stated.items()}

    return {"growth": joint(section, ("linf", "k", start), "growth", origin, convert=in_cm)}


def weight(origin: Origin, measures: Measures) -> dict[str, Joint]:
    if "weight" not in origin.document:
        return {}
    section = origin.document["weight"]
    name = one_of(section, ("c", "ln_c"), "weight", origin)
    if name is None:
        raise origin.error(
            "weight.c",
            "missing-key",
            "This key is missing.",
            "Add the coefficient c, or its natural logarithm as ln_c.",
        )

    def in_kg(stated: Values) -> dict[str, Array]:
        c = np.exp(stated["weight_ln_c"]) if name == "ln_c" else stated["weight_c"]
        d = stated["weight_d"]
        return {"weight_c": c * measures.kg / measures.cm**d, "weight_d": d}

    return {"weight": joint(section, (name, "d"), "weight", origin, "weight_", in_kg)}


def litters_alone(origin: Origin) -> Sequence[float] | None:
    """Return the list of litters by age, if it stands with no ogive and so gives all births."""
    has_ogive = MATURITY in origin.document or MATERNITY in origin.document
    return None if has_ogive else origin.document.get("fecundity", {}).get("by_age")


def tables_by_age(origin: Origin) -> dict[str, Sequence[float]]:
    """Return the lists by age. Litters that stand alone imply an ogive that leaves them whole."""
    sections = {MATURITY: MATURITY, MATERNITY: MATERNITY, "litter": "fecundity"}
    tables = {
        name: origin.document[key]["by_age"]
        for name, key in sections.items()
        if "by_age" in origin.document.get(key, ())
    }
    if litters := litters_alone(origin):
        first = next(age for age, litter in enumerate(litters) if litter > 0)
        tables[MATERNITY] = [0.0] * first + [1.0]
    return tables


def _first_breeding_in(litters: Sequence[float], origin: Origin) -> float:
    """Return the first age that has half of the greatest litter."""
    if not any(litters):
        raise origin.error(
            "fecundity.by_age", "no-pups", "The litter size is 0 at every age.", "Check the list."
        )
    if litters[0] > 0:
        raise origin.error(
            "fecundity.by_age",
            "newborns-mature",
            "The first value would give a litter to newborns.",
            "Start the list at age 0, with a 0 for each age before the first litter.",
        )
    return float(next(age for age, litter in enumerate(litters) if litter >= max(litters) / 2))


def ogives(origin: Origin, measures: Measures) -> dict[str, Joint]:
    if litters := litters_alone(origin):
        age = Distribution(_first_breeding_in(litters, origin))
        return {MATERNITY: Joint({f"{MATERNITY}_a50": age})}
    given = [part for part in (MATURITY, MATERNITY) if part in origin.document]
    if not given:
        raise origin.error(
            MATURITY,
            "missing-key",
            "The file does not say when females mature.",
            "Add a line such as `maturity: {a50: 9, a95: 12}` or `maturity: {a50: 9}`.",
        )
    return {part: _ogive(part, origin, measures) for part in given}


def _ogive(part: str, origin: Origin, measures: Measures) -> Joint:
    section = origin.document[part]
    names = tuple(name for name in section if name not in BESIDES_ESTIMATES)
    if names not in OGIVE_FORMS:
        raise origin.error(
            part,
            "unknown-form",
            f"The keys {{{', '.join(names)}}} do not describe an ogive.",
            "Give one of these forms: {a, b}, {a50, a95}, {l50, l95}, a50 alone, l50 alone, age "
            "or by_age.",
        )
    if "l50" in names and "growth" not in origin.document:
        raise origin.error(
            f"{part}.l50",
            "needs-growth",
            "hammer needs a growth curve to convert this length to an age.",
            "Add a `growth` section, or give the age a50.",
        )
    if "length" in section and "l50" not in names:
        raise origin.error(
            f"{part}.length",
            "keys-conflict",
            "This key gives a kind of length, but hammer reads this ogive as a function of age.",
            "If the ogive is by age, remove this key. If a and b are by length, give l50 = -a/b "
            "and l95 = (2.944 - a)/b.",
        )
    stated = {"correlation", "covariance"} & set(section)
    if stated and len(names) == 1 and section.get("correlation") != 0:
        raise origin.error(
            f"{part}.{stated.pop()}",
            "keys-conflict",
            f"This key needs two estimates, but the ogive has only {names[0]}.",
            "Remove this key.",
        )
    if names == ("by_age",):
        return Joint({f"{part}_a50": Distribution(_middle(section["by_age"], part, origin))})
    if names in (("a50",), ("l50",)):
        origin.note(
            part,
            "ogive-assumed",
            "The ogive has no 95% point, so hammer assumes that all females mature within the "
            "year around the 50% point.",
        )
    if (
        names == ("a", "b")
        and not stated
        and all(type(uncertain(section[n])) is Normal for n in names)
    ):
        section = section | {"correlation": inferred_correlation(section["a"]["value"])}
        origin.warn(
            part,
            "correlation-assumed",
            f"You gave no correlation between the {part} parameters a and b, so hammer assumed "
            f"{section['correlation']:.3f}.",
            to_type=f"If you know the correlation, add `correlation:` under `{part}`.",
        )
    line = measures.line(section, part)

    def on_curve(lengths: Values) -> dict[str, Array]:
        return {k: measures.on_curve(line, v) for k, v in lengths.items()}

    return joint(section, names, part, origin, f"{part}_", on_curve if "l50" in names else dict)


def _middle(shares: Sequence[float], part: str, origin: Origin) -> float:
    """Return the age at which a table first reaches a half, by linear interpolation."""
    age = next((age for age, share in enumerate(shares) if share >= 0.5), None)
    if age is None:
        raise origin.error(
            f"{part}.by_age",
            "ogive-too-low",
            "The proportion never reaches 0.5, but an ogive must rise to about 1.",
            "Give the proportion of females that breed each year separately, as "
            "fecundity.share_pregnant.",
        )
    if age == 0:
        raise origin.error(
            f"{part}.by_age",
            "newborns-mature",
            "The first value would make at least half of the newborns mature.",
            "Start the list at age 0.",
        )
    return age - (shares[age] - 0.5) / (shares[age] - shares[age - 1])


def fecundity(origin: Origin, measures: Measures) -> dict[str, Joint]:
    section = origin.document["fecundity"]
    parts = eggs.hatching(origin)
    if "eggs_per_year" in section:
        return parts | {
            "cycle": Joint({"cycle_years": Distribution(1.0)}),
            "litter": Joint({"litter": uncertain(section["eggs_per_year"])}),
        }
    form = one_of(section, LITTER_FORMS, "fecundity", origin)
    if form is None and "litter" not in section:
        raise origin.error(
            "fecundity.litter",
            "missing-key",
            "The file gives no litter size.",
            "Add litter, eggs_per_year, at_length, at_age or by_age under `fecundity`.",
        )
    parts["cycle"] = _cycle(section, origin)
    if "litter" in section:
        parts["litter"] = Joint({"litter": uncertain(section["litter"])})
    if form in ("at_length", "at_age"):
        parts["litter_relation"] = _litter_relation(section[form], form, origin, measures)
    months = gestation(origin)
    return parts | ({"gestation": Joint({"gestation_months": months})} if months.varies else {})


def gestation(origin: Origin) -> Distribution:
    """Return the months by which births lag the ogive.

    The lag is 0 for eggs, and where the file gives the ages at which females give birth.
    """
    section = origin.document["fecundity"]
    if MATERNITY in origin.document or litters_alone(origin) or eggs.lays_eggs(section):
        return Distribution(0.0)
    if "gestation_months" not in section:
        raise origin.error(
            "fecundity.gestation_months",
            "missing-key",
            "This key is missing.",
            "Add the months of gestation. Give 0 if the age at maturity is already the age at "
            "first birth.",
        )
    return uncertain(section["gestation_months"])


def _cycle(section: Mapping[str, Any], origin: Origin) -> Joint:
    name = one_of(section, ("cycle_years", "share_pregnant"), "fecundity", origin)
    if name is None:
        raise origin.error(
            "fecundity.cycle_years",
            "missing-key",
            "This key is missing.",
            "Add the years between litters. You can instead give the proportion of females that "
            "breed each year, as share_pregnant.",
        )

    def as_cycle(stated: Values) -> dict[str, Array]:
        return {"cycle_years": 1 / stated["share_pregnant"]}

    return Joint(
        {name: uncertain(section[name])}, None, dict if name == "cycle_years" else as_cycle
    )


def _litter_relation(
    section: Mapping[str, Any], form: str, origin: Origin, measures: Measures
) -> Joint:
    key, model = f"fecundity.{form}", section.get("model", "linear")
    if form == "at_length" and "growth" not in origin.document:
        raise origin.error(
            key,
            "needs-growth",
            "hammer needs a growth curve to calculate litter size from length.",
            "Add a `growth` section, or give a mean litter size as fecundity.litter.",
        )
    if form == "at_age" and "length" in section:
        raise origin.error(
            f"{key}.length",
            "keys-conflict",
            "This key gives a kind of length, but the equation is by age.",
            "Remove this key, or use at_length.",
        )
    names = ("intercept", "slope") if model == "linear" else ("a", "b")
    if tuple(name for name in section if name not in BESIDES_ESTIMATES) != names:
        raise origin.error(
            key,
            "unknown-form",
            "These keys do not describe an equation for litter size.",
            "Give {intercept, slope} for a line. Give {model, a, b} for a power or exponential "
            "equation.",
        )
    cm = measures.cm if form == "at_length" else 1.0

    def in_cm(stated: Values) -> dict[str, Array]:
        if model == "power":
            return {**stated, "litter_a": stated["litter_a"] / cm ** stated["litter_b"]}
        return {**stated, f"litter_{names[1]}": stated[f"litter_{names[1]}"] / cm}

    return joint(section, names, key, origin, "litter_", in_cm)
