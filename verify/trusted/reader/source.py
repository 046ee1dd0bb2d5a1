"""The syntax tree of a function, as it runs now."""

from __future__ import annotations

import ast
import copy
import linecache
import sys
from collections.abc import Iterator, Mapping
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

#: A user's claim runs with an exact `/`; see `language/division.py`. Under this attribute, such a
#: function maps its code to the code that was written.
AS_WRITTEN = "code_as_written"
_matched: dict[tuple[str, CodeType], ast.FunctionDef] = {}


class Div(ast.Div):
    """The `/` of a user's claim, which is exact for two ints too."""


class UnreadableError(Exception):
    """Some code cannot be read as a term, so nothing is proved about it."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file, self.line = file, line


def nested(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of each function within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def pytest_config_of(module: Mapping[str, Any]) -> object:
    """The settings under which pytest rewrote the asserts of this module, or None if it did not."""
    rewriting, loader = sys.modules.get("_pytest.assertion.rewrite"), module.get("__loader__")
    if rewriting and isinstance(loader, rewriting.AssertionRewritingHook):
        return loader.config
    return None


def tree_as_imported(source: str, file: str, pytest_config: object) -> ast.Module:
    """The tree that was compiled. pytest's form of an `assert` only adds to its message."""
    tree = ast.parse(source)
    if pytest_config is not None:
        rewriting = sys.modules["_pytest.assertion.rewrite"]
        rewriting.rewrite_asserts(tree, source.encode(), file, pytest_config)
    return tree


@lru_cache(maxsize=64)
def _definitions(text: str, file: str, pytest_config: object) -> dict[CodeType, ast.FunctionDef]:
    nodes = {
        (node.name, min([node.lineno, *(x.lineno for x in node.decorator_list)])): node
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.FunctionDef)
    }
    tree = tree_as_imported(text, file, pytest_config)
    codes = nested(compile(tree, file, "exec", dont_inherit=True))
    return {x: nodes[key] for x in codes if (key := (x.co_name, x.co_firstlineno)) in nodes}


@lru_cache(maxsize=8)
def _lambdas(text: str, file: str) -> dict[CodeType, ast.FunctionDef]:
    """A line may hold several, so the text is compiled again with a line number for each."""
    tree, nodes = ast.parse(text), {}
    for line, x in enumerate([x for x in ast.walk(tree) if isinstance(x, ast.Lambda)], 10**8):
        nodes[line] = x.lineno, x
        x.lineno = x.end_lineno = line
        x.col_offset = 0
    plain, marked = ([*nested(compile(x, file, "exec", dont_inherit=True))] for x in (text, tree))
    found = {}
    for code, twin in zip(plain, marked, strict=True) if len(plain) == len(marked) else ():
        if twin.co_firstlineno in nodes:
            line, x = nodes[twin.co_firstlineno]
            x.lineno, (node,) = line, ast.parse("def _(): pass").body
            assert isinstance(node, ast.FunctionDef)
            node.args, node.body = x.args, [ast.copy_location(ast.Return(x.body), x.body)]
            found[code] = node
    return found


def _dividing_exactly(node: ast.FunctionDef) -> ast.FunctionDef:
    for part in ast.walk(node := copy.deepcopy(node)):
        if isinstance(part, ast.BinOp) and isinstance(part.op, ast.Div):
            part.op = Div()
    return node


def definition_of(function: object) -> ast.FunctionDef:
    """The `def` that compiles to this very code, so a stale file cannot stand in for it."""
    if not isinstance(function, FunctionType):
        raise UnreadableError(f"{function!r} is no plain function")
    code = function.__code__
    if (key := (code.co_filename, code)) not in _matched:
        written = vars(function).get(AS_WRITTEN, {}).get(code, code)
        node = _matching(written, function.__globals__)
        _matched[key] = node if written == code else _dividing_exactly(node)
    return _matched[key]


def _matching(code: CodeType, module: dict[str, object]) -> ast.FunctionDef:
    linecache.checkcache(code.co_filename)
    text = "".join(linecache.getlines(code.co_filename, module))
    file, config = code.co_filename, pytest_config_of(module)
    try:
        is_lambda = code.co_name == "<lambda>"
        definitions = _lambdas(text, file) if is_lambda else _definitions(text, file, config)
        return definitions[code]
    except (KeyError, SyntaxError):
        raise UnreadableError(f"no def in {code.co_filename} matches {code.co_qualname}") from None
