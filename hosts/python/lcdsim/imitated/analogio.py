"""CircuitPython's `analogio`, less its output."""

from ..unsimulated import stand_in
from .microcontroller import Peripheral, Pin

AnalogOut = stand_in("analogio.AnalogOut")


class AnalogIn(Peripheral):
    @property
    def reference_voltage(self) -> float:
        return self._host.supply

    def __init__(self, pin: Pin) -> None:
        super().__init__(pin)

    @property
    def value(self) -> int:
        return round(self._host.read_volts(*self._lines) / self._host.supply * 0xFFFF)
