"""The mutants that Cosmic Ray makes, in a seeded order."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.plugins import get_operator, operator_names

from .sandbox import source


class Mutant(NamedTuple):
    file: str
    code: str
    #: The outermost function that holds the change, with its class; None if no call runs it.
    function: str | None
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


def _mutant(file: str, original: str, code: str) -> Mutant:
    pairs = enumerate(zip(original.splitlines(), code.splitlines(), strict=False), 1)
    number, line = next((i, new) for i, (old, new) in pairs if old != new)
    scopes = [
        node
        for node in ast.walk(ast.parse(original))
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
        and node.lineno <= number <= (node.end_lineno or 0)
    ]
    names = [node.name for node in scopes]
    depth = next((i for i, x in enumerate(scopes, 1) if isinstance(x, ast.FunctionDef)), 0)
    if code.count("@") < original.count("@"):
        rest = original.splitlines()[number - 1 :]
        line = "without " + next(x for x in rest if x.lstrip().startswith("@"))
    change = f"{file}: {'.'.join(names) or 'module'}: {' '.join(line.split())}"
    return Mutant(file, code, ".".join(names[:depth]) or None, change)


def _changes(file: str) -> Iterator[tuple[str, Operator, int]]:
    """Each operator of Cosmic Ray, with the number of each place where it applies."""
    nodes = list(ast_nodes(get_ast(source(file))))
    for kind in map(get_operator, sorted(operator_names())):
        if not kind.arguments():
            operator = kind()
            places = sum(1 for node in nodes for _ in operator.mutation_positions(node))
            yield from ((file, operator, place) for place in range(places))


def mutants(files: Sequence[str], seed: int) -> Iterator[Mutant]:
    """In a uniformly random order, so that the first few are a fair sample of all the files."""
    changes = [change for file in files for change in _changes(file)]
    Random(seed).shuffle(changes)
    seen = {_meaning(source(file)) for file in files}
    for file, operator, place in changes:
        original = source(file)
        code = mutate_code(original, operator, place) or original
        try:
            meaning = _meaning(code)
        except SyntaxError:
            continue
        if meaning not in seen:
            seen.add(meaning)
            yield _mutant(file, original, code)
