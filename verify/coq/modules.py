"""Dealing the entries of the library out to files.

A lemma stands in the first module that needs it. The solver steps speak only of symbols, so they
have files of their own, which need no others and can be checked side by side.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .layout import comment, template
from .library import Library

#: The most characters in a file of clauses or of solver steps. It bounds Coq's memory.
_FILE_SIZES = {"clause": 150_000, "step": 800_000}
_TEMPLATES = ("Makefile", "assumptions.awk", "Vocabulary.v", "Rules.v", "Meaning.v")


class Modules:
    def __init__(self, library: Library) -> None:
        self._library = library
        self._homes: dict[str, str] = {}
        self._texts: dict[str, str] = {}
        self._requires: dict[str, list[str]] = {"Rules": ["Vocabulary"], "Meaning": ["Equations"]}
        self._loose: dict[str, list[list[str]]] = {kind: [[]] for kind in _FILE_SIZES}
        self._sizes = dict.fromkeys(_FILE_SIZES, 0)

    def declare(
        self, module: str, text: str, requires: list[str], defines: Iterable[str] = ()
    ) -> None:
        """A module whose text is complete."""
        self._texts[module], self._requires[module] = text, requires
        self._homes |= dict.fromkeys(defines, module)

    def add(self, module: str, title: str, ending: str, also: str = "") -> None:
        """A module with all that its ending needs and no earlier module has."""
        own = []
        for name in self._library.needed_by(f"{ending} {also}", self._homes):
            kind, text, _ = self._library.entries[name]
            if kind == "proof":
                self._homes[name] = module
                own.append(name)
                continue
            if self._sizes[kind] > _FILE_SIZES[kind]:
                self._loose[kind].append([])
                self._sizes[kind] = 0
            self._loose[kind][-1].append(name)
            self._sizes[kind] += len(text)
            self._homes[name] = f"{kind.capitalize()}s_{len(self._loose[kind])}"
        self._module(module, title, own, ending, ["Rules", "Statements", "Equations"])

    def files(self) -> dict[str, str]:
        for kind, groups in self._loose.items():
            for i, group in enumerate(filter(None, groups), 1):
                title = f"{kind.capitalize()}s of the solver, over symbols."
                self._module(f"{kind.capitalize()}s_{i}", title, group, "", ["Rules"])
        rules = [
            f"{module}.vo: {' '.join(f'{x}.vo' for x in required)}\n"
            for module, required in self._requires.items()
        ]
        return {
            **{name: template(name) for name in _TEMPLATES},
            **{f"{module}.v": text for module, text in self._texts.items()},
            "requires.mk": "".join(rules),
        }

    def _module(
        self, module: str, title: str, names: Sequence[str], ending: str, base: list[str]
    ) -> None:
        entries = [self._library.entries[name] for name in names]
        used = [*(x for entry in entries for x in entry.uses), *self._library.names_in(ending)]
        required = dict.fromkeys([*base, *(self._homes[x] for x in used)])
        self._requires[module] = [x for x in required if x != module]
        head = f"{comment(title)}\nFrom Smsp Require Import {' '.join(self._requires[module])}."
        parts = [f"{head}\nLocal Open Scope R_scope.", *(entry.text for entry in entries), ending]
        self._texts[module] = "\n\n".join(filter(None, parts)) + "\n"
