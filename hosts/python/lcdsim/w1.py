"""Linux's files for the DS18B20 thermometers on a Raspberry Pi's default 1-Wire pin."""

from __future__ import annotations

from .host import current
from .imitated.ds18x20 import DS18X20
from .imitated.onewire import Bus

FOLDER = "/sys/bus/w1/devices"
_LINE = 4
_FILES = ["name", "temperature", "w1_slave"]
_CONVERSION_SECONDS = 0.75


def _sensors() -> dict[str, bytearray]:
    host = current()
    # The program's Pi then has its 1-Wire bus elsewhere, and a search would upset the display.
    if _LINE in host.output_lines:
        return {}
    return {f"{rom[0]:02x}-{rom[6:0:-1].hex()}": rom for rom in DS18X20(Bus(host, _LINE)).scan()}


def entries_of(path: str) -> list[str] | None:
    """None unless it is one of these folders."""
    if not path.startswith(FOLDER):
        return None
    names = list(current().state(_sensors))
    if path == FOLDER:
        return names or None
    return _FILES if path.removeprefix(FOLDER + "/") in names else None


def is_file(path: str) -> bool:
    folder, _, name = path.rpartition("/")
    return name in _FILES and entries_of(folder) == _FILES


def read(path: str) -> str:
    """Like the kernel, it waits for a conversion."""
    host = current()
    sensor, name = path.split("/")[-2:]
    if name == "name":
        return sensor + "\n"
    thermometers = DS18X20(Bus(host, _LINE))
    with host.uninterrupted():
        thermometers.convert_temp()
    host.sleep(_CONVERSION_SECONDS)
    with host.uninterrupted():
        thousandths = int(thermometers.read_temp(host.state(_sensors)[sensor]) * 1000)
    if name == "temperature":
        return f"{thousandths}\n"
    scratchpad = thermometers.buf.hex(" ")
    return f"{scratchpad} : crc={scratchpad[-2:]} YES\n{scratchpad} t={thousandths}\n"
