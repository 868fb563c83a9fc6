"""Notices a simulator that is not given the designs, as when it reads the original deck and not the filled one."""

import threading
from concurrent.futures import Future

from ude3_client._records import Result, Trial
from ude3_client._simulator.running.notes import warn
from ude3_client._workers.evaluate import Evaluation

SUSPICIOUS = 4  # designs with the very same outputs


class Sameness:
    """It only warns, since an output may really be flat. One result that differs settles the matter."""

    def __init__(self) -> None:
        self._designs: set[tuple[object, ...]] = set()
        self._outputs: set[tuple[object, ...]] = set()
        self._lock = threading.Lock()

    def observe(self, future: "Future[Evaluation]") -> None:
        result = None if future.cancelled() or future.exception() else future.result().returned
        if not (isinstance(result, Result) and isinstance(result.trial, Trial) and result.outputs and not result.error):
            return
        with self._lock:
            if len(self._outputs) > 1 or len(self._designs) == SUSPICIOUS or not result.trial.needs:
                return
            self._designs.add(tuple((result.params or result.trial.params).values()))
            self._outputs.add(tuple(map(result.outputs.get, result.trial.needs)))
            if len(self._outputs) == 1 and len(self._designs) == SUSPICIOUS:
                warn(
                    f"{SUSPICIOUS} different designs gave exactly the same outputs. Check that the simulator reads "
                    f"the files in its trial's folder, and not the originals: {(result.info or {}).get('folder')}"
                )
