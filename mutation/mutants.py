"""Every mutant that Cosmic Ray makes of the paper's algorithms."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

from .sandbox import source

_ONLINE = ("3.3", "equivalence", "equivalence/lazy")
_COUPLED = ("C.1", "C.3", "C.4", "equivalence/steps", "equivalence/coupled")
_PARTITION = ("B.1", "B.2", "B.4", "linear/partition")

# Each file, with the claims that judge it. Other claims could only catch more.
CLAIMS = {
    "literal.py": ("4.2", "C.2", "C.3", "C.4", "equivalence/lazy"),
    "lazy.py": ("equivalence/lazy", "equivalence"),
    "online.py": _ONLINE,
    "offline.py": ("4.1", "4.5", "A.2", "equivalence", "equivalence/middle", *_COUPLED),
    "coupled.py": _COUPLED,
    "partial.py": ("D.1", "D.2", "equivalence"),
    "convolution.py": ("2.1", "2.2", "4.1", "4.11"),
    "linear/partition.py": _PARTITION,
    "linear/first_fit.py": ("B.5", "B.7", "linear/first-fit"),
}


class Mutant(NamedTuple):
    file: str
    code: str
    #: The file, the enclosing function or class, and the changed line.
    change: str


class _WithoutTypes(ast.NodeTransformer):
    """Annotations are never evaluated, so a change in one is no mutant."""

    def generic_visit(self, node: ast.AST) -> ast.AST:
        for field in ("annotation", "returns"):
            if getattr(node, field, None):
                setattr(node, field, ast.Constant(None))
        return super().generic_visit(node)


def _meaning(code: str) -> str:
    return ast.dump(_WithoutTypes().visit(ast.parse(code)))


def _change(original: str, code: str) -> str:
    pairs = enumerate(zip(original.splitlines(), code.splitlines(), strict=False), 1)
    number, line = next((i, new) for i, (old, new) in pairs if old != new)
    scopes = [
        node.name
        for node in ast.walk(ast.parse(original))
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
        and node.lineno <= number <= (node.end_lineno or 0)
    ]
    return f"{'.'.join(scopes) or 'module'}: {' '.join(line.split())}"


def mutants(file: str) -> Iterator[Mutant]:
    original = source(file)
    seen = {_meaning(original)}
    for operator in (get_operator(name) for name in sorted(operator_names())):
        for occurrence in () if operator.arguments() else count():
            code = mutate_code(original, operator(), occurrence)
            if code is None:
                break
            try:
                meaning = _meaning(code)
            except SyntaxError:
                continue
            if meaning not in seen:
                seen.add(meaning)
                yield Mutant(file, code, f"{file}: {_change(original, code)}")
