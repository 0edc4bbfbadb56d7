"""Keeps a dry run, which only looks for the display's pins, from leaving traces. It is no defence against malice."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import re
import socket
import sys
from typing import Any

from .redirection import WRITE_FLAGS, Use, memory_file, redirect_commands, redirect_files, redirect_listings

_READING_COMMAND = re.compile(
    r"\s*(cat|cut|df|echo|free|grep|head|ls|tail|tr|uname|uptime|wc|hostname( -I)?\s*$"
    r"|top +-b\w*|awk(?!.*(system|\s-[^F])))(\s|$)")
_IGNORED_CALLS = ("chmod", "chown", "link", "mkfifo", "symlink", "truncate", "utime", "kill", "killpg")
_MEMORY = re.compile(r"/proc/\d+/fd/\d+|/dev/null")
_real_listdir = os.listdir

# What was not done as the program asked, the latest last.
_withheld: list[str] = []


class _Overlay:
    """The program reads back what it has written."""

    def __init__(self) -> None:
        self._places: dict[str, str] = {}
        self._folders: set[str] = set()

    def place_of(self, path: str, use: Use) -> str | None:
        if path in self._folders:
            # Any folder will do to look at, but not to open: its files would be reached.
            return os.sep if use is Use.LOOK else None
        if use is Use.WRITE and path not in self._places and not path.startswith(("/dev/", "/sys/", "/proc/")):
            content = b""
            if os.path.isfile(path):
                with contextlib.suppress(OSError), io.FileIO(path) as file:
                    content = file.readall()
            self._places[path] = memory_file(content)
        return self._places.get(path)

    def entries_of(self, folder: str) -> list[str] | None:
        made = {os.path.basename(path) for path in (*self._places, *self._folders) if os.path.dirname(path) == folder}
        if folder in self._folders:
            return sorted(made)
        return sorted(made.union(_real_listdir(folder))) if made else None

    def mkdir(self, path: Any, *arguments: object, **keywords: object) -> None:
        if os.path.lexists(path):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), path)
        folder = os.path.abspath(os.fsdecode(path))
        os.stat(os.path.dirname(folder))
        _withheld.append(f"making the folder {os.fsdecode(path)}")
        self._folders.add(folder)

    def rmdir(self, path: Any, **keywords: object) -> None:
        self._folders.discard(os.path.abspath(os.fsdecode(path)))

    def remove(self, path: Any, **keywords: object) -> None:
        self._places.pop(os.path.abspath(os.fsdecode(path)), None)

    def rename(self, old: Any, new: Any, **keywords: object) -> None:
        place = self.place_of(os.path.abspath(os.fsdecode(old)), Use.WRITE)
        self.remove(old)
        self._places[os.path.abspath(os.fsdecode(new))] = place or os.devnull


def _if_it_only_reads(command: str) -> str:
    only_reads = not re.search(r"[>;&`\n]|\$\(", command) and all(map(_READING_COMMAND.match, command.split("|")))
    if not only_reads:
        _withheld.append(f"the command {command!r}")
    return command if only_reads else "true"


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
        raise OSError(errno.EPERM, "this is not done while lcdsim looks for the display; give --module and --pin")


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


def note_on_withheld() -> str:
    """A sentence for a dry run that has failed, as it may have failed only for that."""
    if not _withheld:
        return ""
    return f" The dry run had withheld {_withheld[-1]}; with --module and --pin, the program runs without one."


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
                    mkdir=overlay.mkdir, rmdir=overlay.rmdir)
    sys.addaudithook(_refuse_the_rest)
