"""liblcdsim, and the signatures of its calls."""

from __future__ import annotations

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from typing import Any

_FILE_NAME = "liblcdsim.so.0"


class Error(Exception):
    """A call or an argument that lcdsim refuses. A wrong bus cycle is a finding instead."""


class RawFinding(ctypes.Structure):
    _fields_ = [("rule", c_char_p), ("severity", c_int), ("count", c_uint64), ("first_ps", c_int64),
                ("message", c_char_p)]


FindingCallback = ctypes.CFUNCTYPE(None, POINTER(RawFinding), c_void_p)
SourceLocation = ctypes.CFUNCTYPE(None, c_void_p, c_int)
SourceFile = ctypes.CFUNCTYPE(c_int, c_char_p, POINTER(c_char_p), c_int, c_void_p, c_int)
AwaitTurn = ctypes.CFUNCTYPE(None)

# Handles are c_void_p objects, so only calls with a result or an argument other than those, int and bytes
# are listed. Unlisted calls are also quicker.
_RESULTS: dict[str, Any] = {
    **dict.fromkeys(["create", "board_open", "board_screen"], c_void_p),
    **dict.fromkeys(["last_error", "text", "check_findings", "check_text", "check_file"], c_char_p),
    **dict.fromkeys(["board_program", "board_name", "board_argument", "board_library", "board_printable"], c_char_p),
    **dict.fromkeys(["now_ps", "board_calls", "board_uptime", "board_wake_time"], c_int64),
    "finding_at": POINTER(RawFinding),
    "board_patience": c_double,
}
_ARGUMENTS: dict[str, list[Any]] = {
    **dict.fromkeys(["advance_to_ps", "board_wait_until", "board_set_alarm"], [c_int64]),
    **dict.fromkeys(["dots", "spi_write"], [c_void_p, c_size_t]),
    **dict.fromkeys(["i2c_write", "i2c_read"], [c_int, c_void_p, c_size_t, c_int]),
    **dict.fromkeys(["i2c_configure", "board_sleep"], [c_double]),
    "ram": [c_int, c_int, c_void_p, c_size_t],
    "spi_configure": [c_double, c_int, c_int],
    "board_pwm": [c_int, c_double, c_double],
}


@functools.lru_cache(maxsize=None)
def library() -> ctypes.PyDLL:
    """Loaded on first use, as pytest imports this package into every session."""
    path = os.environ.get("LCDSIM_LIBRARY") or os.path.join(os.path.dirname(__file__), _FILE_NAME)
    try:
        # PyDLL keeps the interpreter's lock, so that two threads cannot be inside one module.
        loaded = ctypes.PyDLL(path)
        for name, result in _RESULTS.items():
            getattr(loaded, "lcdsim_" + name).restype = result
        for name, arguments in _ARGUMENTS.items():
            getattr(loaded, "lcdsim_" + name).argtypes = [c_void_p, *arguments]
    except (OSError, AttributeError) as error:
        raise Error(f"cannot load this release's {_FILE_NAME} (LCDSIM_LIBRARY may name it): {error}") from None
    return loaded


def encode(text: str | os.PathLike[str]) -> bytes:
    encoded = os.fspath(text).encode("utf-8", "surrogateescape")
    if b"\0" in encoded:
        raise Error(f"{os.fspath(text)!r} has a NUL character")
    return encoded


def decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def failure() -> Error:
    return Error(decode(library().lcdsim_last_error()))


def checked(result: int) -> int:
    if result < 0:
        raise failure()
    return result
