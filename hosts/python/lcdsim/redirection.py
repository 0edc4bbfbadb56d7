"""Puts files in memory in the place of the computer's, and other commands in the place of a program's."""

from __future__ import annotations

import builtins
import enum
import io
import os
import shlex
import subprocess
from typing import Any, Callable

WRITE_FLAGS = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC


class Use(enum.Enum):
    LOOK = enum.auto()
    READ = enum.auto()
    WRITE = enum.auto()


def memory_file(content: bytes) -> str:
    """Its path, which child processes can open too."""
    path = f"/proc/{os.getpid()}/fd/{os.memfd_create('lcdsim')}"
    with io.FileIO(path, "w") as file:
        file.write(content)
    return path


def redirect_files(place_of: Callable[[str, Use], str | None]) -> None:
    """`place_of` gets an absolute path and what it is wanted for, and may give another."""
    real_open, real_os_open, real_stat = io.open, os.open, os.stat

    def moved(path: Any, use: Use) -> str | None:
        try:
            name = os.path.abspath(os.fsdecode(path))
        except (TypeError, OSError):
            return None
        return place_of(name, use)

    def open_file(file: Any, mode: str = "r", *arguments: Any, **keywords: Any) -> Any:
        other = None if keywords.get("opener") else moved(file, Use.WRITE if set(mode) & set("wax+") else Use.READ)
        return real_open(other or file, mode.replace("x", "w") if other else mode, *arguments, **keywords)

    def open_descriptor(path: Any, flags: int, *arguments: Any, **keywords: Any) -> int:
        other = moved(path, Use.WRITE if flags & WRITE_FLAGS else Use.READ)
        if other:
            flags &= ~(os.O_EXCL | os.O_NOFOLLOW | (os.O_TMPFILE if flags & WRITE_FLAGS else 0))
        return real_os_open(other or path, flags, *arguments, **keywords)

    def stat(path: Any, **keywords: Any) -> os.stat_result:
        return real_stat(moved(path, Use.LOOK) or path, **keywords)

    replacements: list[tuple[object, str, Callable[..., Any]]] = [
        (builtins, "open", open_file), (io, "open", open_file), (os, "open", open_descriptor), (os, "stat", stat)]
    for owner, name, function in replacements:
        for able in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
            if getattr(owner, name) in able:
                able.add(function)
        setattr(owner, name, function)


def redirect_commands(rewrite: Callable[[str], str]) -> None:
    """A list of words is given to `rewrite` quoted, and is run as a list again."""
    real_start, real_system = subprocess.Popen.__init__, os.system

    def start(self: Any, args: Any, *arguments: Any, **keywords: Any) -> None:
        words = [os.fsdecode(word) for word in ([args] if isinstance(args, (str, bytes, os.PathLike)) else args)]
        if keywords.get("shell") and words:
            args = [rewrite(words[0]), *words[1:]]
        elif (command := rewrite(shlex.join(words))) != shlex.join(words):
            args = shlex.split(command)
        real_start(self, args, *arguments, **keywords)

    setattr(subprocess.Popen, "__init__", start)
    setattr(os, "system", lambda command: real_system(rewrite(os.fsdecode(command))))
