"""The main estimates from the measured animals in a few sentences, for the report."""

from hammer_cli.analyses.fit import parts
from hammer_cli.output.labels import with_interval
from hammer_cli.results import Result

# Each estimate has its part, its parameter, its name, its decimals and its unit.
ESTIMATES = (
    (parts.GROWTH, "linf", "the asymptotic length", 1, " cm"),
    (parts.AT_AGE, "a50", "the age at 50% maturity", 1, " years"),
    (parts.AT_LENGTH, "l50", "the length at 50% maturity", 1, " cm"),
    (parts.GROWTH, "k", "the growth coefficient", 3, " a year"),
    (parts.LITTER, "litter", "the mean litter size", 1, " pups"),
    (parts.WEIGHT, "d", "the exponent of the length-weight relation", 2, ""),
)


def answer(result: Result) -> list[str]:
    sentences = []
    for part, parameter, name, decimals, unit in ESTIMATES:
        rows = result.table.where(part=part, parameter=parameter).rows()
        if row := max(rows, key=lambda row: row["used"], default=None):
            value = with_interval(row | {"median": row["estimate"]}, decimals, unit)
            sentences.append(f"From {row['n']:,} animals, {name} is {value}.")
    return sentences[:3] or ["The animals do not determine any curve."]
