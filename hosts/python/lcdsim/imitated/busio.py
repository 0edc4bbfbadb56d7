"""CircuitPython's `busio`, less its UART."""

from __future__ import annotations

import errno
from typing import Any

from ..buses import UNNAMED, I2cPort, SpiPort, as_memory, spi_mode
from ..unsimulated import stand_in
from .microcontroller import Peripheral, Pin

UART, OneWire = stand_in("busio.UART"), stand_in("busio.OneWire")


def _part_to_send(buffer: Any, start: int, end: int | None) -> bytes:
    return bytes(memoryview(buffer.encode() if isinstance(buffer, str) else buffer)[start:end])


def _part_to_fill(buffer: Any, start: int, end: int | None) -> memoryview:
    return as_memory(memoryview(buffer)[start:end])


class _Lockable(Peripheral):
    _locked = False

    def try_lock(self) -> bool:
        self._host.read_clock()
        was_free, self._locked = not self._locked, True
        return was_free

    def unlock(self) -> None:
        self._locked = False

    def _require_lock(self) -> None:
        if not (self._host and self._locked):
            raise RuntimeError("this function requires the lock: call try_lock() first")


class I2C(_Lockable):
    def __init__(self, scl: Pin, sda: Pin, *, frequency: int = 100_000, timeout: int = 255) -> None:
        super().__init__(scl, sda)
        self._port = I2cPort(self._host, frequency, scl.line, sda.line)

    def scan(self) -> list[int]:
        self._require_lock()
        return self._port.scan()

    def probe(self, address: int) -> bool:
        self._require_lock()
        return self._port.write(address, b"")

    def _write(self, address: int, data: bytes, stop: bool) -> None:
        self._require_lock()
        if not self._port.write(address, data, stop):
            raise OSError(errno.ENODEV, "No such device")

    def writeto(self, address: int, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
        self._write(address, _part_to_send(buffer, start, end), True)

    def readfrom_into(self, address: int, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
        self._require_lock()
        part = _part_to_fill(buffer, start, end)
        data = self._port.read(address, len(part))
        if data is None:
            raise OSError(errno.ENODEV, "No such device")
        part[:] = data

    def writeto_then_readfrom(self, address: int, out_buffer: Any, in_buffer: Any, *, out_start: int = 0,
                              out_end: int | None = None, in_start: int = 0, in_end: int | None = None) -> None:
        self._write(address, _part_to_send(out_buffer, out_start, out_end), False)
        self.readfrom_into(address, in_buffer, start=in_start, end=in_end)


class SPI(_Lockable):
    def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None,
                 half_duplex: bool = False) -> None:
        super().__init__(clock, MOSI, MISO)
        self._port = SpiPort(self._host, *(pin.line if pin else UNNAMED for pin in (clock, MOSI, MISO)))
        self.frequency = 250_000
        self._port.configure(self.frequency, 0)

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8) -> None:
        self._require_lock()
        self._port.configure(baudrate, spi_mode(polarity, phase), bits=bits)
        self.frequency = baudrate

    def _transfer(self, data: bytes) -> bytes:
        self._require_lock()
        return self._port.transfer(data)

    def write(self, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
        self._transfer(_part_to_send(buffer, start, end))

    def readinto(self, buffer: Any, *, start: int = 0, end: int | None = None, write_value: int = 0) -> None:
        part = _part_to_fill(buffer, start, end)
        part[:] = self._transfer(bytes([write_value]) * len(part))

    def write_readinto(self, out_buffer: Any, in_buffer: Any, *, out_start: int = 0, out_end: int | None = None,
                       in_start: int = 0, in_end: int | None = None) -> None:
        data, part = _part_to_send(out_buffer, out_start, out_end), _part_to_fill(in_buffer, in_start, in_end)
        if len(data) != len(part):
            raise ValueError("buffer slices must be of equal length")
        part[:] = self._transfer(data)
