"""The parameters and quantities of the analysis, and how each is written."""

from __future__ import annotations

import sympy
from sympy import Ge, Gt, Le, Lt, Symbol

# Declared only as real: SymPy would reduce `p > 0` to True for a positive p, and lose the premise.
p, q, k, r, t, alpha, beta, loss = sympy.symbols("p q k r t alpha beta lambda", real=True)

LATEX: dict[Symbol, str] = {alpha: r"\alpha", beta: r"\beta", loss: r"\lambda"}
TEXT: dict[Symbol, str] = {alpha: "α", beta: "β", loss: "λ"}


def _named(name: str, text: str, latex: str) -> Symbol:
    symbol = Symbol(name, real=True)
    TEXT[symbol], LATEX[symbol] = text, latex
    return symbol


opt = _named("opt", "f(OPT)", r"f(\mathrm{OPT})")
f_empty = _named("f_empty", "f(∅)", r"f(\emptyset)")
f_M = _named("f_M", "E[f(M)]", r"\mathbb{E}[f(M)]")
w_M = _named("w_M", "E[w(M)]", r"\mathbb{E}[w(M)]")
fw_M = _named("fw_M", "E[f_w(M)]", r"\mathbb{E}[f_w(M)]")
w_N = _named("w_N", "E[w(N)]", r"\mathbb{E}[w(N)]")
fw_N = _named("fw_N", "E[f_w(N)]", r"\mathbb{E}[f_w(N)]")
opt_N = _named("opt_N", "E[w(OPT_w(N))]", r"\mathbb{E}[w(\mathrm{OPT}_w(N))]")
w_Q = _named("w_Q", "E[w(Q∩N)]", r"\mathbb{E}[w(Q\cap N)]")
fw_Q = _named("fw_Q", "E[f_w(Q∩N)]", r"\mathbb{E}[f_w(Q\cap N)]")
f_Q = _named("f_Q", "E[f(Q∩N)]", r"\mathbb{E}[f(Q\cap N)]")
f_union = _named("f_union", "E[f(∪Q_i∩N)]", r"\mathbb{E}[f(\cup_i Q_i\cap N)]")
f_parts = _named("f_parts", "ΣE[f(Q_i∩N)]", r"\Sigma_i\mathbb{E}[f(Q_i\cap N)]")
f_thinned = _named("f_thinned", "E[f(Q'∩N)]", r"\mathbb{E}[f(Q'\cap N)]")
# From the output down to the optimum. A sum is written in this order.
QUANTITIES = (
    *(f_Q, f_parts, f_union, f_thinned, w_Q, fw_Q),
    *(opt_N, w_N, fw_N, w_M, fw_M, f_M, opt, f_empty),
)

# The output is worth at least h(p)·f(OPT).
h = _named("share", "h(p)", "h(p)")
slope = _named("slope", "h′(p)", "h'(p)")
loss_slope = _named("lambda_slope", "λ′(p)", r"\lambda'(p)")
# With a sample rate r, and t = (1 − r)p/r. At the best r for each t, the share is g(t).
h_of_two = _named("share_at_rate", "h", "h")
slope_in_r = _named("slope_in_r", "∂h/∂r", r"\partial h/\partial r")
g = _named("best_share", "g(t)", "g(t)")
slope_in_t = _named("slope_in_t", "g′(t)", "g'(t)")
ratio = _named("ratio", "ratio", r"\mathrm{ratio}")

P_RANGE = (Gt(p, 0), Lt(p, 1))
UPPER_HALF = Ge(p, sympy.Rational(1, 2))
ALPHA_RANGE = (Ge(alpha, 1),)
Q_RANGE = (*ALPHA_RANGE, Ge(q * alpha, 1), Le(q, 1))
K_RANGE = (*ALPHA_RANGE, Ge(k, 1))
