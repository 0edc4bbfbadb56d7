"""Puts files in memory in the place of the computer's, and other commands in the place of a program's."""

from __future__ import annotations

import builtins
import enum
import errno
import io
import os
import shlex
import subprocess
from typing import Any, Callable, Iterator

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


def free_memory_file(path: str) -> None:
    """Whoever has it open keeps it."""
    os.close(int(os.path.basename(path)))


def _absolute(path: Any) -> str | None:
    try:
        return os.path.abspath(os.fsdecode(path))
    except (TypeError, OSError):
        return None


def replace_functions(owner: object, **functions: Callable[..., Any]) -> None:
    for name, function in functions.items():
        for able in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
            if getattr(owner, name) in able:
                able.add(function)
        setattr(owner, name, function)


def redirect_files(place_of: Callable[[str, Use], str | None]) -> None:
    """`place_of` gets an absolute path and what it is wanted for, and may give another."""
    real_open, real_os_open, real_stat, real_lstat = io.open, os.open, os.stat, os.lstat

    def moved(path: Any, use: Use) -> str | None:
        name = _absolute(path)
        return place_of(name, use) if name else None

    def moved_to_write(path: Any, must_exist: bool, must_be_new: bool) -> str | None:
        if must_exist and _absolute(path):
            os.stat(path)
        if must_be_new and _absolute(path) and os.path.lexists(path):
            raise OSError(errno.EEXIST, os.strerror(errno.EEXIST), path)
        return moved(path, Use.WRITE)

    def open_file(file: Any, mode: str = "r", *arguments: Any, **keywords: Any) -> Any:
        other = None
        if not keywords.get("opener"):
            other = moved_to_write(file, "r" in mode, "x" in mode) if set(mode) & set("wax+") else moved(file, Use.READ)
        return real_open(other or file, mode.replace("x", "w") if other else mode, *arguments, **keywords)

    def open_descriptor(path: Any, flags: int, *arguments: Any, **keywords: Any) -> int:
        if flags & WRITE_FLAGS:
            creates, is_plain = bool(flags & os.O_CREAT), keywords.get("dir_fd") is None
            other = moved_to_write(path, is_plain and not creates, is_plain and creates and bool(flags & os.O_EXCL))
        else:
            other = moved(path, Use.READ)
        if other:
            flags &= ~(os.O_EXCL | os.O_NOFOLLOW | (os.O_TMPFILE if flags & WRITE_FLAGS else 0))
        return real_os_open(other or path, flags, *arguments, **keywords)

    def stat(path: Any, **keywords: Any) -> os.stat_result:
        return real_stat(moved(path, Use.LOOK) or path, **keywords)

    def lstat(path: Any, **keywords: Any) -> os.stat_result:
        other = moved(path, Use.LOOK)
        return real_stat(other) if other else real_lstat(path, **keywords)

    replace_functions(builtins, open=open_file)
    replace_functions(io, open=open_file)
    replace_functions(os, open=open_descriptor, stat=stat, lstat=lstat)


class _Entry:
    """An `os.DirEntry`, which cannot be made from Python."""

    def __init__(self, folder: Any, name: Any) -> None:
        self.name, self.path = name, os.path.join(folder, name)

    def __fspath__(self) -> Any:
        return self.path

    def stat(self, *, follow_symlinks: bool = True) -> os.stat_result:
        return os.stat(self.path) if follow_symlinks else os.lstat(self.path)

    def inode(self) -> int:
        return self.stat(follow_symlinks=False).st_ino

    def is_symlink(self) -> bool:
        return os.path.islink(self.path)

    def is_junction(self) -> bool:
        return False

    def is_dir(self, *, follow_symlinks: bool = True) -> bool:
        return os.path.isdir(self.path) and (follow_symlinks or not self.is_symlink())

    def is_file(self, *, follow_symlinks: bool = True) -> bool:
        return os.path.isfile(self.path) and (follow_symlinks or not self.is_symlink())


class _Entries(Iterator[_Entry]):
    def __init__(self, folder: Any, names: list[Any]) -> None:
        self._entries = (_Entry(folder, name) for name in names)

    def __next__(self) -> _Entry:
        return next(self._entries)

    def __enter__(self) -> _Entries:
        return self

    def close(self, *exception: object) -> None:
        self._entries.close()

    __exit__ = close


def redirect_listings(entries_of: Callable[[str], list[str] | None]) -> None:
    """`entries_of` gets a folder's absolute path, and may give the names in it."""
    real_listdir, real_scandir = os.listdir, os.scandir

    def names_in(path: Any) -> list[Any] | None:
        folder = _absolute(path)
        names = entries_of(folder) if folder else None
        return None if names is None else [os.fsencode(name) if isinstance(path, bytes) else name for name in names]

    def listdir(path: Any = os.curdir) -> list[Any]:
        names = names_in(path)
        return real_listdir(path) if names is None else names

    def scandir(path: Any = os.curdir) -> Any:
        names = names_in(path)
        return real_scandir(path) if names is None else _Entries(path, names)

    replace_functions(os, listdir=listdir, scandir=scandir)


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
