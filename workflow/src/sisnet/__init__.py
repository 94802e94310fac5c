"""Read the hidden contact network out of an epidemic."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Loaded on first use, so that `sisnet --help` and small jobs do not pay for numba and pandas.
_HOMES = {
    "Classification": "api.classified",
    "Comparison": "api.comparison",
    "Design": "api.planned",
    "FittedModel": "api.fitted",
    "Forecast": "api.forecasting",
    "InputError": "runtime.errors",
    "Metrics": "api.metrics",
    "Plan": "api.planned",
    "Reconstruction": "api.reconstruction",
    "Rewiring": "api.rewiring",
    "Simulation": "api.simulation",
    "WhatIf": "api.what_if",
    "classify": "api.classification",
    "classify_each": "api.classification",
    "compare": "api.comparison",
    "fit": "api.fitting",
    "fit_each": "api.fitting",
    "forecast": "api.forecasting",
    "forecast_each": "api.forecasting",
    "load": "api.fitted",
    "metrics": "api.metrics",
    "plan": "api.planning",
    "reconstruct": "api.reconstruction",
    "rewire": "api.rewiring",
    "simulate": "api.simulation",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sisnet' has no attribute {name!r}")
    return getattr(import_module(f"sisnet.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
