"""The text of the files that people read: line breaks, comments and fixed parts."""

from __future__ import annotations

import textwrap
from importlib.resources import files
from typing import NamedTuple, TypeAlias

from ..errors import printable

WIDTH = 100
Piece: TypeAlias = "str | Box"


class Box(NamedTuple):
    """Pieces with spaces between them. If they do not fit a line, each gets its own, or, with
    `fills`, those that no longer fit do."""

    pieces: list[Piece]
    indent: int = 0
    before: str = ""
    after: str = ""
    fills: bool = False


def flat(piece: Piece) -> str:
    if isinstance(piece, str):
        return piece
    return piece.before + " ".join(map(flat, piece.pieces)) + piece.after


def laid_out(piece: Piece, column: int = 0) -> str:
    """The text, if it begins in this column."""
    if isinstance(piece, str) or column + len(flat(piece)) < WIDTH - 2:
        return flat(piece)
    first, *others = piece.pieces
    column += len(piece.before)
    text, margin = laid_out(first, column), column + piece.indent
    may_go_on = piece.fills and "\n" not in text
    for other in others:
        end = len((" " * column + text).rpartition("\n")[2])
        if may_go_on and end + len(flat(other)) < WIDTH - 3:
            text += f" {flat(other)}"
        else:
            text += "\n" + " " * margin + (lines := laid_out(other, margin))
            may_go_on = piece.fills and "\n" not in lines
    return piece.before + text + piece.after


def template(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


def comment(words: str) -> str:
    """Whatever the words are, they cannot end the comment, nor open a string or another comment."""
    safe = printable(_sentence(" ".join(words.split()))).replace('"', "'")
    safe = safe.replace("(*", "( *").replace("*)", "* )")
    return (
        textwrap.fill(f"(** {safe}", WIDTH - 3, subsequent_indent="    ", break_long_words=False)
        + " *)"
    )


def attempt(name: str, statement: Piece, tactic: str, words: str) -> str:
    """A proof of the statement if the tactic finds one. If not, Coq says so, and goes on."""
    message = printable(f"Not shown: {words}").replace('"', "'")
    head = laid_out(Box([f"Definition {name} : option", Box([statement], 0, "(", ").")], 2))
    script = f'first [refine (Some _); abstract ({tactic})\n  | idtac "{message}"; exact None]'
    return f"{head}\nProof. {script}. Defined."


def with_a_summary(parts: list[str], theorems: list[str]) -> str:
    # A nested tuple would repeat the statements at every level.
    lets = "".join(f"\n  let _ := {name} in" for name in theorems)
    words = comment("The Makefile asks for the assumptions of this.")
    return "\n\n".join([*parts, f"{words}\nDefinition everything :={lets} tt.\n"])


def _sentence(words: str) -> str:
    """With a capital, unless it begins with a formula, and with a full stop."""
    first = words.partition(" ")[0].rstrip(",")
    is_word = first == "a" or (first.isascii() and first.isalpha() and len(first) > 1)
    return (words[0].upper() + words[1:] if is_word else words).rstrip(".") + "."
