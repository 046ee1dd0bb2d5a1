"""From the text in which a formula or a sentence is printed to HTML and to LaTeX.

Both keep the text's signs and their order, and may break a long formula over lines.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from latex2mathml.converter import convert
from markupsafe import Markup

_LETTER = r"[^\W\d_]"
_TOKEN = re.compile(
    # B.7 is the name of a statement, and αq is a product of two letters.
    rf"(?P<word>[A-D]\.\d+|(?![a-z][α-ω]|[α-ω][a-z]){_LETTER}(?:['’-]?{_LETTER}|_{_LETTER}{{2,}}(?![\w\[]))+(?:_\w\w+)*)"
    rf"|(?P<letter>{_LETTER})|(?P<space>\s+)|(?P<sign>\d+|.)",
    re.DOTALL,
)
#: In a sentence, this is a word and no variable.
_ARTICLE = re.compile(r"(a|(?:^|(?<=[.:] ))A) \w")
#: In a formula, it is one only between words.
_ARTICLE_IN_A_FORMULA = re.compile(r"(?:(?<= is )|(?<= with ))a [a-z]{4}")
#: A longer formula gets a line for each of its clauses.
_LONG = 120
#: No line breaks within brackets that hold at most this many characters.
_SHORT = 18

_SIGNS = {
    **{"≥": r"\geq", "≤": r"\leq", "≠": r"\neq", "≈": r"\approx", "∼": r"\sim"},
    **{"∈": r"\in", "∉": r"\notin", "⊆": r"\subseteq", "⊈": r"\nsubseteq", "⊇": r"\supseteq"},
    **{"∪": r"\cup", "∩": r"\cap", "∖": r"\setminus", "∅": r"\varnothing", "⋃": r"\bigcup"},
    **{"⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow", "↦": r"\mapsto", "→": r"\to"},
    **{"Σ": r"\sum", "𝔼": r"\mathbb{E}", "∀": r"\forall", "∞": r"\infty", "√": r"\surd"},
    **{"⌈": r"\lceil", "⌉": r"\rceil", "⌊": r"\lfloor", "⌋": r"\rfloor", "…": r"\ldots"},
    **{"−": "-", "·": r"\cdot", "×": r"\times", "′": "{}'", "″": "{}''", "‴": "{}'''"},
    **{"<": "<", ">": ">", "|": "|", "\\": r"\backslash", "{": r"\{", "}": r"\}"},
    **{sign: f"{{}}^{digit}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{sign: f"{{}}_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{x: "\\" + unicodedata.name(x).split()[-1].lower() for x in "αβγδεζηθικμνξπρστυφχψω"},
    **{x: "\\" + unicodedata.name(x).split()[-1].title() for x in "ΓΔΘΞΠΦΨΩ"},
    **{"λ": r"\lambda", "Λ": r"\Lambda", "ℓ": r"\ell", "$": r"\$"},
}
_IN_TEXT = {
    **{sign: f"\\{sign}" for sign in "#%&_"},
    **{"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''"},
    **{"“": "``", "”": "''", "‘": "`", "’": "'", "–": "--", "—": "---"},
}
_OPERATORS = "=≠≥≤<>∈∉⊆⊈∼⇒↦+−∪∩∖|"
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"'}


class _Token(NamedTuple):
    #: word, letter, sign, space, glue, lower or raise.
    kind: str
    text: str


def _tokens(text: str, is_prose: bool = False) -> Iterator[_Token]:
    """`lower` and `raise` enclose a subscript, and `glue` is a space at which no line breaks."""
    position, is_after_letter = 0, False
    article = _ARTICLE if is_prose else _ARTICLE_IN_A_FORMULA
    glued = {
        i for start, end in _brackets(text) if end - start <= _SHORT for i in range(start, end)
    }
    while found := _TOKEN.match(text, position):
        kind, position = found.lastgroup or "sign", found.end()
        if kind == "letter" and article.match(text, found.start()):
            kind = "word"
        if found[0] == "_" and is_after_letter and (script := _subscript(text, position)):
            inner, position = script
            yield from (_Token("lower", ""), *_tokens(inner), _Token("raise", ""))
            is_after_letter = False
            continue
        yield _Token("glue" if kind == "space" and found.start() in glued else kind, found[0])
        is_after_letter = kind in ("letter", "word") or found[0] in "⋃′"


def _brackets(text: str) -> Iterator[tuple[int, int]]:
    opened = []
    for i, sign in enumerate(text):
        if sign in "([{":
            opened.append(i)
        elif sign in ")]}" and opened:
            yield opened.pop(), i


def _subscript(text: str, start: int) -> tuple[str, int] | None:
    """The subscript that begins here, and where the text goes on."""
    end = dict(_brackets(text)).get(start)
    if end is not None and text[start] in "{(":
        return text[start + 1 : end] if text[start] == "{" else text[start : end + 1], end + 1
    found = re.compile(r"[^\W_]+′*").match(text, start)
    return (found[0], found.end()) if found else None


def _is_variable(token: _Token) -> bool:
    return token.kind == "letter" and token.text not in "𝔼Σ"


def _html(text: str, is_formula: bool) -> Markup:
    marks = {"lower": Markup("<sub>"), "raise": Markup("</sub>"), "glue": "\u00a0"}
    return Markup().join(
        Markup("<var>{}</var>").format(token.text)
        if _is_variable(token)
        else marks.get(token.kind, token.text)
        for token in _tokens(text, is_prose=not is_formula)
    )


def _clauses(formula: str) -> list[str]:
    """A long formula, cut between its bracketed clauses, and before the ⇒ of each."""
    if len(formula) <= _LONG:
        return [formula]
    brackets = list(_brackets(formula))

    def is_cut(found: re.Match[str]) -> bool:
        around = [start for start, end in brackets if start < found.start() < end]
        is_in_a_subscript = any(formula[:start].endswith("_") for start in around)
        return len(around) <= (found[0] == "⇒") and not is_in_a_subscript

    cuts = [x.start() for x in re.finditer(r"⇒|(?<=\) )and (?=\()", formula) if is_cut(x)]
    return [formula[start:end] for start, end in pairwise([0, *cuts, len(formula)])]


def typeset(formula: str) -> Markup:
    lines = (_html(clause, is_formula=True) for clause in _clauses(formula))
    return Markup('<span class="math">{}</span>').format(Markup("<br>").join(lines))


def prose(sentence: str) -> Markup:
    """With its letters in italics, its subscripts lowered, and its `names` as code."""
    pieces = enumerate(re.split(r"`([^`]+)`", sentence))
    return Markup().join(
        Markup("<code>{}</code>").format(x) if i % 2 else _html(x, is_formula=False)
        for i, x in pieces
    )


def mathml(latex: str) -> Markup:
    """Only the project's own formulas come here, as nothing in them is escaped."""
    return Markup(convert(latex.replace(r"\emptyset", r"\text{∅}"), display="block"))


def tex(words: object) -> str:
    """Any text, such that pdflatex takes it. What its fonts lack is given by its code point."""
    return "".join(map(_character, unicodedata.normalize("NFC", str(words))))


def _character(sign: str) -> str:
    parts = unicodedata.normalize("NFD", sign)
    base, accent = parts[0], parts[1:]
    if sign in _SIGNS:
        return f"${_SIGNS[sign]}$"
    if sign.isspace() or (sign.isascii() and sign.isprintable()):
        return _IN_TEXT.get(sign, " " if sign.isspace() else sign)
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{base}}}"
    return _IN_TEXT.get(sign, f"[U+{ord(sign):04X}]")


def tex_prose(sentence: str) -> str:
    """With its letters in italics, and its subscripts lowered."""
    marks = {"lower": r"\textsubscript{", "raise": "}", "glue": "~"}
    return "".join(
        f"${token.text}$"
        if _is_variable(token) and token.text.isascii()
        else marks.get(token.kind) or tex(token.text)
        for token in _tokens(sentence, is_prose=True)
    )


def tex_formula(formula: str) -> str:
    """For math mode. A line may break at its relations and after its words and commas."""
    tokens = list(_tokens(formula))
    around = zip([_Token("", ""), *tokens], tokens, [*tokens[1:], _Token("", "")], strict=False)
    return "".join(_in_math(*three) for three in around).replace("{}'{}'", "{}''")


def _in_math(before: _Token, token: _Token, after: _Token) -> str:
    kind, text = token
    if kind in ("lower", "raise"):
        return "_{" if kind == "lower" else "}"
    if kind in ("space", "glue"):
        has_own_space = not {before.text, after.text}.isdisjoint(_OPERATORS)
        is_between_words = not has_own_space and (
            "word" in (before.kind, after.kind) or before.text in (",", ":")
        )
        return (r"\ " if is_between_words else " ") + r"\allowbreak " * (
            kind == "space" and is_between_words
        )
    if text == "|" and before.kind in ("space", "glue") and after.kind in ("space", "glue"):
        return r"\mid"
    if text == ":":
        return r"\colon"
    if text in _SIGNS:
        return _SIGNS[text] + " " * (_SIGNS[text][-1].isalpha() and after.kind != "lower")
    is_plain = text.isascii() and text.isprintable() and text not in _IN_TEXT
    return text if is_plain and kind != "word" else rf"\text{{{tex(text)}}}"
