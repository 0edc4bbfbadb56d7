"""Keeps a dry run, which only looks for the display's pins, from leaving traces. It is no defence against malice."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import re
import shutil
import socket
import sys
from typing import Any

from .places import is_inside
from .redirection import WRITE_FLAGS, Use, memory_file, redirect_commands, redirect_files, redirect_listings
from .shell import redirects_to_a_file, written_commands_in

_READING_COMMANDS = "[ cat cut df echo false free grep head ls tail test tr true uname uptime wc".split()
_IGNORED_CALLS = ("chmod", "chown", "link", "mkfifo", "symlink", "truncate", "utime", "kill", "killpg")
_MEMORY = re.compile(r"/proc/\d+/fd/\d+|/dev/null")
_real_listdir, _real_chdir, _real_getcwd = os.listdir, os.chdir, os.getcwd

# What was not done as the program asked, the latest last.
_withheld: list[str] = []


class _Overlay:
    """The program reads back what it has written."""

    def __init__(self) -> None:
        self._places: dict[str, str] = {}
        self._folders: set[str] = set()
        # What the computer has at and under these is hidden.
        self._removed: set[str] = set()
        # The working folder, while it is one of those made here.
        self._inside: str | None = None

    def _is_removed(self, path: str) -> bool:
        return any(path == each or is_inside(path, each) for each in self._removed)

    def place_of(self, path: str, use: Use) -> str | None:
        if path in self._folders:
            # Any folder will do to look at, but not to open: its files would be reached.
            return os.sep if use is Use.LOOK else None
        if use is not Use.WRITE and path not in self._places and self._is_removed(path):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
        if use is Use.WRITE and path not in self._places and not path.startswith(("/dev/", "/sys/", "/proc/")):
            content = b""
            if os.path.isfile(path):
                with contextlib.suppress(OSError), io.FileIO(path) as file:
                    content = file.readall()
            self._places[path] = memory_file(content)
        return self._places.get(path, path if self._inside and use is not Use.WRITE else None)

    def entries_of(self, folder: str) -> list[str] | None:
        made = {os.path.basename(path) for path in (*self._places, *self._folders) if os.path.dirname(path) == folder}
        if folder in self._folders:
            return sorted(made)
        if not (made or self._inside or self._removed):
            return None
        os.stat(folder)
        return sorted(made.union(name for name in _real_listdir(folder)
                                 if not self._is_removed(os.path.join(folder, name))))

    def mkdir(self, path: Any, *arguments: object, **keywords: object) -> None:
        folder = os.path.abspath(os.fsdecode(path))
        if os.path.lexists(path):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), path)
        os.stat(os.path.dirname(folder))
        _withheld.append(f"making the folder {os.fsdecode(path)}")
        self._folders.add(folder)

    def remove(self, path: Any, *arguments: object, **keywords: object) -> None:
        folder = os.path.abspath(os.fsdecode(path))
        self._folders = {each for each in self._folders if each != folder and not is_inside(each, folder)}
        self._places = {each: place for each, place in self._places.items()
                        if each != folder and not is_inside(each, folder)}
        self._removed.add(folder)

    def rmdir(self, path: Any, **keywords: object) -> None:
        if os.listdir(path):
            raise OSError(errno.ENOTEMPTY, os.strerror(errno.ENOTEMPTY), path)
        self.remove(path)

    def chdir(self, path: Any) -> None:
        folder: Any = path if isinstance(path, int) else os.path.abspath(os.fsdecode(path))
        if folder not in self._folders:
            os.stat(folder)
            _real_chdir(folder)
        self._inside = folder if folder in self._folders else None

    def getcwd(self) -> str:
        return self._inside or _real_getcwd()

    def rename(self, old: Any, new: Any, **keywords: object) -> None:
        place = self.place_of(os.path.abspath(os.fsdecode(old)), Use.WRITE)
        self.remove(old)
        self._places[os.path.abspath(os.fsdecode(new))] = place or os.devnull


def _command_only_reads(path: str, *arguments: str) -> bool:
    name = re.sub("^(/usr)?/bin/", "", path)
    if name == "awk":
        return not any(re.search(r"^-[^F]|system|[>|]", word) for word in arguments)
    return (name in _READING_COMMANDS or (name == "hostname" and arguments in ((), ("-I",)))
            or (name == "top" and any(word.startswith("-b") for word in arguments)))


def only_reads(line: str) -> bool:
    """A wrapper or an assignment can make any command write, so neither is looked through."""
    return not redirects_to_a_file(line) and all(_command_only_reads(*words) for words in written_commands_in(line))


def _if_it_only_reads(line: str) -> str:
    if only_reads(line):
        return line
    _withheld.append(f"the command {line!r}")
    return "true"


def _refuse_the_rest(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open":
        path, _, flags = arguments
        # `tempfile` names only a folder here.
        lasts = flags & WRITE_FLAGS and not (
            isinstance(path, int) or _MEMORY.fullmatch(os.fsdecode(path)) or os.path.isdir(path))
    elif event == "socket.connect":
        # Connecting a datagram socket sends nothing, and is how programs learn their own address.
        lasts = arguments[0].type != socket.SOCK_DGRAM
    else:
        lasts = event in ("socket.sendto", "socket.sendmsg")
    if lasts:
        _withheld.append(f"writing to {arguments[0]}" if event == "open" else "the network")
        number = errno.EPERM if event == "open" else errno.ENETUNREACH
        raise OSError(number, os.strerror(number))


def _copy_databases() -> None:
    with contextlib.suppress(ImportError):
        import sqlite3

        real_connect = sqlite3.connect

        def connect(database: Any, *arguments: Any, **keywords: Any) -> Any:
            copy = real_connect(":memory:", *arguments, **keywords)
            if os.path.isfile(database):
                with contextlib.suppress(sqlite3.Error), contextlib.closing(real_connect(database)) as original:
                    original.backup(copy)
            return copy

        for module in (sqlite3, sqlite3.dbapi2):
            setattr(module, "connect", connect)


def _ignore(name: str) -> None:
    setattr(os, name, lambda *arguments, **keywords: _withheld.append(f"os.{name}"))


def with_note_on_withheld(problem: str) -> str:
    """For a dry run that has failed, as it may have failed only for that."""
    if not _withheld:
        return problem
    return (f"{problem.rstrip('. ')}. A dry run withholds {_withheld[-1]}. If the program fails only there, "
            "give --module and every --pin.")


def leave_no_traces() -> None:
    overlay = _Overlay()
    sys.dont_write_bytecode = True
    _copy_databases()
    redirect_files(overlay.place_of)
    redirect_commands(_if_it_only_reads)
    redirect_listings(overlay.entries_of)
    for name in _IGNORED_CALLS:
        _ignore(name)
    vars(os).update(remove=overlay.remove, unlink=overlay.remove, rename=overlay.rename, replace=overlay.rename,
                    mkdir=overlay.mkdir, rmdir=overlay.rmdir, chdir=overlay.chdir, getcwd=overlay.getcwd)
    vars(shutil).update(rmtree=overlay.remove)
    sys.addaudithook(_refuse_the_rest)
