"""CircuitPython's `microcontroller`: the type of a pin, and what claims one."""

from __future__ import annotations

import functools
import re
from typing import Any, TypeVar

from ..host import Host, current, line_named
from ..unsimulated import member, refuse_if_stand_in, stand_ins

_Self = TypeVar("_Self", bound="Peripheral")

globals().update(stand_ins("microcontroller", """ResetReason RunMode disable_interrupts enable_interrupts nvm
    on_next_reset reset watchdog"""))


class Processor:
    @property
    def temperature(self) -> float:
        current().remark("the processor was taken to be at 27 C")
        return 27.0

    def __getattr__(self, name: str) -> Any:
        if name not in ("frequency", "reset_reason", "uid", "voltage"):
            raise AttributeError(f"'Processor' object has no attribute {name!r}")
        return member("microcontroller.cpu", name)


cpu = Processor()
cpus = (cpu, cpu)


class Pin:
    def __init__(self, line: int) -> None:
        # Of its many, the one that the program used last.
        self.name = ""
        self.line = line

    def __repr__(self) -> str:
        return f"board.{self.name}"


_pin_on = functools.lru_cache(maxsize=None)(Pin)


def pin_named(name: str, owner: str = "board") -> Pin:
    line = line_named({"SCLK": "SCK"}.get(name, name))
    if line is None:
        raise AttributeError(f"module {owner!r} has no attribute {name!r}")
    found = _pin_on(line)
    found.name = name
    return found


class _Pins:
    def __getattr__(self, name: str) -> Any:
        # The names of a SAMD's or an nRF's ports have no lines here.
        if re.fullmatch(r"P[A-D]\d\d|P[01]_\d\d", name):
            return member("microcontroller.pin", name)
        return pin_named(name, "microcontroller.pin")


pin = _Pins()


class _LinesInUse(set[int]):
    pass


class Peripheral:
    """Holds its pins until `deinit`, or the end of a `with` block."""

    def __init__(self, *pins: Pin | None) -> None:
        self._board = current().assume("circuitpython")
        in_use = self._board.state(_LinesInUse)
        for pin in pins:
            refuse_if_stand_in(pin)
            if not isinstance(pin, (Pin, type(None))):
                raise TypeError(f"expected a Pin, such as board.D5, not {type(pin).__name__}")
            if pin is not None and pin.line in in_use:
                raise ValueError(f"{pin!r} in use")
        self._lines = [pin.line for pin in pins if pin is not None]
        in_use.update(self._lines)

    @property
    def _host(self) -> Host:
        if not self._lines:
            raise ValueError("the object has been deinitialized and can no longer be used")
        return self._board

    def deinit(self) -> None:
        for line in self._lines:
            self._board.state(_LinesInUse).discard(line)
            self._board.set_line(line, False, False)
        self._lines = []

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()


def delay_us(delay: int) -> None:
    current().sleep(max(delay, 0) / 1e6)
