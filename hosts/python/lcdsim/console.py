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
from typing import Any, Callable

from ._native import library
from .host import FOREVER, Host
from .places import is_program_file, source_location
from .watchdog import Watchdog

POLL_SECONDS = 1e-3
_CHUNK = 4096
_END_OF_INPUT_SECONDS = 10e-3
_STANDARD_INPUT, _STANDARD_ERROR = 0, 2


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


class _SerialInput:
    def __init__(self, host: Host, watchdog: Watchdog, terminal: Any) -> None:
        self._host = host
        self._watchdog = watchdog
        self._terminal = terminal
        self._is_at_end = False
        self._has_given_end = False
        self._has_had_input = False
        self._is_after_return = False
        self.has_waited_in_vain = False
        self._arrived = bytearray()

    @property
    def _is_directed(self) -> bool:
        return bool(self._host.calls.lcdsim_board_is_directed(self._host.handle))

    @property
    def has_ended(self) -> bool:
        return self._is_at_end and self._has_had_input

    def has_input(self) -> bool:
        if self._has_arrived():
            return True
        if self._is_directed:
            received = ctypes.create_string_buffer(_CHUNK)
            count = self._host.call("receive", received, _CHUNK)
            self._arrived += received.raw[:count]
        elif not self._is_at_end and (not self._terminal or select.select([self._terminal], [], [], 0)[0]):
            self._read_terminal()
        return self._has_arrived()

    def take(self, most: int) -> bytes:
        """Waits for the first byte. There is none at the end of the input."""
        if self._is_directed:
            while not self.has_input():
                self._host.sleep(POLL_SECONDS)
        else:
            self._await_terminal()
        taken = bytes(self._arrived[:most])
        del self._arrived[:most]
        return taken

    def take_text(self) -> bytes:
        """One byte, with a line feed for CR or CRLF. Python's own translation waits to see what follows a CR."""
        taken = self.take(1)
        self._is_after_return = taken == b"\r"
        return b"\n" if self._is_after_return else taken

    def _has_arrived(self) -> bool:
        if self._arrived and self._is_after_return:
            self._is_after_return = False
            if self._arrived.startswith(b"\n"):
                del self._arrived[0]
        return bool(self._arrived)

    def _read_terminal(self) -> None:
        self._watchdog.awaits_input = True
        try:
            text = self._terminal.buffer.read1(_CHUNK) if self._terminal else b""
        finally:
            self._watchdog.awaits_input = False
        self._arrived += text
        self._is_at_end = not text
        self._has_given_end &= not text
        self._has_had_input |= bool(text)

    def _await_terminal(self) -> None:
        # Someone at a keyboard can type on after Ctrl-D.
        if self._has_given_end:
            self._read_terminal()
        while not (self._has_arrived() or self._is_at_end):
            self._read_terminal()
        if self._arrived:
            return
        if not self._has_had_input:
            self._host.remark(f"the program waits for input at {source_location(sys._getframe())}, and there is none: "
                              "pipe it in, type it with --watch, or use a scenario's send")
            self.has_waited_in_vain = True
            self._host.wait_until(FOREVER)
        # A board would wait here, so a loop that asks again and again passes time.
        if self._has_given_end:
            self._host.remark("the program read on past the end of its input, which was taken as a wait")
            self._host.sleep(_END_OF_INPUT_SECONDS)
        self._has_given_end = True


class _ByteReader(io.RawIOBase):
    """Gives one byte at a time, or the rest would lie in a buffer where `has_input` cannot see it."""

    def __init__(self, take_byte: Callable[[], bytes]) -> None:
        self._take_byte = take_byte

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        taken = self._take_byte()
        buffer[:len(taken)] = taken
        return len(taken)


class _StandardInput(io.TextIOWrapper):
    def __init__(self, serial: _SerialInput) -> None:
        super().__init__(io.BufferedReader(_ByteReader(serial.take_text)), "utf-8", "replace", newline="\n")
        self._bytes = io.BufferedReader(_ByteReader(lambda: serial.take(1)))

    @property
    def buffer(self) -> Any:
        """The bytes as they were sent."""
        return self._bytes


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
        self._reader = _StandardInput(self._input)
        streams = {"stdin": self._reader,
                   "stdout": writer(_SerialOutput(self._host)), "stderr": writer(_ErrorOutput())}
        for name, stream in streams.items():
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)

    def serve_descriptor(self) -> None:
        """The program's `os.read(0, n)` then reads the input that `select` has looked at."""
        real_read = os.read

        def read(descriptor: int, most: int) -> bytes:
            if descriptor == _STANDARD_INPUT and most > 0 and is_program_file(sys._getframe(1).f_code.co_filename):
                return self._input.take(most)
            return real_read(descriptor, most)

        setattr(os, "read", read)

    @property
    def has_waited_in_vain(self) -> bool:
        return self._input.has_waited_in_vain

    def is_input(self, stream: object) -> bool:
        return stream is self._reader or stream is self._reader.buffer or stream == _STANDARD_INPUT

    def is_ready(self, waits_for_ever: bool) -> bool:
        """A microcontroller's serial port has no end, so there only a wait that could never be over sees one."""
        sees_end = waits_for_ever or not (self._host.is_micropython or self._host.profile.family == "circuitpython")
        return self._input.has_input() or (sees_end and self._input.has_ended)

    def flush(self) -> None:
        """The program may have put anything in the streams' places."""
        for name in ("stdout", "stderr"):
            with contextlib.suppress(BaseException):
                getattr(sys, name).flush()

    def tell(self, text: str) -> None:
        """Writes to standard error as it was when the run began."""
        _write_plain(self._errors, text.encode("utf-8", "backslashreplace"))
