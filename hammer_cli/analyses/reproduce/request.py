"""The options of the comparison with the papers."""

from dataclasses import dataclass

from hammer_cli.request import SimulationRequest


@dataclass(frozen=True)
class ReproduceRequest(SimulationRequest):
    """The checked options of `hammer reproduce`."""

    all_rows: bool
