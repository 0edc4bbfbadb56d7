"""Linux's files for the DS18B20 thermometers on a Raspberry Pi's default 1-Wire pin."""

from __future__ import annotations

import re

from .host import current
from .imitated.ds18x20 import DS18X20
from .imitated.onewire import Bus
from .lacks import Lack, not_simulated

FOLDER = "/sys/bus/w1/devices"
_LINE = 4
_FILES = ["name", "temperature", "w1_slave"]
_CONVERSION_SECONDS = 0.75
_ASSUMED_SENSOR = "28-000000000000"
_ASSUMED_SCRATCHPAD = bytes.fromhex("50 05 4b 46 7f ff 0c 10 1c")


def _sensors() -> dict[str, bytearray]:
    host = current()
    # If the program uses the line, its Pi has the 1-Wire bus elsewhere, and a search would upset the line.
    is_bus = host.has_part(_LINE, "ds18b20") and _LINE not in host.lines_set_up
    roms = DS18X20(Bus(host, _LINE)).scan() if is_bus else []
    if not roms and host.calls.lcdsim_board_is_dry(host.handle):
        # The program then goes on to show its display's pins. The real run asks for the part.
        return {_ASSUMED_SENSOR: bytearray()}
    return {f"{rom[0]:02x}-{rom[6:0:-1].hex()}": rom for rom in roms}


def lack_of(path: str) -> Lack:
    """For a path of the bus that is not there."""
    names = [name for name, rom in current().state(_sensors).items() if rom]
    if not names:
        return Lack(f"No 1-wire sensor is attached, so there is no {path}",
                    "If it reads a DS18B20, --part probe=ds18b20:4 answers. The bus is GPIO 4, unless that is in use.",
                    "no 1-wire sensor is attached")
    if (sensor := re.match(FOLDER + r"/([0-9a-f]{2}-[0-9a-f]+)(/|$)", path)) and sensor[1] not in names:
        return Lack(f"No 1-wire sensor with that id is attached, so there is no {path}",
                    f"The bus has {', '.join(names)}. Name that in the program, or give the part a rom.",
                    f"the 1-wire sensor {sensor[1]} is not attached")
    return not_simulated(path)


def _measure(rom: bytearray) -> bytes:
    """The scratchpad. Like the kernel, it waits for a conversion."""
    host = current()
    if not rom:
        host.sleep(_CONVERSION_SECONDS)
        return _ASSUMED_SCRATCHPAD
    thermometers = DS18X20(Bus(host, _LINE))
    with host.uninterrupted():
        thermometers.convert_temp()
    host.sleep(_CONVERSION_SECONDS)
    with host.uninterrupted():
        return bytes(thermometers.read_scratch(rom))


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
    sensor, name = path.split("/")[-2:]
    if name == "name":
        return sensor + "\n"
    data = _measure(current().state(_sensors)[sensor])
    thousandths = int(int.from_bytes(data[:2], "little", signed=True) * 1000 / 16)
    if name == "temperature":
        return f"{thousandths}\n"
    scratchpad = data.hex(" ")
    return f"{scratchpad} : crc={scratchpad[-2:]} YES\n{scratchpad} t={thousandths}\n"
