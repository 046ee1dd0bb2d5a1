"""The time limit on one piece of work. Running out of time is `unknown`, never a pass."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..trusted.solvers import DEADLINE
from ..trusted.solvers import DEFAULT_SECONDS as DEFAULT_SECONDS
from .refusals import insist


class UndecidedError(BaseException):
    """No verdict was reached. It is no Exception, so that a claim's own handler cannot hide it."""


class CallersAlarmError(BaseException):
    """Carries what the caller's own alarm raised past the handlers that would blame a claim."""

    def __init__(self, error: BaseException) -> None:
        self.error = error


class _Alarm:
    """A process has one timer. While we borrow it, the caller's alarm still rings when due."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._end = seconds, time.monotonic() + seconds

    def borrow(self) -> None:
        left, self._interval = signal.setitimer(signal.ITIMER_REAL, 0)
        self._callers_time = time.monotonic() + left if left else math.inf
        self._callers_handler = signal.signal(signal.SIGALRM, self._ring)
        # It repeats, as an exception raised inside a destructor is dropped.
        _set_timer(min(self._end, self._callers_time), 1)

    def give_back(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, self._callers_handler)
        if self._callers_time < math.inf:
            _set_timer(self._callers_time, self._interval)

    def _ring(self, *_: object) -> None:
        now = time.monotonic()
        if self._end <= now < self._callers_time:
            _set_timer(min(now + 1, self._callers_time), 1)
            insist(UndecidedError(f"no answer within the time limit of {self._seconds:g} s"))
        if self._callers_time <= now:
            self._callers_time = now + self._interval if self._interval else math.inf
        try:
            self.give_back()
            signal.raise_signal(signal.SIGALRM)
        except (UndecidedError, CallersAlarmError):
            raise  # From a time limit of ours, further out.
        except BaseException as error:
            raise CallersAlarmError(error) from None
        finally:
            self.borrow()


def _set_timer(moment: float, interval: float) -> None:
    signal.setitimer(signal.ITIMER_REAL, max(moment - time.monotonic(), 1e-4), interval)


def _can_interrupt() -> bool:
    return (
        hasattr(signal, "setitimer")
        and threading.current_thread() is threading.main_thread()
        # A handler that was not set from Python could not be put back.
        and signal.getsignal(signal.SIGALRM) is not None
    )


def is_time_up() -> bool:
    # A solver's own clock may end it a moment early.
    return time.monotonic() + 0.05 >= (DEADLINE.get() or math.inf)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Python code is interrupted only in a main thread on Unix; solvers are limited everywhere."""
    token = DEADLINE.set(min(time.monotonic() + seconds, DEADLINE.get() or math.inf))
    alarm = _Alarm(seconds) if _can_interrupt() else None
    try:
        if alarm:
            alarm.borrow()
        yield
    finally:
        DEADLINE.reset(token)
        if alarm:
            alarm.give_back()
