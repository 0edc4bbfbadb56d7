"""Finds a project's own files where the program names them by their place in its author's home."""

from __future__ import annotations

import os
import pkgutil
import sys
from pathlib import Path, PurePath
from typing import Any

from .host import current
from .overlay import Overlay
from .places import is_inside

_HOMES = "/home"
# How far above the program its repository may begin.
_MOST_LEVELS = 3
_real_access = os.access


def _exists(path: str) -> bool:
    # Unlike `os.path.exists`, this is not redirected.
    return _real_access(path, os.F_OK)


class _HomePaths(Overlay):
    def __init__(self, program: str) -> None:
        super().__init__()
        above = list(Path(program).parents)[:_MOST_LEVELS]
        self._roots = [str(above[0]), *[str(each) for each in above if (each / ".git").exists()][:1]]
        home = os.path.expanduser("~")
        self._users_own = [*self._roots, *([home] if is_inside(home, _HOMES) else [])]
        # Once the program has gone there by its author's path, a relative path is one in that home too.
        self._is_in_project = False
        # Made by the program. One that holds no other is taken for new, and not for the project's.
        self._own_folders: set[str] = set()
        # The user's files that were moved into that home. They stay on the disk, since their copies do not.
        self._moved_away: set[str] = set()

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

    def covers(self, path: str) -> bool:
        whole = [*self._moved_away, *(self._roots if self._is_in_project else [])]
        if any(path == each or is_inside(path, each) for each in whole):
            return True
        folder = os.path.dirname(path)
        return self._is_authors(path) and (folder == _HOMES or not _exists(folder) or bool(self._in_project(path)))

    def original_of(self, path: str) -> str | None:
        return self._in_project(path)

    def note_change(self, path: str) -> None:
        current().remark(f"{path} stands for a place in the author's home, so the change to it was not kept")
        # The author has the folders above it.
        self._folders.update(folder for folder in map(str, PurePath(path).parents)
                             if self._is_authors(folder) and not os.path.isdir(folder))

    def remove(self, path: str) -> None:
        os.lstat(path)
        super().remove(path)

    def rename(self, old: str, new: str) -> None:
        os.lstat(old)
        if not self.covers(old):
            self._moved_away.add(old)
        super().rename(old, new)

    def mkdir(self, folder: str) -> None:
        super().mkdir(folder)
        self._own_folders.add(folder)

    def chdir(self, folder: str) -> None:
        is_own = folder in self._own_folders and not any(is_inside(each, folder) for each in self._own_folders)
        if not is_own and (found := self._in_project(folder, True)):
            folder, self._is_in_project = found, True
        super().chdir(folder)

    def finder_for(self, entry: str) -> Any:
        """A hook for `sys.path`."""
        folder = self._in_project(os.path.abspath(entry), True) if is_inside(entry, _HOMES) else None
        if folder is None:
            raise ImportError(entry)
        return pkgutil.get_importer(folder)


def _do_nothing_to(path: str) -> None:
    os.stat(path)


def find_authors_files(program: str) -> None:
    paths = _HomePaths(program)
    paths.install()
    # `shutil.copy2` and `Path.touch` call these.
    for name in ("chmod", "chown", "utime"):
        paths.divert(name, _do_nothing_to)
    paths.divert("listxattr", lambda path: [])
    paths.divert("access", os.path.exists)
    sys.path_hooks.insert(0, paths.finder_for)
