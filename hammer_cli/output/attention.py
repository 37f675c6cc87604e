"""The notices that a reader needs first: no routine notes, and one short warning for each cause.

`run.json`, `Result` and `--verbose` keep every notice in full.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from hammer_cli.notices import Level, Notice, merged
from hammer_cli.origin import Origin, owner_of

ROUTINE = {
    # Counts of rare draws
    *("unusual-draws", "draws-already-rebuilt", "draws-rebuild-slowly", "draws-without-msy"),
    *("msy-substituted", "start-substituted", "f-unbounded", "shape-undefined", "fewer-draws"),
    "draws-without-shape",
    # The fit of a distribution
    *("prior-fits-poorly", "normal-fits-better", "draws-below-prior", "prior-by-moments"),
    # Standing assumptions, and repetitions of the user's own command
    *("equilibrium-assumed", "steepness-form-ignored", "counted-once-at-estimates"),
    *("estimators-left-out", "ogive-assumed", "overridden", "selectivity-replaced"),
    *("chains-lengthened", "catchability-rescaled", "weights-as-abundance", "ranges-uniform"),
    *("base-units", "variant-basis", "variant-details"),
}
"""The codes of the routine notes. A warning is never routine, whatever its code."""
CAUSES = (
    (
        *("most-cannot-grow", "no-method", "r0-below-one", "estimates-cannot-grow"),
        *("draws-conditioned", "draws-cannot-grow", "rmax-signs-differ"),
    ),
    ("breeds-after-lifespan", "draws-without-pups", "draws-breed-late"),
    ("maturity-tail", "mature-newborns"),
    ("no-msy", "prior-omits-no-msy"),
    ("stale-data", "mostly-projected"),
    ("ends-in-zeros", "zeros-replaced"),
)
"""Warnings that have one cause. The first that a stock or a region has speaks for the others."""
OF_UNUSED_KEY = {
    "litter-overridden-alone": "fecundity.litter",
    "maturity-overridden-alone": "maturity",
    "release-unused": "fishery.release_mortality",
    "weight-unused": "weight",
    "error-unused": "mortality.error",
    "error-for-unused-estimator": "mortality.error",
    "gestation-unused": "fecundity.gestation_months",
}
"""Notices that `setting-unused` repeats, where it names a setting of this key."""
MOST_NAMED = 2


def is_routine(notice: Notice) -> bool:
    return notice.level is Level.NOTE and notice.code in ROUTINE


def one_for_each_cause(notices: Iterable[Notice], origins: Sequence[Origin]) -> list[Notice]:
    """Leave out each warning whose cause another warning about the same subject explains."""

    def scope_of(notice: Notice) -> Origin | str | None:
        owner = owner_of(notice, origins)
        return notice.subject if owner and "regions" in owner.document else owner

    notices = list(notices)
    warned = {(n.code, scope_of(n)) for n in notices if n.level is Level.WARNING}
    unused = [notice.subject for notice in notices if notice.code == "setting-unused"]

    def is_explained(notice: Notice) -> bool:
        if key := OF_UNUSED_KEY.get(notice.code):
            return any(setting.startswith(f"--set {key}") for setting in unused)
        cause = next((codes for codes in CAUSES if notice.code in codes), (notice.code,))
        return any((code, scope_of(notice)) in warned for code in cause[: cause.index(notice.code)])

    return [notice for notice in notices if not is_explained(notice)]


def in_brief(notices: Iterable[Notice], origins: Sequence[Origin]) -> list[Notice]:
    """Return the notices for a terminal that is not verbose."""
    kept = [n for n in one_for_each_cause(notices, origins) if not is_routine(n)]
    brief: list[Notice] = []
    for combined in merged(kept):
        kind = (combined.code, combined.level, combined.accepted)
        group = list(dict.fromkeys(n for n in kept if (n.code, n.level, n.accepted) == kind))
        owners = list(dict.fromkeys(filter(None, (owner_of(n, origins) for n in group))))
        brief += [_for_several(group, owners)] if len(owners) > 1 else _for_one(group)
    return brief


def _for_several(group: Sequence[Notice], owners: Sequence[Origin]) -> Notice:
    """Say how many inputs a notice applies to, and leave the numbers of each to --verbose."""
    first, ids = group[0], [origin.id for origin in owners]
    subject = ", ".join(ids) if len(ids) <= MOST_NAMED else f"{len(ids)} stocks"
    if len({(notice.message, notice.whole_advice) for notice in group}) > 1:
        detail = f"This is the case of {ids[0]}, and --verbose gives the others."
        return first._replace(subject=subject, detail=detail)
    keys = {notice.key for notice in group}
    return first._replace(subject=subject, key=keys.pop() if len(keys) == 1 else "", detail="")


def _for_one(group: Sequence[Notice]) -> Iterator[Notice]:
    """Merge the notices that have one remedy, so that each advice stays beside its reason."""
    for advice in dict.fromkeys(notice.whole_advice for notice in group):
        yield from merged(notice for notice in group if notice.whole_advice == advice)
