"""Gets an exception out of a loop whose bare `except:` swallows it."""

from __future__ import annotations

import sys
from types import FrameType
from typing import Any

from .places import frames_from, is_program_file

_PATIENCE = 20


class Escape:
    """Raises it between lines, a line later at each attempt, and so sooner or later outside every `try`."""

    def __init__(self) -> None:
        self._raised = 0
        self._lines_left = 0
        self._tracer: Any = sys.gettrace()

    def note(self, error: BaseException) -> None:
        """Each time that it is about to be raised."""
        self._raised += 1
        if self._raised % _PATIENCE != 0 or self._lines_left > 0:
            return
        self._error, self._lines_left = error, self._raised // _PATIENCE
        sys.settrace(lambda *arguments: None)
        for frame in frames_from(sys._getframe()):
            if frame.f_code.co_filename.endswith("_pytest/python.py"):
                break
            if is_program_file(frame.f_code.co_filename):
                frame.f_trace = self._trace

    def _trace(self, frame: FrameType, event: str, argument: object) -> Any:
        if event == "line" and self._lines_left > 0:
            self._lines_left -= 1
            if self._lines_left == 0:
                raise self._error
        return self._trace

    def close(self) -> None:
        self._lines_left = 0
        if self._raised >= _PATIENCE:
            sys.settrace(self._tracer)
