"""A stock file to a Stock: the checks that involve more than one key."""

from __future__ import annotations

from dataclasses import replace

from hammer_cli.age.fecundity import litter_at_age
from hammer_cli.age.growth import VON_BERTALANFFY, Curve
from hammer_cli.age.life_table import life_table
from hammer_cli.age.maturity import inferred_correlation
from hammer_cli.age.mortality import DEFAULT_DETERMINISTIC
from hammer_cli.age.rules import life_history_rules
from hammer_cli.age.stock import MortalitySettings, Stock
from hammer_cli.core.distributions import Distribution, Normal, Uniform
from hammer_cli.core.joint import Joint
from hammer_cli.inputs.stock.format import STOCK
from hammer_cli.inputs.stock.mortality import own_mortality, with_mortality
from hammer_cli.inputs.stock.plausibility import warn_of_unlikely_values
from hammer_cli.inputs.yaml.covariance import joint
from hammer_cli.inputs.yaml.values import female_fraction, uncertain
from hammer_cli.limits import MAX_LIFESPAN
from hammer_cli.origin import Origin

FORMAT = STOCK
MATURITY_FORMS = (("a", "b"), ("a50", "a95"), ("l50", "l95"), ("age",))


def build(origin: Origin) -> Stock:
    document = origin.document
    fecundity, au = document["fecundity"], document.get("au", {})
    stock = Stock(
        origin=origin,
        parts=_growth(origin) | _maturity(origin) | _fecundity(origin) | own_mortality(origin),
        growth_model=document["growth"].get("model", VON_BERTALANFFY)
        if "growth" in document
        else None,
        litter_by=next((by for by in ("length", "age") if f"at_{by}" in fecundity), None),
        gestation_months=fecundity["gestation_months"],
        female_fraction=female_fraction(fecundity, "fecundity.", origin),
        observed_lifespan=None,
        tmax=0.0,
        tmax_from_curve=False,
        mortality=MortalitySettings(DEFAULT_DETERMINISTIC, {}, {}),
        au_ratios=(au.get("z_ratio", 1.5), au.get("fecundity_ratio", 1.25)),
        alpha_is_r0=document.get("steepness") != {"alpha": "r0-s0"},
    )
    # The lifespan needs a possible growth curve, and mortality needs the lifespan.
    for rule in life_history_rules(stock, stock.estimates()):
        if not rule.holds[0]:
            raise origin.error(rule.key, rule.demand)
    stock = with_mortality(_with_lifespan(stock))
    _require_pups(stock)
    warn_of_unlikely_values(stock)
    return stock


def _growth(origin: Origin) -> dict[str, Joint]:
    parts, document = {}, origin.document
    if "growth" in document:
        start = [name for name in ("t0", "l0") if name in document["growth"]]
        if len(start) != 1:
            raise origin.error("growth", "needs either t0 or l0 (the length at birth), not both")
        parts["growth"] = joint(document["growth"], ("linf", "k", *start), "growth", origin)
    if "weight" in document:
        parts["weight"] = joint(document["weight"], ("c", "d"), "weight", origin, "weight_")
    return parts


def _maturity(origin: Origin) -> dict[str, Joint]:
    section = origin.document["maturity"]
    names = tuple(name for name in section if name not in ("correlation", "covariance"))
    if names not in MATURITY_FORMS:
        raise origin.error(
            "maturity",
            f"has {{{', '.join(names)}}}; give {{a, b}}, {{a50, a95}}, {{l50, l95}}, "
            "or {age} if only one age is known",
        )
    if "l50" in names and "growth" not in origin.document:
        raise origin.error("maturity.l50", "needs a growth curve to turn lengths into ages")
    stated = {"correlation", "covariance"} & set(section)
    if (
        names == ("a", "b")
        and not stated
        and all(type(uncertain(section[n])) is Normal for n in names)
    ):
        section = section | {"correlation": inferred_correlation(section["a"]["value"])}
        origin.warn(
            "maturity",
            f"has SEs but no correlation, so {section['correlation']:.3f} is inferred from a. "
            "Independent draws of a and b are always wrong; give the fit's own if you have it",
        )
    return {"maturity": joint(section, names, "maturity", origin, "maturity_")}


def _fecundity(origin: Origin) -> dict[str, Joint]:
    section = origin.document["fecundity"]
    parts = {"cycle": Joint({"cycle_years": uncertain(section["cycle_years"])})}
    lines = [name for name in ("at_length", "at_age") if name in section]
    if len(lines) == 2:
        raise origin.error("fecundity.at_age", "give at_length or at_age, not both")
    if "at_length" in section and "growth" not in origin.document:
        raise origin.error("fecundity.at_length", "needs a growth curve")
    if "litter" in section:
        parts["litter"] = Joint({"litter": uncertain(section["litter"])})
    elif not lines:
        raise origin.error("fecundity.litter", "is missing; give litter, at_length or at_age")
    for name in lines:
        key = f"fecundity.{name}"
        parts["litter_relation"] = joint(
            section[name], ("intercept", "slope"), key, origin, "litter_"
        )
    return parts


def _with_lifespan(stock: Stock) -> Stock:
    origin = stock.origin
    given = origin.document.get("lifespan", {})
    given = given if isinstance(given, dict) else {"observed": given}
    observed, tmax = given.get("observed"), given.get("theoretical")
    from_curve = tmax is None and stock.growth_model is not None
    if from_curve and stock.growth_model:
        tmax = float(Curve(stock.growth_model, stock.estimates()).age_at_share(0.99)[0])
        if tmax > MAX_LIFESPAN or (tmax < 1 and observed is None):
            raise origin.error(
                "growth.k",
                f"gives a lifespan of {tmax:,.4g} years (the age at 99% of linf), outside the "
                f"limit of 1 to {MAX_LIFESPAN:,}; check it, or give lifespan.theoretical",
            )
    if tmax is None and observed is None:
        raise origin.error("lifespan", "is missing; with no growth curve, give {observed: years}")
    if observed is None:
        origin.warn("lifespan", f"none is observed, so every draw lives to {tmax:.1f} years")
    elif tmax is not None and observed > tmax:
        origin.warn(
            "lifespan.observed",
            f"{observed:g} years exceeds the theoretical lifespan of {tmax:.1f}, and replaces it",
        )
    tmax = max(age for age in (observed, tmax) if age is not None)
    shortest = observed or tmax
    lifespan = Uniform(shortest, tmax) if shortest < tmax else Distribution(tmax)
    parts = {**stock.parts, "lifespan": Joint({"lifespan": lifespan})}
    return replace(
        stock, parts=parts, observed_lifespan=observed, tmax=tmax, tmax_from_curve=from_curve
    )


def _require_pups(stock: Stock) -> None:
    table = life_table(stock, stock.estimates())
    if table.maternity.any():
        return
    if table.fecundity.any():
        raise stock.origin.error("mortality", "no pups are born: M leaves no female alive to breed")
    if stock.litter_by and not litter_at_age(stock, stock.estimates(), table.age).any():
        key = f"fecundity.at_{stock.litter_by}"
        raise stock.origin.error(key, "gives no pups at any age; check its units and signs")
    message = f"no pups are born at any age: breeding would start after the last, {stock.last_age}"
    raise stock.origin.error("maturity", message)
