"""Signals that end a program, made to wait until its finished results are safe."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType, TracebackType
from typing import Any, Self

ECHO_SECONDS = 1.0  # one request to end often arrives twice: from a scheduler, and from a wrapper such as srun
TIDYING_SECONDS = 5.0  # for a command to end its simulators, or cancel its jobs
_ENDING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_WARNINGS = [getattr(signal, name) for name in ("SIGUSR1", "SIGUSR2", "SIGXCPU") if hasattr(signal, name)]
SIGNALS = (*_ENDING, *_WARNINGS)


class Interrupts:
    """Within this context, each signal still does what the program has set, but at a safe moment.

    A signal whose action is to kill the process first unwinds the block, and kills it afterwards.
    """

    def __init__(self) -> None:
        self._owner = os.getpid()
        self._actions: dict[int, Any] = {}
        self._is_held = False
        self._pending: int | None = None
        self._fatal: int | None = None
        self._exit: SystemExit | None = None
        self._deaf_until = 0.0

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in SIGNALS:
                action = signal.getsignal(number)
                if callable(action) or (action == signal.SIG_DFL and number in _ENDING):
                    self._actions[number] = action
                    signal.signal(number, self._handle)
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._restore()
        if self._fatal:
            signal.raise_signal(self._fatal)
        if isinstance(error, KeyboardInterrupt):
            spare_the_traceback(error)

    @contextmanager
    def held(self) -> Iterator[None]:
        """No signal cuts this block short."""
        self._is_held = True
        try:
            yield
        finally:
            self._is_held = False
            number, self._pending = self._pending, None
            if number:
                self._handle(number, None)

    def insist(self) -> None:
        """Raises the exit again that a signal caused, in case a bare `except:` has swallowed it."""
        if self._exit:
            raise self._exit

    def _handle(self, number: int, frame: FrameType | None) -> None:
        if os.getpid() != self._owner:  # a fork has no results of ours to save
            self._restore()
            signal.raise_signal(number)
        elif self._is_held:
            self._pending = number
        elif time.monotonic() >= self._deaf_until:
            try:
                self._act(number, frame)
            except (KeyboardInterrupt, SystemExit) as error:
                self._deaf_until = time.monotonic() + ECHO_SECONDS
                if isinstance(error, SystemExit):
                    self._exit, vars(error)["is_from_signal"] = error, True
                raise

    def _act(self, number: int, frame: FrameType | None) -> None:
        if callable(action := self._actions[number]):
            action(number, frame)
        else:
            self._fatal = number
            sys.exit(128 + number)

    def _restore(self) -> None:
        for number, action in self._actions.items():
            if signal.getsignal(number) == self._handle:  # else `simulate` has set its own
                signal.signal(number, action)


@contextmanager
def ending_in_good_order() -> Iterator[None]:
    """For a command, whose process ends with it. Ctrl-C or SIGTERM unwinds it, and another soon after is ignored."""
    deaf_until = 0.0

    def end(number: int, _: object) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + TIDYING_SECONDS
            raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    usual: dict[int, Any] = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}
    is_main = threading.current_thread() is threading.main_thread()
    ours = [number for number in usual if is_main and signal.getsignal(number) == usual[number]]
    for number in ours:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in () if deaf_until else ours:
            signal.signal(number, usual[number])


def is_from_signal(error: SystemExit) -> bool:
    """Whether a signal's handler called `sys.exit`, and not the code that it interrupted."""
    return "is_from_signal" in vars(error)


def spare_the_traceback(interrupt: KeyboardInterrupt) -> None:
    """If this very Ctrl-C ends a script, print nothing. A program that catches it sees no change."""

    def hook(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        if "is_expected" not in vars(error):
            sys.__excepthook__(kind, error, traceback)

    vars(interrupt)["is_expected"] = True
    if sys.excepthook is sys.__excepthook__ and not (hasattr(sys, "ps1") or sys.flags.inspect or sys.flags.dev_mode):
        sys.excepthook = hook
