"""A module wired to a simulated microcontroller, for testing a driver that imports the hardware's modules."""

from __future__ import annotations

import contextlib
import ctypes
import sys
from typing import Iterable, Mapping

from ._native import Error, checked, encode, failure, library
from .host import Host, RunEnded
from .imitation import forget_modules, imitate, is_users_module
from .repeatable import repeatable
from .screen import Path, Screen, setting_text

__all__ = ["Board", "RunEnded"]


class Board(Screen):
    """While it is open, `machine`, `RPi.GPIO` and the rest work this module, and `time` is simulated.

    `pins`, `ties`, `parts` and `call_cost` are as for the options of those names, and settings as for Display.
    After `run_for`, the driver's next call raises RunEnded. Drivers that were first imported while it was open are
    forgotten as it closes, so that the next board starts them afresh.
    """

    def __init__(self, module: Path, pins: Mapping[str, int | str] | None = None, *,
                 ties: Mapping[str, int] | None = None, call_cost: str | None = None, run_for: str = "60s",
                 start: str | None = None, vcd: Path | None = None, parts: Iterable[str] = (),
                 **settings: object) -> None:
        options = {"module": module, "for": run_for, "call-cost": call_cost, "start": start, "vcd": vcd}
        words = [f"--{name}={value}" for name, value in options.items() if value is not None]
        words += [f"--pin={pin}={line}" for pin, line in (pins or {}).items()]
        words += [f"--tie={pin}={int(level)}" for pin, level in (ties or {}).items()]
        words += [f"--part={part}" for part in ([parts] if isinstance(parts, str) else parts)]
        words += ["--set=" + "=".join(setting_text(*setting)) for setting in settings.items()]
        self._host = Host([*words, "board"])
        imitate()
        self._undo = contextlib.ExitStack()
        self._undo.enter_context(repeatable())
        before = set(sys.modules)
        self._undo.callback(lambda: forget_modules(list(filter(is_users_module, set(sys.modules) - before))))

    def perform(self, statement: str) -> None:
        """Starts a scenario's statement that works a part, such as "press ok" or "set air celsius=25"."""
        self._module()
        self._host.call("perform", encode(statement))

    def _module(self) -> ctypes.c_void_p:
        if self.closed:
            raise Error("the board has been closed")
        address = library().lcdsim_board_screen(self._host.handle)
        if address is None:
            raise failure()
        return ctypes.c_void_p(address)

    @property
    def closed(self) -> bool:
        return Host.active is not self._host

    def close(self) -> None:
        if not self.closed:
            self._undo.close()
            self._final_findings = self.findings
            self._host.retire()
            checked(library().lcdsim_board_close(self._host.handle))
