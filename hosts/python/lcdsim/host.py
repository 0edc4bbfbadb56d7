"""The simulated microcontroller under the imitated modules: its time, its lines and its interrupts."""

from __future__ import annotations

import contextlib
import ctypes
import enum
import itertools
import os
import sys
from typing import Any, Callable, Iterator, NoReturn, Sequence, TypeVar

from ._native import Error, SourceFile, SourceLocation, encode, failure, library
from .escape import Escape
from .lacks import Lack, not_simulated
from .places import name_places_from_here, source_location
from .profiles import ANY
from .sources import Project, sources_of

PS_PER_SECOND = 10**12
FOREVER = 2**61
_NEVER = 2 * FOREVER
_ENDED, _WAS_RESET = -2, -3

State = TypeVar("State")


class RunEnded(BaseException):
    """The board's time is up. Like SystemExit, it passes through `except Exception`."""


class HelpWasPrinted(Exception):
    pass


class Pull(enum.IntEnum):
    NONE = 0
    UP = 1
    DOWN = 2


def _write_source_location(buffer: int, size: int) -> None:
    text = encode(source_location(sys._getframe()))[:size - 1]
    ctypes.memmove(buffer, text, len(text))


def listed(item_at: Callable[[int], bytes | None]) -> list[str]:
    """The library's lists end with a null."""
    items = itertools.takewhile(lambda item: item is not None, map(item_at, itertools.count()))
    return [os.fsdecode(item or b"") for item in items]


def _write_source_file(program: bytes, libraries: Any, index: int, buffer: int, size: int) -> bool:
    files = sources_of(Project.at(os.fsdecode(program), listed(libraries.__getitem__))).files
    if index < len(files):
        path = os.fsencode(files[index])[:size - 1] + b"\0"
        ctypes.memmove(buffer, path, len(path))
    return index < len(files)


_WRITE_SOURCE_LOCATION = SourceLocation(_write_source_location)
_WRITE_SOURCE_FILE = SourceFile(_write_source_file)


def line_named(name: object) -> int | None:
    line: int = library().lcdsim_board_line(encode(str(name)))
    return line if line >= 0 else None


class _NoCalls:
    """Stands in for the library once a run is over, as many drivers clean up when Python exits."""

    def __getattr__(self, name: str) -> Callable[..., int]:
        def call(*arguments: object) -> int:
            if Host.active is not None:
                raise Error("this pin or bus belongs to a board that has been closed; make it again on the new one")
            return _NEVER if name == "lcdsim_board_uptime" else 0

        return call


class Host:
    """Each of the library's calls gives zero or something for `settle`. There is one host at a time."""

    active: Host | None = None
    latest: Host | None = None

    def __init__(self, arguments: Sequence[str], owns_process: bool = False) -> None:
        if Host.active is not None:
            raise Error("another board is still open; close it first")
        self.calls: Any = library()
        words = (ctypes.c_char_p * len(arguments))(*map(encode, arguments))
        helped = ctypes.c_int()
        address = self.calls.lcdsim_board_open(len(words), words, _WRITE_SOURCE_LOCATION, _WRITE_SOURCE_FILE,
                                               owns_process, ctypes.byref(helped))
        if address is None:
            raise HelpWasPrinted() if helped else failure()
        name_places_from_here()
        self.handle = ctypes.c_void_p(address)
        self.write_line: Callable[[ctypes.c_void_p, int, bool], int] = self.calls.lcdsim_board_write
        # Then `time` gives whole seconds and dates of eight fields.
        self.is_micropython = False
        self.profile = ANY
        self._handed_on = (0, 0)
        self._escape = Escape()
        self._remarks: set[str] = set()
        self.forget_program()
        Host.active = Host.latest = self

    def forget_program(self) -> None:
        self._states: dict[object, Any] = {}
        self._watchers: dict[int, Callable[[bool], object]] = {}
        self._alarms: dict[Callable[[], object], int] = {}
        self._masked = False
        self._turn_ends = _NEVER
        self.is_in_handler = False
        self.lines_set_up: set[int] = set()
        self.handlers_run = 0
        (self.reset_cause, self.clock_offset_ns), self._handed_on = self._handed_on, (0, 0)

    def retire(self) -> None:
        """From now on the program's calls do nothing."""
        self._escape.close()
        self.calls = _NoCalls()
        self.write_line = self.calls.lcdsim_board_write
        Host.active = None

    def state(self, kind: Callable[[], State]) -> State:
        """What an imitated module keeps until the board is reset."""
        if kind not in self._states:
            self._states[kind] = kind()
        state: State = self._states[kind]
        return state

    def settle(self, result: int) -> int:
        """The value in a call's result, once any handlers that it made due have run."""
        if result < 0:
            if result == _ENDED:
                self.end()
            if result == _WAS_RESET:
                self.restart()
            self.fail(failure())
        if result & 1:
            self._serve()
        return result >> 1

    def call(self, name: str, *arguments: object) -> int:
        return self.settle(getattr(self.calls, "lcdsim_board_" + name)(self.handle, *arguments))

    def end(self, reason: str = "") -> NoReturn:
        """The run itself knows why it stops, unless the program asks it to."""
        ending = RunEnded(reason or "the board's time is up (run_for)")
        self._escape.note(ending)
        raise ending

    def lack(self, what: str) -> NoReturn:
        """The program needs something that its board has, and lcdsim does not."""
        self.stop_for(not_simulated(what))

    def stop_for(self, lack: Lack) -> NoReturn:
        raise Error(lack.statement)

    def go_on_without(self, lack: Lack, is_told: bool = False) -> None:
        """For what the program can run without. If it is told of the lack, it may give up."""
        self.remark(lack.statement)

    def reset(self, cause: int) -> None:
        """One that the board makes itself, through which its calendar runs on."""
        self._handed_on = (cause, self.clock_offset_ns + self.uptime_ps // 1000)
        self.call("reset")

    def restart(self) -> NoReturn:
        self.forget_program()
        self.end("the board was reset")

    def fail(self, error: Error) -> NoReturn:
        raise error

    def assume(self, preset: str) -> Host:
        """The first kind of board that is named sets the cost of a call."""
        self.is_micropython |= preset == "micropython"
        self.call("assume", encode(preset))
        return self

    def remark(self, text: str) -> None:
        """Says once, in the report, what was guessed or left out."""
        if text not in self._remarks:
            self._remarks.add(text)
            self.call("remark", encode(text))

    # Time. Only calls take any.

    @property
    def uptime_ps(self) -> int:
        uptime: int = self.calls.lcdsim_board_uptime(self.handle)
        return uptime

    def read_clock(self) -> int:
        """`uptime_ps` at the cost of a call, so that a loop that polls the clock gets somewhere."""
        result = self.calls.lcdsim_board_tick(self.handle)
        if result:
            self.settle(result)
        return self.uptime_ps

    def sleep(self, seconds: float) -> None:
        result = self.calls.lcdsim_board_sleep(self.handle, seconds)
        if result:
            wake_time = self.calls.lcdsim_board_wake_time(self.handle)
            self.settle(result)
            self.wait_until(wake_time)

    def wait_until(self, uptime_ps: int, is_done: Callable[[], object] = bool) -> None:
        """Also ends once a handler has made `is_done` true."""
        while self.uptime_ps < uptime_ps and not is_done():
            self.call("wait_until", min(uptime_ps, FOREVER))

    def wait_for_handler(self, seconds: float | None = None) -> None:
        before = self.handlers_run
        self.wait_until(self.deadline(seconds), lambda: self.handlers_run != before)

    def deadline(self, seconds: float | None) -> int:
        return FOREVER if seconds is None else self.uptime_ps + round(seconds * PS_PER_SECOND)

    # Lines.

    def set_line(self, line: int, output: bool, high: bool | None, pull: Pull = Pull.NONE) -> None:
        """With `high` None, the line keeps the level that it was last given."""
        self.lines_set_up.add(line)
        self.call("set", line, output, -1 if high is None else bool(high), int(pull))

    def has_part(self, line: int, kind: str | None = None) -> bool:
        return bool(self.calls.lcdsim_board_has_part(self.handle, line, kind and encode(kind)))

    def read_line(self, line: int) -> int:
        return self.settle(self.calls.lcdsim_board_read(self.handle, line))

    def time_level(self, line: int, high: bool, timeout_us: int) -> int | None:
        """For how many microseconds the line stays at this level, unless that is longer than the timeout."""
        result = self.call("time_level", line, high, min(max(timeout_us, 0), 10**9))
        return result - 1 if result else None

    def pull_low(self, line: int, low_us: int, until_sample_us: int, rest_us: int) -> int:
        """One slot on an open-drain line. Returns the level that was sampled after letting go."""
        return self.call("pull_low", line, low_us, until_sample_us, rest_us)

    def set_pwm(self, line: int, hertz: float, duty: float) -> None:
        self.call("pwm", line, hertz, duty)

    @property
    def supply(self) -> float:
        return self.call("millivolts") / 1000

    def read_volts(self, *lines: int) -> float:
        """From the first of the lines that does not float."""
        volts = ctypes.c_double()
        if any(self.call("analog", line, ctypes.byref(volts)) for line in lines):
            return volts.value
        self.remark("an analog input with no --part on it was taken to be at 0 V")
        return 0.0

    # Interrupts. Handlers run one at a time, inside whichever call is passing time.

    def watch(self, line: int, handler: Callable[[bool], object] | None) -> None:
        """`handler` gets the line's new level."""
        if handler is None:
            self._watchers.pop(line, None)
        else:
            self._watchers[line] = handler
        self.call("watch", line, handler is not None)

    def set_alarm(self, handler: Callable[[], object], uptime_ps: int | None) -> None:
        if uptime_ps is None:
            self._alarms.pop(handler, None)
        else:
            self._alarms[handler] = min(uptime_ps, FOREVER)
        self._arm()

    def end_turn_at(self, uptime_ps: int | None) -> None:
        """The call that reaches this time goes to `_serve`, as for an alarm."""
        self._turn_ends = _NEVER if uptime_ps is None else uptime_ps
        self._arm()

    def _arm(self) -> None:
        self.calls.lcdsim_board_set_alarm(self.handle, min([self._turn_ends, *self._alarms.values()]))

    @property
    def has_handlers(self) -> bool:
        return bool(self._watchers or self._alarms) and not self._masked

    def mask(self, masked: bool) -> bool:
        """Holds handlers back, and says whether they were before."""
        before, self._masked = self._masked, masked
        self.calls.lcdsim_board_mask(self.handle, masked)
        return before

    @contextlib.contextmanager
    def uninterrupted(self) -> Iterator[None]:
        before = self.mask(True)
        try:
            yield
        finally:
            self.mask(before)

    def run_handler(self, handler: Callable[..., object], *arguments: object) -> None:
        handler(*arguments)

    def _serve(self) -> None:
        line, high = ctypes.c_int(), ctypes.c_int()
        self.mask(True)
        self.is_in_handler = True
        try:
            while self.call("take_change", ctypes.byref(line), ctypes.byref(high)):
                if line.value in self._watchers:
                    self.handlers_run += 1
                    self.run_handler(self._watchers[line.value], bool(high))
            for handler in sorted(self._alarms, key=self._alarms.__getitem__):
                if self._alarms.get(handler, FOREVER) <= self.uptime_ps:
                    self.set_alarm(handler, None)
                    self.handlers_run += 1
                    self.run_handler(handler)
        finally:
            self.is_in_handler = False
            self.mask(False)


def current() -> Host:
    if Host.latest is None:
        raise Error("there is no board: use `lcdsim run`, the lcdsim_board fixture or lcdsim.Board")
    return Host.latest
