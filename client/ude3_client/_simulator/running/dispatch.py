"""Stands between the SDK's loop and the threads or Dask workers of `ude3 run`, in the run's own process."""

from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress

from ude3_client._errors import CannotSimulate, InvalidRequest, Ude3Error
from ude3_client._records import Trial
from ude3_client._session import Session
from ude3_client._simulator.running.notes import note, warn
from ude3_client._simulator.running.repeats import Repeats
from ude3_client._simulator.running.sameness import Sameness
from ude3_client._simulator.running.versions import Versions, listed
from ude3_client._simulator.simulator import Simulator
from ude3_client._workers.evaluate import Evaluation
from ude3_client._workers.pools import Pool


class Dispatcher(Pool):
    """It follows the session through revisions, and hands on no trial whose deck has been simulated before."""

    runs_apart = True  # simulations outlive this process, so a run that is killed costs their trials no attempt

    def __init__(
        self, session: Session, simulator: Simulator, versions: Versions, pool_for: Callable[[Simulator], Pool]
    ) -> None:
        self._session, self._simulator, self._versions, self._pool_for = session, simulator, versions, pool_for
        self._pools: list[Pool] = []  # one for each definition so far, since trials may still run on any
        self._sameness = Sameness()
        self._follow()

    def slots(self) -> int:
        return self._pools[-1].slots()

    def submit(self, trial: Trial) -> "Future[Evaluation]":
        if obstacle := self._obstacle(trial):
            refusal: Future[Evaluation] = Future()
            refusal.set_exception(CannotSimulate(obstacle))
            return refusal
        with suppress(OSError, InvalidRequest):  # the trial itself will meet it, and say so
            if changes := self._versions.look_again():
                warn(f"{listed(changes)} changed during the run. From trial {trial.id} on, the model is another.")
                if self._repeats:
                    self._repeats.forget_the_running()
        if self._repeats and (answer := self._repeats.answer(trial)):
            return answer
        future = self._pools[-1].submit(trial)
        future.add_done_callback(self._sameness.observe)
        if self._repeats:
            self._repeats.watch(trial, future)
        return future

    def close(self) -> None:
        for pool in self._pools:
            pool.close()

    def _obstacle(self, trial: Trial) -> str | None:
        try:
            if (trial.revision or 0) > self._revision:
                self._session.status()
                self._follow()
                note(f"The session was revised. This run goes on under revision {self._revision}.")
            if set(trial.names) != self._simulator.designs.variables.keys():
                raise InvalidRequest(f"trial {trial.id} has other variables than the study file")
        except InvalidRequest as misfit:
            return (
                f"The session was revised, and this run's templates cannot express its designs: {misfit}. "
                "Every finished result is kept. Bring the study file and its templates up to date, and run again."
            )
        except Ude3Error as error:
            return str(error)
        return None

    def _follow(self) -> None:
        definition = self._session.definition
        simulator = self._simulator.following(definition)
        self._revision: int = self._session._link.revision or 0
        self._pools.append(self._pool_for(simulator))
        may_repeat = any(each.format.spec for each in simulator.inputs.placeholders) and not definition.get("noisy")
        self._repeats = Repeats(self._session, simulator, self._versions) if may_repeat else None
