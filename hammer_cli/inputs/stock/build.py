"""The building of a `Stock` from a stock file, with the checks that involve several keys."""

from __future__ import annotations

from hammer_cli.age.fecundity import litter_at_age
from hammer_cli.age.growth import VON_BERTALANFFY
from hammer_cli.age.life_table import life_table
from hammer_cli.age.maturity import MATERNITY, breeding
from hammer_cli.age.rules import life_history_rules
from hammer_cli.age.stock import CORTES, MortalitySettings, Stock
from hammer_cli.core.joint import Joint
from hammer_cli.errors import InputError
from hammer_cli.inputs.stock import parts
from hammer_cli.inputs.stock.fishery import fishery, release_mortality, warn_of_empty_shares
from hammer_cli.inputs.stock.format import STOCK, STOCK_FOR_MORTALITY
from hammer_cli.inputs.stock.lifespan import (
    describe_lifespan,
    lifespan_facts,
    warn_of_doubled_lifespan,
    with_lifespan,
)
from hammer_cli.inputs.stock.measures import Measures
from hammer_cli.inputs.stock.mortality import (
    describe_mortality,
    mortality_facts,
    own_mortality,
    with_method_first,
    with_mortality,
)
from hammer_cli.inputs.stock.plausibility import litter_key, warn_of_unlikely_values
from hammer_cli.inputs.stock.recruitment import recruitment, warn_of_estimated_mortality
from hammer_cli.inputs.yaml.values import female_fraction
from hammer_cli.origin import Facts, Origin

FORMAT, FORMAT_FOR_MORTALITY = STOCK, STOCK_FOR_MORTALITY
with_overrides = with_method_first


def build(origin: Origin, needs_births: bool = True) -> Stock:
    document, measures = origin.document, Measures(origin)
    for text in document.get("warnings", ()):
        origin.log.warn(
            origin.id,
            "fit-warning",
            "The fit that produced this stock earned warnings.",
            detail=text,
            to_type="When you have dealt with a warning, delete it under `warnings` in the stock "
            "file.",
        )
    if "base" in document.get("variants", ()):
        raise origin.error(
            "variants.base",
            "name-taken",
            "The name base is used for the file itself.",
            "Choose another name.",
        )
    life_history = parts.growth(origin, measures) | parts.weight(origin, measures)
    life_history |= _reproduction(origin, measures, needs_births)
    fecundity = document["fecundity"] if "cycle" in life_history else {}
    au = document.get("au", {})
    form = parts.one_of(fecundity, parts.LITTER_FORMS, "fecundity", origin)
    relation = fecundity.get("at_length") or fecundity.get("at_age") or {}
    stock = Stock(
        origin=origin,
        parts=life_history
        | own_mortality(origin)
        | release_mortality(origin)
        | recruitment(origin),
        growth_model=document["growth"].get("model", VON_BERTALANFFY)
        if "growth" in document
        else None,
        litter_by=form and form.rpartition("_")[2],
        litter_model="table" if form == "by_age" else relation.get("model", "linear"),
        by_age=parts.tables_by_age(origin),
        weight_length=measures.line(document.get("weight", {}), "weight"),
        litter_length=measures.line(relation, "fecundity.at_length"),
        gestation_months=parts.gestation(origin).value if fecundity else 0.0,
        incubation_months=fecundity.get("incubation_months", 0.0),
        female_fraction=female_fraction(fecundity, "fecundity.", origin),
        observed_lifespan=None,
        tmax=0.0,
        lifespan=0.0,
        tmax_from_curve=False,
        plus_group=False,
        mortality=MortalitySettings(
            "", {}, {}, method=document.get("mortality", {}).get("method", CORTES)
        ),
        au_ratios=(au.get("z_ratio", 1.5), au.get("fecundity_ratio", 1.25)),
        alpha_is_r0=document.get("steepness", {}).get("alpha") != "r0-s0",
        fishery=fishery(origin, measures),
    )
    measures.warn_if_unused()
    if MATERNITY in stock.parts and "gestation_months" in fecundity:
        source = "a maternity ogive" if MATERNITY in document else "a list of litters with no ogive"
        origin.note(
            "fecundity.gestation_months",
            "gestation-unused",
            f"This value is not used, because {source} already includes the gestation.",
        )
    # The lifespan needs a possible growth curve, and mortality needs the lifespan.
    for rule in life_history_rules(stock, stock.estimates()):
        if not rule.holds[0]:
            raise origin.error(
                rule.key, "impossible-value", rule.demand, "Check the value, its sign and its unit."
            )
    stock = with_mortality(with_lifespan(stock))
    if stock.has_births:
        _require_pups(stock)
    warn_of_doubled_lifespan(stock)
    origin.basis = [describe_mortality(stock), describe_lifespan(stock)]
    origin.facts = Facts(*mortality_facts(stock), *lifespan_facts(stock))
    warn_of_unlikely_values(stock)
    warn_of_empty_shares(stock)
    warn_of_estimated_mortality(stock)
    return stock


def _reproduction(origin: Origin, measures: Measures, needs_births: bool) -> dict[str, Joint]:
    """Return the ogives and the fecundity. Without `needs_births`, either may be missing."""
    found: dict[str, Joint] = {}
    try:
        found |= parts.ogives(origin, measures)
        if "fecundity" in origin.document:
            found |= parts.fecundity(origin, measures)
    except InputError as error:
        if needs_births or any(notice.code != "missing-key" for notice in error.notices):
            raise
    return found


def _require_pups(stock: Stock) -> None:
    table = life_table(stock, stock.estimates())
    if table.maternity.any():
        return
    if table.fecundity.any():
        raise stock.origin.error(
            "mortality",
            "no-pups",
            "No pups are born, because natural mortality kills every female before she can breed.",
            "Check that natural mortality is a rate per year.",
        )
    if stock.litter_by and not litter_at_age(stock, stock.estimates(), table.age).any():
        raise stock.origin.error(
            litter_key(stock),
            "no-pups",
            "The litter size is 0 at every age.",
            "Check the units and the signs.",
        )
    raise stock.origin.error(
        breeding(stock),
        "no-pups",
        f"No pups are born, because breeding would start after the last age, {stock.last_age} "
        "years.",
        "Check the age at maturity and the lifespan.",
    )
