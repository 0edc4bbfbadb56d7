"""Tells the program's code from the code around it, and names its lines."""

from __future__ import annotations

import os
import sysconfig
from types import FrameType

_OWN_FOLDER = os.path.dirname(__file__) + os.sep
_STANDARD_FOLDER = os.path.dirname(os.__file__) + os.sep
_PACKAGE_FOLDERS = tuple(sysconfig.get_path(kind) for kind in ("purelib", "platlib"))


def is_own_file(path: str) -> bool:
    return path.startswith(_OWN_FOLDER)


def is_program_file(path: str) -> bool:
    """True of the program and its libraries, and false of Python's own library and of lcdsim."""
    is_standard = path.startswith(_STANDARD_FOLDER) and not path.startswith(_PACKAGE_FOLDERS)
    return not (is_standard or is_own_file(path) or path.startswith("<frozen"))


def place(path: str, line: int | None) -> str:
    here = os.getcwd() + os.sep
    return f"{path[len(here):] if path.startswith(here) else path}:{line}"


def whereabouts(frame: FrameType | None) -> str:
    """The program's innermost line, and if that is in a driver, the line outside it that called."""
    inner: FrameType | None = None
    while frame is not None and not frame.f_code.co_filename.endswith("_pytest/python.py"):
        if is_program_file(frame.f_code.co_filename):
            if inner is None:
                inner = frame
            elif frame.f_code.co_filename != inner.f_code.co_filename and _is_main(frame):
                return (f"{place(inner.f_code.co_filename, inner.f_lineno)} "
                        f"(from {place(frame.f_code.co_filename, frame.f_lineno)})")
        frame = frame.f_back
    return place(inner.f_code.co_filename, inner.f_lineno) if inner else ""


def _is_main(frame: FrameType) -> bool:
    name = str(frame.f_globals.get("__name__"))
    return name == "__main__" or name.rpartition(".")[2].startswith("test_")
