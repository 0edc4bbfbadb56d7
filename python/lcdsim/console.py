"""A running program's standard streams, as its serial port."""

from __future__ import annotations

import ctypes
import io
import sys
from typing import Any

from .host import Host
from .watchdog import Watchdog

_POLL_SECONDS = 1e-3


class _SerialPort(io.RawIOBase):
    def __init__(self, host: Host, watchdog: Watchdog) -> None:
        self._host = host
        self._watchdog = watchdog
        self._terminal = sys.stdin

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        text = bytes(data)
        # A handler that printed from in here would find the stream in use, so it waits for the next call.
        self._host.settle(min(0, self._host.calls.lcdsim_board_print(self._host.handle, text, len(text))))
        return len(text)

    def readinto(self, buffer: Any) -> int:
        if not self._host.calls.lcdsim_board_is_directed(self._host.handle):
            return self._read_terminal(buffer)
        arrived = ctypes.create_string_buffer(len(buffer))
        while not (count := self._host.call("receive", arrived, len(arrived))):
            self._host.sleep(_POLL_SECONDS)
        buffer[:count] = arrived.raw[:count]
        return count

    def _read_terminal(self, buffer: Any) -> int:
        stream: Any = self._terminal
        self._watchdog.paused = True
        try:
            return int(stream.buffer.readinto1(buffer)) if stream else 0
        finally:
            self._watchdog.paused = False


def connect(host: Host, watchdog: Watchdog) -> None:
    """Output goes to the run's console. Input is the scenario's or the window's, if any."""
    port: Any = _SerialPort(host, watchdog)
    sys.stdout = io.TextIOWrapper(port, "utf-8", "backslashreplace", write_through=True)
    sys.stdin = io.TextIOWrapper(io.BufferedReader(port), "utf-8", "replace")
