"""Each bound against p, with the paper's p, the best one, and the sharp bound. Floats only draw."""

from __future__ import annotations

import base64
import io
from typing import NamedTuple

import sympy
from matplotlib import rc_context
from matplotlib.figure import Figure
from sympy import Expr

from ..ratios.bounds import papers_p, proposition
from ..ratios.choices import Parameters
from ..ratios.laminar import laminar_optimum, laminar_share
from ..ratios.laminar_ranges import PAPERS_P
from ..ratios.lemmas import PRINTED, SHARP
from ..ratios.optimum import optimum
from ..ratios.sharp import SharpChoice, best_rate, sharp_choice, sharp_first_fit
from ..ratios.symbols import alpha, beta, p, q, r

_POINTS = 400


class Plot(NamedTuple):
    title: str
    #: An SVG image as a data address.
    image: str


def _plot(
    title: str,
    bound: Expr,
    papers: Expr,
    best: Expr,
    span: tuple[float, float],
    sharp_bound: Expr,
    sharp: SharpChoice,
) -> Plot:
    at, (low, high) = sympy.lambdify(p, bound, "math"), span
    xs = [low + (high - low) * i / _POINTS for i in range(_POINTS + 1)]
    figure = Figure(figsize=(4.6, 3), layout="constrained")
    axes = figure.subplots()
    axes.plot(xs, list(map(at, xs)), color="#1c4f8c")
    marks = (
        ("the paper's", papers, "o", "#b3541e", "none"),
        ("best", best, "*", "#14653d", "#14653d"),
    )
    for name, x, marker, edge, face in marks:
        label = f"{name} p = {float(x):.4f}: ratio {1 / at(float(x)):.2f}"
        axes.plot(float(x), at(float(x)), marker, ms=11, mec=edge, mfc=face, label=label)
    top, sharper = 1 / float(sharp.ratio), sympy.lambdify(p, sharp_bound, "math")
    axes.plot(xs, list(map(sharper, xs)), color="#6b3a8c", linestyle="--")
    label = f"sharp, at rate {float(sharp.sample_rate):.2f}: ratio {1 / top:.2f}"
    axes.plot(float(sharp.p), top, "D", ms=6, color="#6b3a8c", label=label)
    axes.set(xlabel="p", ylabel="share of f(OPT)", xlim=span, ylim=(0, 1.6 * top))
    axes.locator_params(nbins=5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper left", frameon=False, fontsize=9)
    svg = io.BytesIO()
    with rc_context({"svg.hashsalt": "smsp"}):
        figure.savefig(svg, format="svg", metadata={"Date": None})
    return Plot(title, "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode())


def plots() -> list[Plot]:
    drawn = []
    settings = {
        "α = e, q = 1/e (partition)": (sympy.E, 1 / sympy.E),
        "α = 8, q = 1/2 (transversal)": (sympy.S(8), sympy.S.Half),
    }
    for monotone, name in ((False, "Proposition 4.10"), (True, "Proposition A.6")):
        for setting, (alpha_value, q_value) in settings.items():
            best_p = optimum(monotone, PRINTED).results["p"].subs(beta, alpha * q)
            formulas = (proposition(monotone, PRINTED).share, papers_p(monotone), best_p)
            bound, papers, best = (x.subs({alpha: alpha_value, q: q_value}) for x in formulas)
            β = float(alpha_value * q_value)
            span = (β / (1 + β), 1.0) if monotone else (0.0, 1 / (2 * β))
            sharp = sharp_choice(monotone, Parameters(alpha_value, q_value))
            curve = (optimum(True, SHARP) if monotone else best_rate()).share
            curve = curve.subs({alpha: float(alpha_value), beta: β, r: float(sharp.sample_rate)})
            drawn.append(_plot(f"{name}, {setting}", bound, papers, best, span, curve, sharp))
    for monotone, name, span in ((False, "B.8", (0, 0.065)), (True, "B.6", (0.935, 1))):
        title = f"Corollary {name} (laminar{', monotone' * monotone})"
        best = laminar_optimum(monotone).p[0]
        sharper = laminar_share(monotone, SHARP), sharp_first_fit(monotone)
        drawn.append(
            _plot(title, laminar_share(monotone), PAPERS_P[monotone], best, span, *sharper)
        )
    return drawn
