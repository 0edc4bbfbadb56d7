"""The words for what a program needs and a run cannot give it."""

from __future__ import annotations

import errno
import os
import re
from typing import NamedTuple

_NO_FAULT = "That is no fault of the program's."
_REPLACE_IT = _NO_FAULT + " To see what follows, put code of your own in its place."
# What is under /dev/shm and the like, programs make themselves.
_HARDWARE_FILE = re.compile(r"/sys/|/dev/(?!(shm|fd|mqueue)/)")
_OUT_OF_REACH = (errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EACCES, errno.EPERM, errno.EROFS)


class Lack(NamedTuple):
    # ", which the program needs" can follow it.
    statement: str
    fix: str
    # Why the run stops, if it does.
    reason: str


def not_simulated(what: str, fix: str = _REPLACE_IT) -> Lack:
    if what.startswith("the command "):
        fix = "Install it, or put a script of that name on the PATH that prints what the board's would."
    elif what.startswith("gpiozero"):
        fix = "The real gpiozero runs here: install it, or name its folder with --libraries."
    return Lack(f"lcdsim does not simulate {what}", fix, f"{what} is not simulated")


NETWORK = not_simulated("Wi-Fi (network.WLAN finds no network)",
                        _NO_FAULT + " It ran on without it, as it would with no network in range.")
ACCESS_POINT = not_simulated("Wi-Fi clients (nobody connects to the access point)",
                             _NO_FAULT + " It ran on without them, as it would until somebody connects.")


def missing_hardware_file(error: BaseException | None) -> Lack | None:
    """For an error that came of a file which the author's board has, such as a network interface's."""
    if not (isinstance(error, OSError) and error.errno in _OUT_OF_REACH
            and isinstance(error.filename, (str, bytes, os.PathLike))):
        return None
    path = os.fsdecode(error.filename)
    if not _HARDWARE_FILE.match(path):
        return None
    words = f"gives no access to {path}" if os.path.exists(path) else f"has no {path}"
    return Lack(f"This computer {words}", "The lack is this computer's, and the board may well have the file. To see "
                "what follows, name one that is here, or put code of your own in its place.", f"this computer {words}")
