"""Names for the constants that are defined without any. Each entry goes when its definition
calls `notion` itself."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from .notation import name_of, notion
from .notions import EQUATIONS, WEIGHTS, E, p
from .terms import NOTHING, Term, term

_HALF, _NO_WEIGHTS = term(Fraction(1, 2)), term(lambda _: 0, WEIGHTS)


@cache
def _name(index: int) -> None:
    c = list(EQUATIONS)[index]
    name, parameters = name_of(c), EQUATIONS[c].inputs[1]
    assert isinstance(parameters, tuple)
    x: tuple[Term, ...] = parameters
    mark = "mon" * name.startswith("Monotone")
    match name, " ".join(map(name_of, x)).removesuffix(" f independent priority"):
        case "Greedy", "rest M stolen":
            words = "the set that Greedy builds from the elements of `rest`"
            notion("Greedy_from", "Greedy({rest}, {stolen} | {M})", words, x[:3], c(*x))
            words = "Greedy's solution on rest, if it may not keep the stolen elements"
            body = c(x[0], NOTHING, *x[2:])
            notion("Greedy_robbed", "Greedy({rest}, {stolen})", words, [x[0], x[2]], body)
            words = "Greedy's solution on rest, if it starts from the set M"
            body = c(*x[:2], NOTHING, *x[3:])
            notion("Greedy_on", "Greedy({rest} | {M})", words, x[:2], body)
            body = c(x[0], NOTHING, NOTHING, *x[3:])
            notion("Greedy", "Greedy({rest})", "Greedy's solution on rest", x[:1], body)
        case "tried", "rest M stolen v":
            words = "M_v + v if Greedy on rest tries to add v to its solution M_v, and else ∅"
            notion("tried_from", "tried({v}, {rest}, {stolen} | {M})", words, x[:4], c(*x))
            body = c(x[0], NOTHING, *x[2:])
            notion("tried", "tried({v}, {rest}, {stolen})", words, [x[0], *x[2:4]], body)
        case _, "rest M N w h r p":
            words = f"the mean over a run of {name}, which ends with M, N and the weights w"
            form = "𝔼_{{" + mark + ", " * bool(mark) + "r = {r}, p = {p}}}"
            notion("mean_from", form + "[{h:M,N,w} | {rest}, {M}, {N}, {w}]", words, x[:7], c(*x))
            first = (E, NOTHING, NOTHING, _NO_WEIGHTS, x[4])
            notion("mean_at", form + "[{h:M,N,w}]", words, x[4:7], c(*first, *x[5:]))
            if mark:
                notion("mean", "𝔼_mon[{h:M,N,w}]", words, [x[4]], c(*first, *x[5:]))
            else:
                notion("mean_r", "𝔼_{r!a}[{h:M,N,w}]", words, x[4:6], c(*first, *x[5:]))
            body = c(*first, _HALF, p, *x[7:])
            notion("mean", f"𝔼{'_mon' * bool(mark)}[{{h:M,N,w}}]", words, [x[4]], body)
        case _, "h r p E begin chance_to_take next_history":
            form = "𝔼_{{" + name + ", r = {r}, p = {p}}}[{h:L,M,N,output,history}]"
            notion(name, form, f"the mean over a run of {name}", x[:3], c(*x))
        case "λ", "rest M f priority":
            words = "the largest gain over M of an element of rest, or 0 if none is positive"
            notion("level", "λ({rest}, {M})", words, x[:2], c(*x))


def name_if_known(head: Term) -> None:
    for index in range(len(EQUATIONS) * (head.op == "constant")):
        _name(index)
