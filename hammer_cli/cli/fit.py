"""The command `hammer fit`."""

from typing import Annotated, Any

from hammer_cli.age.growth import MODELS, VON_BERTALANFFY
from hammer_cli.analyses.fit.run import run_fit
from hammer_cli.cli import options
from hammer_cli.cli.destination import Output
from hammer_cli.cli.options import option, switch
from hammer_cli.cli.present import present
from hammer_cli.results import Result

EXAMPLES = (
    "hammer init animals.csv --kind specimens",
    "hammer fit animals.csv --out fitted",
    "hammer fit animals.csv --write my-shark.yaml --base silky",
    "hammer priors my-shark.yaml --for jabba",
)


@options.shared(*options.SELECTION, *options.REPORT)
def command(
    output: Output,
    table: options.TableFile,
    stock_file: Annotated[
        str | None,
        option("--write", "FILE", "Save the stock file under this name. Give - to print it."),
    ] = None,
    base: Annotated[
        str | None,
        option(
            "--base",
            "STOCK",
            "Copy the reproductive cycle, the gestation and any part that cannot be fitted from "
            "this stock.",
        ),
    ] = None,
    overrides: Annotated[
        list[str] | None,
        option(
            "--set",
            "KEY=VALUE",
            "Put a value in the stock file, such as fecundity.cycle_years=2. You can repeat this "
            "option.",
        ),
    ] = None,
    length_unit: Annotated[
        str | None,
        option(
            "--length-unit",
            "UNIT",
            "The unit of the lengths: mm, cm, m or in.",
        ),
    ] = None,
    weight_unit: Annotated[
        str | None,
        option(
            "--weight-unit",
            "UNIT",
            "The unit of the weights: g, kg or lb.",
        ),
    ] = None,
    sex: Annotated[
        str, option("--sex", "SEX", "The animals to fit: female, male or both.")
    ] = "female",
    with_unsexed: Annotated[
        bool, switch("--with-unsexed", "Also use the animals of unknown sex for the growth curve.")
    ] = False,
    linf: Annotated[
        str | None,
        option(
            "--linf",
            "PRIOR",
            'A normal prior on Linf, as its mean and SD in cm, such as "120 (6)".',
        ),
    ] = None,
    mature: Annotated[
        list[str] | None,
        option("--mature", "CODES", "The maturity stages that count as mature, such as C,D,E,F."),
    ] = None,
    model: Annotated[
        str | None,
        option(
            "--model",
            "NAME",
            f"The growth curve for the stock file: {', '.join(MODELS)}, or best for the curve "
            f"with the lowest AICc. The default is {VON_BERTALANFFY}.",
        ),
    ] = None,
    error: Annotated[
        str | None,
        option(
            "--error",
            "FORM",
            "How lengths scatter around the growth curve: additive (the default) or "
            "multiplicative.",
        ),
    ] = None,
    l0: Annotated[
        float | None, option("--l0", "CM", "Fix the length at birth at this value, in cm.")
    ] = None,
    maturity: Annotated[
        str | None,
        option(
            "--maturity",
            "BY",
            "Write the maturity ogive by age or by length. The default is age, if that ogive can "
            "be fitted.",
        ),
    ] = None,
    litter_line: Annotated[
        bool,
        switch(
            "--litter-line",
            "Write litter size as a linear function of the mother's length, and not as a mean.",
        ),
    ] = False,
    **keywords: Any,
) -> None:
    """Fit a life history to measured animals, and write it as a stock file.

    hammer fits growth, maturity, weight and litter size, with the correlations of the estimates.
    The table has one row for each animal, and any of the columns age, length, mature, weight,
    litter, sex and species. hammer also reads other common headers. A table cannot give the years
    between litters or the months of gestation, so add these two values with --set or --base.
    """

    def fit() -> Result:
        result = run_fit(
            table,
            sex=sex,
            with_unsexed=with_unsexed,
            linf=linf,
            mature=mature,
            length_unit=length_unit,
            weight_unit=weight_unit,
            model=model,
            error=error,
            l0=l0,
            maturity=maturity,
            litter_line=litter_line,
            base=base,
            overrides=overrides or (),
            **keywords,
        )
        if stock_file is None and output.out is None:
            result.log.note(
                "",
                "not-saved",
                "The stock file was not saved.",
                to_type="Add --write FILE to save it, or --out DIR to save it with figures.",
            )
        return result

    present(fit, output._replace(write=stock_file))
