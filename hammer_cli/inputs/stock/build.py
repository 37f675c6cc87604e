"""A stock file to a Stock: the checks that involve more than one key."""

from __future__ import annotations

from hammer_cli.age.fecundity import litter_at_age
from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.age.life_table import life_table
from hammer_cli.age.maturity import MATERNITY, OGIVES, breeding
from hammer_cli.age.mortality import DEFAULT_DETERMINISTIC
from hammer_cli.age.rules import life_history_rules
from hammer_cli.age.stock import MortalitySettings, Stock
from hammer_cli.inputs.stock import parts
from hammer_cli.inputs.stock.fishery import fishery, release_mortality, warn_of_empty_shares
from hammer_cli.inputs.stock.format import STOCK
from hammer_cli.inputs.stock.lifespan import with_lifespan
from hammer_cli.inputs.stock.measures import Measures
from hammer_cli.inputs.stock.mortality import own_mortality, with_mortality
from hammer_cli.inputs.stock.plausibility import litter_key, warn_of_unlikely_values
from hammer_cli.inputs.yaml.values import female_fraction
from hammer_cli.origin import Origin

FORMAT = STOCK


def build(origin: Origin) -> Stock:
    document, measures = origin.document, Measures(origin)
    fecundity, au = document["fecundity"], document.get("au", {})
    readers = (parts.growth, parts.weight, parts.ogives, parts.fecundity)
    found = {name: part for read in readers for name, part in read(origin, measures).items()}
    form = parts.one_of(fecundity, parts.LITTER_FORMS, "fecundity", origin)
    relation = fecundity.get("at_length") or fecundity.get("at_age") or {}
    sections = {part: document.get(part, {}) for part in OGIVES} | {"litter": fecundity}
    stock = Stock(
        origin=origin,
        parts=found | own_mortality(origin) | release_mortality(origin),
        growth_model=document["growth"].get("model", VON_BERTALANFFY)
        if "growth" in document
        else None,
        litter_by=form and form.rpartition("_")[2],
        litter_model="table" if form == "by_age" else relation.get("model", "linear"),
        by_age={name: given["by_age"] for name, given in sections.items() if "by_age" in given},
        weight_length=measures.line(document.get("weight", {}), "weight"),
        litter_length=measures.line(relation, "fecundity.at_length"),
        gestation_months=parts.gestation(origin).value,
        female_fraction=female_fraction(fecundity, "fecundity.", origin),
        observed_lifespan=None,
        tmax=0.0,
        tmax_from_curve=False,
        plus_group=False,
        mortality=MortalitySettings(DEFAULT_DETERMINISTIC, {}, {}),
        au_ratios=(au.get("z_ratio", 1.5), au.get("fecundity_ratio", 1.25)),
        alpha_is_r0=document.get("steepness") != {"alpha": "r0-s0"},
        fishery=fishery(origin, measures),
    )
    measures.warn_if_unused()
    if MATERNITY in document and "gestation_months" in fecundity:
        message = "is not used: a maternity ogive holds the gestation already"
        origin.notes.append(origin.say("fecundity.gestation_months", message))
    # The lifespan needs a possible growth curve, and mortality needs the lifespan.
    for rule in life_history_rules(stock, stock.estimates()):
        if not rule.holds[0]:
            raise origin.error(rule.key, rule.demand)
    stock = with_mortality(with_lifespan(stock))
    _require_pups(stock)
    warn_of_unlikely_values(stock)
    warn_of_empty_shares(stock)
    return stock


def _require_pups(stock: Stock) -> None:
    table = life_table(stock, stock.estimates())
    if table.maternity.any():
        return
    if table.fecundity.any():
        raise stock.origin.error("mortality", "no pups are born: M leaves no female alive to breed")
    if stock.litter_by and not litter_at_age(stock, stock.estimates(), table.age).any():
        raise stock.origin.error(
            litter_key(stock), "gives no pups at any age; check its units and signs"
        )
    message = f"no pups are born at any age: breeding would start after the last, {stock.last_age}"
    raise stock.origin.error(breeding(stock), message)
