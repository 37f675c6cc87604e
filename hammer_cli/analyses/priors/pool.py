"""The stocks whose draws give one set of priors: a file alone, or all its variants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hammer_cli.age import published
from hammer_cli.age.stock import EQUILIBRIUM, Stock
from hammer_cli.analyses import arguments
from hammer_cli.analyses.compare.variants import BASE, variants_of
from hammer_cli.analyses.priors.request import PriorsRequest, mapping_in_file
from hammer_cli.analyses.settings import add_settings
from hammer_cli.errors import InputError, input_error
from hammer_cli.notices import Notice, footnote, note
from hammer_cli.origin import Origin
from hammer_cli.results import Usage

POOLED = "priors-pooled"
VALUES_KEPT = 20
"""The approximate number of values that a pool keeps for each draw of each variant."""


class Member(NamedTuple):
    name: str
    stock: Stock
    labels: Sequence[str]
    """The name by which a notice calls each override of the stock."""


class Pool(NamedTuple):
    origin: Origin
    members: Sequence[Member]

    @property
    def stocks(self) -> list[Stock]:
        return [member.stock for member in self.members]

    def request_for(self, request: PriorsRequest, stock: Stock) -> PriorsRequest:
        """Return the request of one member. One member with a curve sets the mapping of all."""
        is_needed = any(request.mapping_of(each) == EQUILIBRIUM for each in self.stocks)
        if is_needed and request.mapping_of(stock) != EQUILIBRIUM:
            return replace(request, r_mapping=EQUILIBRIUM)
        return request

    def mapping(self, request: PriorsRequest) -> str:
        first = self.stocks[0]
        return self.request_for(request, first).mapping_of(first)

    def usage(self, request: PriorsRequest) -> Usage:
        """Find out whether any member uses each --set, each --vary and each key of a variant."""
        usage: Usage = {}
        for _, stock, labels in self.members:
            add_settings(usage, self.request_for(request, stock), stock, labels)
        return usage

    def named(self, notice: Notice, member: Member) -> Notice:
        """Return a notice that says which variant it is about, if there are several."""
        if len(self.members) == 1:
            return notice
        return notice._replace(subject=f"{self.origin.id}, variant {member.name}")

    def description(self, request: PriorsRequest) -> str:
        names = [BASE, *self.origin.document.get("variants", ())]
        parts = ["; ".join(names)] if len(names) > 1 else []
        parts += [f"{key}={','.join(values)}" for key, values in request.vary.items()]
        listed = ", each with ".join(parts)
        return f"The priors pool {len(self.members):,} variants equally: {listed}."

    def notices(self, request: PriorsRequest) -> list[Notice]:
        """Say which variants are pooled, or that the variants of the file are not."""
        if request.pool:
            return [footnote(self.origin.id, POOLED, self.description(request))]
        if not self.origin.document.get("variants"):
            return []
        message = "These priors do not include the variants of the file."
        to_type = "To include the variants, use `hammer priors --pool`."
        return [note(self.origin.id, "variants-not-pooled", message, to_type=to_type)]


def pool_of(stock: Stock, request: PriorsRequest) -> Pool:
    if request.pool:
        members = _variants(stock, request)
    else:
        members = [Member(BASE, stock, [f"--set {each}" for each in stock.origin.overrides])]
    if request.as_published:
        members = [each._replace(stock=published.as_in_paper(each.stock)) for each in members]
    return Pool(stock.origin, members)


def without_results(error: InputError, stock_id: str, name: str) -> InputError:
    """Refuse a whole pool for one variant, because the others alone would be too optimistic."""
    return error.about(f"{stock_id}, variant {name}")


def _variants(stock: Stock, request: PriorsRequest) -> list[Member]:
    members = []
    for variant in variants_of([stock], request.vary):
        if isinstance(variant.stock, InputError):
            raise without_results(variant.stock, stock.id, variant.name)
        members.append(Member(variant.name, variant.stock, variant.labels))
    if len(members) == 1:
        raise input_error(
            stock.id,
            "pool-of-one",
            "A pool needs at least two variants of each file.",
            "Add `variants` to the file, give several values with --vary, or remove --pool.",
        )
    if request.reads_mapping and len({mapping_in_file(each.stock) for each in members}) > 1:
        raise input_error(
            stock.id,
            "pool-mappings-differ",
            "The variants differ in priors.r_mapping, but a pooled r needs one meaning.",
            "Choose the mapping with --r-mapping.",
        )
    arguments.require_room(request.n, VALUES_KEPT * len(members))
    return members
