"""What a Monte Carlo analysis tells the user about the draws of a stock."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from hammer_cli.age.maturity import breeding
from hammer_cli.age.monte_carlo import not_growing_under
from hammer_cli.age.mortality import USUAL_ERROR
from hammer_cli.age.quantities import steepness
from hammer_cli.age.stock import OWN, Stock, Values
from hammer_cli.analyses.arguments import FEW_DRAWS
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.remedies import CHECK_GROWTH, method_matters
from hammer_cli.core.arrays import Array, interval
from hammer_cli.inputs.locate import PAPER_ORDER
from hammer_cli.notices import Notice, footnote, note, warning
from hammer_cli.request import SimulationRequest

INFLUENTIAL = 0.025
"""The proportion above which one kind of draw can set a limit of the 95% interval by itself."""
# An ogive's tail causes a warning if it moves a limit of rmax by this proportion and this amount.
MOVED, LEAST_MOVE = 0.1, 0.002
STATED, OPTIMISTIC, CONDITIONED = 0.01, 0.1, 0.25
"""Thresholds for the proportion of draws that cannot grow.

Above the first, a table states the proportion. Above the second, a warning says that hammer left
the draws out. Above the third, a warning says that the file left them out.
"""
MOST_NAMED = 3
"""The most sources of M that a warning names. It counts a longer list."""
# A file with no method gets one notice, `no-method`, in place of these.
CAUSED_BY_METHOD = {
    "estimators-left-out",
    "no-mortality-error",
    "draws-cannot-grow",
    "rmax-signs-differ",
    "r0-below-one",
}


class UnusualDraws(NamedTuple):
    clause: str
    """The words that say what happened in such a draw."""
    many: float
    """The proportion of such draws above which the warning is given."""
    warning: Notice


UNUSUAL = {
    "redrawn": UnusualDraws(
        "an impossible life history was replaced",
        0.05,
        warning(
            "",
            "draws-impossible",
            "The inputs vary less than the file states.",
            "Check the standard errors and the correlations.",
        ),
    ),
    "mature_pups": UnusualDraws(
        "over 10% of newborns are mature",
        INFLUENTIAL,
        warning(
            "",
            "mature-newborns",
            "Many draws have mature newborns, which raises rmax.",
            "Check the maturity ogive and its standard errors.",
        ),
    ),
    "late_breeding": UnusualDraws(
        "first breeding is after the lifespan",
        INFLUENTIAL,
        warning(
            "",
            "draws-breed-late",
            "In many draws most females die before they breed, which lowers rmax.",
            "Compare the age at maturity with the lifespan.",
        ),
    ),
    "no_root": UnusualDraws(
        "no rmax lies between -1 and 3",
        INFLUENTIAL,
        warning(
            "",
            "draws-without-rmax",
            "The published method leaves out many draws.",
            to_type="Compare the results with a run without --as-published.",
        ),
    ),
    "no_pups": UnusualDraws(
        "no pups are born",
        0.0,
        warning(
            "",
            "draws-without-pups",
            "Draws without pups are left out of rmax and generation time.",
            "Check maturity, the lifespan and litter size.",
        ),
    ),
    "at_ceiling": UnusualDraws(
        "your steepness is impossible",
        0.25,
        warning(
            "",
            "steepness-at-ceiling",
            "Many draws use a lower steepness than the file gives.",
            "Use steepness.h and M from the same assessment.",
        ),
    ),
}


def describe(
    stock: Stock, request: SimulationRequest, counts: Mapping[str, int], is_conditioned: bool
) -> list[Notice]:
    """Say what the draws depend on, how many were unusual, and how many cannot grow."""
    notices = (
        *_of_sources(stock, request.n),
        *_of_unusual_draws(stock, counts, request.n),
        *_of_growth(stock, request, counts["not_viable"], is_conditioned),
    )
    return unless_caused_by_method(stock, notices)


def describe_failure(stock: Stock, request: SimulationRequest, proportion: float) -> list[Notice]:
    """Describe a stock that has no results, because most of its draws cannot grow."""
    message = f"In {proportion:.0%} of the draws the stock cannot grow, so there are no results."
    notices = [footnote(stock.id, LEADING, message)]
    if stock.mortality.is_default:
        notices.insert(0, method_matters(stock, proportion, request.n, request.seed))
    return notices


def unless_caused_by_method(stock: Stock, notices: Iterable[Notice]) -> list[Notice]:
    """Leave out the notices that `no-method` replaces, in a file that has no method."""
    is_default = stock.mortality.is_default
    return [notice for notice in notices if not (is_default and notice.code in CAUSED_BY_METHOD)]


def _of_sources(stock: Stock, n: int) -> Iterator[Notice]:
    mortality = stock.mortality
    if n < FEW_DRAWS:
        yield warning(
            "--n",
            "few-draws",
            f"With only {n} draws, the 95% intervals depend mostly on chance.",
            f"Use at least {FEW_DRAWS:,} draws.",
        )
    if mortality.left_out:
        yield note(
            stock.id,
            "estimators-left-out",
            "The file lacks the inputs for some of the default estimators of natural mortality.",
            detail=f"The draws use {', '.join(mortality.stochastic)}. They do not use "
            f"{', '.join(mortality.left_out)}.",
        )
    if len(mortality.sources) == 1 and not any(part.varies for part in stock.parts.values()):
        yield warning(
            stock.id,
            "no-uncertainty",
            "No input is uncertain, so all draws are the same and the 95% intervals have no width.",
            "Give a standard error or a range for each value that has one.",
        )


def _of_unusual_draws(stock: Stock, counts: Mapping[str, int], n: int) -> Iterator[Notice]:
    for kind, (clause, many, caution) in UNUSUAL.items():
        if not (count := counts.get(kind, 0)):
            continue
        detail = f"In {count:,} of {n:,} draws, {clause}."
        if count <= many * n:
            yield note(stock.id, "unusual-draws", "Some draws were unusual.", detail=detail)
        else:
            yield caution._replace(detail=detail).about(stock.id)


def _of_growth(
    stock: Stock, request: SimulationRequest, count: int, is_conditioned: bool
) -> Iterator[Notice]:
    proportion = count / request.n
    detail = f"This applies to {count:,} of {request.n:,} draws."
    if proportion > STATED:
        fate = "leave those draws out" if is_conditioned else "include those draws"
        message = f"In {proportion:.1%} of the draws the stock cannot grow. The results {fate}."
        yield footnote(stock.id, LEADING, message)
    if stock.mortality.is_default and proportion > OPTIMISTIC:
        yield method_matters(stock, proportion, request.n, request.seed)
    if not is_conditioned and proportion > INFLUENTIAL:
        yield warning(
            stock.id,
            "draws-cannot-grow",
            "Many draws cannot grow even without fishing.",
            CHECK_GROWTH,
            failing_estimators(stock) or detail,
        )
    elif is_conditioned and proportion > (CONDITIONED if stock.mortality.viable else OPTIMISTIC):
        yield warning(
            stock.id,
            "draws-conditioned",
            "The results are optimistic, because they leave out many draws that cannot grow.",
            CHECK_GROWTH,
            detail,
        )


def fewer_draws(n: int, most: int, tables: str) -> list[Notice]:
    message = f"To save memory, {tables} use only {most:,} of the draws."
    return [note("", "fewer-draws", message)] if n > most else []


def exact_estimators(stock: Stock) -> list[Notice]:
    """Warn if a stock uses an estimator of M, but its file says nothing of the error."""
    is_stated = "error" in stock.origin.document.get("mortality", {})
    if is_stated or stock.mortality.errors or set(stock.mortality.stochastic) == {OWN}:
        return []
    notice = warning(
        stock.id,
        "no-mortality-error",
        "The 95% intervals are too narrow, because the estimators of natural mortality are "
        "treated as exact.",
        to_type=f"To include their error, add `--set mortality.error={USUAL_ERROR}`.",
    )
    return unless_caused_by_method(stock, [notice])


def maturity_tail(stock: Stock, rmax: Array, in_tail: Array) -> Iterator[Notice]:
    """Warn if the draws that have mature newborns move a limit of rmax."""
    if not 0 < in_tail.mean() < 1:
        return
    part, advice = breeding(stock), "Check the maturity ogive and its standard errors."
    to_type = ""
    if f"{part}_a" in stock.parts[part].values:
        advice, to_type = "", f"Copy the `{part}:` line from `hammer check` into your file."
    every, others = interval(rmax), interval(rmax[~in_tail])
    for side, with_tail, without in (
        ("lower", every.lcl, others.lcl),
        ("upper", every.ucl, others.ucl),
    ):
        if abs(with_tail - without) > max(MOVED * abs(with_tail), LEAST_MOVE):
            moves = "raise" if with_tail > without else "lower"
            yield warning(
                stock.id,
                "maturity-tail",
                "Some draws have mature newborns.",
                advice,
                f"These draws ({in_tail.mean():.1%}) {moves} the {side} limit of rmax from "
                f"{without:.3f} to {with_tail:.3f}.",
                to_type=to_type,
            )


def failing_estimators(stock: Stock) -> str:
    """Return a sentence that names the sources of M with which the stock cannot grow, if any."""
    names = ["your own M" if name == OWN else name for name in not_growing_under(stock)]
    if len(names) > MOST_NAMED:
        names = [f"{len(names)} of the sources of M"]
    return f"The deterministic rmax is 0 or less with {', '.join(names)}." if names else ""


def survival_counted_twice(stock: Stock, columns: Values, estimates: Values) -> list[Notice]:
    """Return the footnote of a stock whose steepness uses R0 S0, with the corrected values."""
    if stock.alpha_is_r0:
        return []
    median, estimate = interval(steepness(columns["r0"])).median, steepness(estimates["r0"])[0]
    return [
        footnote(
            stock.id,
            "steepness-as-in-paper",
            "Steepness includes first-year survival twice, as in Cortés (2022).",
            detail=f"The corrected median steepness is {median:.2f}.",
        ),
        footnote(
            stock.id,
            "counted-once-at-estimates",
            f"The corrected deterministic steepness is {estimate:.2f}.",
        ),
    ]


def differs_from_table_8(stock: Stock, as_published: bool) -> list[Notice]:
    """Return the footnote of one of the paper's own stocks, whose values a user may look up."""
    if as_published or stock.alpha_is_r0 or stock.id not in PAPER_ORDER:
        return []
    notice = footnote(
        stock.id,
        "differs-from-paper",
        "hammer corrects other steps of Cortés (2022), so these values differ from Table 8 of that "
        "paper.",
        to_type="To repeat the paper's steps, add --as-published.",
    )
    return [notice]
