"""`time` on the board's clock: Python's own functions, and MicroPython's. With no board open, it is real."""

from __future__ import annotations

import calendar
import time as _real
from typing import Any

from ..host import PS_PER_SECOND, Host, current

SIMULATED = ("sleep", "time", "time_ns", "monotonic", "monotonic_ns", "perf_counter", "perf_counter_ns",
             "process_time", "process_time_ns", "thread_time", "thread_time_ns", "clock_gettime", "clock_gettime_ns",
             "gmtime", "localtime", "mktime", "strftime", "asctime", "ctime")
MICROPYTHON_ONLY = ("sleep_ms", "sleep_us", "ticks_ms", "ticks_us", "ticks_cpu", "ticks_add", "ticks_diff")
NOT_IN_MICROPYTHON = {name for name in dir(_real) if not name.startswith("_")} - {
    "sleep", "time", "time_ns", "gmtime", "localtime", "mktime"}

# A fixed date and zone, so that the same program always shows the same picture.
_POWER_ON_NS = calendar.timegm((2025, 1, 1, 0, 0, 0)) * 10**9
_TICKS_PERIOD = 1 << 30


def _is_micropython() -> bool:
    return Host.active is not None and Host.active.is_micropython


def sleep(seconds: float) -> None:
    host = Host.active
    if host is None:
        _real.sleep(seconds)
    elif seconds >= 0:
        host.sleep(seconds)
    elif not host.is_micropython:
        raise ValueError("sleep length must be non-negative")


def monotonic_ns() -> int:
    return Host.active.read_clock() // 1000 if Host.active else _real.monotonic_ns()


def monotonic() -> float:
    return monotonic_ns() / 1e9


def perf_counter_ns() -> int:
    return monotonic_ns()


def perf_counter() -> float:
    return monotonic()


def time_ns() -> int:
    return _POWER_ON_NS + monotonic_ns() + Host.active.clock_offset_ns if Host.active else _real.time_ns()


def time() -> float:
    return time_ns() // 10**9 if _is_micropython() else time_ns() / 1e9


def clock_gettime_ns(clock: int) -> int:
    if Host.active is None:
        return _real.clock_gettime_ns(clock)
    return time_ns() if clock in (_real.CLOCK_REALTIME, _real.CLOCK_TAI) else monotonic_ns()


def clock_gettime(clock: int) -> float:
    return clock_gettime_ns(clock) / 1e9


def process_time_ns() -> int:
    return clock_gettime_ns(_real.CLOCK_PROCESS_CPUTIME_ID)


def process_time() -> float:
    return process_time_ns() / 1e9


def thread_time_ns() -> int:
    return clock_gettime_ns(_real.CLOCK_THREAD_CPUTIME_ID)


def thread_time() -> float:
    return thread_time_ns() / 1e9


def _calendar_time(seconds: float | None = None) -> _real.struct_time:
    return (_real.gmtime if Host.active else _real.localtime)(time() if seconds is None else seconds)


def gmtime(seconds: float | None = None) -> Any:
    fields = _real.gmtime(time() if seconds is None else seconds)
    return fields[:8] if _is_micropython() else fields


def localtime(seconds: float | None = None) -> Any:
    return gmtime(seconds) if Host.active else _calendar_time(seconds)


def mktime(fields: Any) -> float:
    return calendar.timegm(fields) if Host.active else _real.mktime(fields)


def strftime(format: str, fields: Any = None) -> str:
    if fields is not None and len(fields) == 8:
        fields = (*fields, 0)
    return _real.strftime(format, fields or _calendar_time())


def asctime(fields: Any = None) -> str:
    return _real.asctime(fields or _calendar_time())


def ctime(seconds: float | None = None) -> str:
    return _real.asctime(_calendar_time(seconds))


def whole(number: int) -> int:
    if isinstance(number, float) and current().profile.family == "micropython":
        raise TypeError("can't convert float to int")
    return number


def sleep_ms(milliseconds: int) -> None:
    current().sleep(milliseconds / 1e3 if whole(milliseconds) > 0 else 0)


def sleep_us(microseconds: int) -> None:
    current().sleep(microseconds / 1e6 if whole(microseconds) > 0 else 0)


def ticks_ms() -> int:
    return current().read_clock() // (PS_PER_SECOND // 10**3) % _TICKS_PERIOD


def ticks_us() -> int:
    return current().read_clock() // (PS_PER_SECOND // 10**6) % _TICKS_PERIOD


def ticks_cpu() -> int:
    return ticks_us()


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + whole(delta)) % _TICKS_PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2


def __getattr__(name: str) -> Any:
    return getattr(_real, name)


__all__ = [*(name for name in dir(_real) if not name.startswith("_")), *MICROPYTHON_ONLY]
