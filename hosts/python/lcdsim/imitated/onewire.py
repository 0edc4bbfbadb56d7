"""MicroPython's `onewire`, with the standard speed's time slots."""

from __future__ import annotations

from typing import Any, Iterable

from ..host import Host, Pull
from .machine_pins import line_of, micropython_host


class OneWireError(Exception):
    pass


class Bus:
    SEARCH_ROM, MATCH_ROM, SKIP_ROM = 0xF0, 0x55, 0xCC

    def __init__(self, host: Host, line: int) -> None:
        self._host, self._line = host, line
        self._host.set_line(self._line, False, True, Pull.UP)

    def reset(self, required: bool = False) -> bool:
        is_present = not self._host.pull_low(self._line, 480, 70, 410)
        if required and not is_present:
            raise OneWireError(f"nothing answers; --part probe=ds18b20:{self._line} adds a sensor")
        return is_present

    def readbit(self) -> int:
        return self._host.pull_low(self._line, 6, 9, 55)

    def writebit(self, value: int) -> None:
        low = 6 if value else 60
        self._host.pull_low(self._line, low, 70 - low, 0)

    def readbyte(self) -> int:
        return sum(self.readbit() << bit for bit in range(8))

    def writebyte(self, value: int) -> None:
        for bit in range(8):
            self.writebit(value >> bit & 1)

    def readinto(self, buf: Any) -> None:
        for index in range(len(buf)):
            buf[index] = self.readbyte()

    def write(self, buf: Iterable[int]) -> None:
        for byte in buf:
            self.writebyte(byte)

    def select_rom(self, rom: Iterable[int]) -> None:
        self.reset()
        self.write([self.MATCH_ROM, *rom])

    def scan(self) -> list[bytearray]:
        found: list[bytearray] = []
        # Each is the first bits of a code that is yet to be followed to its end.
        branches: list[list[int]] = [[]]
        while branches and len(found) < 255 and self.reset():
            bits = branches.pop()
            self.writebyte(self.SEARCH_ROM)
            for index in range(64):
                some_have_zero, some_have_one = not self.readbit(), not self.readbit()
                if not (some_have_zero or some_have_one):
                    return found
                if index == len(bits):
                    if some_have_zero and some_have_one:
                        branches.append([*bits, 0])
                    bits.append(some_have_one)
                self.writebit(bits[index])
            found.append(bytearray(sum(bit << index for index, bit in enumerate(bits)).to_bytes(8, "little")))
        return found

    def crc8(self, data: Iterable[int]) -> int:
        crc = 0
        for byte in data:
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ (0x8C if crc & 1 else 0)
        return crc


class OneWire(Bus):
    def __init__(self, pin: Any) -> None:
        self.pin = pin
        super().__init__(micropython_host(), line_of(pin))
