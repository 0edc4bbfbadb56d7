"""CircuitPython's `analogio`, less its output."""

from ..host import SUPPLY_VOLTS
from .microcontroller import Peripheral, Pin


class AnalogIn(Peripheral):
    reference_voltage = SUPPLY_VOLTS

    def __init__(self, pin: Pin) -> None:
        super().__init__(pin)

    @property
    def value(self) -> int:
        return round(self._host.read_volts(*self._lines) / SUPPLY_VOLTS * 0xFFFF)
