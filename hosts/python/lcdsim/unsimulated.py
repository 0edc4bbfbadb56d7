"""Stands in for what a board has and lcdsim does not. A program runs on until it puts one to use."""

from __future__ import annotations

from types import ModuleType
from typing import Any, NoReturn

from .host import current


def _refuse(name: str) -> NoReturn:
    current().lack(name)


class _StandIn(type):
    """A class, so that a program may derive from it or name it in an annotation."""

    def __getattr__(cls, name: str) -> Any:
        return member(cls._full_name, name)

    def _use(cls, *arguments: object, **keywords: object) -> NoReturn:
        _refuse(cls._full_name)

    __call__ = __getitem__ = __setitem__ = __iter__ = __len__ = __bool__ = __index__ = __float__ = _use
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __and__ = __lt__ = __gt__ = _use
    __str__ = _use

    def __or__(cls, other: Any) -> Any:
        return cls


def stand_in(name: str) -> Any:
    return _StandIn(name, (), {"_full_name": name})


def member(owner: str, name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    return stand_in(f"{owner}.{name}")


def fill(module: ModuleType) -> None:
    def attribute(name: str) -> Any:
        return _refuse(module.__name__) if name == "__all__" else member(module.__name__, name)

    vars(module).update(__path__=[], __getattr__=attribute)
