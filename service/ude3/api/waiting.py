"""Asks that have to wait, for a proposal or for work, without holding a thread or a connection."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from anyio import CapacityLimiter, from_thread, to_thread

from ude3.sessions.operations import Sessions
from ude3.sessions.replies import Offer
from ude3.sessions.requests import Ask

POLL_SECONDS = 0.05
NAMES_PER_POLL = 500

Gone = Callable[[], Coroutine[Any, Any, bool]]
Body = TypeVar("Body")
Reply = TypeVar("Reply")


@dataclass
class _Line:
    """The asks of one session in this process. Only the first in line tries, so there is no stampede."""

    proposing: asyncio.Lock = field(default_factory=asyncio.Lock)
    first: asyncio.Lock = field(default_factory=asyncio.Lock)
    worth_asking: asyncio.Event = field(default_factory=asyncio.Event)
    users: int = 0
    wanted: int = 0  # trials, by all who wait for a proposal


class WaitingRoom:
    def __init__(self, sessions: Sessions) -> None:
        self._sessions = sessions
        self._lines: dict[str, _Line] = {}
        self._proposers = CapacityLimiter(32)  # threads of their own, so that slow fits never starve a tell
        self._threads = ThreadPoolExecutor(40, "ude3 work")  # a call costs half of what one through AnyIO does
        self.closing = False

    async def in_thread(self, operation: Callable[[str, Body], Reply], name: str, body: Body) -> Reply:
        """Runs an ask or a tell."""
        return await asyncio.get_running_loop().run_in_executor(self._threads, operation, name, body)

    async def see_through(self, name: str, ask: Ask, offer: Offer | None, gone: Gone) -> Offer:
        """Finishes an ask whose first try gave `offer`. `gone` tells whether its client has hung up."""
        if offer and (_is_final(offer) or not ask.wait):
            return offer
        deadline = asyncio.get_running_loop().time() + ask.wait
        with self._line(name) as line:
            try_again = partial(self._propose, line, name, ask, gone)
            offer = offer or await try_again()
            if _is_final(offer) or not ask.wait:
                return offer
            if await _before(deadline, line.first.acquire()):
                try:
                    while await _before(deadline, line.worth_asking.wait()):
                        if self.closing or await gone():
                            return offer
                        line.worth_asking.clear()
                        if _is_final(offer := await try_again()):
                            line.worth_asking.set()  # there may be more for the next in line
                            return offer
                finally:
                    line.first.release()
            # If this is a retry, its first copy may have got trials from another process in the meantime.
            if ask.request_id and not await gone():
                return await self.in_thread(self._sessions.ask, name, ask) or offer
            return offer

    async def watch(self) -> None:
        """One query for all who wait. The database is polled, since any process may have made the work."""
        while True:
            await asyncio.sleep(POLL_SECONDS)
            names = iter([name for name, line in self._lines.items() if line.first.locked()])
            while batch := list(islice(names, NAMES_PER_POLL)):
                for name in await self._worth_asking(batch) & self._lines.keys():
                    self._lines[name].worth_asking.set()

    async def _worth_asking(self, names: list[str]) -> set[str]:
        if not self.closing:
            with suppress(Exception):  # then each ask meets the fault itself, and reports it
                return await to_thread.run_sync(self._sessions.worth_asking, names)
        return set(names)

    async def _propose(self, line: _Line, name: str, ask: Ask, gone: Gone) -> Offer:
        line.wanted += ask.count
        try:
            if line.proposing.locked():  # that proposal will likely do for all who wait, who then ask side by side
                async with line.proposing:
                    pass
                if not await gone() and (offer := await self.in_thread(self._sessions.ask, name, ask)):
                    return offer
            async with line.proposing:
                propose = partial(self._sessions.propose, name, ask, line.wanted, partial(from_thread.run, gone))
                return await to_thread.run_sync(propose, limiter=self._proposers)
        finally:
            line.wanted -= ask.count

    @contextmanager
    def _line(self, name: str) -> Iterator[_Line]:
        line = self._lines.setdefault(name, _Line())
        line.users += 1
        try:
            yield line
        finally:
            line.users -= 1
            if not line.users:
                del self._lines[name]


def _is_final(offer: Offer) -> bool:
    return offer["status"] in ("ok", "finished")


async def _before(deadline: float, waiting: Awaitable[object]) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout_at(deadline):
            await waiting
            return True
    return False
