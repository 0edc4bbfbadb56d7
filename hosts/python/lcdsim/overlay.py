"""Keeps a program's changes to files and folders in memory, where it reads them back."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
from typing import Any, Callable, NoReturn

from .places import is_inside
from .redirection import Use, free_memory_file, memory_file, redirect_files, redirect_listings, replace_functions


def _absolute(path: Any, descriptor: int | None = None) -> str:
    folder = "" if descriptor is None else os.readlink(f"/proc/self/fd/{descriptor}")
    return os.path.abspath(os.path.join(folder, os.fsdecode(path)))


def _fail(number: int, path: str) -> NoReturn:
    raise OSError(number, os.strerror(number), path)


class Overlay:
    """It covers every path, unless a subclass says otherwise. Its methods take absolute paths."""

    def __init__(self) -> None:
        self._places: dict[str, str] = {}
        self._folders: set[str] = set()
        # What the computer has at and under these is hidden.
        self._removed: set[str] = set()
        # The working folder, while it is one of those made here.
        self._inside: str | None = None
        self._real_listdir, self._real_chdir, self._real_getcwd = os.listdir, os.chdir, os.getcwd

    def covers(self, path: str) -> bool:
        return True

    def original_of(self, path: str) -> str | None:
        """Another file or folder that the path stands for until it is changed."""
        return None

    def note_change(self, path: str) -> None:
        """Comes before a file is first written, and before anything is made or removed."""

    def _is_removed(self, path: str) -> bool:
        return any(path == each or is_inside(path, each) for each in self._removed)

    def _place_of(self, path: str, use: Use) -> str | None:
        if path in self._places:
            return self._places[path]
        if path in self._folders:
            # Any folder will do to look at, but not to open: its files would be reached.
            return os.sep if use is Use.LOOK else None
        if use is not Use.WRITE:
            if self._is_removed(path):
                _fail(errno.ENOENT, path)
            return self.original_of(path) or (path if self._inside else None)
        if not self.covers(path) or path.startswith(("/dev/", "/sys/", "/proc/")):
            return None
        content = b""
        if os.path.isfile(path):
            with contextlib.suppress(OSError), open(path, "rb") as file:
                content = file.read()
        self.note_change(path)
        self._places[path] = memory_file(content)
        return self._places[path]

    def _entries_of(self, folder: str) -> list[str] | None:
        made = {os.path.basename(path) for path in (*self._places, *self._folders) if os.path.dirname(path) == folder}
        original = self.original_of(folder)
        if folder in self._folders and not original:
            return sorted(made)
        if not (made or original or self._inside or self._removed):
            return None
        os.stat(folder)
        return sorted(made.union(name for name in self._real_listdir(original or folder)
                                 if not self._is_removed(os.path.join(folder, name))))

    def mkdir(self, folder: str) -> None:
        if os.path.lexists(folder):
            _fail(errno.EEXIST, folder)
        self.note_change(folder)
        os.stat(os.path.dirname(folder))
        self._folders.add(folder)

    def remove(self, path: str) -> None:
        """A file, or a folder with all that it holds."""
        self.note_change(path)
        self._folders = {each for each in self._folders if each != path and not is_inside(each, path)}
        for file in [each for each in self._places if each == path or is_inside(each, path)]:
            free_memory_file(self._places.pop(file))
        self._removed.add(path)

    def _rmdir(self, folder: str) -> None:
        if os.listdir(folder):
            _fail(errno.ENOTEMPTY, folder)
        self.remove(folder)

    def rename(self, old: str, new: str) -> None:
        """One of the two may be a path that is not covered."""
        if old == new:
            return
        if is_inside(new, old):
            _fail(errno.EINVAL, old)
        if os.path.isdir(old):
            os.makedirs(new, exist_ok=True)
            for name in os.listdir(old):
                os.rename(os.path.join(old, name), os.path.join(new, name))
            os.rmdir(old)
        elif os.path.isdir(new):
            _fail(errno.EISDIR, new)
        elif self.covers(new) and self._place_of(old, Use.WRITE):
            # The file itself moves, as the program may still have it open.
            Overlay.remove(self, new)
            self._places[new] = self._places.pop(old)
            self._removed.add(old)
        else:
            shutil.copyfile(old, new)
            os.remove(old)

    def chdir(self, folder: str) -> None:
        if folder not in self._folders:
            os.stat(folder)
            self._real_chdir(folder)
        self._inside = folder if folder in self._folders else None

    def divert(self, name: str, instead: Callable[[str], object]) -> None:
        """For the paths that are covered, `instead` takes the place of a function of `os`."""
        real = getattr(os, name)

        def call(path: Any, *arguments: Any, **keywords: Any) -> Any:
            if not isinstance(path, int) and self.covers(absolute := _absolute(path, keywords.get("dir_fd"))):
                return instead(absolute)
            return real(path, *arguments, **keywords)

        replace_functions(os, **{name: call})

    def install(self) -> None:
        real_rename, real_rmtree, real_truncate = os.rename, shutil.rmtree, os.truncate

        def rename(src: Any, dst: Any, *, src_dir_fd: int | None = None, dst_dir_fd: int | None = None) -> None:
            paths = _absolute(src, src_dir_fd), _absolute(dst, dst_dir_fd)
            if any(map(self.covers, paths)):
                return self.rename(*paths)
            real_rename(src, dst, src_dir_fd=src_dir_fd, dst_dir_fd=dst_dir_fd)

        def rmtree(path: Any, ignore_errors: bool = False, *arguments: Any, **keywords: Any) -> None:
            folder = _absolute(path, keywords.get("dir_fd"))
            if not self.covers(folder):
                real_rmtree(path, ignore_errors, *arguments, **keywords)
            elif not ignore_errors or os.path.lexists(folder):
                self.remove(folder)

        def truncate(path: Any, length: int) -> None:
            if isinstance(path, int):
                return real_truncate(path, length)
            with open(path, "r+b") as file:
                file.truncate(length)

        def chdir(path: Any) -> None:
            self.chdir(_absolute(os.curdir, path) if isinstance(path, int) else _absolute(path))

        redirect_files(self._place_of)
        redirect_listings(self._entries_of)
        for name, instead in dict(remove=self.remove, unlink=self.remove, mkdir=self.mkdir, rmdir=self._rmdir).items():
            self.divert(name, instead)
        replace_functions(os, rename=rename, replace=rename, chdir=chdir, truncate=truncate,
                          getcwd=lambda: self._inside or self._real_getcwd())
        replace_functions(shutil, rmtree=rmtree)
