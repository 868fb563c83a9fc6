"""How a row's evaluation ended, in the words of any program."""

from collections.abc import Mapping
from typing import Any

from ude3_client._transfer.headers import Field

_WORDS = {
    "open": "queued leased running waiting pending candidate staged",
    "stopped": "pruned early_stopped stopped abandoned stale cancelled canceled aborted killed interrupted",
    "failed": "failed fail failure error crashed diverged timeout timed_out unconverged not_converged",
    "retracted": "retracted",
}
_STATES = {word: state for state, words in _WORDS.items() for word in words.split()}


def state_of(fields: Mapping[Field, Any]) -> str:
    """One of `_WORDS`, `predicted` for the value of a surrogate, or else `done`."""
    if str(fields.get("has_failed")).strip().lower() in ("true", "1", "1.0"):
        return "failed"
    if str(fields.get("interface")).startswith("APPROX_INTERFACE"):
        return "predicted"
    word = str(fields.get("state")).strip().lower().rpartition(".")[2]  # an enum prints as TrialState.PRUNED
    return _STATES.get(word.replace(" ", "_").replace("-", "_"), "done")
