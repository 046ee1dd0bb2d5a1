"""The derivations and the table of ratios, as Markdown, LaTeX and JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import sympy
from sympy import Eq, Expr, Rel, Symbol

from ..files import Json, json_text
from ..ratios.catalogue import DERIVATIONS
from ..ratios.choices import Choice, choices
from ..ratios.laminar import laminar_peak, tuned_peak
from ..ratios.lemmas import PRINTED, SHARP, Lemma, Lemmas
from ..ratios.peaks import Enclosure
from ..ratios.sharp import SharpChoice, sharp_row
from ..ratios.steps import Derivation
from ..ratios.symbols import P_RANGE, QUANTITIES, alpha
from ..ratios.table import Row, table
from .formulas import chance, figure, number
from .notation import latex, text
from .templating import render

FORMAT = 1
#: What a template needs to write SymPy's formulas.
FILTERS = (text, latex, figure, chance)
# In a sum, a coefficient with more operations than this gets a name.
_LONG = 6


def choice_document(choice: Choice | SharpChoice) -> Json:
    return {name: number(value) for name, value in choice._asdict().items()}


def _row_document(row: Row) -> Json:
    enclosure = row.enclosure and {
        name: [number(sympy.Rational(end)) for end in ends]
        for name, ends in (("p", row.enclosure.p), ("ratio", row.enclosure.ratio))
    }
    sharp = sharp_row(row)
    return {
        "id": row.id,
        "title": row.title,
        "printed": row.printed,
        "derived": number(row.derived.ratio),
        "best": number(row.best.ratio),
        "derived_p": number(row.derived.p),
        "best_p": number(row.best.p),
        "sharp": number(sharp.ratio),
        "sharp_p": number(sharp.p),
        "sharp_sample_rate": number(sharp.sample_rate),
        "agreement": row.agreement(),
        "enclosure": enclosure,
        "rests_on": row.rests_on,
        "refereed": row.refereed,
    }


def document(lemmas: Lemmas) -> Json:
    derivations = [
        {
            "id": id,
            "title": derivation.title,
            "domain": list(map(str, derivation.domain)),
            "steps": [
                {"reason": x.reason, "conclusion": str(x.conclusion)} for x in derivation.steps
            ],
            "results": {name: number(value) for name, value in derivation.results.items()},
        }
        for id, derivation in ((id, derive(lemmas)) for id, derive in DERIVATIONS.items())
    ]
    return {
        "format": FORMAT,
        "hypothetical": lemmas.hypothetical,
        "table": list(map(_row_document, table(lemmas))),
        "derivations": derivations,
    }


class Line(NamedTuple):
    """A step as it is shown. `named` defines the letters that its conclusion brings in."""

    reason: str
    lemma: Rel | None
    conclusion: Rel
    named: list[Rel]


def _lines(derivation: Derivation) -> Iterator[Line]:
    names: dict[Expr, Symbol] = {}
    for step in derivation.steps:
        conclusion, known = step.conclusion, len(names)
        used = [x for x in QUANTITIES if conclusion.rhs.has(x)]
        if len(used) > 1:
            terms = []
            for x in used:
                c = sympy.diff(conclusion.rhs, x)
                if sympy.count_ops(c) > _LONG:
                    c = names.setdefault(c, Symbol(f"c{len(names) + 1}"))
                terms.append(c * x)
            conclusion = conclusion.func(conclusion.lhs, sympy.Add(*terms))
        named = [Eq(name, c) for c, name in list(names.items())[known:]]
        yield Line(step.reason, step.lemma, conclusion, named)


def _domain(relations: Sequence[Rel], write: Callable[[Rel], str]) -> list[str]:
    both_ends = ["0 < p < 1"] * (P_RANGE[0] in relations)
    return both_ends + [write(x) for x in relations if x not in P_RANGE]


def _formulas(row: Row, lemmas: Lemmas) -> tuple[Choice, Choice, Rel | None]:
    """For a row with a variable. A long α keeps its name."""
    if row.linear and sympy.count_ops(row.linear[1].alpha) > _LONG:
        monotone, given = row.linear
        return *choices(monotone, given._replace(alpha=alpha), lemmas), Eq(alpha, given.alpha)
    return row.derived, row.best, None


def _interval(ends: tuple[Fraction, Fraction], places: int) -> str:
    """The ends are decimals, and are written in full."""
    while any((end * 10**places).denominator > 1 for end in ends):
        places += 1
    parts = (divmod(int(end * 10**places), 10**places) for end in ends)
    return "[" + ", ".join(f"{whole}.{rest:0{places}}" for whole, rest in parts) + "]"


def supposed(lemmas: Lemmas) -> list[Lemma]:
    return lemmas.of(*(id for id, _ in lemmas.supposed))


def printed_entry(row: Row) -> str:
    """Marked, if the derivation does not give it."""
    return (row.printed or "") + " ≠" * row.misprinted()


def template_values(lemmas: Lemmas = PRINTED) -> dict[str, object]:
    enclosures: dict[str, Enclosure | None] = {
        "Corollary B.8": laminar_peak(False, lemmas),
        "Corollary B.6": laminar_peak(True, lemmas),
        "Footnote (over the sample rate)": tuned_peak(lemmas),
        "Corollary B.8, sharp": laminar_peak(False, SHARP),
        "Corollary B.6, sharp": laminar_peak(True, SHARP),
    }
    rows = table(lemmas)
    return {
        "supposed": supposed(lemmas),
        "rows": rows,
        "variable_rows": [
            (row, *_formulas(row, lemmas)) for row in rows if not row.best.ratio.is_number
        ],
        "derivations": [derive(lemmas) for derive in DERIVATIONS.values()],
        "enclosures": [
            (name, _interval(x.p, 9), _interval(x.ratio, 6)) for name, x in enclosures.items() if x
        ],
        "sharp_row": sharp_row,
        "lines": _lines,
        "domain_text": partial(_domain, write=text),
        "domain_latex": partial(_domain, write=latex),
        "printed_entry": printed_entry,
    }


def generated_files(lemmas: Lemmas) -> dict[str, str]:
    values = template_values(lemmas)
    pages = {name: render(f"{name}.j2", FILTERS, **values) for name in ("ratios.md", "ratios.tex")}
    return pages | {"ratios.json": json_text(document(lemmas))}
