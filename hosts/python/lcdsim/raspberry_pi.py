"""The files and commands by which programs for the Raspberry Pi find their board. It is a 4 Model B at 45 C."""

from __future__ import annotations

import errno
import functools
import glob
import os
import re
import sys
from typing import Any, Callable

from . import w1
from .buses import I2cPort
from .host import current
from .lacks import Lack, not_simulated
from .redirection import Use, memory_file, redirect_commands, redirect_files, redirect_listings
from .shell import commands_in, replace_commands

_MODEL = "Raspberry Pi 4 Model B Rev 1.4"
_FILES = {
    "/proc/cpuinfo": "".join(f"processor\t: {core}\nBogoMIPS\t: 108.00\n\n" for core in range(4))
    + f"Hardware\t: BCM2835\nRevision\t: c03114\nSerial\t\t: 1000000000000001\nModel\t\t: {_MODEL}\n",
    "/proc/device-tree/model": _MODEL + "\0",
    "/sys/firmware/devicetree/base/model": _MODEL + "\0",
    "/sys/class/thermal/thermal_zone0/temp": "45000\n",
    "/sys/devices/virtual/thermal/thermal_zone0/temp": "45000\n",
}
_ONLY_LOOKED_FOR = ("/usr/sbin/i2cdetect", "/dev/i2c-1", "/dev/spidev0.0", "/dev/spidev0.1")
_HARDWARE = ("/dev/gpio", "/dev/i2c-", "/dev/mem", "/dev/serial", "/dev/spidev", "/dev/ttyAMA", "/sys/bus/iio",
             "/sys/bus/w1", "/sys/class/gpio", "/sys/class/pwm")
# The computer may have a bus of its own.
_ABSENT = "/sys/bus/no-w1"
_W1_PATH = r"/sys/bus/w1[^\s;&|()<>'\"`]*"

_NoteMissing = Callable[[str, Lack], None]


@functools.lru_cache(maxsize=None)
def _file_of(text: str) -> str:
    return memory_file(text.encode())


def _answer(what: str, text: str) -> str:
    current().remark(f"{what} was answered as by a Raspberry Pi 4 at 45 C")
    return _file_of(text)


def _place_of(path: str, use: Use = Use.READ) -> str | None:
    if use is Use.LOOK and path in _ONLY_LOOKED_FOR:
        return _file_of("")
    if use is Use.LOOK and w1.entries_of(path):
        return os.sep
    if use is not Use.WRITE and w1.is_file(path):
        return _file_of(w1.read(path) if use is Use.READ else "")
    return _answer(path, _FILES[path]) if path in _FILES and use is not Use.WRITE else None


def _scan_table() -> str:
    found = I2cPort(current(), 100_000).scan()
    cells = [f"{address:02x}" if address in found else "--" if 0x08 <= address < 0x78 else "  "
             for address in range(0x80)]
    rows = [f"{first:02x}: {' '.join(cells[first:first + 16])} \n" for first in range(0, 0x80, 16)]
    return "   " + "".join(f"{column:3x}" for column in range(16)) + "\n" + "".join(rows)


def _long_entry(path: str, name: str) -> str:
    if w1.is_file(path):
        return f"-r--r--r-- 1 root root 4096 Jan  1 00:00 {name}"
    if path == w1.FOLDER:
        return f"drwxr-xr-x 2 root root 0 Jan  1 00:00 {name}"
    return f"lrwxrwxrwx 1 root root 0 Jan  1 00:00 {name} -> ../../../devices/w1_bus_master1/{os.path.basename(path)}"


def _listing(*arguments: str) -> str | None:
    """What `ls` prints for one folder or pattern of the 1-Wire bus."""
    options = {"-" + letter for word in arguments if word.startswith("-") for letter in word[1:]}
    paths = [word for word in arguments if not word.startswith("-")]
    if len(paths) != 1 or not paths[0].startswith(w1.FOLDER) or options - {"-1", "-A", "-d", "-h", "-l"}:
        return None
    found = sorted(glob.glob(paths[0].rstrip("/")))
    folder = ""
    if len(found) == 1 and "-d" not in options and (names := w1.entries_of(found[0])):
        folder, found = found[0], names
    elif "-d" not in options and any(map(w1.entries_of, found)):
        return None
    if "-l" in options:
        found = ["total 0"] * bool(folder) + [_long_entry(os.path.join(folder, name), name) for name in found]
    return "".join(name + "\n" for name in found) or None


def _replacement(words: list[str]) -> str | None:
    name, arguments = os.path.basename(words[0]), words[1:]
    if name == "modprobe":
        return "true"
    if name == "i2cdetect" and any(map(str.isdigit, arguments)):
        return "cat " + _file_of(_scan_table())
    if name == "vcgencmd" and arguments[:1] == ["measure_temp"]:
        return "cat " + _answer("vcgencmd", "temp=45.0'C\n")
    if name == "ls" and (listing := _listing(*arguments)):
        return "cat " + _file_of(listing)
    return None


def _w1_files(pattern: str, line: str, note_missing: _NoteMissing) -> str:
    """What stands for a path of the 1-Wire bus in a command line."""
    users = {os.path.basename(words[0]) for words in commands_in(line) if pattern in words}
    only_tests = bool(users) and users <= {"test", "[", "[["}
    paths = sorted(glob.glob(w1.FOLDER if w1.FOLDER.startswith(pattern.rstrip("/") + "/") else pattern.rstrip("/")))
    if not paths:
        if not (only_tests or users == {"ls"} or re.search(r"2>|&>|\|\|", line)):
            current().stop_for(w1.lack_of(pattern))
        note_missing(pattern, w1.lack_of(pattern))
        return _ABSENT
    if only_tests:
        return " ".join(_place_of(path, Use.LOOK) or _ABSENT for path in paths)
    if not all(map(w1.is_file, paths)):
        current().lack(f"the 1-Wire bus's folders for {line!r}")
    return " ".join(_file_of(w1.read(path)) for path in paths)


def _rewrite(line: str, note_missing: _NoteMissing) -> str:
    replaced = replace_commands(line, _replacement)
    line = re.sub(_W1_PATH, lambda path: _w1_files(path[0], replaced, note_missing), replaced)
    return re.sub("|".join(_FILES), lambda path: _place_of(path[0]) or path[0], line)


def answer_as_a_pi(note_missing: _NoteMissing) -> None:
    """`note_missing` gets each file of the Pi's hardware that the program asks for in vain."""
    def hide_hardware(event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("open", "os.listdir", "os.scandir") and str(arguments[0]).startswith(_HARDWARE):
            path = str(arguments[0])
            note_missing(path, w1.lack_of(path) if path.startswith("/sys/bus/w1") else not_simulated(path))
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), arguments[0])

    # gpiozero then goes straight to the imitated RPi.GPIO.
    os.environ.setdefault("GPIOZERO_PIN_FACTORY", "rpigpio")
    sys.addaudithook(hide_hardware)
    redirect_files(_place_of)
    redirect_listings(w1.entries_of)
    redirect_commands(lambda line: _rewrite(line, note_missing))
