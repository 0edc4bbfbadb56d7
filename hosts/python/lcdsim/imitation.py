"""Puts the imitated modules in the way of a program's imports."""

from __future__ import annotations

import builtins
import datetime
import importlib
import importlib.machinery
import os
import sys
import time
from types import ModuleType
from typing import Any, Callable, Iterable

from . import unsimulated
from .host import Host
from .places import is_program_file
from .profiles import ALIASES, ANY, Profile

_IMITATED = {
    **{name: "lcdsim.imitated." + name for name in (
        "machine", "micropython", "framebuf", "dht", "onewire", "ds18x20", "spidev", "smbus",
        "board", "digitalio", "busio", "pwmio", "analogio", "microcontroller", "circuitpython_typing",
        "adafruit_dht")},
    "Adafruit_DHT": "lcdsim.imitated.adafruit_dht_legacy",
    "umachine": "lcdsim.imitated.machine",
    "utime": "lcdsim.imitated.time",
    "uasyncio": "lcdsim.imitated.uasyncio",
    "smbus2": "lcdsim.imitated.smbus",
    "RPi": "lcdsim.imitated.rpi",
    "RPi.GPIO": "lcdsim.imitated.gpio",
    **{alias: alias[1:] for alias in ALIASES},
}

# Python's own library keeps the real ones, and so does whatever runs the tests or the notebook.
_CLOCKS = {"time": "lcdsim.imitated.time", "datetime": "lcdsim.imitated.datetime"}
_HARNESSES = ("_pytest", "pytest", "pluggy", "xdist", "execnet", "coverage", "hypothesis", "debugpy", "IPython",
              "ipykernel", "jupyter", "tornado", "zmq")

_real_import = builtins.__import__
# Given a name and the importing file, it may answer with a module of the board's own.
_module_for: Callable[[str, str], ModuleType | None] | None = None


def _profile() -> Profile:
    return Host.active.profile if Host.active else ANY


def _target_of(name: str) -> str | None:
    return _IMITATED.get("circuitpython_typing" if name.startswith("circuitpython_typing.") else name)


class _Finder:
    """Comes before the real modules, where those are installed, but after a file beside the program."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> Any:
        if _target_of(name) is None or os.path.isfile(os.path.join(sys.path[0], name + ".py")):
            return None
        if name.partition(".")[0] not in _profile().simulated:
            return None
        loader: Any = self
        return importlib.machinery.ModuleSpec(name, loader)

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(str(_target_of(module.__name__)))


class _LastFinder:
    """Supplies stand-ins for the modules that nothing else has, where `wants_stand_in` says so."""

    def __init__(self, wants_stand_in: Callable[[str], bool]) -> None:
        self._wants_stand_in = wants_stand_in

    def find_spec(self, name: str, path: object = None, target: object = None) -> Any:
        loader: Any = self
        is_wanted = not path and self._wants_stand_in(name.partition(".")[0])
        return importlib.machinery.ModuleSpec(name, loader) if is_wanted else None

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        unsimulated.fill(module)
        if module.__name__ == "network":
            from .imitated import network

            vars(module).update(network.members())


def _is_program(namespace: dict[str, Any]) -> bool:
    name = str(namespace.get("__name__"))
    path = namespace.get("__file__")
    return (is_program_file(path) if isinstance(path, str) else name == "__main__") and not name.startswith(_HARNESSES)


def _import(name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
    if _module_for and level == 0 and fromlist != [] and globals:
        if module := _module_for(name, str(globals.get("__file__"))):
            return module
    # Compiled modules import with an empty list, which an import statement never passes.
    if name in _CLOCKS and level == 0 and fromlist != [] and globals and _is_program(globals):
        return importlib.import_module(_CLOCKS[name])
    if name in ("machine", "umachine", "utime") and Host.active is not None and not Host.active.profile.family:
        Host.active.is_micropython = True
    return _real_import(name, globals, locals, fromlist, level)


def rebind(pairs: Iterable[tuple[object, object]]) -> None:
    """Replaces the first of each pair with the second, in drivers that have imported it already."""
    replacements = {id(old): new for old, new in pairs}
    for module in list(sys.modules.values()):
        namespace = vars(module) if type(module) is ModuleType else {}
        if _is_program(namespace):
            namespace.update({name: replacements[id(value)] for name, value in namespace.items()
                              if id(value) in replacements})


def _rebind_clocks() -> None:
    from .imitated import datetime as simulated_datetime
    from .imitated import time as simulated_time

    rebind([(time, simulated_time), (datetime, simulated_datetime),
            *((getattr(time, name), getattr(simulated_time, name)) for name in simulated_time.SIMULATED)])


def adapt_imports(module_for: Callable[[str, str], ModuleType | None],
                  wants_stand_in: Callable[[str], bool]) -> None:
    """For a process that runs one program on one board."""
    global _module_for
    _module_for = module_for
    finder: Any = _LastFinder(wants_stand_in)
    sys.meta_path.append(finder)


def forget_modules(names: Iterable[str]) -> None:
    """Their next import runs them again, as after power-on."""
    for name in names:
        module = sys.modules.pop(name)
        package, _, child = name.rpartition(".")
        if getattr(sys.modules.get(package), "__dict__", {}).get(child) is module:
            delattr(sys.modules[package], child)


def is_users_module(name: str) -> bool:
    """One in Python source that is neither installed nor a test."""
    namespace = getattr(sys.modules[name], "__dict__", {})
    path = str(namespace.get("__file__"))
    is_installed = "site-packages" in path or "dist-packages" in path
    is_test = os.path.basename(path).startswith(("test_", "conftest."))
    return path.endswith(".py") and _is_program(namespace) and not (is_installed or is_test)


def imitate() -> None:
    """Makes `machine`, `RPi.GPIO` and the rest importable, for the life of this process.

    Opening a Board does this too. While none is open, `time` is the real one.
    """
    global _real_import
    if any(isinstance(finder, _Finder) for finder in sys.meta_path):
        return
    for name in _IMITATED:
        sys.modules.pop(name, None)
    finder: Any = _Finder()
    sys.meta_path.insert(0, finder)
    _rebind_clocks()
    _real_import = builtins.__import__
    builtins.__import__ = _import
