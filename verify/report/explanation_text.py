"""An explanation as plain text for the terminal, and as a LaTeX document."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator

from ..errors import printable
from ..evidence.findings import Symbol, ToldStep
from .explanation import Explanation
from .templating import render


def latex_document(told: Explanation) -> str:
    return render("explanation.tex.j2", told=told)


def text_lines(told: Explanation, width: int) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is a heading."""
    page = _Page(width)
    sections: list[tuple[str, Iterable[str]]] = [
        (told.title, page.wrapped(told.statement, told.outcome)),
        ("Statement", [*page.wrapped(*told.formulas, hang=4), *page.symbols(told.symbols, 2)]),
        ("Premises", page.listed(told.premises)),
        ("Idea", page.wrapped(told.idea)),
        ("What is wrong" if told.is_erratum else "Proof", page.steps(told.steps)),
        ("Counterexample", page.wrapped(*told.counterexample, hang=4)),
        ("What was checked", page.listed(told.checked)),
        ("Rests on", page.listed(x.sentence for x in told.rests_on)),
        (
            "The repaired claim" if told.is_erratum else "Cites",
            page.listed(x.sentence for x in told.cites),
        ),
        ("Taken from elsewhere", page.listed(told.assumes)),
        ("Errata", page.listed(told.errata_lines)),
        ("Trusts", page.listed(told.trusts_lines)),
    ]
    for i, (heading, body) in enumerate(sections):
        if lines := list(body):
            yield from [("", False)] * bool(i)
            yield printable(heading), True
            yield from ((line, False) for line in lines)


class _Page:
    def __init__(self, width: int) -> None:
        self._width = width

    def wrapped(self, *texts: str, indent: int = 2, mark: str = "", hang: int = 0) -> Iterator[str]:
        """Short brackets, as in f(u | M), stay on one line."""
        for text in texts:
            glued = re.sub(r"\([^()]{,24}\)", lambda x: x[0].replace(" ", "\0"), printable(text))
            lines = textwrap.wrap(
                glued,
                self._width,
                initial_indent=" " * indent + mark,
                subsequent_indent=" " * (indent + len(mark) + hang),
                break_long_words=False,
                break_on_hyphens=False,
            )
            yield from (line.replace("\0", " ") for line in lines)

    def listed(self, texts: Iterable[str]) -> Iterator[str]:
        return self.wrapped(*texts, mark="- ")

    def symbols(self, symbols: list[Symbol], indent: int) -> Iterator[str]:
        yield from [" " * indent + "where"] * bool(symbols)
        for x in symbols:
            yield from self.wrapped(f"{x['symbol']}: {x['meaning']}", indent=indent + 2, hang=4)

    def steps(self, steps: list[ToldStep]) -> Iterator[str]:
        for number, step in enumerate(steps, 1):
            yield from [""] * (number > 1)
            yield from self.wrapped(step["text"], indent=1, mark=f"{number:2}. ")
            for line in step["lines"]:
                indent, words, formula = 9 + 4 * line["indented"], line["words"], line["formula"]
                if words and formula and indent + len(words) + len(formula) + 3 > self._width:
                    yield from self.wrapped(f"{words}:", indent=indent)
                    words, indent = "", indent + 2
                text = f"{words}:  {formula}" if words else formula
                yield from self.wrapped(text, indent=indent, hang=4)
            yield from self.symbols(step["symbols"], 5)
