"""Reads a program's own files, without running them, for what they import."""

from __future__ import annotations

import ast
import functools
import os
import warnings
from typing import Iterable, Iterator, NamedTuple

from .places import is_inside, is_program_file

_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_CONDITIONS = (ast.If, ast.FunctionDef, ast.AsyncFunctionDef)


class Project(NamedTuple):
    """A program and the folders of --libraries, as absolute paths."""

    program: str
    libraries: tuple[str, ...]

    @staticmethod
    def at(program: str, libraries: Iterable[str]) -> Project:
        return Project(os.path.abspath(program), tuple(map(os.path.abspath, libraries)))

    @property
    def search_folders(self) -> list[str]:
        folder = os.path.dirname(self.program)
        return [folder, os.path.join(folder, "lib"), *self.libraries]

    def owns(self, path: str) -> bool:
        return is_inside(path, *self.search_folders) and is_program_file(path) and "site-packages" not in path

    def is_library(self, path: str) -> bool:
        """Whether it is installed or comes from --libraries. Such a folder may also hold the program's."""
        folder = os.path.dirname(self.program)
        return not self.owns(path) or not is_inside(path, folder) or is_inside(
            path, *(each for each in self.libraries if is_inside(each, folder)))


class Sources(NamedTuple):
    program: str
    files: list[str]
    # The top-level names of the modules from elsewhere: those that it cannot start without, and all.
    required: set[str]
    mentioned: set[str]


def read_source(path: str) -> bytes:
    with open(path, "rb") as file:
        source = file.read()
    return source.decode("utf-16", "replace").encode() if source[:2] in _UTF16_MARKS else source


def boot_file(program: str) -> str | None:
    path = os.path.join(os.path.dirname(program), "boot.py")
    return path if os.path.basename(program) == "main.py" and os.path.isfile(path) else None


def _catches_import_error(handler: ast.ExceptHandler) -> bool:
    return handler.type is None or any(name in ast.dump(handler.type) for name in ("Import", "Module", "Exception"))


def _imports(node: ast.AST, is_sure: bool) -> Iterator[tuple[int, str, bool]]:
    """Each with its count of leading dots, and whether it is sure to be carried out."""
    if isinstance(node, ast.Import):
        yield from ((0, alias.name, is_sure) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from ((node.level, f"{node.module or ''}.{alias.name}", is_sure) for alias in node.names)
    elif not isinstance(node, ast.expr):
        is_guard = isinstance(node, ast.Try) and any(map(_catches_import_error, node.handlers))
        for child in ast.iter_child_nodes(node):
            yield from _imports(child, is_sure and not is_guard and not isinstance(node, _CONDITIONS))


@functools.lru_cache(maxsize=None)
def _tree_of(path: str) -> ast.AST:
    # The run itself reports a file that cannot be read.
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(read_source(path))
    except (OSError, SyntaxError, ValueError, RecursionError, MemoryError):
        return ast.Pass()


class Guard(NamedTuple):
    """The rest of a `try` that a failed import leaves undone."""

    skips_calls: bool
    unbound_names: set[str]
    # What its handlers leave unbound or set to a constant, by which the program can tell that the import failed.
    flags: set[str]
    is_flag_tested: bool


def _names_bound(nodes: Iterable[ast.AST]) -> set[str]:
    return {(alias.asname or alias.name).partition(".")[0] for node in nodes
            if isinstance(node, (ast.Import, ast.ImportFrom)) for alias in node.names}


def _names_in(tree: ast.AST, context: type[ast.expr_context]) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, context)}


def _names_replaced(handlers: Iterable[ast.AST]) -> set[str]:
    """Those that get something that works in the module's place."""
    nodes = [node for handler in handlers for node in ast.walk(handler)]
    names = _names_bound(nodes)
    for node in nodes:
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            names.add(node.name)
        elif isinstance(node, (ast.Assign, ast.AnnAssign)) and node.value:
            values = node.value.elts if isinstance(node.value, ast.Tuple) else [node.value]
            if not all(isinstance(value, ast.Constant) for value in values):
                names |= _names_in(node, ast.Store)
    return names


def names_tested_at(path: str, line: int) -> set[str]:
    """By the innermost `if` around the line."""
    around = [node for node in ast.walk(_tree_of(path))
              if isinstance(node, ast.If) and node.lineno <= line <= (node.end_lineno or 0)]
    return _names_in(around[-1].test, ast.Load) if around else set()


def guard_at(path: str, line: int) -> Guard | None:
    """The innermost `try` around the line that would catch an ImportError."""
    tree = _tree_of(path)
    guards = [node for node in ast.walk(tree) if isinstance(node, ast.Try)
              and any(map(_catches_import_error, node.handlers))
              and node.body[0].lineno <= line <= (node.body[-1].end_lineno or 0)]
    if not guards:
        return None
    rest = [node for statement in (*guards[-1].body, *guards[-1].orelse) for node in ast.walk(statement)
            if (getattr(node, "end_lineno", None) or 0) >= line]
    replaced = _names_replaced(guards[-1].handlers)
    flags = (_names_bound(ast.walk(guards[-1])) | _names_in(guards[-1], ast.Store)) - replaced
    return Guard(any(isinstance(node, ast.Call) for node in rest), _names_bound(rest) - replaced, flags,
                 any(flags & _names_in(node.test, ast.Load) for node in ast.walk(tree)
                     if isinstance(node, (ast.If, ast.IfExp, ast.While))))


def _files_of(name: str, folder: str) -> Iterator[str]:
    for part in filter(None, name.split(".")):
        folder = os.path.join(folder, part)
        yield from filter(os.path.isfile, (folder + ".py", os.path.join(folder, "__init__.py")))


@functools.lru_cache(maxsize=None)
def sources_of(project: Project) -> Sources:
    required: set[str] = set()
    mentioned: set[str] = set()
    seen: dict[str, bool] = {}
    pending = [(path, True) for path in (project.program, boot_file(project.program)) if path]
    while pending:
        path, is_needed = pending.pop()
        if path in seen and seen[path] >= is_needed:
            continue
        seen[path] = is_needed
        for dots, name, is_sure in _imports(_tree_of(path), True):
            folders = [os.path.normpath(os.path.join(path, *[os.pardir] * dots))] if dots else project.search_folders
            files = [file for folder in folders for file in _files_of(name, folder)]
            pending += [(file, is_needed and is_sure) for file in files]
            # A library's name can be a sign of the board too.
            if not dots and all(map(project.is_library, files)):
                mentioned.add(name.partition(".")[0])
                if is_needed and is_sure:
                    required.add(name.partition(".")[0])
    return Sources(project.program, list(seen), required, mentioned)
