"""The classes of MicroPython's `machine` that keep time."""

from __future__ import annotations

import calendar
from typing import Any, Callable, Sequence

from ..host import PS_PER_SECOND
from . import time
from .machine_pins import micropython_host

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = range(1, 6)
_LONGEST_RP2040_TIMEOUT_MS = 8388


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: Any) -> None:
        self._host = micropython_host()
        if settings:
            self.init(**settings)

    def init(self, *, mode: int = PERIODIC, freq: float = -1, period: float = -1,
             callback: Callable[[Timer], object] | None = None, hard: bool = True) -> None:
        if freq <= 0 and period < 0:
            raise ValueError("a timer needs freq or period")
        seconds = 1 / freq if freq > 0 else period / 1000
        self._period_ps = max(round(seconds * PS_PER_SECOND), 1)
        self._repeats = mode == Timer.PERIODIC
        self._callback = callback
        self._due = self._host.read_clock() + self._period_ps
        self._host.set_alarm(self._fire, self._due)

    def deinit(self) -> None:
        self._host.set_alarm(self._fire, None)

    def _fire(self) -> None:
        now = self._host.read_clock()
        if self._repeats:
            self._due += ((now - self._due) // self._period_ps + 1) * self._period_ps
            self._host.set_alarm(self._fire, self._due)
        if self._callback is not None:
            self._callback(self)


class RTC:
    """Setting it also sets `time`."""

    def __init__(self, id: int = 0) -> None:
        self._host = micropython_host()

    def datetime(self, fields: Sequence[int] | None = None) -> tuple[int, ...] | None:
        if fields is None:
            year, month, day, hour, minute, second, weekday, _ = time.gmtime()
            return year, month, day, weekday, hour, minute, second, 0
        if len(fields) != 8:
            raise ValueError(f"requested length 8 but object has length {len(fields)}")
        wanted_ns = calendar.timegm((*fields[:3], *fields[4:7])) * 10**9
        self._host.clock_offset_ns += wanted_ns - time.time_ns()
        return None

    def __getattr__(self, name: str) -> Any:
        if name in ("init", "memory", "alarm", "irq", "wakeup"):
            return lambda *arguments, **keywords: self._host.lack(f"machine.RTC.{name}")
        raise AttributeError(f"'RTC' object has no attribute {name!r}")


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        self._host = micropython_host()
        if self._host.profile.chip == "rp2040" and timeout > _LONGEST_RP2040_TIMEOUT_MS:
            raise ValueError(f"timeout exceeds {_LONGEST_RP2040_TIMEOUT_MS}")
        self._seconds = timeout / 1000
        self.feed()

    def feed(self) -> None:
        self._host.read_clock()
        self._host.set_alarm(_bite, self._host.deadline(self._seconds))


def _bite() -> None:
    host = micropython_host()
    host.remark("the watchdog (machine.WDT) was not fed in time, and reset the board")
    host.reset(WDT_RESET)
