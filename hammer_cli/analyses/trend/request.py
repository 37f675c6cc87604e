"""The options of a trend analysis, and the keys of a trend file that it reads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from hammer_cli.analyses import arguments
from hammer_cli.analyses.trend.reads import NO_TABLE, unused_table_flags, why_key_unread
from hammer_cli.origin import Model
from hammer_cli.request import SimulationRequest, Unused
from hammer_cli.trend.categories import THRESHOLDS
from hammer_cli.trend.model import WINDOWS, Assessment

PEELS = 5
FLAGS = {
    "criterion": "--criterion",
    "window": "--window",
    "assessment_year": "--assessment-year",
    "until": "--until",
}
"""The options that replace a key of the file, by the name of that key."""
NO_PEELS = Unused("0 peels give no retrospective fits", "Remove --peels, or give a number above 0.")


@dataclass(frozen=True)
class TrendRequest(SimulationRequest):
    """The checked options of `hammer trend`."""

    criterion: str
    window: str
    assessment_year: int | None
    until: int | None
    peels: int
    keep_window: bool
    retrospective: bool
    given: frozenset[str]
    """The options that the user gave, among `peels` and those that replace a key of the file."""

    def record(self) -> dict[str, object]:
        years = {"assessment_year": self.assessment_year, "until": self.until}
        return {
            "n": self.n,
            "seed": self.seed,
            "criterion": self.criterion,
            "window": self.window,
            **{name: year for name, year in years.items() if year is not None},
            "peels": self.peels,
            "keep_window": self.keep_window,
        }

    def applied_to(self, assessment: Assessment) -> Assessment:
        """Return the assessment with these options in place of the file's keys."""
        return replace(
            assessment, **{key: getattr(self, key) for key in FLAGS if key in self.given}
        )

    def why_unread(self, model: Model, key: str) -> Unused | None:
        assert isinstance(model, Assessment)
        if key in FLAGS and key in self.given:
            return Unused(
                f"{FLAGS[key]} replaces its value", f"Give either {FLAGS[key]} or this setting."
            )
        return why_key_unread(self.applied_to(model), key)

    def unused_options(self, models: Sequence[Model]) -> Iterator[tuple[str, Unused]]:
        (model,) = models
        assert isinstance(model, Assessment)
        assessment = self.applied_to(model)
        for key, flag in FLAGS.items():
            if key in self.given and (unused := why_key_unread(assessment, key)):
                yield flag, unused
        retrospective = {
            "--retrospective": self.retrospective,
            "--peels": "peels" in self.given and self.peels > 0,
            "--keep-window": self.keep_window,
        }
        for flag in (flag for flag, is_given in retrospective.items() if is_given):
            if not any(region.survey for region in assessment.regions):
                yield flag, NO_TABLE
            elif not self.peels:
                yield flag, NO_PEELS
        yield from unused_table_flags(assessment)


def trend_request(
    assessment: Assessment,
    sampling: tuple[int, int, int | None],
    *,
    criterion: str | None,
    window: str | None,
    assessment_year: int | None,
    until: int | None,
    retrospective: bool,
    peels: int | None,
    keep_window: bool,
) -> TrendRequest:
    """Check the options. The file supplies a criterion or a window that no option gives."""
    stated = {
        "criterion": criterion or None,
        "window": window or None,
        "assessment_year": assessment_year,
        "until": until,
        "peels": peels,
    }
    retrospective = arguments.flag(retrospective, "retrospective")
    keep_window = arguments.flag(keep_window, "keep_window")
    if peels is None:
        peels = PEELS if retrospective or keep_window else 0
    return TrendRequest(
        *sampling,
        criterion=arguments.choice(criterion or assessment.criterion, THRESHOLDS, "--criterion"),
        window=arguments.choice(window or assessment.window, WINDOWS, "--window"),
        assessment_year=_year(assessment_year, "--assessment-year"),
        until=_year(until, "--until"),
        peels=arguments.whole(peels, "--peels", 0, 50),
        keep_window=keep_window,
        retrospective=retrospective,
        given=frozenset(name for name, value in stated.items() if value is not None),
    )


def _year(year: int | None, flag: str) -> int | None:
    return None if year is None else arguments.whole(year, flag, 0, 9999)
