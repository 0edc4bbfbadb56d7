"""Linux's `smbus` and `smbus2`, at the Raspberry Pi's usual 100 kHz. Every bus number reaches the module."""

from __future__ import annotations

import enum
import errno
import os
from typing import Any, Iterator, Sequence

from ..buses import I2cPort
from ..host import current

I2C_M_RD = 1
I2C_SMBUS_BLOCK_MAX = 32


def _os_error(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def _low_bytes(values: Sequence[int]) -> bytes:
    """The real modules cut each value down to a byte, and drivers count on it."""
    return bytes(value & 0xFF for value in values)


def _block(values: Sequence[int]) -> bytes:
    if len(values) > I2C_SMBUS_BLOCK_MAX:
        raise ValueError(f"a block cannot exceed {I2C_SMBUS_BLOCK_MAX} bytes")
    return _low_bytes(values)


class I2cFunc(enum.IntFlag):
    """The bits of Linux's I2C_FUNC_ constants."""

    I2C = 0x1
    ADDR_10BIT = 0x2
    PROTOCOL_MANGLING = 0x4
    SMBUS_PEC = 0x8
    NOSTART = 0x10
    SLAVE = 0x20
    SMBUS_BLOCK_PROC_CALL = 0x8000
    SMBUS_QUICK = 0x10000
    SMBUS_READ_BYTE = 0x20000
    SMBUS_WRITE_BYTE = 0x40000
    SMBUS_READ_BYTE_DATA = 0x80000
    SMBUS_WRITE_BYTE_DATA = 0x100000
    SMBUS_READ_WORD_DATA = 0x200000
    SMBUS_WRITE_WORD_DATA = 0x400000
    SMBUS_PROC_CALL = 0x800000
    SMBUS_READ_BLOCK_DATA = 0x1000000
    SMBUS_WRITE_BLOCK_DATA = 0x2000000
    SMBUS_READ_I2C_BLOCK = 0x4000000
    SMBUS_WRITE_I2C_BLOCK = 0x8000000
    SMBUS_HOST_NOTIFY = 0x10000000
    SMBUS_BYTE = 0x60000
    SMBUS_BYTE_DATA = 0x180000
    SMBUS_WORD_DATA = 0x600000
    SMBUS_BLOCK_DATA = 0x3000000
    SMBUS_I2C_BLOCK = 0xC000000
    SMBUS_EMUL = 0xEFF0008


class i2c_msg:
    def __init__(self, addr: int, flags: int, buf: bytes) -> None:
        self.addr, self.flags, self.buf, self.len = addr, flags, buf, len(buf)

    @staticmethod
    def read(address: int, length: int) -> i2c_msg:
        return i2c_msg(address, I2C_M_RD, bytes(length))

    @staticmethod
    def write(address: int, buf: Any) -> i2c_msg:
        return i2c_msg(address, 0, buf.encode("latin-1") if isinstance(buf, str) else bytes(buf))

    def __iter__(self) -> Iterator[int]:
        return iter(self.buf)

    def __len__(self) -> int:
        return self.len

    def __bytes__(self) -> bytes:
        return self.buf


class SMBus:
    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        self._port: I2cPort | None = None
        self.funcs = I2cFunc(0)
        if bus is not None:
            self.open(bus)

    def open(self, bus: int | str) -> None:
        self._port = I2cPort(current().assume("raspberry-pi"), 100_000)
        self.funcs = I2cFunc.I2C | I2cFunc.SMBUS_EMUL

    def close(self) -> None:
        self._port = None

    def __enter__(self) -> SMBus:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _opened(self, address: int) -> I2cPort:
        if self._port is None or not 0 <= address <= 0x7F:
            raise _os_error(errno.EBADF if self._port is None else errno.EINVAL)
        return self._port

    def _write(self, address: int, data: bytes, stop: bool = True) -> None:
        if not self._opened(address).write(address, data, stop):
            raise _os_error(errno.EREMOTEIO)

    def _read(self, address: int, size: int, stop: bool = True) -> bytes:
        data = self._opened(address).read(address, size, stop)
        if data is None:
            raise _os_error(errno.EREMOTEIO)
        return data

    def _ask(self, address: int, question: Sequence[int], size: int) -> bytes:
        self._write(address, _low_bytes(question), False)
        return self._read(address, size)

    def write_quick(self, i2c_addr: int, force: bool | None = None) -> None:
        self._write(i2c_addr, b"")

    def write_byte(self, i2c_addr: int, value: int, force: bool | None = None) -> None:
        self._write(i2c_addr, bytes([value & 0xFF]))

    def write_byte_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._write(i2c_addr, _low_bytes([register, value]))

    def write_word_data(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> None:
        self._write(i2c_addr, _low_bytes([register, value, value >> 8]))

    def write_block_data(self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None) -> None:
        self._write(i2c_addr, _low_bytes([register, len(data)]) + _block(data))

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: Sequence[int],
                             force: bool | None = None) -> None:
        self._write(i2c_addr, _low_bytes([register]) + _block(data))

    def read_byte(self, i2c_addr: int, force: bool | None = None) -> int:
        return self._read(i2c_addr, 1)[0]

    def read_byte_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return self._ask(i2c_addr, [register], 1)[0]

    def read_word_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return int.from_bytes(self._ask(i2c_addr, [register], 2), "little")

    def process_call(self, i2c_addr: int, register: int, value: int, force: bool | None = None) -> int:
        return int.from_bytes(self._ask(i2c_addr, [register, value, value >> 8], 2), "little")

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int = I2C_SMBUS_BLOCK_MAX,
                            force: bool | None = None) -> list[int]:
        return list(self._ask(i2c_addr, [register], len(_block(bytes(length)))))

    def read_block_data(self, i2c_addr: int, register: int, force: bool | None = None) -> list[int]:
        """It needs a bus driver that can take the length from the device."""
        raise _os_error(errno.EOPNOTSUPP)

    def i2c_rdwr(self, *i2c_msgs: i2c_msg) -> None:
        for count, message in enumerate(i2c_msgs, 1):
            if message.flags & I2C_M_RD:
                message.buf = self._read(message.addr, message.len, count == len(i2c_msgs))
            else:
                self._write(message.addr, message.buf, count == len(i2c_msgs))
