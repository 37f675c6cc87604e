"""The sentences that say how the values of a stock file were fitted."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from hammer_cli.age.growth import CURVE_NAMES
from hammer_cli.inputs.stock.fitted import ESTIMATED, is_fitted

if TYPE_CHECKING:
    from hammer_cli.analyses.citations import Citations

Record = Mapping[str, Any]
ERRORS = {"additive": "additive normal error", "multiplicative": "multiplicative lognormal error"}


def fit_sentences(document: Mapping[str, Any], cite: Citations) -> list[str]:
    """Describe each section of a stock that still has the values that `hammer fit` wrote."""
    return [
        sentence
        for section in ESTIMATED
        if is_fitted(document, section)
        for sentence in sentences_of(section, document["fitted"][section], cite)
    ]


def sentences_of(section: str, record: Record, cite: Citations) -> list[str]:
    """Describe one fit from its record."""
    sample = sample_of(record)
    if section == "growth":
        choice = "The curve was chosen because it had the lowest AICc of the curves fitted."
        return [
            f"A {CURVE_NAMES[record['model']]} growth curve was fitted to the lengths at age of "
            f"{sample} by least squares, with {ERRORS[record['error']]}.",
            *([choice] if record.get("lowest_aicc") else []),
            *constraints_of(record),
        ]
    if section == "maturity":
        return [
            f"A logistic ogive of maturity at {record['by']} was fitted to {sample} by penalised "
            f"likelihood {cite.in_brackets('Firth 1993')}."
        ]
    if section == "weight":
        return [
            f"Weight was fitted as a power function of length to {sample}, by linear regression "
            "of the logarithms with a correction for the bias of back-transformation."
        ]
    if section == "lifespan":
        return [f"The observed lifespan was the oldest age among {sample}."]
    litters = f"{record['n']:,.0f} litters"
    if record["model"] == "linear":
        return [f"Litter size was regressed linearly on the mother's length, from {litters}."]
    return [f"The mean litter size was calculated from {litters}."]


def sample_of(record: Record) -> str:
    """Return the size of a sample with its noun, such as "240 animals"."""
    noun = "observation" if record.get("repeated") else "animal"
    return f"{record['n']:,.0f} {noun}{'' if record['n'] == 1 else 's'}"


def constraints_of(growth: Record) -> list[str]:
    """Describe what a growth curve was given in addition to the data."""
    sentences = []
    if "fixed_l0_cm" in growth:
        sentences.append(f"The length at birth was fixed at {growth['fixed_l0_cm']:g} cm.")
    if prior := growth.get("linf_prior_cm"):
        sentences.append(
            f"The asymptotic length had a normal prior with a mean of {prior['mean']:g} cm and an "
            f"SD of {prior['sd']:g} cm."
        )
    return sentences
