"""Tells a program that gives up on Wi-Fi from one that fails for a reason of its own."""

from __future__ import annotations

import dis
import errno
import re
import socket
from types import FrameType

from .lacks import Lack
from .places import frames_from, is_program_file

_ABOUT_NETWORK = re.compile(r"wi-?fi|wlan|network|ssid|internet", re.IGNORECASE)
_OF_A_BUG = (ArithmeticError, AssertionError, AttributeError, ImportError, LookupError, NameError,
             NotImplementedError, SyntaxError, TypeError, ValueError)
_NO_ROUTE = (errno.ENETUNREACH, errno.EHOSTUNREACH, errno.ENETDOWN)


def _raise_statement_of(error: BaseException) -> tuple[str, int] | None:
    """Its file and line, if a `raise` or an `assert` of the program's made the error."""
    last = error.__traceback__
    while last and last.tb_next:
        last = last.tb_next
    if last is None:
        return None
    code = last.tb_frame.f_code
    is_raised = is_program_file(code.co_filename) and dis.opname[code.co_code[last.tb_lasti]] == "RAISE_VARARGS"
    return (code.co_filename, last.tb_lineno) if is_raised else None


class Refusals:
    """Where the program has asked for a connection, and heard that there is none."""

    def __init__(self, program: str) -> None:
        self._program = program
        self._lines: set[tuple[str, int]] = set()
        self._latest: Lack | None = None

    def note(self, lack: Lack, frame: FrameType) -> None:
        self._latest = lack
        self._lines.update((each.f_code.co_filename, each.f_lineno) for each in frames_from(frame))

    def given_up_by(self, ending: BaseException) -> Lack | None:
        return self._latest if self._latest and self._gives_up(ending) else None

    def _gives_up(self, error: BaseException) -> bool:
        if isinstance(error, socket.gaierror) or isinstance(error, OSError) and error.errno in _NO_ROUTE:
            return True
        # That of `asyncio.wait_for`, which was a class of its own before Python 3.11. A sensor's has a number.
        if type(error).__name__ == "TimeoutError" and not error.args:
            return True
        if not isinstance(error, SystemExit):
            statement = _raise_statement_of(error)
            if statement is None:
                return False
            words = [type(error).__name__, *(each for each in error.args if isinstance(each, str))]
            if statement in self._lines or any(map(_ABOUT_NETWORK.search, words)):
                return True
            if isinstance(error, _OF_A_BUG) or statement[0] not in {self._program, *dict(self._lines)}:
                return False
        # A handler only passes on what it has caught.
        return error.__context__ is None or self._gives_up(error.__context__)
