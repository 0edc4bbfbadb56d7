"""Keeps a dry run, which only looks for the display's pins, from leaving traces. It is no defence against malice."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import socket
import sys
from typing import Any

from .overlay import Overlay
from .redirection import WRITE_FLAGS, redirect_commands
from .shell import redirects_to_a_file, written_commands_in

_READING_COMMANDS = "[ cat cut df echo false free grep head ls tail test tr true uname uptime wc".split()
_IGNORED_CALLS = ("chmod", "chown", "link", "mkfifo", "symlink", "truncate", "utime", "kill", "killpg")
_MEMORY = re.compile(r"/proc/\d+/fd/\d+|/dev/null")

# What was not done as the program asked, the latest last.
_withheld: list[str] = []


class _EveryPath(Overlay):
    def mkdir(self, folder: str) -> None:
        super().mkdir(folder)
        _withheld.append(f"making the folder {os.path.relpath(folder)}")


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
    sys.dont_write_bytecode = True
    _copy_databases()
    _EveryPath().install()
    redirect_commands(_if_it_only_reads)
    for name in _IGNORED_CALLS:
        _ignore(name)
    sys.addaudithook(_refuse_the_rest)
