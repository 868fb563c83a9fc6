"""ude3: an ask/tell optimizer service for expensive, constrained simulations."""

from importlib import import_module
from typing import TYPE_CHECKING

from ude3 import _moved
from ude3_client._version import __version__

if TYPE_CHECKING:
    from ude3.adapters.scipy.minimize import minimize
    from ude3.optimizer import Batch, Best, Optimizer

__all__ = ["Batch", "Best", "Optimizer", "__version__", "minimize"]

# Loaded on first use, so that the command line starts without NumPy.
_HOMES = {"Batch": "optimizer", "Best": "optimizer", "Optimizer": "optimizer", "minimize": "adapters.scipy.minimize"}

_moved.install()


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'ude3' has no attribute {name!r}")
    return getattr(import_module(f"ude3.{_HOMES[name]}"), name)
