"""MicroPython's `ds18x20`, for the thermometers that count in sixteenths of a degree."""

from __future__ import annotations

from typing import Any, Iterable

_CONVERT, _READ_SCRATCHPAD, _WRITE_SCRATCHPAD = 0x44, 0xBE, 0x4E
_FAMILIES = (0x22, 0x28)


class DS18X20:
    def __init__(self, onewire: Any) -> None:
        self.ow = onewire
        self.buf = bytearray(9)

    def scan(self) -> list[bytearray]:
        return [rom for rom in self.ow.scan() if rom[0] in _FAMILIES]

    def convert_temp(self) -> None:
        self.ow.reset(True)
        self.ow.write([self.ow.SKIP_ROM, _CONVERT])

    def _command(self, rom: Iterable[int], *data: int) -> None:
        self.ow.reset(True)
        self.ow.select_rom(rom)
        self.ow.write(data)

    def read_scratch(self, rom: Iterable[int]) -> bytearray:
        self._command(rom, _READ_SCRATCHPAD)
        self.ow.readinto(self.buf)
        if self.ow.crc8(self.buf):
            raise Exception("CRC error")
        return self.buf

    def write_scratch(self, rom: Iterable[int], buf: Iterable[int]) -> None:
        self._command(rom, _WRITE_SCRATCHPAD, *buf)

    def read_temp(self, rom: Iterable[int]) -> float:
        return int.from_bytes(self.read_scratch(rom)[:2], "little", signed=True) / 16
