"""MicroPython's `micropython`. What tunes the compiler or the heap does nothing here."""

from __future__ import annotations

from typing import Any, Callable, TypeVar

from ..host import current
from ..unsimulated import stand_ins

_Value = TypeVar("_Value")


def const(value: _Value) -> _Value:
    return value


def native(function: _Value) -> _Value:
    return function


def viper(function: _Value) -> _Value:
    """Its pointer types and casts are not supplied."""
    return function


def schedule(function: Callable[[Any], object], argument: object) -> None:
    host = current()
    host.set_alarm(lambda: function(argument), host.uptime_ps)


def opt_level(level: int | None = None) -> int | None:
    return 0 if level is None else None


def _nothing(*arguments: object) -> None:
    pass


def _zero() -> int:
    return 0


alloc_emergency_exception_buf = kbd_intr = mem_info = qstr_info = heap_lock = _nothing
heap_unlock = heap_locked = stack_use = pystack_use = _zero
globals().update(stand_ins("micropython", "RingIO asm_rv32 asm_thumb asm_xtensa"))
