"""CircuitPython's `adafruit_dht`."""

from __future__ import annotations

from typing import Any

from ..host import current
from . import dht

_REST_SECONDS = 2


class DHTBase:
    def __init__(self, dht11: bool, pin: Any, trig_wait: int = 0, use_pulseio: bool = True, **settings: object) -> None:
        self._host = current().assume("circuitpython")
        self._line: int = pin.line
        self._sensor: dht.DHT11 | dht.DHT22 = dht.DHT11(pin) if dht11 else dht.DHT22(pin)
        self._next_due = 0
        self._has_reading = False

    def measure(self) -> None:
        """Within two seconds of the last, it keeps that one's values."""
        if self._host.read_clock() < self._next_due:
            return
        self._next_due = self._host.deadline(_REST_SECONDS)
        try:
            self._sensor.measure_on(self._host, self._line)
        except OSError as error:
            raise RuntimeError(f"DHT sensor not found, check wiring ({error.strerror})") from None
        self._has_reading = True

    @property
    def temperature(self) -> float | None:
        self.measure()
        return self._sensor.temperature() if self._has_reading else None

    @property
    def humidity(self) -> float | None:
        self.measure()
        return self._sensor.humidity() if self._has_reading else None

    def exit(self) -> None:
        """There is no pulse reader to release."""


class DHT11(DHTBase):
    def __init__(self, pin: Any, use_pulseio: bool = True, **settings: object) -> None:
        super().__init__(True, pin)


class DHT22(DHTBase):
    def __init__(self, pin: Any, use_pulseio: bool = True, **settings: object) -> None:
        super().__init__(False, pin)


DHT21 = DHT22
