"""Two ways to plant a slip that outlast small changes of the file."""

from __future__ import annotations

import ast
import re
from typing import NamedTuple

from .sandbox import source


class Swap(NamedTuple):
    """`wrong` in place of `right`, however that is spaced or broken into lines."""

    caught_by: str
    file: str
    right: str
    wrong: str

    def code(self) -> str:
        pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", self.right)))
        code, count = re.subn(pattern, lambda _: self.wrong, source(self.file))
        if count != 1:
            raise ValueError(f"{self.right!r} stands {count} times in {self.file}, and not once")
        return code


class Preface(NamedTuple):
    """A statement at the start of a function, which may be rewritten freely."""

    caught_by: str
    file: str
    function: str
    statement: str

    def code(self) -> str:
        tree = ast.parse(source(self.file))
        body = tree.body
        for name in self.function.split("."):
            scopes = (x for x in body if isinstance(x, ast.ClassDef | ast.FunctionDef))
            if (scope := next((x for x in scopes if x.name == name), None)) is None:
                raise ValueError(f"{self.file} has no {self.function}")
            body = scope.body
        body[:0] = ast.parse(self.statement).body
        return ast.unparse(tree)
