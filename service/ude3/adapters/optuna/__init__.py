"""`UDE3Sampler`, which puts our search into an Optuna study."""

from importlib.util import find_spec

from ude3_client._formats.extras import needs_extra

if find_spec("optuna") is None:
    raise ImportError(needs_extra("UDE3Sampler", "optuna"))

from ude3.adapters.optuna.sampler import UDE3Sampler

__all__ = ["UDE3Sampler"]
