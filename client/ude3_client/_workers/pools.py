"""The places where trials can run. Each gives a future whose exception means that its worker was lost."""

import pickle
import queue
import time
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from typing import Any
from weakref import WeakSet

from ude3_client._errors import InvalidRequest
from ude3_client._records import Trial
from ude3_client._workers.evaluate import Evaluation, Simulate, evaluate
from ude3_client._workers.mistakes import check_callable
from ude3_client._workers.process import WorkerProcess


class Pool:
    """One trial at a time, in the caller's own thread, where a debugger works and nothing is pickled."""

    runs_apart = False  # whether simulations run in other processes, so that none of them can be what kills this one

    def __init__(self, simulate: Simulate) -> None:
        self._simulate = simulate

    def slots(self) -> int:
        return 1

    def submit(self, trial: Trial) -> "Future[Evaluation]":
        future: Future[Evaluation] = Future()
        future.set_result(evaluate(self._simulate, trial))
        return future

    def close(self) -> None:
        pass


class ProcessPool(Pool):
    """Unlike ProcessPoolExecutor, it loses one trial when a process dies, and not all of them."""

    runs_apart = True

    def __init__(self, simulate: Simulate, workers: int) -> None:
        self._pickled, self._workers = _pickle(simulate), workers
        self._file: str = getattr(getattr(simulate, "__code__", None), "co_filename", "<script>")
        self._threads = ThreadPoolExecutor(workers, "ude3 worker")
        self._idle: queue.SimpleQueue[WorkerProcess] = queue.SimpleQueue()
        self._busy: set[WorkerProcess] = set()

    def slots(self) -> int:
        return self._workers

    def submit(self, trial: Trial) -> "Future[Evaluation]":
        process = self._take_process()
        self._busy.add(process)
        return self._threads.submit(self._evaluate, process, trial)

    def close(self) -> None:
        for process in self._busy.copy():
            process.kill()
        while not self._idle.empty():
            self._threads.submit(self._idle.get().stop)
        self._threads.shutdown()

    def _take_process(self) -> WorkerProcess:
        with suppress(queue.Empty):
            while not (process := self._idle.get_nowait()).alive:
                process.stop()
            return process
        return WorkerProcess(self._pickled)

    def _evaluate(self, process: WorkerProcess, trial: Trial) -> Evaluation:
        try:
            evaluation = process.evaluate(trial)
        finally:
            self._busy.discard(process)
        self._idle.put(process)
        if evaluation.error:  # cloudpickle drops the file's name from a function that it copies
            return replace(evaluation, error=evaluation.error.replace("<dynamic-code>", self._file))
        return evaluation


class ExecutorPool(Pool):
    """A `concurrent.futures` executor, which stays its owner's to shut down."""

    def __init__(self, simulate: Simulate, executor: Any, workers: int | None) -> None:
        self._simulate, self._executor = simulate, executor
        self.runs_apart = isinstance(executor, ProcessPoolExecutor)
        self._workers: int = workers or getattr(executor, "_max_workers", None) or 0
        if not self._workers:
            raise InvalidRequest("This executor does not say how many trials it runs at once. Give workers=N too.")

    def slots(self) -> int:
        return self._workers

    def submit(self, trial: Trial) -> "Future[Evaluation]":
        future: Future[Evaluation] = self._executor.submit(evaluate, self._simulate, trial)
        return future


class DaskPool(Pool):
    """A Dask client. Its slots follow the cluster as workers come and go, unless `workers` fixes them."""

    runs_apart = True
    RECOUNT_SECONDS = 1.0
    LARGE_BYTES = 2**20

    def __init__(self, simulate: Simulate, client: Any, workers: int | None) -> None:
        if client.asynchronous or client.status != "running":
            raise InvalidRequest("Give a Dask client that is connected, and not asynchronous.")
        self._pickled = _pickle(simulate)
        self._stored: Any = None  # its future on the cluster, if it is large
        self._client, self._workers = client, workers
        self._threads, self._counted_at = 0, -self.RECOUNT_SECONDS
        self._futures: WeakSet[Future[Evaluation]] = WeakSet()

    def slots(self) -> int:
        if self._client.status != "running":
            for future in list(self._futures):  # the event loop that would end them may have stopped
                future.cancel()
        elif not self._workers and time.monotonic() - self._counted_at >= self.RECOUNT_SECONDS:
            with suppress(Exception):  # the scheduler has just gone, which `submit` reports
                self._threads = sum(self._client.nthreads().values())
            self._counted_at = time.monotonic()
        return self._workers or self._threads or 1  # one waiting task is what makes an adaptive cluster start

    def submit(self, trial: Trial) -> "Future[Evaluation]":
        import asyncio

        # Dask gets only bytes and a local function, sent by value. A task that it cannot unpickle kills the worker.
        def ude3_trial(pickled_simulate: bytes, pickled_trial: bytes) -> Any:
            try:
                from pickle import loads

                from ude3_client._workers.evaluate import evaluate as evaluate_there

                arguments = loads(pickled_simulate), loads(pickled_trial)
            except Exception as error:
                return f"{type(error).__name__}: {error}"
            return evaluate_there(*arguments)

        if self._client.status != "running":
            raise BrokenExecutor("the Dask client is closed, or has lost its scheduler")
        try:
            task = self._client.submit(ude3_trial, self._sendable(), pickle.dumps(trial), pure=False)
        except Exception as error:
            raise BrokenExecutor(f"Dask refuses them ({error})") from None
        future = asyncio.run_coroutine_threadsafe(self._fetch(task), self._client.loop.asyncio_loop)
        self._futures.add(future)
        return future

    def close(self) -> None:
        self._stored = None  # which frees it on the cluster

    def _sendable(self) -> Any:
        """A large `simulate` is sent once. As a task, Dask restores it if its worker dies, but not after a restart."""
        if len(self._pickled) <= self.LARGE_BYTES:
            return self._pickled
        if self._stored is None or self._stored.status in ("cancelled", "error"):
            self._stored = self._client.submit(bytes, self._pickled, pure=False)
        return self._stored

    @staticmethod
    async def _fetch(task: Any) -> Evaluation:
        """A task that is done still has its result on a worker, which may die. So it is fetched at once."""
        try:
            outcome: Evaluation | str = await task
        finally:
            task.release()
        if isinstance(outcome, str):
            raise InvalidRequest(
                f"A Dask worker cannot load simulate ({outcome}). Install ude3-client and that module on every "
                "worker, or send the module with upload_file."
            )
        return outcome


def choose_pool(simulate: Simulate, workers: int | None, executor: Any) -> Pool:
    check_callable(simulate)
    if workers is not None and workers < 1:
        raise InvalidRequest(f"workers is {workers}; give 1 or more.")
    if executor is None:
        return ProcessPool(simulate, workers) if workers and workers > 1 else Pool(simulate)
    if not hasattr(executor, "submit"):
        raise InvalidRequest("executor must be a concurrent.futures executor or a Dask client.")
    return (DaskPool if hasattr(executor, "nthreads") else ExecutorPool)(simulate, executor, workers)


def _pickle(simulate: Simulate) -> bytes:
    import cloudpickle  # which, unlike pickle, takes lambdas and the functions of scripts and notebooks

    try:
        pickled: bytes = cloudpickle.dumps(simulate)
    except Exception as error:
        raise InvalidRequest(
            f"simulate cannot be sent to worker processes ({error}). Create such objects inside it, or use "
            "workers=1, or executor=ThreadPoolExecutor(N)."
        ) from None
    return pickled
