"""The loop that asks, runs and tells. It alone talks to the server, however many slots there are."""

import logging
import os
import queue
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from functools import partial

from ude3_client._errors import NotFound, ServerUnavailable, Ude3Error
from ude3_client._heartbeat import BATCH
from ude3_client._http import Outage
from ude3_client._interrupts import Interrupts
from ude3_client._link import LONG_POLL_SECONDS, Ask, Link, new_ask
from ude3_client._plain import printable
from ude3_client._processes import terminate_as_exit
from ude3_client._records import Trial
from ude3_client._results import first_batch
from ude3_client._workers.backlog import Backlog
from ude3_client._workers.evaluate import Evaluation
from ude3_client._workers.identity import worker_name
from ude3_client._workers.outcomes import Outcomes
from ude3_client._workers.pools import Pool, ProcessPool
from ude3_client._workers.progress import Progress

POLL_SECONDS = 0.5  # between asks for idle slots while others are busy; a long poll would delay their results

logger = logging.getLogger("ude3")


class WorkLoop:
    """A trial stays in `_running` until `_ended` has it, so an interrupt loses none."""

    def __init__(self, link: Link, pool: Pool, ended: Outcomes, progress: Progress | None) -> None:
        self._link, self._pool, self._ended, self._progress = link, pool, ended, progress
        self._worker, self._process = worker_name(), os.getpid()
        self._held: set[Trial] = set()  # leased by this loop, and neither told nor handed back
        # Trials leased ahead are proposed on older results, which the assisted preset cannot afford.
        is_paper = link.definition["algorithm"]["preset"] == "paper"
        self._backlog = Backlog(enabled=is_paper and isinstance(pool, ProcessPool))
        self._running: dict[Trial, Future[Evaluation]] = {}
        self._ask: Ask | None = None  # sent and not yet answered
        self._may_have_more = self._has_said_it_stops = False
        self._bell: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._interrupts = Interrupts()

    def run(self, left_behind: Sequence[Trial] = ()) -> None:
        """`left_behind` are trials that an earlier run started, and that the server will not hand out again."""
        with terminate_as_exit(), self._interrupts:
            try:
                self._held.update(left_behind)
                self._link.keeper.update(hold=left_behind, blameless=self._pool.runs_apart)
                for trial in left_behind:
                    self._start(trial)
                self._work()
            except (KeyboardInterrupt, SystemExit):
                if os.getpid() == self._process:
                    logger.warning(
                        "Interrupted. Finished results are kept, the other trials go back. Run again to resume."
                    )
                raise
            finally:
                if os.getpid() == self._process:  # else `simulate` has forked, and the child is exiting
                    self._wind_up()

    def _work(self) -> None:
        ended, outage = self._ended, Outage(self._link.http)
        while True:
            self._collect()
            if ended.halt and not self._running:
                raise ended.halt
            if ended.halt and not self._has_said_it_stops:
                logger.warning(f"Stopping once the running trials have ended: {printable(ended.halt)[:120]} ...")
                self._has_said_it_stops = True
            try:
                if self._step():
                    return
                outage = Outage(self._link.http)
            except ServerUnavailable as error:
                self._link.outbox.save(ended.untold.values())
                self._rest(self._delay(outage, error))
            except NotFound:
                raise
            except Ude3Error as error:
                self._link.outbox.save(ended.untold.values())
                self._link.keeper.update(drop=ended.untold)
                self._held -= ended.untold.keys()
                ended.untold.clear()
                ended.lost.clear()
                self._backlog.trials.clear()
                ended.stop(error)

    def _step(self) -> bool:
        """Fills the free slots, and tells what has ended. True once the session is finished."""
        backlog, ended = self._backlog, self._ended
        self._fill_slots()
        if backlog.is_stale() or (backlog.trials and ended.halt):
            self._link.release(backlog.trials)
            self._held.difference_update(backlog.trials)
            backlog.trials.clear()
        if ended.lost:
            self._link.release(ended.lost, lost=True)
            self._held.difference_update(ended.lost)
            ended.lost.clear()
        if not backlog.trials and self._exchange():
            return True
        if self._progress:
            self._progress.refresh()
        self._fill_slots()
        if self._running and (backlog.trials or not (ended.untold or self._may_have_more)):
            self._rest(POLL_SECONDS)
        return False

    def _exchange(self, timeout: float | None = None) -> bool:
        ended, free = self._ended, self._free_slots()
        results = first_batch(ended.untold.values())
        told = list(ended.untold)[: len(results)]
        if free and not self._ask:
            count = min(free + self._pool.slots() * self._backlog.depth(), BATCH)
            is_idle = not (self._running or told or ended.doubtful)
            self._ask = new_ask(count, self._worker, wait=LONG_POLL_SECONDS if is_idle else 0)
        self._may_have_more = False
        if not (told or free):
            return False

        reply = self._link.exchange(results, self._ask if free else None, timeout, blameless=self._pool.runs_apart)
        self._held = self._held.difference(told).union(reply.trials)
        for trial in told:
            del ended.untold[trial]
        if free:
            self._backlog.fill(reply.trials)
            self._ask, self._may_have_more = None, 0 < len(reply.trials) < free  # an ask spans one generation
            if ended.doubtful and not (reply.trials or self._running):
                ended.settle_doubts()
        # A trial that the server has given up on is still worth its result.
        is_over = reply.finished and not (ended.untold or ended.halt)
        return is_over and all(map(self._link.is_done, self._running))

    def _free_slots(self) -> int:
        return 0 if self._ended.halt else max(self._pool.slots() - len(self._running), 0)

    def _fill_slots(self) -> None:
        while self._backlog.trials and self._free_slots():
            self._start(self._backlog.trials.popleft())

    def _start(self, trial: Trial) -> None:
        # A lease that ran out in an outage may come back to us while its simulation is still running.
        for earlier in self._running if trial.attempt > 1 else ():
            if (earlier.id, earlier.x) == (trial.id, trial.x) and earlier != trial:
                self._running[trial] = self._running.pop(earlier)
                return self._held.discard(earlier)
        try:
            future = self._pool.submit(trial)
        except (BrokenExecutor, RuntimeError, OSError) as error:
            return self._ended.stop(Ude3Error(f"No more trials can be started: {error}. Run again to resume."))
        self._interrupts.insist()
        self._running[trial] = future
        future.add_done_callback(self._bell.put)

    def _rest(self, seconds: float) -> None:
        """Waits, but no longer than until a trial ends."""
        with suppress(queue.Empty):
            self._bell.get(timeout=seconds)
            while True:
                self._bell.get_nowait()

    def _delay(self, outage: Outage, error: ServerUnavailable) -> float:
        try:
            return outage.next_delay(error)
        except ServerUnavailable:
            if not self._running:
                raise
            return 10.0  # simulations under way are worth more than the limit on waiting

    def _collect(self) -> None:
        for trial, future in list(self._running.items()):
            if future.done():
                self._backlog.observe(self._ended.settle(trial, future))
                del self._running[trial]

    def _wind_up(self) -> None:
        """What has ended goes to disk first, since a signal or a kill may cut short the wait for the server."""
        link, ended = self._link, self._ended
        try:
            with self._interrupts.held():
                ended.stop(Ude3Error())  # a failure from now on is likely the signal's doing
                self._collect()
                link.outbox.save(ended.untold.values(), quietly=True)
                for trial, future in self._running.items():
                    future.cancel()
                    future.add_done_callback(partial(ended.keep_late, trial))
            with suppress(Ude3Error):
                while ended.untold:
                    self._exchange(timeout=10)
            with suppress(Ude3Error):
                link.release(ended.lost, lost=True)
                link.release(self._held - ended.untold.keys(), unanswered=self._ask)
        finally:
            with self._interrupts.held():
                link.outbox.save(ended.untold.values())
                link.keeper.update(drop=self._held)
            self._pool.close()
            if self._progress:
                self._progress.close()
