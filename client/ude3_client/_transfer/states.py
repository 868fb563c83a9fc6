"""How a row's evaluation ended, in the words of any program."""

import re
import reprlib
from collections.abc import Mapping
from typing import Any

from ude3_client._transfer.headers import Field

_WORDS = {
    "done": "done complete completed finished ok okay success successful succeeded converged solved evaluated passed "
    "pass valid good feasible infeasible optimal true yes 0",  # 0 as an exit code
    "open": "queued leased running waiting pending candidate staged",
    "stopped": "pruned early_stopped stopped abandoned stale cancelled canceled aborted killed interrupted",
    "failed": "failed fail failure error crashed diverged timeout timed_out unconverged not_converged",
    "retracted": "retracted",
}
_STATES = {word: state for state, words in _WORDS.items() for word in words.split()}
_UNSTATED = ("", "none", "nan", "<na>")


def state_of(fields: Mapping[Field, Any]) -> str:
    """One of `_WORDS`, or `predicted` for the value of a surrogate."""
    if str(fields.get("has_failed")).strip().lower() in ("true", "1", "1.0"):
        return "failed"
    if str(fields.get("interface")).startswith("APPROX_INTERFACE"):
        return "predicted"
    written = str(fields.get("state")).strip()
    if written.lower() in _UNSTATED:
        return "done"
    word = re.sub(r"^[a-z]+\.|\.0$", "", written.lower())  # an enum prints as TrialState.PRUNED
    if (state := _STATES.get(re.sub("[ -]", "_", word))) is None:
        raise ValueError(
            f"its state {reprlib.repr(written)} may mean that it is no result; write done or failed, or rename the "
            "state or status column if it holds something else"
        )
    return state
