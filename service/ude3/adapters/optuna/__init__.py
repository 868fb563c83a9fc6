"""`UDE3Sampler`, which puts our search into an Optuna study."""

from importlib.util import find_spec

if find_spec("optuna") is None:
    raise ImportError("UDE3Sampler needs Optuna: pip install 'ude3[optuna]'")

from ude3.adapters.optuna.sampler import UDE3Sampler

__all__ = ["UDE3Sampler"]
