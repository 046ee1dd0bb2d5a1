"""The quantities of the analysis, and the paper's lemmas as inequalities between them."""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy
from sympy import Eq, Ge, Gt, Le, Lt

# Declared only as real: SymPy would reduce `p > 0` to True for a positive p, and lose the premise.
p, q, k, alpha, beta, loss = sympy.symbols("p q k alpha beta lambda", real=True)

LATEX: dict[Any, str] = {}
TEXT: dict[Any, str] = {alpha: "α", beta: "β", loss: "λ"}


def _quantity(name: str, text: str, latex: str) -> Any:
    symbol = sympy.Symbol(name, real=True)
    TEXT[symbol], LATEX[symbol] = text, latex
    return symbol


opt = _quantity("opt", "f(OPT)", r"f(\mathrm{OPT})")
f_empty = _quantity("f_empty", "f(∅)", r"f(\emptyset)")
f_M = _quantity("f_M", "E[f(M)]", r"\mathbb{E}[f(M)]")
w_M = _quantity("w_M", "E[w(M)]", r"\mathbb{E}[w(M)]")
fw_M = _quantity("fw_M", "E[f_w(M)]", r"\mathbb{E}[f_w(M)]")
w_N = _quantity("w_N", "E[w(N)]", r"\mathbb{E}[w(N)]")
fw_N = _quantity("fw_N", "E[f_w(N)]", r"\mathbb{E}[f_w(N)]")
opt_N = _quantity("opt_N", "E[w(OPT_w(N))]", r"\mathbb{E}[w(\mathrm{OPT}_w(N))]")
w_Q = _quantity("w_Q", "E[w(Q∩N)]", r"\mathbb{E}[w(Q\cap N)]")
fw_Q = _quantity("fw_Q", "E[f_w(Q∩N)]", r"\mathbb{E}[f_w(Q\cap N)]")
f_Q = _quantity("f_Q", "E[f(Q∩N)]", r"\mathbb{E}[f(Q\cap N)]")
f_union = _quantity("f_union", "E[f(∪Q_i∩N)]", r"\mathbb{E}[f(\cup_i Q_i\cap N)]")
f_parts = _quantity("f_parts", "ΣE[f(Q_i∩N)]", r"\Sigma_i\mathbb{E}[f(Q_i\cap N)]")
f_thinned = _quantity("f_thinned", "E[f(Q'∩N)]", r"\mathbb{E}[f(Q'\cap N)]")
QUANTITIES = tuple(LATEX)

P_RANGE = (Gt(p, 0), Lt(p, 1))
ALPHA_RANGE = (Ge(alpha, 1),)
Q_RANGE = (*ALPHA_RANGE, Ge(q * alpha, 1), Le(q, 1))
K_RANGE = (*ALPHA_RANGE, Ge(k, 1))


class Lemma(NamedTuple):
    """A relation with one quantity alone on its left, and where the paper has it."""

    source: str
    relation: Any


LEMMAS = {
    "2.1": Lemma("Property 2.1", Ge(f_Q, fw_Q)),
    "4.1 w": Lemma("Lemma 4.1", Eq(w_M, f_M - f_empty)),
    "4.1 f_w": Lemma("Lemma 4.1", Eq(fw_M, f_M)),
    "4.4": Lemma("Corollary 4.4", Ge(f_M, opt / 8)),
    "4.5": Lemma("Lemma 4.5", Eq(w_N, p * w_M)),
    "4.6": Lemma("Lemma 4.6", Ge(fw_N, f_empty / (1 + p) + p * (1 - p) / (1 + p) * fw_M)),
    "4.7": Lemma("Observation 4.7", Ge(w_Q, opt_N / alpha)),
    "4.8": Lemma("Lemma 4.8", Ge(opt_N, p / (1 + p) * w_M)),
    "4.15": Lemma("Lemma 4.15", Ge(f_parts, f_union)),
    "A.1": Lemma("Lemma A.1", Ge(f_M, p / 2 * opt)),
    "A.2": Lemma("Lemma A.2", Eq(w_N, (1 - p) / p * w_M)),
    "A.3": Lemma("Lemma A.3", Ge(fw_N, p * f_empty + (1 - p) * fw_M)),
    "A.4": Lemma("Lemma A.4", Ge(opt_N, (1 - p) * w_M)),
    "B.5": Lemma("Lemma B.5", Ge(w_Q, (1 - loss) * w_N)),
    "B.7": Lemma("Lemma B.7", Ge(w_Q, (1 - loss) * w_N)),
    "f ≥ 0": Lemma("f is non-negative", Ge(f_empty, 0)),
}
