"""Notices commands that this computer lacks, and a program that does nothing but wait for one to work."""

from __future__ import annotations

import collections
import sys

from .host import Host
from .places import source_location
from .shell import missing_command


class MissingCommands:
    def __init__(self, host: Host) -> None:
        self._host = host
        # By command and place, since the program's latest call.
        self._tries: collections.Counter[tuple[str, str]] = collections.Counter()
        self._calls = -1
        self._is_out_of_patience = False

    def _forget_if_program_went_on(self) -> None:
        calls = self._host.calls.lcdsim_board_calls(self._host.handle)
        if calls != self._calls:
            self._tries.clear()
            self._calls, self._is_out_of_patience = calls, False

    def note(self, line: str) -> str:
        """Gets each command line before it is run."""
        if name := missing_command(line):
            self._host.remark(f"the command {name!r} was not found on this computer")
            self._forget_if_program_went_on()
            attempt = name, source_location(sys._getframe())
            if self._is_out_of_patience and attempt in self._tries:
                self._host.lack(f"the command {name!r} (it was not found on this computer)")
            self._tries[attempt] += 1
        return line

    def may_explain_stall(self) -> bool:
        """True once for a stall in which a command was tried again. If it is still being tried, that ends the run."""
        self._forget_if_program_went_on()
        if self._is_out_of_patience or max(self._tries.values(), default=0) < 2:
            return False
        self._is_out_of_patience = True
        return True
