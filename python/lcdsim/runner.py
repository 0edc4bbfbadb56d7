"""`lcdsim run PROGRAM.py`: one program, from power-on to the report."""

from __future__ import annotations

import atexit
import builtins
import contextlib
import gc
import io
import os
import random
import signal
import sys
import threading
import traceback
from types import FrameType, ModuleType
from typing import Callable, NamedTuple, NoReturn, Sequence

from . import console, event_loop
from ._native import Error, encode
from .host import FOREVER, HelpWasPrinted, Host
from .imitated import micropython
from .imitation import imitate
from .places import is_own_file, is_program_file, place, whereabouts
from .watchdog import Watchdog, is_in_empty_loop

_FAILED, _BAD_INPUT = 1, 2
_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")


class _Problem(NamedTuple):
    what: str
    fix: str


def _words_of(error: BaseException) -> str:
    try:
        return str(error).partition("\n")[0]
    except Exception:
        return ""


def _print_traceback(error: BaseException) -> str:
    """Prints it without lcdsim's frames, as the real modules have none, and returns where it arose."""
    top = traceback.TracebackException.from_exception(error)
    pending = [top]
    while pending:
        each = pending.pop()
        each.stack[:] = [frame for frame in each.stack if not is_own_file(frame.filename)]
        pending += [cause for cause in (each.__cause__, each.__context__) if cause is not None]
    sys.stderr.write("".join(top.format()))
    if isinstance(error, SyntaxError) and error.filename:
        return place(error.filename, error.lineno)
    frames = [frame for frame in top.stack if is_program_file(frame.filename)]
    return place(frames[-1].filename, frames[-1].lineno) if frames else "the program"


def _leave(status: int) -> NoReturn:
    """Ends the process where it stands. Unwinding would let the program's `finally` clear the display."""
    for candidate in gc.get_objects():
        if issubclass(type(candidate), (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)):
            with contextlib.suppress(Exception):
                candidate.flush()
    os._exit(status)


class Runner(Host):
    def __init__(self, arguments: Sequence[str]) -> None:
        super().__init__(arguments)
        self._path = os.fsdecode(self.calls.lcdsim_board_program(self.handle))
        try:
            with open(self._path, "rb") as file:
                source = file.read()
        except OSError as error:
            raise Error(f"cannot open {self._path}: {error.strerror}") from None
        self._source = source.decode("utf-16", "replace").encode() if source[:2] in _UTF16_MARKS else source
        self._problem: _Problem | None = None
        self._patience = self.calls.lcdsim_board_patience(self.handle)
        self._watchdog = Watchdog(self, self._patience, self._on_stall)

    def start(self) -> NoReturn:
        imitate()
        event_loop.install()
        console.connect(self, self._watchdog)
        setattr(builtins, "const", micropython.const)
        setattr(builtins, "micropython", micropython)
        setattr(signal, "pause", lambda: self.wait_until(FOREVER))
        threading.excepthook = lambda failed: self._crash(failed.exc_value or failed.exc_type())
        folder = os.path.dirname(os.path.abspath(self._path))
        sys.path[:0] = [folder, os.path.join(folder, "lib")]
        sys.argv = [self._path]
        self._modules_at_start = set(sys.modules)
        self._run()

    def _run(self) -> NoReturn:
        random.seed(0)
        program = sys.modules["__main__"] = ModuleType("__main__")
        program.__file__ = os.path.abspath(self._path)
        try:
            exec(compile(self._source, program.__file__, "exec", dont_inherit=True), vars(program))
        except BaseException as error:
            self._crash(error)
        self._exit("the program ended")

    def _crash(self, error: BaseException) -> NoReturn:
        if isinstance(error, SystemExit):
            if error.code in (None, 0):
                self._exit("the program called exit()")
            self._exit("the program called exit()",
                       _Problem(f"The program exited with {error.code!r}.", "See what it printed."))
        sys.stdout.flush()
        where = _print_traceback(error)
        self._exit("the program raised an exception",
                   _Problem(f"{type(error).__name__} was raised at {where}: {_words_of(error)}",
                            "See the traceback on standard error."))

    def _exit(self, reason: str, problem: _Problem | None = None) -> NoReturn:
        """The program is over, but its handlers for exit may still work the display, and a scenario or window go on."""
        self._problem = self._problem or problem
        atexit._run_exitfuncs()
        # MicroPython goes on serving interrupts at its prompt.
        goes_on = self.calls.lcdsim_board_is_directed(self.handle) or (self.is_micropython and self.has_handlers)
        if self._problem is None and goes_on:
            self.wait_until(FOREVER)
        self.end(reason)

    def end(self, reason: str = "") -> NoReturn:
        words = [text and encode(text.replace("\0", " ")) for text in self._problem or (None, None)]
        status = self.calls.lcdsim_board_finish(self.handle, encode(reason), *words)
        self.retire()
        _leave(max(status, _FAILED) if self._problem else status)

    def fail(self, error: Error) -> NoReturn:
        where = whereabouts(sys._getframe())
        print(f"lcdsim: error: {where}{': ' if where else ''}{error}", file=sys.stderr)
        self.retire()
        _leave(_BAD_INPUT)

    def restart(self) -> NoReturn:
        """Starts afresh on top of the old program's stack, which a real reset would not unwind either."""
        self.forget_program()
        atexit._clear()
        event_loop.forget_loop()
        for name in set(sys.modules) - self._modules_at_start:
            path = getattr(sys.modules[name], "__file__", None) or ""
            if path.startswith(sys.path[0] + os.sep) and "site-packages" not in path:
                del sys.modules[name]
        sys.setrecursionlimit(sys.getrecursionlimit() + len(traceback.extract_stack()))
        self._run()

    def run_handler(self, handler: Callable[..., object], *arguments: object) -> None:
        try:
            handler(*arguments)
        except Exception as error:
            self._crash(error)

    def _on_stall(self, frame: FrameType, out_of_patience: bool) -> None:
        where = whereabouts(frame)
        has_run = self.calls.lcdsim_board_calls(self.handle) > 0
        if has_run and is_in_empty_loop(frame):
            self.remark(f"the program spins in an empty loop at {where}, which was taken as a wait")
            self.wait_until(FOREVER)
        elif self.has_handlers:
            self.remark(f"the program spins at {where}, which was taken as a wait for an interrupt")
            self._watchdog.wait_loops.add((frame.f_code, frame.f_lineno))
            self.wait_for_handler()
        elif out_of_patience or not has_run:
            self._problem = _Problem(
                f"The program spins or is blocked at {where}, without touching time or pins.",
                "Simulated time moves only in calls: put a sleep in the loop. If it is a long calculation, "
                f"raise --patience from {self._patience:g}s.")
            print(f"lcdsim: {self._problem.what}", file=sys.stderr)
            self.end("the program hung")


def main(arguments: Sequence[str]) -> int:
    if not arguments or arguments[0] != "run":
        print("usage: python -m lcdsim run PROGRAM.py --module ID [OPTIONS]", file=sys.stderr)
        return _BAD_INPUT
    try:
        runner = Runner(arguments[1:])
    except HelpWasPrinted:
        return 0
    except Error as error:
        print(f"lcdsim: error: {error}", file=sys.stderr)
        return _BAD_INPUT
    runner.start()
