"""The program's threads. They are real ones, which take turns in an order that only simulated time decides."""

from __future__ import annotations

import _thread
import collections
import contextlib
import os
import queue
import sys
import threading
import time
from typing import Any, Callable, NoReturn

from ._native import AwaitTurn
from .host import FOREVER, PS_PER_SECOND, Host
from .places import is_in_empty_loop, program_frame, source_location

_SLICE_PS = PS_PER_SECOND // 1000
# The real time that a thread which makes no calls is given at each wait of the others: at first, and in the end.
_FIRST_PAUSE, _LAST_PAUSE = 10e-3, 0.2e-3
# A thread that has had less of the processor than this is blocked.
_BUSY_SHARE = 0.02
_real_start, _real_join, _real_is_alive = threading.Thread.start, threading.Thread.join, threading.Thread.is_alive


class _Task:
    def __init__(self, is_daemon: bool) -> None:
        self.is_daemon = is_daemon
        self.ident = 0
        self.wake_time = 0
        self.is_done: Callable[[], object] = bool
        self.is_waiting = True
        self.has_ended = False
        # The real time at which it lost its turn for making no calls. It runs on beside the others until its next.
        self.away_since: float | None = None
        self.was_masked = False
        self.gate = _thread.allocate_lock()
        self.gate.acquire()
        self._clock: int | None = None
        self.worked_before = 0.0

    def adopt_this_thread(self) -> None:
        self.ident = threading.get_ident()
        self._clock = time.pthread_getcpuclockid(self.ident)

    def worked(self) -> float:
        """Its processor time."""
        with contextlib.suppress(OSError):
            return time.clock_gettime(self._clock) if self._clock else 0.0
        return 0.0


class Threads:
    """`on_error` gets the exception that ends a thread, and `on_hang` the place where one spins while all wait."""

    def __init__(self, host: Host, patience: float, on_error: Callable[[BaseException], None],
                 on_hang: Callable[[str], None]) -> None:
        self._on_hang = on_hang
        self._host = host
        self._patience = patience
        self._on_error = on_error
        self._local = threading.local()
        self._main = self._running = self._local.task = _Task(False)
        self._main.adopt_this_thread()
        self._main.is_waiting = False
        # In the order of their next turns.
        self._tasks = [self._main]
        # Once there are threads, handlers have one of their own, so that they can wait for the others' locks.
        self._server: _Task | None = None
        self._handlers: collections.deque[Callable[[], object]] = collections.deque()
        self._must_restart = False
        # Why the run may not be repeatable, until the next thread to have the turn remarks on it.
        self._doubt = ""
        # Held while the turn changes hands, which the watchdog can also bring about.
        self._changing = _thread.allocate_lock()
        self._await_turn = AwaitTurn(self.await_turn)

    @property
    def have_begun(self) -> bool:
        return self._server is not None or len(self._tasks) > 1

    @property
    def running_ident(self) -> int:
        return self._running.ident

    @property
    def is_main(self) -> bool:
        return self._own_task() is self._main

    @property
    def are_simulated_here(self) -> bool:
        return self._own_task() is not None

    def _own_task(self) -> _Task | None:
        return getattr(self._local, "task", None)

    # Turns.

    def _is_ready(self, task: _Task) -> bool:
        return task.wake_time <= self._host.uptime_ps or bool(task.is_done())

    def _candidates(self) -> list[_Task]:
        # MicroPython's handlers interrupt its main thread.
        held = self._main if self._handlers and self._host.is_micropython else None
        return [task for task in self._tasks if task.away_since is None and task is not held]

    def _give_turn(self, task: _Task) -> None:
        self._running.was_masked = self._host.mask(task.was_masked)
        self._running = task
        task.gate.release()

    def _sleep_until_turn(self, me: _Task) -> None:
        me.gate.acquire()
        self._host.calls.lcdsim_board_take_turn(self._host.handle, self._await_turn)
        if self._must_restart:
            self._host.restart()
        if doubt := self._doubt:
            self._doubt = ""
            self._host.remark(doubt + "; another run may differ")

    def _schedule(self, me: _Task) -> None:
        """Returns when it is this thread's turn, or if it has ended, another's."""
        self._host.end_turn_at(None)
        while (task := next(filter(self._is_ready, self._candidates()), None)) is not me:
            if task is None:
                self._pass_time()
                continue
            with self._changing:
                self._give_turn(task)
            if me.has_ended:
                return
            self._sleep_until_turn(me)
        me.is_waiting = False
        if self.have_begun:
            now = self._host.uptime_ps
            self._host.end_turn_at(min([now + _SLICE_PS, *(task.wake_time for task in self._candidates()
                                                           if task is not me and task.wake_time > now)]))

    def _is_calculating(self, task: _Task) -> bool:
        """Of a thread that has lost its turn. One that is blocked or in an empty loop only waits."""
        since, frame = task.away_since, program_frame(sys._current_frames().get(task.ident))
        if since is None or frame is None or is_in_empty_loop(frame):
            return False
        worked = task.worked() - task.worked_before
        if worked <= _BUSY_SHARE * (time.monotonic() - since):
            return False
        if worked > self._patience:
            self._on_hang(source_location(frame))
        return True

    def _pass_time(self) -> None:
        host = self._host
        until = min([FOREVER, *(task.wake_time for task in self._candidates())])
        if until == FOREVER and not host.has_handlers and any(map(self._is_calculating, self._tasks)):
            # As for a program without threads, a calculation takes no simulated time.
            until = host.uptime_ps
            time.sleep(_FIRST_PAUSE)
        elif away := [since for task in self._tasks if (since := task.away_since) is not None]:
            is_recent = time.monotonic() - max(away) < self._patience
            if is_recent:
                until = min(until, host.deadline(_FIRST_PAUSE))
            time.sleep(min((until - host.uptime_ps) / PS_PER_SECOND, _FIRST_PAUSE if is_recent else _LAST_PAUSE))
        elif until == FOREVER and not host.has_handlers and (where := source_location(sys._getframe())):
            host.remark(f"the program waits at {where} with no time limit, and no thread is left to wake it")
        host.call("wait_until", until)

    def _claim(self) -> _Task:
        """Has the turn on return, and cannot lose it to the watchdog."""
        with self._changing:
            me = self._own_task()
            if me is None:
                # One that a compiled extension has started.
                me = self._local.task = _Task(True)
                me.adopt_this_thread()
                self._tasks.append(me)
                self._host.end_turn_at(0)
                self._doubt = "a compiled extension started a thread, at a time that the computer chose"
            me.is_waiting, me.wake_time, me.away_since = True, 0, None
            has_turn = self._running is me
        if not has_turn:
            self._sleep_until_turn(me)
        return me

    def await_turn(self) -> None:
        if self._running is not self._own_task():
            self._schedule(self._claim())

    def wait_until(self, uptime_ps: int, is_done: Callable[[], object] = bool) -> None:
        """The others have their turns first, even if there is nothing to wait for."""
        me = self._claim()
        me.wake_time, me.is_done = min(uptime_ps, FOREVER), is_done
        self._tasks.remove(me)
        self._tasks.append(me)
        self._schedule(me)

    def end_turn(self) -> None:
        if not self._running.is_waiting:
            self.wait_until(0)

    def go_on_without(self, ident: int, where: str) -> bool:
        """Takes the turn from a thread that has stopped making calls, if that lets another run."""
        with self._changing:
            stalled = self._running
            others = [task for task in self._tasks if task is not stalled and task.away_since is None]
            is_alone = not others or (stalled is self._main and others == [self._server])
            if stalled.ident != ident or stalled.is_waiting or is_alone:
                return False
            stalled.away_since, stalled.worked_before = time.monotonic(), stalled.worked()
            self._doubt = f"a thread spun or was blocked at {where or 'a library'}, so the others went on without it"
            self._give_turn(others[0])
        return True

    # Beginnings and ends.

    def _add(self, thread: threading.Thread) -> _Task:
        task, run = _Task(thread.daemon), thread.run

        def run_in_turn() -> None:
            self._local.task = task
            task.adopt_this_thread()
            self._sleep_until_turn(task)
            self._schedule(task)
            try:
                run()
            except SystemExit:
                pass
            except BaseException as error:
                self.await_turn()
                self._on_error(error)
            self._claim()
            task.has_ended = True
            self._tasks.remove(task)
            self._schedule(task)
            self._local.task = None

        vars(thread).update(run=run_in_turn, _lcdsim_task=task)
        # The start itself is waited for in real time.
        me, self._local.task = self._own_task(), None
        try:
            _real_start(thread)
        finally:
            self._local.task = me
        task.ident = thread.ident or 0
        self._tasks.append(task)
        return task

    def start(self, thread: threading.Thread) -> None:
        if thread.ident is not None:
            raise RuntimeError("threads can only be started once")
        me = self._claim()
        if self._server is None:
            self._server = self._add(threading.Thread(target=self._serve, name="lcdsim handlers", daemon=True))
            # A thread that spins would otherwise hold up each change of turns for 5 ms.
            sys.setswitchinterval(_LAST_PAUSE)
        self._add(thread)
        self._schedule(me)

    def start_function(self, function: Callable[..., object], args: Any, kwargs: Any = None) -> int | None:
        """`_thread.start_new_thread`. On a Pico, the second core outlives the main program."""
        thread = threading.Thread(target=function, args=args, kwargs=kwargs, daemon=not self._host.is_micropython)
        self.start(thread)
        return thread.ident

    def join(self, thread: threading.Thread, timeout: float | None = None) -> None:
        task: Any = self._main if thread is threading.main_thread() else vars(thread).get("_lcdsim_task")
        if task is None or task is self._own_task():
            return _real_join(thread, timeout)
        self._host.read_clock()
        self.wait_until(self._host.deadline(timeout), lambda: task.has_ended)
        if task.has_ended:
            _real_join(thread)

    def outlive_others(self) -> None:
        """As Python does before it exits."""
        if self.have_begun and self.is_main:
            # By these, the workers of `concurrent.futures` are told to end.
            for call in reversed(getattr(threading, "_threading_atexits", [])):
                call()
            self.wait_until(FOREVER, lambda: all(task.is_daemon or task is self._main for task in self._tasks))

    def _serve(self) -> NoReturn:
        while True:
            self.wait_until(FOREVER, lambda: self._handlers)
            while self._handlers:
                self._handlers[0]()
                self._handlers.popleft()

    def run_handler(self, handler: Callable[[], object]) -> None:
        if self._server is None:
            handler()
            return
        self._handlers.append(handler)
        self._tasks.remove(self._server)
        self._tasks.insert(0, self._server)
        self._host.end_turn_at(0)

    def forget_others(self) -> None:
        """For a reset. Only the main thread returns, and the others never get another turn."""
        me = self._claim()
        if me is not self._main:
            if self._main.away_since is not None:
                self._host.lack("a reset while the main thread makes no calls")
            self._must_restart = True
            with self._changing:
                self._give_turn(self._main)
            me.gate.acquire()
        self._keep_only(me)

    def _keep_only(self, me: _Task) -> None:
        self._tasks, self._server, self._must_restart = [me], None, False
        self._main = self._running = me
        self._host.calls.lcdsim_board_take_turn(self._host.handle, self._await_turn)
        self._handlers.clear()
        me.is_waiting, me.away_since = False, None
        self._host.end_turn_at(None)

    # Locks, of which Python's library makes its events, conditions, semaphores and queues.

    def wait_for(self, lock: Any, timeout: float | None) -> bool:
        """Acquires a real lock in simulated time."""
        host = self._host
        if timeout is None and host.is_in_handler and not self.have_begun:
            host.lack("a handler that waits for a lock or an event, in a program without threads")
        host.read_clock()
        deadline = host.deadline(timeout)
        while not lock.acquire(False):
            if host.uptime_ps >= deadline:
                return False
            self.wait_until(deadline, lambda: not lock.locked())
        return True

    def install(self) -> None:
        def is_alive(thread: threading.Thread) -> bool:
            task = vars(thread).get("_lcdsim_task")
            return _real_is_alive(thread) if task is None else not task.has_ended

        def clock() -> float:
            return self._host.uptime_ps / PS_PER_SECOND

        self._host.calls.lcdsim_board_take_turn(self._host.handle, self._await_turn)
        Lock.threads = self
        vars(threading).update(Lock=Lock, _allocate_lock=Lock, _CRLock=None, _time=clock)
        vars(queue).update(time=clock, SimpleQueue=getattr(queue, "_PySimpleQueue"))
        setattr(threading.Thread, "start", lambda thread: self.start(thread))
        setattr(threading.Thread, "join", lambda thread, timeout=None: self.join(thread, timeout))
        setattr(threading.Thread, "is_alive", is_alive)
        os.register_at_fork(after_in_child=lambda: self._keep_only(self._own_task() or self._main))


class Lock:
    threads: Threads

    def __init__(self) -> None:
        self._real = _thread.allocate_lock()

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        if self._real.acquire(False):
            return True
        if not (blocking and self.threads.are_simulated_here):
            return self._real.acquire(blocking, timeout)
        return self.threads.wait_for(self._real, None if timeout < 0 else timeout)

    __enter__ = acquire

    def release(self) -> None:
        self._real.release()

    def __exit__(self, *exception: object) -> None:
        self.release()

    def locked(self) -> bool:
        return self._real.locked()

    def _at_fork_reinit(self) -> None:
        self._real = _thread.allocate_lock()
