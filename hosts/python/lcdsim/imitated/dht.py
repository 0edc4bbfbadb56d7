"""MicroPython's `dht`, which times the sensor's pulses on its pin."""

from __future__ import annotations

import errno
from typing import Any

from ..host import Host, Pull
from .machine_pins import line_of, micropython_host

_LONGEST_LEVEL_US = 150
# Between the 26 us of a zero and the 70 us of a one.
_THRESHOLD_US = 48


class DHTBase:
    _PART = "dht22"

    def __init__(self, pin: Any) -> None:
        self.pin = pin
        self.buf = bytearray(5)

    def measure(self) -> None:
        self.measure_on(micropython_host(), line_of(self.pin))

    def measure_on(self, host: Host, line: int) -> None:
        def time_level(high: bool) -> int:
            length = host.time_level(line, high, _LONGEST_LEVEL_US)
            if length is None:
                raise OSError(errno.ETIMEDOUT, f"ETIMEDOUT: no sensor answers; --part air={self._PART}:{line} adds one")
            return length

        host.set_line(line, False, True, Pull.UP)
        host.sleep(0.25)
        with host.uninterrupted():
            host.pull_low(line, 18_000, 10, 0)
            for high in (True, False, True):
                time_level(high)
            bits = 0
            for _ in range(40):
                time_level(False)
                bits = bits << 1 | (time_level(True) > _THRESHOLD_US)
        self.buf[:] = bits.to_bytes(5, "big")
        if sum(self.buf[:4]) & 0xFF != self.buf[4]:
            raise Exception("checksum error")


class DHT11(DHTBase):
    _PART = "dht11"

    def humidity(self) -> int:
        return self.buf[0]

    def temperature(self) -> int:
        return self.buf[2]


class DHT22(DHTBase):
    def humidity(self) -> float:
        return int.from_bytes(self.buf[:2], "big") / 10

    def temperature(self) -> float:
        tenths = int.from_bytes(self.buf[2:4], "big")
        return (tenths & 0x7FFF) / (-10 if tenths & 0x8000 else 10)
