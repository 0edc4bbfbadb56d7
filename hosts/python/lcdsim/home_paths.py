"""Finds a project's own files where the program names them by their place in its author's home."""

from __future__ import annotations

import os
import pkgutil
import sys
from pathlib import Path, PurePath
from typing import Any

from .host import current
from .places import is_inside
from .redirection import Use, memory_file, redirect_files, redirect_listings

_HOMES = "/home"
# How far above the program its repository may begin.
_MOST_LEVELS = 3


def _exists(path: str) -> bool:
    # Unlike `os.path.exists`, this is not redirected.
    return os.access(path, os.F_OK)


class _HomePaths:
    def __init__(self, program: str) -> None:
        above = list(Path(program).parents)[:_MOST_LEVELS]
        self._roots = [str(above[0]), *[str(each) for each in above if (each / ".git").exists()][:1]]
        home = os.path.expanduser("~")
        self._users_own = [*self._roots, *([home] if is_inside(home, _HOMES) else [])]
        self._written: dict[str, str] = {}

    def _is_authors(self, path: str) -> bool:
        """A file that is missing from one of the user's own folders is simply missing."""
        folder = os.path.dirname(path)
        return (is_inside(path, _HOMES) and not is_inside(path, *self._users_own) and not _exists(path)
                and (os.path.dirname(folder) in (os.sep, _HOMES) or not _exists(folder)))

    def _in_project(self, path: str, is_folder: bool = False) -> str | None:
        """By the longest tail. A folder with none is taken for the program's."""
        if not self._is_authors(path):
            return None
        names = PurePath(path).parts[3:]
        places = [os.path.join(root, *names[first:]) for first in range(len(names)) for root in self._roots]
        places += [root for root in self._roots if os.path.basename(root) == os.path.basename(path)]
        found = next(filter(_exists, places), self._roots[0] if is_folder else None)
        if found:
            tail = os.path.relpath(found, self._roots[0])
            current().remark(f"{path} is not on this computer, so the project's own "
                             f"{'folder' if tail == os.curdir else tail} was taken for it")
        return found

    def place_of(self, path: str, use: Use) -> str | None:
        if use is Use.WRITE and path not in self._written:
            if not self._is_authors(path) or _exists(os.path.dirname(path)):
                return None
            original = self._in_project(path)
            self._written[path] = memory_file(Path(original).read_bytes() if original else b"")
            current().remark(f"the folder of {path} is not on this computer, so what was written there was not kept")
        return self._written.get(path) or self._in_project(path)

    def entries_of(self, path: str) -> list[str] | None:
        folder = self._in_project(path)
        return os.listdir(folder) if folder else None

    def folder_for(self, path: Any) -> Any:
        return path if isinstance(path, int) else self._in_project(os.path.abspath(os.fsdecode(path)), True) or path

    def finder_for(self, entry: str) -> Any:
        """A hook for `sys.path`."""
        folder = self.folder_for(entry) if is_inside(entry, _HOMES) else entry
        if folder == entry:
            raise ImportError(entry)
        return pkgutil.get_importer(folder)


def find_authors_files(program: str) -> None:
    paths, real_chdir = _HomePaths(program), os.chdir
    redirect_files(paths.place_of)
    redirect_listings(paths.entries_of)
    setattr(os, "chdir", lambda path: real_chdir(paths.folder_for(path)))
    sys.path_hooks.insert(0, paths.finder_for)
