"""The change in abundance and its Red List category in a few sentences, for the report."""

import math

from hammer_cli.analyses.trend.tables import most_threatened, period, species_rows
from hammer_cli.output.labels import with_interval
from hammer_cli.results import Result

MOST_REGIONS = 3
CATEGORIES = {
    "LC": "Least Concern",
    "NT": "Near Threatened",
    "VU": "Vulnerable",
    "EN": "Endangered",
    "CR": "Critically Endangered",
}


def answer(result: Result) -> list[str]:
    rows = [row for row in species_rows(result) if not math.isnan(row["median_change"])]
    sentences = []
    for row in sorted(rows, key=lambda row: row["median_change"])[:MOST_REGIONS]:
        change = with_interval(row | {"median": row["median_change"]}, 0, "%", "+")
        where = (
            f" in {row['region']}"
            if math.isnan(row["weight"]) and len(result.table["region"]) > 1
            else ""
        )
        text = f"The change in abundance{where} over {period(result.table.rows())} is {change}."
        if status := CATEGORIES.get(row["status"]):
            probability = row[row["status"].lower()]
            text += (
                f" Under criterion {row['criterion']}, this indicates {status}, with a probability "
                f"of {'over 99' if probability > 99 else format(probability, '.0f')}%."
            )
        sentences.append(text)
    if len(rows) > MOST_REGIONS:
        sentences.append(f"Of {len(rows)} regions, these {MOST_REGIONS} have the lowest change.")
    if len(rows) > 1:
        return [
            *sentences,
            "The regions have no weights, so there is no result for the whole species.",
        ]
    return [*sentences, *most_threatened(result, [row["status"] for row in rows])]
