"""CircuitPython's `microcontroller`: the type of a pin, and what claims one."""

from __future__ import annotations

from typing import TypeVar

from ..host import Host, current
from ..unsimulated import stand_in

_Self = TypeVar("_Self", bound="Peripheral")

cpu, nvm, watchdog, reset = (stand_in("microcontroller." + name) for name in ("cpu", "nvm", "watchdog", "reset"))


class Pin:
    def __init__(self, name: str, line: int) -> None:
        self._name = name
        self.line = line

    def __repr__(self) -> str:
        return f"board.{self._name}"


class _LinesInUse(set[int]):
    pass


class Peripheral:
    """Holds its pins until `deinit`, or the end of a `with` block."""

    def __init__(self, *pins: Pin | None) -> None:
        self._board = current().assume("circuitpython")
        in_use = self._board.state(_LinesInUse)
        for pin in pins:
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
