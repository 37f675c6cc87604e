"""This module covers the fitted distributions, each beside the draws that it describes."""

from hammer_cli.analyses.captions import annotated
from hammer_cli.analyses.priors.request import PriorsRequest
from hammer_cli.output.labels import draws_of, title_of
from hammer_cli.output.sheets import Sheet, fixed, with_closing_note
from hammer_cli.results import Result

HEADER = ("Quantity", "Fit", "Centre", "SD", "Fit 95%", "Draws 95%", "KS", "Left out")
NOTE = (
    "For a lognormal, the table gives the median and the log SD. For a normal or a beta, it "
    "gives the mean and the SD. The beta runs from 0.2 to 1. KS is the Kolmogorov-Smirnov "
    "distance, the largest difference in cumulative probability between the fit and the draws. * "
    "marks the better fit."
)


def sheets(result: Result[PriorsRequest]) -> list[Sheet]:
    shown = []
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
        title = f"{title_of(origin)}: {draws_of(result.request)}"
        shown.append(annotated(Sheet(title, HEADER, rows, text=(0, 1)), result, origin))
    return with_closing_note(shown, NOTE)
