"""`lcdsim run PROGRAM.py`: one program, from power-on to the report."""

from __future__ import annotations

import atexit
import builtins
import contextlib
import functools
import operator
import os
import random
import signal
import sys
import threading
import traceback
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Callable, Iterable, NamedTuple, NoReturn, Sequence

from . import dialect, event_loop, process
from ._native import Error, decode, encode, library
from .console import Console, plain
from .giving_up import Refusals
from .home_paths import find_authors_files
from .host import FOREVER, HelpWasPrinted, Host, listed
from .imitation import adapt_imports, forget_modules, imitate
from .lacks import Lack, missing_hardware_file, not_simulated
from .missing_commands import MissingCommands
from .places import (frames_from, is_in_empty_loop, is_own_file, is_program_file, place, program_frame,
                     source_location, start_afresh)
from .power import keep_computer_on
from .profiles import ANY, NAMED, advice_on_module, profile_for
from .redirection import redirect_commands
from .repeatable import repeatable
from .sources import Guard, Project, boot_file, guard_at, names_tested_at, read_source, sources_of
from .threads import Threads
from .unsimulated import PARTLY_SIMULATED, is_about_stand_in
from .watchdog import Watchdog

_FAILED, _BAD_INPUT = 1, 2
# Python's recursion limit also counts some of the calls in C between two frames.
_DEPTH_OF_A_FRAME = 3


class _Problem(NamedTuple):
    what: str
    fix: str


class _MissingFile(NamedTuple):
    path: str
    lack: Lack
    where: str


class _FailedImport(NamedTuple):
    module: str
    where: str
    guard: Guard


def _words_of(value: object, convert: Callable[[object], str] = str) -> str:
    try:
        return convert(value)
    except Exception:
        return ""


def _traceback_of(error: BaseException, project: Project) -> tuple[str, str]:
    """Its text without lcdsim's frames, as the real modules have none, and where it arose."""
    top = traceback.TracebackException.from_exception(error)
    pending = [top]
    while pending:
        each = pending.pop()
        each.stack[:] = [frame for frame in each.stack if not is_own_file(frame.filename)]
        pending += [cause for cause in (each.__cause__, each.__context__) if cause is not None]
    text = "".join(top.format())
    if isinstance(error, SyntaxError) and error.filename:
        return text, place(error.filename, error.lineno)
    frames = [frame for frame in top.stack if is_program_file(frame.filename)]
    if not frames:
        return text, "the program"
    inner = frames[-1]
    callers = [place(frame.filename, frame.lineno) for frame in frames if inner.filename != project.program
               and frame.filename != inner.filename and not project.is_library(frame.filename)]
    return text, place(inner.filename, inner.lineno) + (f" (from {callers[-1]})" if callers else "")


def _problem_of_exit(status: object) -> _Problem | None:
    if status is None or (isinstance(status, int) and status == 0):
        return None
    return _Problem(f"The program exited with {_words_of(status, repr)}.", "See what it printed.")


def _passes_on(ending: BaseException) -> bool:
    """Whether an error that was being handled is the reason for this one, which is then no bug in the handler."""
    return isinstance(ending, (SystemExit, ImportError, RuntimeError)) or ending.__cause__ is not None


def _fail_reports(message: str) -> None:
    # The error may be that the library is missing.
    with contextlib.suppress(Error):
        library().lcdsim_board_fail_reports(message.replace("\0", " ").encode("utf-8", "backslashreplace"))


class Runner(Host):
    def __init__(self, arguments: Sequence[str]) -> None:
        super().__init__(arguments, owns_process=True)
        self._path = os.fsdecode(self.calls.lcdsim_board_program(self.handle))
        try:
            self._source = read_source(self._path)
        except OSError as error:
            raise Error(f"cannot open {decode(plain(encode(self._path)))}: {error.strerror}") from None
        self._arguments = listed(functools.partial(self.calls.lcdsim_board_argument, self.handle))
        self._missing_file: _MissingFile | None = None
        self._failed_imports: list[_FailedImport] = []
        self._is_dry = bool(self.calls.lcdsim_board_is_dry(self.handle))
        self._project = Project.at(self._path, listed(functools.partial(self.calls.lcdsim_board_library, self.handle)))
        self._file = self._project.program
        self._missing_commands = MissingCommands(self)
        self._gone_without: dict[Lack, _Problem] = {}
        self._refusals = Refusals(self._file)
        self._code: CodeType | None = None
        self._problem: _Problem | None = None
        # Whichever thread ends the run keeps it.
        self._ending = threading.RLock()
        self._is_ending = False
        self._patience = self.calls.lcdsim_board_patience(self.handle)
        self._threads = Threads(self, self._patience, self._note_crash, self._hang)
        self._watchdog = Watchdog(self, self._threads, self._patience, self._on_stall)
        self._console = Console(self, self._watchdog)

    def start(self) -> NoReturn:
        # These two are imported only where needed, as they would slow every start.
        if self._is_dry:
            from .dry_run import leave_no_traces

            leave_no_traces()
        self._choose_board()
        find_authors_files(self._file)
        redirect_commands(self._missing_commands.note)
        if "RPi" in self.profile.simulated and self.profile is not ANY:
            from .raspberry_pi import answer_as_a_pi

            answer_as_a_pi(self._note_missing_file)
        keep_computer_on()
        self._console.serve_descriptor()
        event_loop.install()
        setattr(signal, "pause", lambda: self.wait_until(FOREVER))
        self._catch_endings()
        self._working_folder = os.open(os.curdir, os.O_PATH)
        self._search_path = [*self._project.search_folders, *sys.path]
        self._modules_at_start = set(sys.modules)
        self._watchdog.start()
        self._threads.install()
        with repeatable():
            start_afresh(self._run)

    def _choose_board(self) -> None:
        sources = sources_of(self._project)
        name = decode(self.calls.lcdsim_board_name(self.handle))
        self.profile, sign = (NAMED[name], "") if name else profile_for(sources)
        if sign:
            self.remark(f"the program imports {sign}, and so was taken to be for {self.profile.title} (--board)")
        if self.profile.family:
            self.assume(self.profile.family)
        modules = {**dialect.modules_of(self.profile), "_thread": dialect.thread_module(self._threads),
                   **dialect.select_modules(self.profile, self._console)}

        def module_for(name: str, importer: str) -> ModuleType | None:
            return modules[name] if name in modules and self._project.owns(importer) else None

        imitate()
        adapt_imports(module_for, self._wants_stand_in)
        dialect.compile_imports_for(self.profile, self._project)
        vars(builtins).update(dialect.builtins_of(self.profile))

    def _wants_stand_in(self, name: str) -> bool:
        """An import that the program can do without fails instead, so that it takes its other way."""
        if name not in self.profile.unsimulated:
            return False
        if name in sources_of(self._project).required or (name in PARTLY_SIMULATED and self.is_micropython):
            return True
        frames = [frame for frame in frames_from(sys._getframe()) if is_program_file(frame.f_code.co_filename)]
        if frames:
            where = place(frames[0].f_code.co_filename, frames[0].f_lineno)
            self.remark(f"{name} is not simulated, so its import at {where} failed")
            guard = next(filter(None, (guard_at(frame.f_code.co_filename, frame.f_lineno) for frame in frames)), None)
            # That a library does without the module is no loss to the program.
            is_own = not self._project.is_library(frames[0].f_code.co_filename)
            if guard and (guard.skips_calls or (guard.is_flag_tested and is_own)):
                self._report_lack(not_simulated(name), where)
            self._failed_imports.append(_FailedImport(name, where, guard or Guard(False, set(), set(), False)))
        return False

    def _stop_if_import_is_why(self, ending: BaseException, exit_stack: Iterable[tuple[FrameType, int]] = ()) -> None:
        """The program may give up in its handler, or on testing what that left, or use a name that is missing."""
        handled = ending.__context__
        tested = {name for frame, line in exit_stack if self._failed_imports
                  and is_program_file(frame.f_code.co_filename)
                  for name in names_tested_at(frame.f_code.co_filename, line)}
        unbound = set(_words_of(ending).split("'")[1:2]) if isinstance(ending, NameError) else set()
        for failed in reversed(self._failed_imports):
            if (_passes_on(ending) and isinstance(handled, ModuleNotFoundError) and handled.name == failed.module
                    or failed.guard.flags & tested or failed.guard.unbound_names & unbound):
                self._stop_for_lack(not_simulated(failed.module), failed.where)

    def _catch_endings(self) -> None:
        def exit_at_once(status: int) -> NoReturn:
            ending = SystemExit(status)
            ending.__context__ = sys.exc_info()[1]
            stack = frames_from(sys._getframe())
            self._stop_if_import_is_why(ending, ((frame, frame.f_lineno) for frame in stack))
            problem = self._judge_exit(ending, operator.index(status), source_location(sys._getframe()))
            self._problem = self._problem or problem
            self.end("the program called os._exit()")

        def abort() -> NoReturn:
            self._problem = _Problem(f"os.abort() was called at {source_location(sys._getframe())}.",
                                     "See what the program printed.")
            self.end("the program aborted")

        process.replace_call("_exit", exit_at_once)
        process.replace_call("abort", abort)
        for name in ("execv", "execve"):
            process.replace_call(name, lambda *arguments, **keywords: self._cut_short(
                "the program asked to be replaced by another (os.exec), which is not simulated"))
        process.keep_signals()

    def _run(self) -> NoReturn:
        self._console.connect()
        sys.path[:] = self._search_path
        sys.argv = [self._path, *self._arguments]
        random.seed(0)
        program = sys.modules["__main__"] = ModuleType("__main__")
        vars(program).update(dialect.globals_of(self.profile), __file__=self._file, __builtins__=vars(builtins))
        try:
            if self.profile.family == "micropython" and (boot := boot_file(self._file)):
                FunctionType(dialect.compile_for(self.profile, read_source(boot), boot), vars(program))()
            self._code = self._code or dialect.compile_for(self.profile, self._source, self._file)
            # Unlike `exec`, from Python 3.11 on this takes none of C's stack, which many resets would use up.
            FunctionType(self._code, vars(program))()
        except BaseException as error:
            ending = error
        else:
            self._exit("the program ended")
        # Outside `except`, or the exception would be the context of all those after a reset.
        self._crash(ending)

    def _crash(self, error: BaseException) -> NoReturn:
        self._console.flush()
        if isinstance(error, SystemExit):
            if not (error.code is None or isinstance(error.code, int)):
                self._console.tell(_words_of(error.code) + "\n")
            self._stop_if_import_is_why(error, traceback.walk_tb(error.__traceback__))
            self._exit("the program called exit()", self._judge_exit(error, error.code, self._trace(error)[1]))
        self._note_crash(error)
        self._stop_if_given_up(error)
        self._exit("the program raised an exception")

    def _judge_exit(self, ending: SystemExit, status: object, where: str) -> _Problem | None:
        problem = _problem_of_exit(status)
        if problem:
            self._stop_if_file_is_why(ending, where)
            self._note_giving_up(ending, where)
            self._stop_if_given_up(ending)
        return problem

    def _note_giving_up(self, ending: BaseException, where: str) -> bool:
        lack = self._refusals.given_up_by(ending)
        if lack:
            what = "exit" if isinstance(ending, SystemExit) else type(ending).__name__
            self.remark(f"the {what} at {where} was taken as giving up on Wi-Fi, and not as a crash")
        return lack is not None

    def _stop_if_given_up(self, ending: BaseException) -> None:
        if lack := self._refusals.given_up_by(ending):
            self._cut_short(lack.reason)

    def _stop_if_file_is_why(self, ending: BaseException, where: str) -> None:
        # A library such as pyserial raises an OSError of its own.
        handled = ending.__context__ if _passes_on(ending) or isinstance(ending, OSError) else None
        missing = self._missing_file
        for error in (ending, handled):
            # A search for a sensor's file finds nothing, and the program takes the first that it found.
            if missing and (isinstance(error, FileNotFoundError) and str(error.filename) == missing.path
                            or isinstance(error, (IndexError, ValueError))
                            and where.partition(" (from ")[0] == missing.where):
                self._stop_for_lack(missing.lack, missing.where)
            if error and (lack := missing_hardware_file(error)):
                self._stop_for_lack(lack, self._trace(error)[1])

    def _trace(self, error: BaseException) -> tuple[str, str]:
        try:
            return _traceback_of(error, self._project)
        except Exception:
            return f"{type(error).__name__}, whose traceback cannot be shown\n", "the program"

    def _note_crash(self, error: BaseException) -> None:
        text, where = self._trace(error)
        if isinstance(error, ModuleNotFoundError) and error.name in self.profile.unsimulated:
            self._stop_for_lack(not_simulated(str(error.name)), where)
        self._stop_if_import_is_why(error)
        if is_about_stand_in(error):
            self._stop_for_lack(not_simulated("a value from one of the board's modules"), where)
        self._stop_if_file_is_why(error, where)
        self._console.tell(text)
        if self._note_giving_up(error, where):
            return
        first_line = _words_of(error).partition("\n")[0]
        self._problem = self._problem or _Problem(f"{type(error).__name__} was raised at {where}: {first_line}",
                                                  self._fix_for(error))

    def _fix_for(self, error: BaseException) -> str:
        if not isinstance(error, ModuleNotFoundError) or error.name is None:
            return dialect.advice_on_hidden(self.profile, error) or "See the traceback on standard error."
        return advice_on_module(self.profile, error.name) or (
            f"Put {error.name} beside the program or in lib/ there, name its folder with --libraries, or install it "
            f"for {sys.executable}.")

    def stop_for(self, lack: Lack) -> NoReturn:
        self._stop_for_lack(lack, source_location(sys._getframe()))

    def go_on_without(self, lack: Lack, is_told: bool = False) -> None:
        if lack not in self._gone_without:
            self._gone_without[lack] = self._report_lack(lack, source_location(sys._getframe()))
        if is_told:
            self._refusals.note(lack, sys._getframe())

    def _report_lack(self, lack: Lack, where: str) -> _Problem:
        problem = _Problem(f"{lack.statement}, which the program needs at {where}.", lack.fix)
        self.calls.lcdsim_board_unsupported(self.handle, *(text.encode("utf-8", "replace") for text in problem))
        return problem

    def _note_missing_file(self, path: str, lack: Lack) -> None:
        frame = program_frame(sys._getframe())
        where = place(frame.f_code.co_filename, frame.f_lineno) if frame else "the program"
        self._missing_file = _MissingFile(path, lack, where)
        self._report_lack(lack, where)

    def _stop_for_lack(self, lack: Lack, where: str) -> NoReturn:
        problem = self._report_lack(lack, where)
        if self._is_dry:
            # Only then does it reach the user as the reason why no display was found.
            self._problem = problem
        self._cut_short(lack.reason)

    def _cut_short(self, reason: str) -> NoReturn:
        self.calls.lcdsim_board_cut_short(self.handle)
        self.end(reason)

    def _exit(self, reason: str, problem: _Problem | None = None) -> NoReturn:
        """The program is over, but its handlers for exit may still work the display, and a scenario or window go on."""
        self._problem = self._problem or problem
        self._threads.outlive_others()
        atexit._run_exitfuncs()
        self._console.flush()
        # MicroPython goes on serving interrupts at its prompt.
        goes_on = self.calls.lcdsim_board_is_directed(self.handle) or (self.is_micropython and self.has_handlers)
        if self._problem is None and goes_on:
            self.wait_until(FOREVER)
        self.end(reason)

    def end(self, reason: str = "") -> NoReturn:
        self._ending.acquire()
        # A stream of the program's own may pass time as it is flushed, and so come here again.
        if not self._is_ending:
            self._is_ending = True
            self._console.flush()
        if self._is_dry:
            # Either may be why no display was found.
            lacks = [_Problem("The program waited for input.", "")] if self._console.has_waited_in_vain else []
            self._problem = self._problem or next(iter([*lacks, *self._gone_without.values()]), None)
        if self._is_dry and self._problem:
            from .dry_run import with_note_on_withheld

            self._problem = self._problem._replace(what=with_note_on_withheld(self._problem.what))
        words = [text.replace("\0", " ").encode("utf-8", "backslashreplace") for text in self._problem or ()]
        status = self.calls.lcdsim_board_finish(self.handle, encode(reason), *(words or (None, None)))
        self.retire()
        process.leave(max(status, _FAILED) if self._problem else status)

    def fail(self, error: Error) -> NoReturn:
        self._ending.acquire()
        where = source_location(sys._getframe())
        message = f"{where}{': ' if where else ''}{error}"
        if self._is_dry:
            # What the program has shown so far still tells its pins.
            self._problem = _Problem(message, "")
            self.end("lcdsim could not go on")
        self._console.tell(f"lcdsim: error: {message}\n")
        _fail_reports(message)
        self.retire()
        process.leave(_BAD_INPUT)

    def restart(self) -> NoReturn:
        """Starts afresh on top of the old program's stack, which a real reset would not unwind either."""
        self._threads.forget_others()
        self.forget_program()
        atexit._clear()
        event_loop.forget_loop()
        with contextlib.suppress(OSError):
            os.fchdir(self._working_folder)
        forget_modules([name for name in set(sys.modules) - self._modules_at_start
                        if self._project.owns(getattr(sys.modules[name], "__file__", None) or "")])
        frames_left_behind = len(list(frames_from(sys._getframe())))
        sys.setrecursionlimit(sys.getrecursionlimit() + _DEPTH_OF_A_FRAME * frames_left_behind)
        start_afresh(self._run)

    def run_handler(self, handler: Callable[..., object], *arguments: object) -> None:
        def run() -> None:
            try:
                handler(*arguments)
            except BaseException as error:
                # In the main thread, these can still unwind the program.
                if not isinstance(error, Exception) and self._threads.is_main:
                    raise
                self._crash(error)

        self._threads.run_handler(run)

    def sleep(self, seconds: float) -> None:
        if not self._threads.have_begun or self._masked:
            return super().sleep(seconds)
        self._threads.await_turn()
        # The library then only works out when the sleep ends.
        self.end_turn_at(0)
        self.settle(min(0, self.calls.lcdsim_board_sleep(self.handle, seconds)))
        self._threads.wait_until(self.calls.lcdsim_board_wake_time(self.handle))

    def wait_until(self, uptime_ps: int, is_done: Callable[[], object] = bool) -> None:
        takes_turns = self._threads.have_begun and not self._masked
        (self._threads.wait_until if takes_turns else super().wait_until)(uptime_ps, is_done)

    def _serve(self) -> None:
        self._threads.await_turn()
        super()._serve()
        if self.uptime_ps >= self._turn_ends:
            self.end_turn_at(None)
            self._threads.end_turn()

    def _on_stall(self, frame: FrameType, out_of_patience: bool) -> None:
        where = source_location(frame)
        has_run = self.calls.lcdsim_board_calls(self.handle) > 0 or self._threads.have_begun
        if has_run and is_in_empty_loop(frame):
            self.remark(f"the program spins in an empty loop at {where}, which was taken as a wait")
            self.wait_until(FOREVER)
        elif out_of_patience and self._missing_commands.may_explain_stall():
            return
        elif self.has_handlers:
            self.remark(f"the program spins at {where}, which was taken as a wait for an interrupt")
            self._watchdog.wait_loops.add((frame.f_code, frame.f_lineno))
            self.wait_for_handler()
        elif out_of_patience or not has_run:
            self._hang(where)

    def _hang(self, where: str) -> NoReturn:
        self._problem = _Problem(
            f"The program spins or is blocked at {where}, without touching time or pins.",
            "Simulated time moves only in calls: put a sleep in the loop. If it is a long calculation, "
            f"raise --patience from {self._patience:g}s.")
        self._console.tell(f"lcdsim: {self._problem.what}\n")
        self.end("the program hung")


def main(arguments: Sequence[str]) -> int:
    if not arguments or arguments[0] != "run":
        print("usage: python -m lcdsim run PROGRAM.py --module ID [OPTIONS]", file=sys.stderr)
        return _BAD_INPUT
    process.widen_stack()
    try:
        runner = Runner(arguments[1:])
    except HelpWasPrinted:
        return 0
    except Error as error:
        print(f"lcdsim: error: {error}", file=sys.stderr)
        _fail_reports(str(error))
        return _BAD_INPUT
    runner.start()
