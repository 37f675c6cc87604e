"""The present growth factor and the best scenario in a few sentences, for the report."""

from hammer_cli.analyses.stage.request import StageRequest
from hammer_cli.output.labels import with_interval, words
from hammer_cli.results import Result
from hammer_cli.stage.life_cycle import CURRENT


def answer(result: Result[StageRequest]) -> list[str]:
    rows = list(result.table.where(basis=list(result.draws)[-1]).rows())
    sentences = [
        f"Under current fishing, the yearly growth factor (lambda) is {with_interval(row, 3)}, "
        f"and the probability that the population increases is {row['p_increase']:.0%}."
        for row in rows
        if row["scenario"] == CURRENT
    ]
    if others := [row for row in rows if row["scenario"] != CURRENT]:
        best = max(others, key=lambda row: row["median"])
        sentences.append(
            f"Among the other scenarios, \u201c{words(best['scenario'])}\u201d has the highest "
            f"lambda, {with_interval(best, 3)}."
        )
    if result.request.as_published:
        sentences.append("These results repeat the authors' script, including its errors.")
    elif "trend" in result.draws:
        kind = "reconstructed" if result.tables["stage_trend"]["reconstructed"][0] else "observed"
        sentences.append(f"These results combine the priors with the {kind} trend.")
    return sentences
