"""Tells the program's code from the code around it, and names its lines."""

from __future__ import annotations

import contextlib
import dis
import os
import sysconfig
from types import FrameType
from typing import Callable, Iterator, NoReturn

_OWN_FOLDER = os.path.dirname(__file__) + os.sep
_STANDARD_FOLDER = os.path.dirname(os.__file__) + os.sep
_PACKAGE_FOLDERS = tuple(sysconfig.get_path(kind) + os.sep for kind in ("purelib", "platlib"))
_IDLE_INSTRUCTIONS = {"NOP", "JUMP_BACKWARD", "JUMP_ABSOLUTE", "EXTENDED_ARG", "NOT_TAKEN"}

_start_folder = os.sep


def is_inside(path: str, *folders: str) -> bool:
    return path.startswith(tuple(os.path.join(folder, "") for folder in folders))


def is_own_file(path: str) -> bool:
    return path.startswith(_OWN_FOLDER)


def is_program_file(path: str) -> bool:
    """True of the program and its libraries, and false of Python's own library and of lcdsim."""
    is_standard = path.startswith(_STANDARD_FOLDER) and not path.startswith(_PACKAGE_FOLDERS)
    return not (is_standard or is_own_file(path) or path.startswith("<frozen"))


def name_places_from_here() -> None:
    """Files are named from the user's folder, wherever the program moves afterwards."""
    global _start_folder
    with contextlib.suppress(OSError):
        _start_folder = os.getcwd()


def place(path: str, line: int | None) -> str:
    return f"{path.removeprefix(_start_folder + os.sep)}:{line}"


def start_afresh(run: Callable[[], NoReturn]) -> NoReturn:
    """Its frame marks where `frames_from` stops."""
    run()


def frames_from(frame: FrameType | None) -> Iterator[FrameType]:
    """Outwards to the program's start. Beyond that lie the frames from before a reset."""
    while frame is not None and frame.f_code is not start_afresh.__code__:
        yield frame
        frame = frame.f_back


def program_frame(frame: FrameType | None) -> FrameType | None:
    return next((each for each in frames_from(frame) if is_program_file(each.f_code.co_filename)), None)


def source_location(innermost: FrameType | None) -> str:
    """The program's innermost line, and if that is in a driver, the line outside it that called."""
    inner: FrameType | None = None
    for frame in frames_from(innermost):
        if frame.f_code.co_filename.endswith("_pytest/python.py"):
            break
        if is_program_file(frame.f_code.co_filename):
            if inner is None:
                inner = frame
            elif frame.f_code.co_filename != inner.f_code.co_filename and _is_main(frame):
                return (f"{place(inner.f_code.co_filename, inner.f_lineno)} "
                        f"(from {place(frame.f_code.co_filename, frame.f_lineno)})")
    return place(inner.f_code.co_filename, inner.f_lineno) if inner else ""


def _is_main(frame: FrameType) -> bool:
    name = str(frame.f_globals.get("__name__"))
    return name == "__main__" or name.rpartition(".")[2].startswith("test_")


def is_in_empty_loop(frame: FrameType) -> bool:
    """Whether it is in `while True: pass`, which is how many programs wait for interrupts."""
    instructions = {instruction.offset: instruction for instruction in dis.get_instructions(frame.f_code)}
    following = dict(zip(instructions, list(instructions)[1:]))
    offset, seen = frame.f_lasti, set()
    while offset not in seen:
        seen.add(offset)
        instruction = instructions.get(offset)
        if instruction is None or instruction.opname not in _IDLE_INSTRUCTIONS:
            return False
        offset = instruction.argval if instruction.opname.startswith("JUMP") else following.get(offset, -1)
    return True
