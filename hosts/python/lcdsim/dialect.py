"""Where MicroPython and CircuitPython read a program otherwise than CPython, and the modules that differ."""

from __future__ import annotations

import __future__
import _thread
import ast
import functools
import gc
import importlib.machinery
import os
import re
import select
import sys
import traceback
from types import CodeType, ModuleType, SimpleNamespace
from typing import Any, Iterator, NamedTuple, cast

from . import floats, polling
from .console import Console
from .imitated import micropython
from .imitated import time as simulated_time
from .profiles import Profile
from .sources import Project, read_source
from .threads import Lock, Threads
from .unsimulated import stand_in, stand_ins

_VERSION = (1, 24, 0, "")
# About what a Pico has free at its prompt.
_HEAP_FREE, _HEAP_USED = 200_000, 20_000
_DIRECTORY, _FILE = 0x4000, 0x8000


def _is_const(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "const"


def compile_for(profile: Profile, source: bytes, path: str) -> CodeType:
    """A board never evaluates annotations, and knows a `const` name in the rest of its file, whatever the scope."""
    if profile.family not in ("micropython", "circuitpython"):
        return cast(CodeType, compile(source, path, "exec", dont_inherit=True))
    tree = ast.parse(source, path)
    for node in ast.walk(tree) if b"const" in source else ():
        if isinstance(node, ast.Assign) and _is_const(node.value) and isinstance(node.targets[0], ast.Name):
            in_globals = ast.Subscript(ast.Call(ast.Name("globals", ast.Load()), [], []),
                                       ast.Constant(node.targets[0].id), ast.Store())
            node.targets.append(ast.fix_missing_locations(ast.copy_location(in_globals, node)))
    if profile.float_digits:
        floats.Rewriter().visit(tree)
    return cast(CodeType, compile(tree, path, "exec", __future__.annotations.compiler_flag, dont_inherit=True))


def compile_imports_for(profile: Profile, project: Project) -> None:
    loader: Any = importlib.machinery.SourceFileLoader
    real_get_code = loader.get_code

    def get_code(self: Any, name: str) -> Any:
        if project.owns(self.path):
            return compile_for(profile, read_source(self.path), self.path)
        return real_get_code(self, name)

    loader.get_code = get_code


def _view(module: ModuleType, name: str, hidden: frozenset[str] = frozenset(), **added: object) -> ModuleType:
    """The module as the program sees it. Python's own library needs the real one."""
    class View(ModuleType):
        def __getattr__(self, attribute: str) -> Any:
            if attribute in hidden:
                raise AttributeError(f"module {name!r} has no attribute {attribute!r} on this board")
            return getattr(module, attribute)

        def __setattr__(self, attribute: str, value: object) -> None:
            setattr(module, attribute, value)

        def __delattr__(self, attribute: str) -> None:
            delattr(module, attribute)

    view = View(name)
    names = getattr(module, "__all__", [each for each in dir(module) if not each.startswith("_")])
    vars(view).update(added, __all__=[each for each in (*names, *added) if each not in hidden])
    return view


class _Uname(NamedTuple):
    sysname: str
    nodename: str
    release: str
    version: str
    machine: str


def _print_exception(error: BaseException, file: Any = None) -> None:
    traceback.print_exception(type(error), error, error.__traceback__, file=file or sys.stdout)


def _ilistdir(folder: str = ".") -> Iterator[tuple[str, int, int, int]]:
    for entry in sorted(os.scandir(folder or "."), key=lambda each: each.name):
        yield entry.name, _DIRECTORY if entry.is_dir() else _FILE, 0, entry.stat().st_size


def _threshold(amount: int | None = None) -> int | None:
    return -1 if amount is None else None


def _gc() -> ModuleType:
    # A real collection would cost the run far more than it costs a board.
    return _view(gc, "gc", mem_free=lambda: _HEAP_FREE, mem_alloc=lambda: _HEAP_USED, threshold=_threshold,
                 collect=lambda: None)


def _hidden_in_time(profile: Profile) -> frozenset[str]:
    if not (profile.family and profile.is_certain):
        return frozenset()
    is_micropython = profile.family == "micropython"
    return frozenset(simulated_time.NOT_IN_MICROPYTHON if is_micropython else simulated_time.MICROPYTHON_ONLY)


def advice_on_hidden(profile: Profile, error: BaseException) -> str | None:
    """For an error that came of asking `time` for another board's function."""
    if not isinstance(error, (AttributeError, ImportError)):
        return None
    found = re.match(r"module 'time' has no attribute '(\w+)'|cannot import name '(\w+)' from 'time'", str(error))
    if not found or (name := found[1] or found[2]) not in _hidden_in_time(profile):
        return None
    return f"There is no time.{name} on {profile.title}. If the program is for another, give --board."


@functools.lru_cache(maxsize=None)
def modules_of(profile: Profile) -> dict[str, ModuleType]:
    """Those of Python's own that the program's files see differently."""
    if not profile.family:
        return {}
    time = _view(simulated_time, "time", _hidden_in_time(profile))
    if profile.family != "micropython":
        return {"time": time, "gc": _gc()} if profile.family == "circuitpython" else {"time": time}
    platform = profile.platform
    release = ".".join(map(str, _VERSION[:3]))
    modules = {
        "time": time,
        "sys": _view(sys, "sys", platform=platform, print_exception=_print_exception,
                     implementation=SimpleNamespace(name="micropython", version=_VERSION, _machine="lcdsim")),
        "os": _view(os, "os", ilistdir=_ilistdir,
                    **stand_ins("os", "VfsFat VfsLfs2 dupterm dupterm_notify mount umount"),
                    uname=lambda: _Uname(platform, platform, release, "v" + release, "lcdsim"))}
    return {**modules, **{"u" + name: module for name, module in modules.items()}, "gc": _gc()}


def thread_module(threads: Threads) -> ModuleType:
    # MicroPython's stacks are far smaller than CPython allows.
    return _view(_thread, "_thread", start_new_thread=threads.start_function, allocate_lock=Lock, LockType=Lock,
                 stack_size=lambda size=0: 0)


def select_modules(profile: Profile, console: Console) -> dict[str, ModuleType]:
    module = _view(select, "select", select=functools.partial(polling.select_with, console),
                   poll=functools.partial(polling.Poll, console))
    return {"select": module, **({"uselect": module} if "uselect" in profile.simulated else {})}


def builtins_of(profile: Profile) -> dict[str, object]:
    if profile.family == "raspberry-pi":
        return {}
    pointers = {name: stand_in(f"viper's {name}") for name in ("ptr", "ptr8", "ptr16", "ptr32", "uint")}
    return {"const": micropython.const, "micropython": micropython, **pointers,
            floats.NAME: floats.Printing(profile.float_digits)}


def globals_of(profile: Profile) -> dict[str, object]:
    """What the firmware's own start-up script leaves behind."""
    if profile.family != "micropython":
        return {}
    from .imitated import machine

    return {"gc": modules_of(profile)["gc"]} if profile.platform == "esp32" else {"machine": machine}
