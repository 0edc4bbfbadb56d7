"""Notices a program that has stopped making calls, and so has stopped simulated time."""

from __future__ import annotations

import signal
import sys
import threading
import time
from types import CodeType, FrameType
from typing import Callable

from .host import Host
from .places import frames_from, is_in_empty_loop, program_frame, source_location
from .threads import Threads

_TICK = 0.02
# For how many a thread may make no calls before the others go on.
_TICKS_OF_A_TURN = 15


class Watchdog:
    """Calls `on_stall` in the program's own thread, with its frame and whether patience has run out.

    Before that it is called only for an empty loop, or a line in `wait_loops`. A run that the user has
    interrupted is ended from the watchdog's thread, as the program's may be blocked.
    """

    def __init__(self, host: Host, threads: Threads, patience: float,
                 on_stall: Callable[[FrameType, bool], None]) -> None:
        self.wait_loops: set[tuple[CodeType, int]] = set()
        self.awaits_input = False
        self._host = host
        self._threads = threads
        self._patience = patience
        self._on_stall = on_stall
        self._calls = -1
        self._stalled_for = 0.0
        self._stalled_ticks = 0
        self._program_thread = threading.get_ident()

    def start(self) -> None:
        signal.signal(signal.SIGRTMIN, self._interrupt)
        threading.Thread(target=self._watch, name="lcdsim watchdog", daemon=True).start()

    def _count_calls(self) -> int:
        calls: int = self._host.calls.lcdsim_board_calls(self._host.handle)
        return calls

    def _is_waiting(self, frame: FrameType) -> bool:
        return (frame.f_code, frame.f_lineno) in self.wait_loops or is_in_empty_loop(frame)

    def _watch(self) -> None:
        while Host.active is self._host:
            before = time.process_time()
            time.sleep(_TICK)
            worked = time.process_time() - before
            calls = self._count_calls()
            running = self._threads.running_ident
            frame = sys._current_frames().get(running)
            if calls != self._calls or _is_debugged(frame):
                self._calls, self._stalled_for, self._stalled_ticks = calls, 0.0, 0
                continue
            if self._host.calls.lcdsim_board_must_stop(self._host.handle):
                self._host.end()
            self._stalled_ticks += 1
            if self._stalled_ticks >= _TICKS_OF_A_TURN and self._threads.go_on_without(running, source_location(frame)):
                self._stalled_ticks = 0
                continue
            if frame is None:
                continue
            # A busy program is judged by processor time, so that a loaded machine does not cut it short.
            if worked > _TICK / 20:
                self._stalled_for += worked
            elif not self.awaits_input:
                self._stalled_for += _TICK
            if running == self._program_thread and (self._stalled_for > self._patience or self._is_waiting(frame)):
                signal.pthread_kill(self._program_thread, signal.SIGRTMIN)

    def _interrupt(self, number: int, interrupted: FrameType | None) -> None:
        frame = program_frame(interrupted)
        out_of_patience = self._stalled_for > self._patience
        if frame is not None and self._count_calls() == self._calls and (out_of_patience or self._is_waiting(frame)):
            self._stalled_for = 0.0
            self._on_stall(frame, out_of_patience)


def _is_debugged(frame: FrameType | None) -> bool:
    return "pydevd" in sys.modules or any(each.f_globals.get("__name__") == "bdb" for each in frames_from(frame))
