"""Shark demography with uncertainty. These names are the whole public API; see docs/python.md.

Each is imported when it is first used, so importing the package costs next to nothing.
"""

from hammer_cli.version import __version__

TYPE_CHECKING = False  # importing typing for this alone would double the cost
if TYPE_CHECKING:
    from hammer_cli.analyses.batch import run_batch
    from hammer_cli.analyses.deterministic import run_deterministic
    from hammer_cli.analyses.fishing import run_fishing
    from hammer_cli.analyses.mortality import run_mortality
    from hammer_cli.analyses.priors import run_priors
    from hammer_cli.analyses.reproduce import run_reproduce
    from hammer_cli.analyses.sensitivity import run_sensitivity
    from hammer_cli.analyses.stage import run_stage
    from hammer_cli.analyses.stochastic import run_stochastic
    from hammer_cli.analyses.trend import run_trend
    from hammer_cli.errors import InputError, RunError
    from hammer_cli.inputs.load import from_dict, load
    from hammer_cli.origin import Model
    from hammer_cli.results import Result, Table

__all__ = [
    "InputError",
    "Model",
    "Result",
    "RunError",
    "Table",
    "__version__",
    "from_dict",
    "load",
    "run_batch",
    "run_deterministic",
    "run_fishing",
    "run_mortality",
    "run_priors",
    "run_reproduce",
    "run_sensitivity",
    "run_stage",
    "run_stochastic",
    "run_trend",
]

_HOMES = {
    "InputError": "errors",
    "RunError": "errors",
    "Model": "origin",
    "Result": "results",
    "Table": "results",
    "from_dict": "inputs.load",
    "load": "inputs.load",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        home = _HOMES.get(name) or f"analyses.{name.removeprefix('run_')}"
        return getattr(import_module(f"{__name__}.{home}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
