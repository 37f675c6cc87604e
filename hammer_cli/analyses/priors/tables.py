"""The fitted distributions, each beside the draws that it describes."""

from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result

HEADER = ("Quantity", "Fit", "Centre", "SD", "Fit 95%", "Draws 95%", "KS", "Left out")
NOTE = (
    "A lognormal has its median and log SD; a normal, and the beta on 0.2 to 1, their mean and SD. "
    "KS, the Kolmogorov-Smirnov distance, is the largest gap between fit and draws in cumulative "
    "probability; * marks the better fit."
)


def sheets(result: Result) -> list[Sheet]:
    found = []
    for origin in result.origins:
        rows = [
            [
                row["quantity"],
                row["distribution"] + ("*" if row["best"] and row["quantity"] == "rmax" else ""),
                fixed(row["location"]),
                fixed(row["scale"]),
                f"{fixed(row['lcl'])}, {fixed(row['ucl'])}",
                f"{fixed(row['draws_lcl'])}, {fixed(row['draws_ucl'])}",
                fixed(row["ks"], 2),
                f"{row['left_out']:,}",
            ]
            for row in result.table.where(stock=origin.id).rows()
        ]
        title = f"{title_of(origin)}: {draws_of(result.options)}"
        found.append(Sheet(title, HEADER, rows, result.footnotes.get(origin.id, ()), (0, 1)))
    return with_closing_note(found, NOTE)
