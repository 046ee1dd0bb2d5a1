"""Terms in the paper's letters."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from . import notions
from .meanings import counting
from .notions import FAMILY, SET_FUNCTION, WEIGHTS
from .programs.loops import QUANTITY, WHOLE, WHOLE_START, start
from .programs.streams import RESULT
from .terms import ELEMENT, NOTHING, REAL, SET, Name, Sort, Term, term, variable

_INFIX = {
    "implies": ("⇒", 1),
    "or": ("or", 2),
    "and": ("and", 3),
    "=": ("=", 4),
    ">=": ("≥", 4),
    "subset": ("⊆", 4),
    **{op: (sign, 5) for op, sign in [("+", "+"), ("with", "+"), ("-", "−"), ("without", "−")]},
    **{op: (sign, 5) for op, sign in [("union", "∪"), ("intersection", "∩"), ("difference", "∖")]},
    "*": ("·", 6),
    "/": ("/", 6),
}
_NEGATED = {">=": "<", "=": "≠", "subset": "⊈"}
_RESULT = ("L", "M", "N", "output", "history")
_LETTERS: dict[Sort, str] = {
    SET: "SABCTX",
    ELEMENT: "uvab",
    REAL: "qxyz",
    WEIGHTS: "w",
    SET_FUNCTION: "gμh",
    FAMILY: "F",
}


def shown(t: Term, names: Mapping[Term, str] | None = None) -> str:
    """`names` are abbreviations."""
    return _Display({**(names or {})}).text(t)


def _primed(letter: str) -> Iterator[str]:
    return (letter + "′" * primes for primes in count())


def letter_for(sort: Sort, taken: Sequence[str]) -> str:
    letters = [x + primes for primes in ("", "′", "″", "‴") for x in _LETTERS.get(sort, "h")]
    return next((x for x in letters if x not in taken), letters[-1])


class _Display:
    def __init__(self, names: dict[Term, str]) -> None:
        self._names = names
        self._bound: list[str] = []

    def text(self, t: Term, least: int = 0) -> str:
        text, strength = self._parts(t)
        return text if strength >= least else f"({text})"

    def _open(self, function: Term, letters: Sequence[str] = ()) -> tuple[str, str]:
        taken = [self.text(x) for x in function.free] + self._bound
        # A letter that the function already speaks of must not be bound again.
        free = {self.text(x) for x in function.free}
        letters = [next(y for y in _primed(x) if y not in free) for x in letters]
        for sort in function.sort[len(letters) : -1]:
            letters = [*letters, letter_for(sort, [*taken, *letters])]
        body = function(*map(variable, letters, function.sort))
        outer, self._bound = self._bound, [*self._bound, *letters]
        text, self._bound = self.text(body), outer
        return ", ".join(letters), text

    def _parts(self, t: Term) -> tuple[str, int]:
        if t in self._names:
            return self._names[t], 9
        if isinstance(t.label, Name):
            return t.label.text, 9
        match t.op, t.args:
            case "number", _:
                return str(t.label).replace("-", "−"), 9 if str(t.label).isdigit() else 6
            case "empty", _:
                return "∅", 9
            case "and" | "or", []:
                return "true" if t.op == "and" else "false", 9
            case "and", [x, true] if true is term(True):
                return self._parts(x)
            case "with", [S, u] if S is NOTHING:
                return f"{{{self.text(u)}}}", 9
            case "*", [x, one] if one is term(1):
                return self._parts(x)
            case "*", [one, x] if one is term(1):
                return self._parts(x)
            case "-", [zero, x] if zero is term(0):
                return f"−{self.text(x, 6)}", 5
            case "has", [S, u]:
                return f"{self.text(u)} ∈ {self.text(S)}", 4
            case "not", [x] if x.op == "not":
                return self._parts(x.args[0])
            case "not", [x] if x.op == "has":
                return f"{self.text(x.args[1])} ∉ {self.text(x.args[0])}", 4
            case "not", [x] if x.op in _NEGATED:
                return f" {_NEGATED[x.op]} ".join(self.text(y, 5) for y in x.args), 4
            case "not", [x]:
                return f"not {self.text(x, 5)}", 4
            case "if", [test, one, zero] if one is term(1) and zero is term(0):
                return f"[{self.text(test)}]", 9
            case "if", [test, then, otherwise] if otherwise is term(False):
                return self._parts(test if then is term(True) else test & then)
            case "if", _:
                return "if {} then {} else {}".format(*(self.text(x, 1) for x in t.args)), 0
            case "forall", [predicate]:
                return "∀ {}: {}".format(*self._open(predicate)), 1
            case "lambda", _:
                return "{} ↦ {}".format(*self._open(t)), 0
            case "apply", [head, *args]:
                return self._applied(head, args), 9
            case op, [first, *others] if op in _INFIX:
                sign, strength = _INFIX[op]
                mixed = first.sort == SET and first.op != op and first.op in _INFIX
                left = self.text(
                    first, strength + (strength in (1, 4) or (mixed and strength == 5))
                )
                right = [self.text(x, strength + (strength > 1)) for x in others]
                return (sign if strength == 6 else f" {sign} ").join([left, *right]), strength
        return f"{t.op}({', '.join(map(self.text, t.args))})", 9

    def _applied(self, head: Term, args: Sequence[Term]) -> str:
        first, name = self.text(args[0]), self.text(head)
        if head is notions.total:
            if args[1].op != "lambda":
                return f"{self.text(args[1])}({first})"
            u, summand = self._open(args[1])
            if summand == "1" and args[0].op == "apply" and args[0].args[0] is counting.least_part:
                return f"⌈{self.text(args[0].args[2])}⌉"
            return f"|{first}|" if summand == "1" else f"Σ[{u} ∈ {first}]({summand})"
        if head is counting.exp and args[0] is term(1):
            return "e"
        if head is counting.below:
            return "Σ[{0} < |{2}|]({1})".format(*self._open(args[1], ["j"]), first)
        if head is notions.union_of:
            return "⋃[{0} ∈ {2}]({1})".format(*self._open(args[1]), first)
        if head is notions.convolution:
            return f"{first}_{self.text(args[1], 9)}({self.text(args[2])})"
        if head is notions.greatest and args[1] is notions.independent:
            if first == "E" and args[2] is notions.f:
                return "f(OPT)"
            return "max[independent {0} ⊆ {2}]({1})".format(*self._open(args[2]), first)
        if head is notions.over_subsets:
            (S, summand), x, y = self._open(args[3]), args[1], args[2]
            if x is y is term(1):
                return f"Σ[{S} ⊆ {first}]({summand})"
            if y is 1 - x:
                return f"𝔼[{S} ⊆ {first} at the rate {self.text(x)}]({summand})"
        if head.op == "constant" and head.sort[-1] == SET and args[-3:][0] is notions.f:
            # A run that starts from M = ∅ does not show it, nor that nothing is stolen.
            given = f" | {self.text(args[1])}" * (args[1] is not NOTHING)
            others = [self.text(x) for x in args[2:-3] if x is not NOTHING or name != "Greedy"]
            return f"{name}({', '.join([first, *others])}{given})"
        if head is notions.those:
            return "{{{0} ∈ {2}: {1}}}".format(*self._open(args[1]), first)
        if name == "Algorithm 5":
            value = self._open(args[1], ["Q"])[1]
            return f"𝔼[{name} on {first} with {self.text(args[2], 1)}]({value})"
        if name == "Algorithm 10":
            L, w, ending = self.text(args[1]), self.text(args[2], 1), ["Q", "history"]
            return f"𝔼[{name} with L = {L} and {w}]({self._open(args[3], ending)[1]})"
        if name == "offered":
            history, w, ending = self.text(args[1]), self.text(args[3], 1), ["Q", "history"]
            return f"𝔼[Linear from {history} on {first} with {w}]({self._open(args[4], ending)[1]})"
        if head.op == "constant" and head.sort[0] == RESULT:
            value = self._open(args[0], _RESULT)[1]
            return f"𝔼[{name} with {self.text(args[1])}, {self.text(args[2])}]({value})"
        if head.op == "constant" and head.sort[7:8] == (RESULT,):
            state, X = ", ".join(map(self.text, args[:7])), self.text(args[8])
            value = self._open(args[7], _RESULT)[1]
            return f"𝔼[{name} with {X if X == 'X' else f'X = {X}'} | {state}]({value})"
        if head.op == "constant" and head.sort[5:6] == (WHOLE,):
            given = " | " + ", ".join(map(self.text, args[:4]))
            given *= any(x is not y for x, y in zip(args, WHOLE_START, strict=False))
            value = self._open(args[5], ["M", "N", "A", "w"])[1]
            return f"𝔼[{name} with {self.text(args[6])}, {self.text(args[7])}{given}]({value})"
        if name == "λ":
            return f"λ({first}, {self.text(args[1])})"
        if head.op == "constant" and head.sort[4:5] == (QUANTITY,):
            given = ""
            if any(x is not y for x, y in zip(args, start(), strict=False)):
                given = " | " + ", ".join(map(self.text, args[:3]))
            rate = f" at the rate {self.text(args[5])}" * (name == "Simulated")
            rate += f" with p = {self.text(args[6])}" * (args[6] is not notions.p)
            return f"𝔼[{name}{rate}{given}]({self._open(args[4], ['M', 'N', 'w'])[1]})"
        return f"{name}({', '.join(map(self.text, args))})"
