"""Shark demography with uncertainty: the public API of hammer.

Each name is imported when it is first used, so importing the package is quick.
"""

from hammer_cli.analyses.registry import ANALYSES as _ANALYSES
from hammer_cli.version import __version__ as __version__

TYPE_CHECKING = False  # importing typing for this alone would double the cost
if TYPE_CHECKING:  # for editors and type checkers, which cannot follow the registry
    from hammer_cli.analyses.batch.run import run_batch as run_batch
    from hammer_cli.analyses.compare.run import run_compare as run_compare
    from hammer_cli.analyses.deterministic.run import run_deterministic as run_deterministic
    from hammer_cli.analyses.fishing.run import run_fishing as run_fishing
    from hammer_cli.analyses.fit.run import run_fit as run_fit
    from hammer_cli.analyses.mortality.run import run_mortality as run_mortality
    from hammer_cli.analyses.msy.run import run_msy as run_msy
    from hammer_cli.analyses.priors.run import run_priors as run_priors
    from hammer_cli.analyses.rebuild.run import run_rebuild as run_rebuild
    from hammer_cli.analyses.reproduce.run import run_reproduce as run_reproduce
    from hammer_cli.analyses.sensitivity.run import run_sensitivity as run_sensitivity
    from hammer_cli.analyses.stage.run import run_stage as run_stage
    from hammer_cli.analyses.stochastic.run import run_stochastic as run_stochastic
    from hammer_cli.analyses.trend.run import run_trend as run_trend
    from hammer_cli.errors import InputError as InputError
    from hammer_cli.errors import RunError as RunError
    from hammer_cli.inputs.load import from_dict as from_dict
    from hammer_cli.inputs.load import load as load
    from hammer_cli.notices import Notice as Notice
    from hammer_cli.origin import Model as Model
    from hammer_cli.results import Result as Result
    from hammer_cli.results import Table as Table

_HOMES = {
    "InputError": "errors",
    "RunError": "errors",
    "Model": "origin",
    "Notice": "notices",
    "Result": "results",
    "Table": "results",
    "from_dict": "inputs.load",
    "load": "inputs.load",
} | {f"run_{name}": f"analyses.{name}.run" for name in _ANALYSES if _ANALYSES[name].public}

if not TYPE_CHECKING:
    __all__ = sorted([*_HOMES, "__version__"])

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
