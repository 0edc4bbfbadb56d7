"""The I2C and SPI classes of MicroPython's `machine`."""

from __future__ import annotations

import errno
from typing import Any, Iterable

from ..buses import UNNAMED, I2cPort, SpiPort, as_memory, spi_mode, to_bytes
from .machine_pins import NUMBERED_LINES, line_of, micropython_host


def _line_if_named(pin: Any) -> int:
    return UNNAMED if pin is None else line_of(pin)


def _check_rp2040_pins(id: Any, pins_per_unit: int, period: int, **pins: tuple[Any, int]) -> None:
    """Its two units take turns along the pins. Each pin comes with the place that its role has in `period`."""
    if micropython_host().profile.chip != "rp2040" or id == -1:
        return
    if id not in (0, 1):
        raise ValueError(f"bus {id!r} doesn't exist on a Pico")
    for role, (pin, place) in pins.items():
        line = _line_if_named(pin)
        if line in NUMBERED_LINES and (line // pins_per_unit % 2, line % period) != (id, place):
            raise ValueError(f"bad {role} pin")


class SoftI2C:
    _NO_ANSWER = errno.ENODEV

    def __init__(self, scl: Any, sda: Any, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._pins = (scl, sda)
        self.init(freq=freq)

    def init(self, scl: Any = None, sda: Any = None, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._pins = (self._pins[0] if scl is None else scl, self._pins[1] if sda is None else sda)
        self._port = I2cPort(micropython_host(), freq, *map(_line_if_named, self._pins))

    def deinit(self) -> None:
        self._port.stop()

    def scan(self) -> list[int]:
        return self._port.scan()

    def start(self) -> None:
        self._port.start()

    def stop(self) -> None:
        self._port.stop()

    def write(self, buf: Any) -> int:
        return self._port.send(to_bytes(buf))

    def readinto(self, buf: Any, nack: bool = True) -> None:
        as_memory(buf)[:] = self._port.receive(len(as_memory(buf)), nack)

    def _no_answer(self) -> OSError:
        return OSError(self._NO_ANSWER, errno.errorcode[self._NO_ANSWER])

    def writeto(self, addr: int, buf: Any, stop: bool = True) -> int:
        data = to_bytes(buf)
        if not self._port.write(addr, data, stop):
            raise self._no_answer()
        return len(data)

    def writevto(self, addr: int, vector: Iterable[Any], stop: bool = True) -> int:
        return self.writeto(addr, b"".join(map(to_bytes, vector)), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        data = self._port.read(addr, nbytes, stop)
        if data is None:
            raise self._no_answer()
        return data

    def readfrom_into(self, addr: int, buf: Any, stop: bool = True) -> None:
        as_memory(buf)[:] = self.readfrom(addr, len(as_memory(buf)), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = 8) -> None:
        self.writeto(addr, memaddr.to_bytes(addrsize // 8, "big") + to_bytes(buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        self.writeto(addr, memaddr.to_bytes(addrsize // 8, "big"), False)
        return self.readfrom(addr, nbytes)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = 8) -> None:
        as_memory(buf)[:] = self.readfrom_mem(addr, memaddr, len(as_memory(buf)), addrsize=addrsize)


class I2C(SoftI2C):
    # As on the RP2040.
    _NO_ANSWER = errno.EIO

    def __init__(self, id: Any = -1, scl: Any = None, sda: Any = None, *, freq: int = 400_000,
                 timeout: int = 50_000) -> None:
        _check_rp2040_pins(id, 2, 2, SCL=(scl, 1), SDA=(sda, 0))
        super().__init__(scl, sda, freq=freq)


class SoftSPI:
    MSB, LSB = 0, 1

    def __init__(self, baudrate: int = 500_000, **settings: Any) -> None:
        self._settings: dict[str, Any] = {
            "baudrate": baudrate, "polarity": 0, "phase": 0, "bits": 8, "firstbit": self.MSB,
            "sck": None, "mosi": None, "miso": None}
        self.init(**settings)

    def init(self, baudrate: int | None = None, **settings: Any) -> None:
        """Whatever is left out stays as it was."""
        for name in settings.keys() - self._settings.keys():
            raise TypeError(f"unexpected keyword argument {name!r}")
        now = self._settings
        now.update(settings, baudrate=now["baudrate"] if baudrate is None else baudrate)
        self._port = SpiPort(micropython_host(), *(_line_if_named(now[pin]) for pin in ("sck", "mosi", "miso")))
        self._port.configure(now["baudrate"], spi_mode(now["polarity"], now["phase"]), now["firstbit"] == self.MSB,
                             now["bits"])

    def deinit(self) -> None:
        pass

    def write(self, buf: Any) -> None:
        self._port.transfer(to_bytes(buf))

    def read(self, nbytes: int, write: int = 0) -> bytes:
        return self._port.transfer(bytes([write]) * nbytes)

    def readinto(self, buf: Any, write: int = 0) -> None:
        as_memory(buf)[:] = self.read(len(as_memory(buf)), write)

    def write_readinto(self, write_buf: Any, read_buf: Any) -> None:
        data = to_bytes(write_buf)
        if len(data) != len(as_memory(read_buf)):
            raise ValueError("buffers must be the same length")
        as_memory(read_buf)[:] = self._port.transfer(data)


class SPI(SoftSPI):
    def __init__(self, id: Any = -1, baudrate: int = 1_000_000, **settings: Any) -> None:
        _check_rp2040_pins(id, 8, 4, SCK=(settings.get("sck"), 2), MOSI=(settings.get("mosi"), 3),
                           MISO=(settings.get("miso"), 0))
        super().__init__(baudrate, **settings)
