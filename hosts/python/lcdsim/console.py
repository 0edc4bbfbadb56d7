"""A running program's standard streams: its serial port, and a standard error that passes only plain text."""

from __future__ import annotations

import contextlib
import ctypes
import fcntl
import io
import os
import re
import sys
from typing import Any

from ._native import library
from .host import Host
from .watchdog import Watchdog

_POLL_SECONDS = 1e-3
_END_OF_INPUT_SECONDS = 10e-3
_STANDARD_ERROR = 2


def plain(text: bytes) -> bytes:
    """Control characters are written out, but for tabs and the ends of lines."""
    printable = library().lcdsim_board_printable
    return re.sub(rb"[^\t\n]+", lambda part: bytes(printable(part[0], len(part[0]))), text.replace(b"\r\n", b"\n"))


def _write_plain(descriptor: int, text: bytes) -> None:
    rest = plain(text)
    # A standard error that is closed or full is no fault of the program's.
    with contextlib.suppress(OSError):
        while rest:
            rest = rest[os.write(descriptor, rest):]


def _duplicate(descriptor: int) -> int:
    try:
        return fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, _STANDARD_ERROR + 1)
    except OSError:
        return -1


class _ErrorOutput(io.RawIOBase):
    name = "<stderr>"

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return _STANDARD_ERROR

    def write(self, data: Any) -> int:
        text = bytes(data)
        _write_plain(_STANDARD_ERROR, text)
        return len(text)


class _SerialOutput(io.RawIOBase):
    def __init__(self, host: Host) -> None:
        self._host = host

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        text = bytes(data)
        # A handler that printed from in here would find the stream in use, so it waits for the next call.
        self._host.settle(min(0, self._host.calls.lcdsim_board_print(self._host.handle, text, len(text))))
        return len(text)


class _SerialInput(io.RawIOBase):
    def __init__(self, host: Host, watchdog: Watchdog, terminal: Any) -> None:
        self._host = host
        self._watchdog = watchdog
        self._terminal = terminal
        self._is_at_end = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._host.calls.lcdsim_board_is_directed(self._host.handle):
            return self._read_terminal(buffer)
        arrived = ctypes.create_string_buffer(len(buffer))
        while not (count := self._host.call("receive", arrived, len(arrived))):
            self._host.sleep(_POLL_SECONDS)
        buffer[:count] = arrived.raw[:count]
        return count

    def _read_terminal(self, buffer: Any) -> int:
        self._watchdog.awaits_input = True
        try:
            count = int(self._terminal.buffer.readinto1(buffer)) if self._terminal else 0
        finally:
            self._watchdog.awaits_input = False
        # A board would wait here, so a loop that asks again and again passes time.
        if count == 0 and self._is_at_end:
            self._host.remark("the program read on past the end of its input, which was taken as a wait")
            self._host.sleep(_END_OF_INPUT_SECONDS)
        self._is_at_end = count == 0
        return count


class Console:
    def __init__(self, host: Host, watchdog: Watchdog) -> None:
        self._host = host
        self._watchdog = watchdog
        self._terminal = sys.stdin
        self._errors = _duplicate(_STANDARD_ERROR)

    def connect(self) -> None:
        """Output goes to the run's console. Input is the scenario's or the window's, if any."""
        def writer(output: Any) -> io.TextIOWrapper:
            return io.TextIOWrapper(output, "utf-8", "backslashreplace", write_through=True)

        reader = io.BufferedReader(_SerialInput(self._host, self._watchdog, self._terminal))
        streams = {"stdin": io.TextIOWrapper(reader, "utf-8", "replace"),
                   "stdout": writer(_SerialOutput(self._host)), "stderr": writer(_ErrorOutput())}
        for name, stream in streams.items():
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)

    def flush(self) -> None:
        """The program may have put anything in the streams' places."""
        for name in ("stdout", "stderr"):
            with contextlib.suppress(BaseException):
                getattr(sys, name).flush()

    def tell(self, text: str) -> None:
        """Writes to standard error as it was when the run began."""
        _write_plain(self._errors, text.encode("utf-8", "backslashreplace"))
