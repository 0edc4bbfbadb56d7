"""A running program's standard streams: its serial port, and a standard error that passes only plain text."""

from __future__ import annotations

import contextlib
import ctypes
import fcntl
import io
import os
import re
import select
import sys
from typing import Any

from ._native import library
from .host import FOREVER, Host
from .places import source_location
from .watchdog import Watchdog

POLL_SECONDS = 1e-3
_CHUNK = 4096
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
        self._has_had_input = False
        self.has_waited_in_vain = False
        self._arrived = bytearray()

    @property
    def _is_directed(self) -> bool:
        return bool(self._host.calls.lcdsim_board_is_directed(self._host.handle))

    def readable(self) -> bool:
        return True

    def has_input(self) -> bool:
        if self._arrived:
            return True
        if self._is_directed:
            received = ctypes.create_string_buffer(_CHUNK)
            count = self._host.call("receive", received, _CHUNK)
            self._arrived += received.raw[:count]
        elif not self._is_at_end and (not self._terminal or select.select([self._terminal], [], [], 0)[0]):
            self._read_terminal()
        return bool(self._arrived)

    def readinto(self, buffer: Any) -> int:
        if self._is_directed:
            while not self.has_input():
                self._host.sleep(POLL_SECONDS)
        elif not self._arrived:
            self._await_terminal()
        if not self._arrived:
            return 0
        # One at a time, or the rest would lie in a buffer where `has_input` cannot see it.
        buffer[0] = self._arrived.pop(0)
        return 1

    def _read_terminal(self) -> None:
        self._watchdog.awaits_input = True
        try:
            text = self._terminal.buffer.read1(_CHUNK) if self._terminal else b""
        finally:
            self._watchdog.awaits_input = False
        self._arrived += text
        self._is_at_end = not text
        self._has_had_input |= bool(text)

    def _await_terminal(self) -> None:
        was_at_end = self._is_at_end
        self._read_terminal()
        if not self._has_had_input:
            self._host.remark(f"the program waits for input at {source_location(sys._getframe())}, and there is none: "
                              "pipe it in, type it with --watch, or use a scenario's send")
            self.has_waited_in_vain = True
            self._host.wait_until(FOREVER)
        # A board would wait here, so a loop that asks again and again passes time.
        if was_at_end and self._is_at_end:
            self._host.remark("the program read on past the end of its input, which was taken as a wait")
            self._host.sleep(_END_OF_INPUT_SECONDS)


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

        self._input = _SerialInput(self._host, self._watchdog, self._terminal)
        self._reader = io.TextIOWrapper(io.BufferedReader(self._input), "utf-8", "replace")
        streams = {"stdin": self._reader,
                   "stdout": writer(_SerialOutput(self._host)), "stderr": writer(_ErrorOutput())}
        for name, stream in streams.items():
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)

    @property
    def has_waited_in_vain(self) -> bool:
        return self._input.has_waited_in_vain

    def is_input(self, stream: object) -> bool:
        return stream is self._reader or stream is self._reader.buffer or stream == 0

    def has_input(self) -> bool:
        return self._input.has_input()

    def flush(self) -> None:
        """The program may have put anything in the streams' places."""
        for name in ("stdout", "stderr"):
            with contextlib.suppress(BaseException):
                getattr(sys, name).flush()

    def tell(self, text: str) -> None:
        """Writes to standard error as it was when the run began."""
        _write_plain(self._errors, text.encode("utf-8", "backslashreplace"))
