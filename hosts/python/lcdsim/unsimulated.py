"""Stands in for what a board has and lcdsim does not. A program runs on until it puts one to use."""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any, Callable, NoReturn

from .host import current
from .places import is_program_file

_BINARY = "add sub mul matmul truediv floordiv mod divmod pow lshift rshift and xor".split()
_USES = [*_BINARY, *("r" + name for name in _BINARY), *"""lt le gt ge neg pos abs invert round trunc floor ceil bool
    index int float complex str bytes format fspath call len getitem setitem delitem contains iter next reversed enter
    exit await aiter anext aenter aexit""".split()]

# These concern only logging, clocks, power or the radio, and do nothing.
_IDLE_CALLS = {"esp": "osdebug sleep_type", "network": "country hostname phy_mode", "rp2": "country",
               "supervisor": "disable_autoreload enable_autoreload set_rgb_status_brightness"}
# A MicroPython program gets these even where it could do without.
PARTLY_SIMULATED = ("esp", "network")


def _refuse(name: str) -> NoReturn:
    current().lack(name)


class _StandIn(type):
    """A class, so that a program may derive from it or name it in an annotation."""

    def __getattr__(cls, name: str) -> Any:
        return member(cls._full_name, name)

    def _use(cls, *arguments: object, **keywords: object) -> NoReturn:
        _refuse(cls._full_name)

    def _use_by_program(cls) -> None:
        """Python's own library compares and prints classes, as `typing` does."""
        if is_program_file(sys._getframe(2).f_code.co_filename):
            cls._use()

    def __eq__(cls, other: object) -> bool:
        if other is not cls and other is not None:
            cls._use_by_program()
        return other is cls

    __hash__ = type.__hash__

    def __repr__(cls) -> str:
        cls._use_by_program()
        return super().__repr__()

    def __setattr__(cls, name: str, value: object) -> None:
        if "_full_name" in vars(cls) and not name.startswith("_"):
            current().remark(f"setting {cls._full_name}.{name} did nothing, as it is not simulated")
        super().__setattr__(name, value)

    def __or__(cls, other: Any) -> Any:
        """It may be an annotation. Otherwise the result is refused when it is used."""
        return cls

    __ror__ = __or__


for _name in _USES:
    setattr(_StandIn, f"__{_name}__", _StandIn._use)


def stand_in(name: str) -> Any:
    # An `except` clause takes only exceptions.
    bases = (Exception,) if name.endswith(("Error", "Exception", "Timeout")) else ()
    return _StandIn(name, bases, {"_full_name": name})


def stand_ins(owner: str, names: str) -> dict[str, Any]:
    return {name: stand_in(f"{owner}.{name}") for name in names.split()}


def refuse_if_stand_in(value: object) -> None:
    if isinstance(value, _StandIn):
        value._use()


def is_about_stand_in(error: BaseException) -> bool:
    """A built-in function may refuse a value by its type, without asking it anything."""
    return isinstance(error, TypeError) and _StandIn.__name__ in str(error)


def member(owner: str, name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    return stand_in(f"{owner}.{name}")


def _idle(name: str) -> Callable[..., Any]:
    """Called with nothing, some of them ask for a setting. That is refused only if the answer is used."""
    return lambda *arguments, **keywords: None if arguments or keywords else stand_in(name + "()")


def fill(module: ModuleType) -> None:
    def attribute(name: str) -> Any:
        return _refuse(module.__name__) if name == "__all__" else member(module.__name__, name)

    vars(module).update({name: _idle(f"{module.__name__}.{name}")
                         for name in _IDLE_CALLS.get(module.__name__, "").split()}, __path__=[], __getattr__=attribute)
