"""Has a program's floats print with the few digits of a microcontroller's. Their arithmetic stays double."""

from __future__ import annotations

import ast
import ctypes
import re
from types import BuiltinMethodType
from typing import Any, Callable

from .unsimulated import refuse_if_stand_in

# The built-in name by which rewritten code reaches a `Printing`.
NAME = "__lcdsim_printing__"
_FUNCTIONS = {"str": str, "repr": repr, "print": print, "format": format}
# Beyond this, a container may be one that holds itself.
_DEPTH = 4


class _Float(float):
    digits: int

    def __repr__(self) -> str:
        text = f"{ctypes.c_float(self).value:.{self.digits}g}"
        return text + ".0" if text.lstrip("-").isdigit() else text

    def __format__(self, specification: str) -> str:
        if not specification:
            return repr(self)
        has_form = re.search(r"\.\d|[a-zA-Z%]$", specification)
        return float.__format__(self, specification if has_form else specification + "g")


class Printing:
    def __init__(self, digits: int) -> None:
        self._float = type("float", (_Float,), {"digits": digits})

    def value(self, value: Any, depth: int = _DEPTH) -> Any:
        refuse_if_stand_in(value)
        kind = type(value)
        if kind is float:
            return self._float(value)
        if depth and kind in (list, tuple):
            return kind(self.value(each, depth - 1) for each in value)
        if depth and kind is dict:
            return {self.value(key, 0): self.value(each, depth - 1) for key, each in value.items()}
        return value

    def function(self, function: Any) -> Any:
        """The program may have given one of the names to something else."""
        is_method = isinstance(function, BuiltinMethodType) and isinstance(function.__self__, str)
        if not (is_method or any(function is each for each in (*_FUNCTIONS.values(), str.format))):
            return function
        real: Callable[..., object] = function
        return lambda *arguments, **keywords: real(*self.value(arguments), **self.value(keywords))

    def modulo(self, left: Any, right: Any) -> Any:
        return left % (self.value(right) if isinstance(left, str) else right)


def _through(method: str, place: ast.expr, *arguments: ast.expr) -> ast.expr:
    call = ast.Call(ast.Attribute(ast.Name(NAME, ast.Load()), method, ast.Load()), list(arguments), [])
    return ast.fix_missing_locations(ast.copy_location(call, place))


def _may_print(node: ast.expr) -> bool:
    return (isinstance(node, ast.Name) and node.id in _FUNCTIONS
            or isinstance(node, ast.Attribute) and node.attr == "format")


class Rewriter(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if _may_print(node.func):
            node.func = _through("function", node.func, node.func)
        elif isinstance(node.func, ast.Name) and node.func.id == "map" and node.args and _may_print(node.args[0]):
            node.args[0] = _through("function", node.args[0], node.args[0])
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        is_arithmetic = isinstance(node.right, ast.Constant) and not isinstance(node.left, ast.Constant)
        if isinstance(node.op, ast.Mod) and not is_arithmetic:
            return _through("modulo", node, node.left, node.right)
        return node

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.expr:
        self.generic_visit(node)
        node.value = _through("value", node.value, node.value)
        return node
