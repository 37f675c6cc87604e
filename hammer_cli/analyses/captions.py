"""The footnotes that say what the numbers of a stock's table assume."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hammer_cli.origin import Facts, Origin
from hammer_cli.output.attention import is_routine
from hammer_cli.output.sheets import Sheet
from hammer_cli.results import Result

LEADING = "cannot-grow-proportion"
"""The note with this code stands under the title of a table, and not under its rows."""


def annotated(sheet: Sheet, result: Result, origin: Origin, has_estimates: bool = True) -> Sheet:
    """Make a sheet the main table of a stock's draws, with its source of M and its footnotes.

    `has_estimates` says whether the table has a deterministic column.
    """
    facts = origin.facts
    lead: list[str] = []
    notes = [facts.m_of_draws, facts.lifespan_of_draws]
    definitions = [facts.m_at_estimates, facts.lifespan_at_estimates] if has_estimates else []
    footnotes = [n for n in result.log if n.under_table and n.subject == origin.id]
    for notice in footnotes:
        place = lead if notice.code == LEADING else definitions if is_routine(notice) else notes
        place += filter(None, (f"{notice.message} {notice.whole_advice}".strip(), notice.detail))
    return sheet._replace(
        lead=list(dict.fromkeys(lead)),
        notes=list(dict.fromkeys([*notes, *sheet.notes])),
        definitions=[text for text in (*definitions, *sheet.definitions) if text not in notes],
        table=next(iter(result.tables)),
        stocks=[origin.id],
        is_brief=True,
        to_type=[*sheet.to_type, *(notice.to_type for notice in footnotes if notice.to_type)],
    )


def by_stock(origins: Sequence[Origin], sentence_of: Callable[[Facts], str]) -> list[str]:
    """Return a fact for a table of several stocks: once if all share it, or else with their ids."""
    ids: dict[str, list[str]] = {}
    for origin in origins:
        ids.setdefault(sentence_of(origin.facts), []).append(origin.id)
    if len(ids) == 1:
        return list(ids)
    return [f"{', '.join(own)}: {sentence}" for sentence, own in ids.items()]
