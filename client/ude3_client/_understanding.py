"""The methods of `Session` that show what its results mean."""

import os
from typing import TYPE_CHECKING, Any

from ude3_client._errors import InvalidRequest
from ude3_client._files import save
from ude3_client._formats.extras import needs_extra
from ude3_client._handle import SLOW_SECONDS, Handle
from ude3_client._plain import plain, plain_designs
from ude3_client._records import Trial, TrialRecord

if TYPE_CHECKING:
    import pandas as pd

_ABOUT_A_TRIAL = ("feasible", "violation", "error", "retracted", "attempt", "worker", "imported", "revision")
_TIMES = ("created_at", "leased_at", "finished_at")


class Understanding(Handle):
    def front(self) -> list[TrialRecord]:
        """The feasible results that no other beats in every objective."""
        return list(self._records("front"))

    def analysis(self, trial: Trial | int | None = None) -> dict[str, Any]:
        """Which variables matter, and what each limit costs: at the best design, or at this trial's."""
        trial_id = trial.id if isinstance(trial, Trial) else plain(trial)
        return self._request("GET", "analysis", timeout=SLOW_SECONDS, trial=trial_id)

    def predict(self, designs: Any) -> list[dict[str, Any]]:
        """For each design, the `outputs` that the results so far suggest, and their `errors`. Nothing is simulated.

        `violated` names the constraints that it would break, and `may_violate` those in doubt, if there are any.
        """
        reply = self._request("POST", "predict", {"designs": plain_designs(designs)}, timeout=SLOW_SECONDS)
        return list(reply["predictions"])

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes one HTML file that needs nothing else. It appears only once it is whole."""
        page = self._http.patiently(lambda: b"".join(self._http.download(f"{self._link.path}/report", SLOW_SECONDS)))
        save(path, page)

    def dataframe(self) -> "pd.DataFrame":
        """A row for each trial: its `id` and `state`, its variables, its numbers, and then the rest."""
        try:
            import pandas as pd
        except ImportError:
            raise InvalidRequest(needs_extra("dataframe()", "pandas")) from None
        definition = self._link.status()["definition"]
        trials = list(self._records("trials"))
        numbers = [_numbers(trial, definition["objective"]["name"]) for trial in trials]
        asked = [*(definition.get("objectives") or [definition["objective"]]), *definition["constraints"]]
        columns: dict[str, Any] = {}

        def add(name: str, values: Any) -> None:
            while name in columns:  # the user's names come first, so it is ours that give way
                name += "_"
            columns[name] = values

        for name in (variable["name"] for variable in definition["variables"]):
            add(name, [trial.params.get(name) for trial in trials])
        for name in dict.fromkeys([*(each["name"] for each in asked), *(name for row in numbers for name in row)]):
            add(name, pd.Series([row.get(name) for row in numbers], dtype=float))
        theirs = len(columns)
        for name in ("id", "state", *_ABOUT_A_TRIAL, "info"):
            add(name, [getattr(trial, name) for trial in trials])
        for name in _TIMES:
            add(name, pd.to_datetime([getattr(trial, name) for trial in trials], utc=True, format="ISO8601"))
        order = list(columns)
        return pd.DataFrame(columns)[[*order[theirs : theirs + 2], *order[:theirs], *order[theirs + 2 :]]]


def _numbers(trial: TrialRecord, objective: str) -> dict[str, float | None]:
    """What was told, and what formulas make of it."""
    return (trial.outputs or {}) | (trial.constraints or {}) | (trial.objectives or {objective: trial.objective})
