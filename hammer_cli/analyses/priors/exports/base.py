"""What an export is made from, and the comment that follows it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.acceptance import marked
from hammer_cli.age.priors import FittedPrior
from hammer_cli.age.stock import DRAW, OWN, Stock
from hammer_cli.analyses.captions import LEADING
from hammer_cli.analyses.compare.variant_notices import LIFESPAN_FROM_GROWTH
from hammer_cli.analyses.draw_notices import CHECK_GROWTH
from hammer_cli.analyses.priors.fits import PriorFit
from hammer_cli.analyses.priors.pool import Pool
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.analyses.priors.sample import PriorSample
from hammer_cli.core.arrays import interval
from hammer_cli.errors import input_error
from hammer_cli.notices import Level, Log, Notice, merged
from hammer_cli.output.attention import is_routine, one_for_each_cause
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import wrap
from hammer_cli.version import __version__

MOST_COMMENT = 12
"""The number of lines into which the comment before the warnings is fitted, if it can be."""
NARROW, WIDE = 78, 98
CARRIED_NOTES = (LEADING, "no-method", "variants-not-pooled", LIFESPAN_FROM_GROWTH)
"""The notes about the draws that every export repeats."""


class Priors(NamedTuple):
    pool: Pool
    request: PriorsRequest
    sample: PriorSample
    fits: Mapping[tuple[str, str], PriorFit]
    """The fits, by quantity and distribution."""
    on_fits: Sequence[Notice]
    """The notices about the fits that this export uses."""

    @property
    def notices(self) -> list[Notice]:
        """Return the notices of the run that the export repeats."""
        carried = [
            notice
            for notice in self.sample.notices
            if (
                self.request.is_for_production_model
                if notice.code in self.sample.of_msy
                else notice.level is Level.WARNING or notice.code in CARRIED_NOTES
            )
        ]
        return [*carried, *self.on_fits]

    def fit(self, quantity: str, distribution: str) -> FittedPrior:
        """Return a fit to export, but refuse a fit that describes only a minority of the draws."""
        fitted = self.fits[quantity, distribution]
        share = fitted.left_out / fitted.n
        if share > 0.5 or math.isnan(fitted.prior.scale):
            raise input_error(
                "",
                "prior-omits-most",
                f"A {distribution} prior for {quantity} would leave out {share:.0%} of the draws, "
                "so it would describe a more productive stock than this one.",
                CHECK_GROWTH,
            )
        return fitted.prior

    def coverage(self, name: str, quantity: str, prior: FittedPrior, factor: float = 1) -> str:
        """Compare a lognormal with its draws, which `factor` scales.

        No lognormal can reach zero.
        """
        draws = factor * self.sample.draws[quantity]
        low, high, own = prior.quantile(0.025), prior.quantile(0.975), interval(draws)
        return (
            f"The 95% interval of {name} is {low:.3g} to {high:.3g} (draws: {own.lcl:.3g} to "
            f"{own.ucl:.3g})."
        )


def number(value: float) -> str:
    return f"{value:.5g}"


def comment(*sentences: str, width: int = NARROW) -> list[str]:
    """Format sentences as comment lines. `wrap` removes any character that could end a comment."""
    return [f"# {line}" for sentence in sentences for line in wrap(sentence, width, "  ")]


def assemble(priors: Priors, lines: list[str], log: Log, explanation: Sequence[str] = ()) -> str:
    """Add the source and the notices, because an export is read far from its run.

    An explanation that follows all the lines is laid out together with the source and the notes.
    """
    origin = priors.pool.origin
    carried = one_for_each_cause(marked([*priors.notices, *log], [origin]), [origin])
    notices = merged(n._replace(subject="") for n in carried if not is_routine(n))
    source = list(_source(priors))
    notes = _sentences(n for n in notices if n.level is Level.NOTE)
    named, counted = (_basis(priors.pool, names_estimators) for names_estimators in (True, False))
    layouts = [
        comment(*explanation, *source, named, *notes),
        comment(*explanation, *source, counted, *notes),
    ]
    if explanation:
        about_run = [*source, counted, *notes]
        layouts += [
            comment(*explanation, *about_run, width=WIDE),
            comment(*explanation, _paragraph(about_run), width=WIDE),
            comment(_paragraph([*explanation, *about_run]), width=WIDE),
        ]
    room = MOST_COMMENT - sum(line.startswith("#") for line in lines)
    chosen = next((layout for layout in layouts if len(layout) <= room), layouts[-1])
    warnings = comment(*_sentences(n for n in notices if n.level is Level.WARNING))
    return "\n".join([*lines, *chosen, *warnings]) + "\n"


def _paragraph(texts: Iterable[str]) -> str:
    """Join sentences. A quoted setting has no full stop, which could be read as part of it."""
    return " ".join(text if text.endswith(".") else f"{text};" for text in texts)


def _sentences(notices: Iterable[Notice]) -> list[str]:
    return [str(n) if n.code == LEADING else f"{n.level.title()}: {n}" for n in notices]


def _source(priors: Priors) -> Iterator[str]:
    """Describe the run. Quote each --set, and say so where it does not affect this export."""
    pool, request = priors.pool, priors.request
    each = " per variant" if request.pool else ""
    yield f"{title_of(pool.origin)}, from hammer {__version__} and {draws_of(request)}{each}."
    if request.pool:
        yield pool.description(request)
    usage, used = pool.usage(request), []
    for label in (f"--set {setting}" for setting in pool.origin.overrides):
        if unused := usage[label]:
            yield f"{label} does not affect these priors, because {unused.reason}."
        else:
            used.append(label)
    if used:
        yield f"With {' '.join(used)}"


def _basis(pool: Pool, names_estimators: bool) -> str:
    """State the M and the lifespan, if all the variants share them."""
    texts = {
        "The source of M": {_sources_of_m(stock, names_estimators) for stock in pool.stocks},
        "The lifespan": {stock.origin.facts.lifespan_of_draws for stock in pool.stocks},
    }
    return " ".join(
        own.pop() if len(own) == 1 else f"{topic} depends on the variant."
        for topic, own in texts.items()
    )


def _sources_of_m(stock: Stock, names_estimators: bool) -> str:
    mortality = stock.mortality
    names = {
        name: "the file's own values" if name == OWN else name for name in mortality.stochastic
    }
    if len(set(mortality.stochastic.values())) > 1:
        names = {name: f"{names[name]} ({mortality.stochastic[name]:.0%})" for name in names}
    errors = mortality.errors
    if not errors:
        error = "no further error"
    elif len(errors) == len(names) and len(set(errors.values())) == 1:
        error = f"an error of log SD {max(errors.values()):g}"
    else:
        error = "an error of log SD " + ", ".join(
            f"{sd:g} for {name}" for name, sd in errors.items()
        )
    how = "drawn from" if mortality.combine == DRAW else f"the {mortality.combine} of"
    sources = ", ".join(names.values())
    if not names_estimators and len(names) > 1:
        sources = f"{len(names)} {'sources' if OWN in names else 'estimators'}"
    return f"M is {how} {sources} (method {mortality.method}), with {error}."
