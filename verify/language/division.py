"""In a user's claim, `/` between two ints is exact, as in `len(S) / 2` or `sum([]) / 3`.

The function is compiled again from its source, as pytest does for `assert`. Without a source that
matches, it stays as it is, and a float that comes of it is refused. Only the finite checks run the
new code: a proof reads the function as it is written.
"""

from __future__ import annotations

import ast
import linecache
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any, TypeVar, cast

from ..trusted.reader.source import AS_WRITTEN, nested, pytest_config_of, tree_as_imported

F = TypeVar("F", bound=Callable[..., object])
# A constant that stands for `_Exactly`, which then needs no name among the user's globals.
_PLACEHOLDER = "\0exactly"


def _divided(a: Any, b: Any) -> object:
    return Fraction(a, b) if type(a) in (int, bool) and type(b) in (int, bool) else a / b


class _Exactly:
    divided = staticmethod(_divided)


def _placed(node: ast.expr, at: ast.AST) -> ast.expr:
    """Only the new nodes get places: filling in those of pytest's nodes would make them invalid."""
    for part in ast.walk(node):
        if not hasattr(part, "lineno"):
            ast.copy_location(part, at)
    return node


class _Rewriter(ast.NodeTransformer):
    def _call(self, a: ast.expr, b: ast.expr, at: ast.AST) -> ast.expr:
        function = ast.Attribute(ast.Constant(_PLACEHOLDER), "divided", ast.Load())
        return _placed(ast.Call(function, [a, b], []), at)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        return self._call(node.left, node.right, node) if isinstance(node.op, ast.Div) else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if not (isinstance(node.op, ast.Div) and isinstance(node.target, ast.Name)):
            return node
        quotient = self._call(ast.Name(node.target.id, ast.Load()), node.value, node)
        return ast.copy_location(ast.Assign([node.target], quotient), node)


def _filled(constant: object) -> object:
    if isinstance(constant, CodeType):
        return constant.replace(co_consts=tuple(map(_filled, constant.co_consts)))
    return _Exactly if type(constant) is str and constant == _PLACEHOLDER else constant


@lru_cache(maxsize=8)
def _rewritten(source: str, file: str, pytest_config: object) -> dict[CodeType, CodeType]:
    """For the code of each function in the source, the code that divides exactly."""
    try:
        plain, exact = (tree_as_imported(source, file, pytest_config) for _ in range(2))
        trees = plain, _Rewriter().visit(exact)
        before, after = (compile(tree, file, "exec", dont_inherit=True) for tree in trees)
        return dict(zip(nested(before), nested(cast(CodeType, _filled(after))), strict=True))
    except (SyntaxError, ValueError):
        return {}


def with_exact_division(check: F) -> F:
    if not isinstance(check, FunctionType):
        return check
    file = check.__code__.co_filename
    linecache.checkcache(file)
    source = "".join(linecache.getlines(file, check.__globals__))
    code = _rewritten(source, file, pytest_config_of(check.__globals__)).get(check.__code__)
    if code is None:
        return cast(F, check)
    copy = FunctionType(code, check.__globals__, None, check.__defaults__, check.__closure__)
    copy.__kwdefaults__, copy.__doc__ = check.__kwdefaults__, check.__doc__
    vars(copy).update(vars(check), **{AS_WRITTEN: {code: check.__code__}})
    return cast(F, copy)
