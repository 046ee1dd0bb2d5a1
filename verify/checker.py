"""The certificate checker. It uses the standard library only, and nothing else of this project.

    python checker.py DIR

A certificate says that a claim holds for every f on up to `max_n` elements. This file states
each claim afresh, as a list of cases: some hypotheses, and a goal. All are linear forms in the
values of f that are meant to be at least 0. The certificate must give, for every case, the goal
as a sum of positive multiples of that case's hypotheses and of the inequalities that define f.

Sets are bitmasks. Greedy and Simulated process the elements in some order, and relabelling
makes that order 0, 1, 2, …; as every labelled matroid is listed, nothing is lost. Hypotheses
are weak inequalities, so they hold under every tie order.
"""

from __future__ import annotations

import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from pathlib import Path
from typing import Any, NamedTuple

FORMAT = 1
MAX_N = 7
MAX_BYTES = 512 * 2**20


class RejectedError(Exception):
    """The certificate does not prove its claim."""


class UnreadableError(Exception):
    """The file is no certificate that this checker knows."""


# Linear forms


class Form(dict[str, Any]):
    """Variable → coefficient."""

    def __add__(self, other: Form) -> Form:
        return total([self, other])

    def __sub__(self, other: Form) -> Form:
        return total([self, -1 * other])

    def __rmul__(self, factor: int | Fraction) -> Form:
        return Form({name: factor * c for name, c in self.items() if factor})


def total(forms: Iterable[Form]) -> Form:
    result: dict[str, Any] = {}
    for form in forms:
        for name, c in form.items():
            result[name] = result.get(name, 0) + c
    return Form({name: c for name, c in result.items() if c})


def text(form: dict[str, Any]) -> str:
    """The one spelling of `form ≥ 0`, with the negative terms moved to the right."""

    def side(sign: int) -> str:
        terms = [(name, sign * c) for name, c in sorted(form.items()) if sign * c > 0]
        return " + ".join(name if c == 1 else f"{c} {name}" for name, c in terms) or "0"

    return f"{side(1)} >= {side(-1)}"


def in_lowest_terms(form: Form) -> Form:
    up = math.lcm(*(c.denominator for c in form.values()))
    return Fraction(up, math.gcd(*(int(c * up) for c in form.values()))) * form


# Sets, functions and matroids


@cache
def members(S: int) -> list[int]:
    return [u for u in range(S.bit_length()) if S >> u & 1]


def subsets(S: int) -> list[int]:
    return [A for A in range(S + 1) if A & S == A]


def below(u: int) -> int:
    return (1 << u) - 1


@cache
def symbol(letter: str, S: int) -> Form:
    return Form({letter + "{" + ",".join(map(str, members(S))) + "}": 1})


def f(S: int) -> Form:
    return symbol("f", S)


def w(S: int) -> Form:
    return total(symbol("w", 1 << u) for u in members(S))


@cache
def gain(u: int, S: int) -> Form:
    return f(S | 1 << u) - f(S)


def squares(n: int) -> Iterator[tuple[int, int, int]]:
    """Each set S with two elements outside it."""
    for S in range(1 << n):
        yield from ((S, a, b) for a, b in combinations(members(below(n) ^ S), 2))


Premises = dict[str, tuple[Form, str]]


def premises(reason: str, forms: Iterable[Form]) -> Premises:
    return {text(form): (form, reason) for form in forms}


@cache
def submodular(n: int) -> Premises:
    """What is known of f and w."""
    return (
        premises("f is non-negative", map(f, range(1 << n)))
        | premises("w is non-negative", (w(1 << u) for u in range(n)))
        | premises("f is submodular", (gain(a, S) - gain(a, S | 1 << b) for S, a, b in squares(n)))
    )


@cache
def monotone(n: int) -> Premises:
    gains = (gain(u, S) for S in range(1 << n) for u in members(below(n) ^ S))
    return submodular(n) | premises("f is monotone", gains)


def matroids(n: int, rank: tuple[int, ...] = (0,)) -> Iterator[frozenset[int]]:
    """The independent sets of every labelled matroid, from the axioms of a rank function."""
    S = len(rank)
    if S == 1 << n:
        yield frozenset(I for I, r in enumerate(rank) if r == I.bit_count())
        return
    bits = [1 << u for u in members(S)]
    limits = [rank[S ^ a] + 1 for a in bits]
    limits += [rank[S ^ a] + rank[S ^ b] - rank[S ^ a ^ b] for a, b in combinations(bits, 2)]
    for r in range(max(rank[S ^ a] for a in bits), min(limits) + 1):
        yield from matroids(n, (*rank, r))


# The claims, as cases


class Case(NamedTuple):
    cone: Premises
    given: Premises
    goals: Iterable[Form]


def greedy_cases(
    n: int,
    cone: Premises,
    situations: Callable[[frozenset[int], int], Iterable[Any]],
    goal: Callable[[int, Any], Form],
) -> Iterator[Case]:
    """Every run of Greedy: it takes S, finds the elements of D dependent, and the rest negative."""
    runs: dict[tuple[int, int], set[Any]] = {}
    for independent in matroids(n):
        for S in independent:
            D = sum(1 << u for u in range(n) if (S & below(u)) | 1 << u not in independent)
            runs.setdefault((S, D), set()).update(situations(independent, S))
    for (S, D), found in sorted(runs.items()):
        given: Premises = {}
        for u in range(n):
            M = S & below(u)
            rivals = (gain(u, M) - gain(v, M) for v in range(u + 1, n))
            given |= premises(f"{u} has the largest gain", rivals)
            if S >> u & 1:
                given |= premises(f"Greedy takes {u}", [gain(u, M)])
            elif not D >> u & 1:
                given |= premises(f"Greedy refuses {u}", [-1 * gain(u, M)])
        yield Case(cone, given, [goal(S, situation) for situation in sorted(found)])


def exchanges(independent: frozenset[int], S: int) -> set[tuple[int, tuple[tuple[int, int], ...]]]:
    """Appendix D: every C_k, with the pairs (u_i, C'_i) that lead to it from some C."""
    chains: set[tuple[int, tuple[tuple[int, int], ...]]] = {(C, ()) for C in independent}
    for u in members(S):
        chains = {
            ((C | 1 << u) ^ out, (*pairs, (u, out)))
            for C, pairs in chains
            for out in (
                [0] if C | 1 << u in independent else [1 << x for x in members(C & ~(S & below(u)))]
            )
            if (C | 1 << u) ^ out in independent
        }
    return chains


def convolution_case(
    cone: Premises, plus: list[int], minus: list[int], rest: Form, weight: Callable[[int], Form] = w
) -> Case:
    """Σ f_w(S) over `plus` − Σ f_w(S) over `minus` + rest ≥ 0. A minimum is one of its terms."""

    def terms(S: int) -> list[Form]:
        return [f(A) + weight(S ^ A) for A in subsets(S)]

    bounds = (term - symbol("f_w", S) for S in minus for term in terms(S))
    rest = rest - total(symbol("f_w", S) for S in minus)
    goals = (total([rest, *choice]) for choice in product(*map(terms, plus)))
    return Case(cone, premises("f_w is a minimum", bounds), goals)


def property_2_1(n: int) -> Iterator[Case]:
    yield from (convolution_case({}, [], [S], f(S)) for S in range(1 << n))
    yield convolution_case({}, [0], [], -1 * f(0))


def property_2_2(n: int) -> Iterator[Case]:
    for S, a, b in squares(n):
        A, B = S | 1 << a, S | 1 << b
        yield convolution_case(submodular(n), [A, B], [A | B, S], Form())
    for S in range(1 << n):
        yield convolution_case(submodular(n), [S], [], Form())
        for u in members(below(n) ^ S):
            yield convolution_case(monotone(n), [S | 1 << u], [S], Form())


def chain(g: Callable[[int], Form], S: int) -> Form:
    """g(∅) + Σ g(u | 0, …, u − 1) over S. Its mean depends only on the marginals of S."""
    return total([g(0), *(g(below(u + 1)) - g(below(u)) for u in members(S))])


def lemmas_2_3_and_2_4(n: int) -> Iterator[Case]:
    """f ≥ chain(f), with equality on the prefixes. For 2.4, number by falling marginals."""
    yield Case(submodular(n), {}, [f(S) - chain(f, S) for S in range(1 << n)])


def lemma_2_4(n: int) -> Iterator[Case]:
    """The mean of the chain is (1 − p) f(∅) plus non-negative multiples of f on the prefixes."""
    yield from lemmas_2_3_and_2_4(n)
    yield Case(submodular(n), {}, [f(below(k)) for k in range(n + 1)])


def lemma_4_1(n: int) -> Iterator[Case]:
    """w(u) = f(u | M_u), and f_w(M) = f(M). The sum of the weights telescopes."""
    for M in range(1 << n):

        def weight(S: int, M: int = M) -> Form:
            return total(gain(u, M & below(u)) for u in members(S))

        yield convolution_case(submodular(n), [M], [], -1 * f(M), weight)
        yield convolution_case(submodular(n), [], [M], f(M), weight)


def lemma_4_2(n: int) -> Iterator[Case]:
    return greedy_cases(
        n, submodular(n), lambda sets, S: {S | C for C in sets}, lambda S, U: 2 * f(S) - f(U)
    )


def lemma_4_3(n: int) -> Iterator[Case]:
    """Greedy beats ∅ and each single element of OPT ∩ S; the mean of that bound is enough."""
    yield from greedy_cases(
        n,
        submodular(n),
        lambda sets, S: [C for C in sets if C.bit_count() <= 1],
        lambda S, C: f(S) - f(C),
    )
    singles = (Fraction(1, A.bit_count()) * f(1 << u) for A in range(1 << n) for u in members(A))
    yield Case(submodular(n), {}, [8 * total([f(0), *singles]) - 2**n * f(below(n))])


def observation_4_11(n: int) -> Iterator[Case]:
    for S in range(1 << n):
        for u in members(below(n) ^ S):
            yield convolution_case({}, [S], [S | 1 << u], w(1 << u))


def lemma_4_12(n: int) -> Iterator[Case]:
    """g ≤ chain(g), whose increments are non-negative. Every such g has the form below."""

    def g(S: int) -> Form:
        return total([w(S), f(0), *(gain(u, 0) for u in members(S))]) - f(S)

    goals = [chain(g, S) - g(S) for S in range(1 << n)]
    yield Case(submodular(n), {}, goals + [g(below(u + 1)) - g(below(u)) for u in range(n)])


def lemma_4_15(n: int) -> Iterator[Case]:
    """For two sets; more follow by induction."""
    pairs = product(range(1 << n), repeat=2)
    yield Case(submodular(n), {}, [f(A) + f(B) - f(A | B) for A, B in pairs])


def lemma_a_1(n: int) -> Iterator[Case]:
    """Greedy is worth half of OPT ∩ L, and k random elements of OPT are worth k/n of it."""
    yield from greedy_cases(n, monotone(n), lambda sets, S: sets, lambda S, C: 2 * f(S) - f(C))
    layers = [[f(A) for A in range(1 << n) if A.bit_count() == k] for k in range(n + 1)]
    goals = [n * total(layer) - k * len(layer) * f(below(n)) for k, layer in enumerate(layers)]
    yield Case(monotone(n), {}, goals if n else [f(0)])


def falling_gains(n: int) -> Iterator[Case]:
    """Number M first, then the processed element u. No later element gains more than u did."""
    for u, v in combinations(range(n), 2):
        M = below(u)
        given = premises(f"{u} has the largest gain", [gain(u, M) - gain(v, M)])
        yield Case(submodular(n), given, [gain(u, M) - gain(v, S) for S in (M, M | 1 << u)])


def observation_d_3(n: int) -> Iterator[Case]:
    return greedy_cases(
        n,
        submodular(n),
        lambda sets, S: {C_k for C_k, _ in exchanges(sets, S)},
        lambda S, C_k: f(S) - f(C_k),
    )


def lemma_d_4(n: int) -> Iterator[Case]:
    def goal(S: int, situation: tuple[int, int, int]) -> Form:
        C_k, u, out = situation
        return gain(u, S & below(u)) - (f(out | C_k) - f(C_k))

    return greedy_cases(
        n,
        submodular(n),
        lambda sets, S: {(C_k, *pair) for C_k, pairs in exchanges(sets, S) for pair in pairs},
        goal,
    )


CLAIMS: dict[str, Callable[[int], Iterator[Case]]] = {
    "2.1": property_2_1,
    "2.2": property_2_2,
    "2.3": lemmas_2_3_and_2_4,
    "2.4": lemma_2_4,
    "4.1": lemma_4_1,
    "4.2": lemma_4_2,
    "4.3": lemma_4_3,
    "4.8/order": falling_gains,
    "4.11": observation_4_11,
    "4.12": lemma_4_12,
    "4.15": lemma_4_15,
    "A.1": lemma_a_1,
    "D.3": observation_d_3,
    "D.4": lemma_d_4,
}


# Checking

Line = tuple[Fraction, str, str]  # multiplier, inequality, reason


def confirmed_sum(proof: dict[str, Any], goal: Form, case: Case) -> list[Line]:
    """The lines of a proof whose premises the case grants, if they add up to the goal."""
    lines, forms = [], []
    for key, known in (("given", case.given), ("using", case.cone)):
        for inequality, multiplier in proof[key].items():
            if not re.fullmatch(r"[1-9][0-9]{0,99}(/[1-9][0-9]{0,99})?", str(multiplier)):
                raise RejectedError(f"the multiplier {multiplier!r} is no positive fraction")
            form, reason = known[inequality]
            lines.append((Fraction(str(multiplier)), inequality, reason))
            forms.append(lines[-1][0] * form)
    if total(forms) != goal:
        raise RejectedError(f"the multipliers for {text(goal)} add up to {text(total(forms))}")
    return lines


def check(certificate: dict[str, Any]) -> tuple[int, list[tuple[str, list[Line]]]]:
    """The number of cases, and each proof with the reason for each of its lines."""
    proofs = certificate["proofs"]
    by_goal: dict[str, list[int]] = {}
    for i, proof in enumerate(proofs):
        by_goal.setdefault(proof["goal"], []).append(i)
    confirmed: dict[int, list[Line]] = {}
    count = 0
    for n in range(certificate["max_n"] + 1):
        for case in CLAIMS[certificate["claim"]](n):
            for goal in map(in_lowest_terms, filter(None, case.goals)):
                serving = [
                    i
                    for i in by_goal.get(text(goal), ())
                    if proofs[i]["given"].keys() <= case.given.keys()
                    and proofs[i]["using"].keys() <= case.cone.keys()
                ]
                if not serving:
                    raise RejectedError(
                        f"a case is missing at n = {n}: nothing proves {text(goal)} from the "
                        f"premises that it grants ({'; '.join(case.given) or 'only those on f'})"
                    )
                count += 1
                for i in (i for i in serving if i not in confirmed):
                    confirmed[i] = confirmed_sum(proofs[i], goal, case)
    for i in (i for i in range(len(proofs)) if i not in confirmed):
        raise RejectedError(f"no case has the goal and the premises of proof {i}: it is made up")
    return count, [(proofs[i]["goal"], lines) for i, lines in confirmed.items()]


def read(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise UnreadableError(f"{path}: larger than {MAX_BYTES >> 20} MiB")
        certificate = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise UnreadableError(f"{path}: not a readable JSON file: {error}") from None
    match certificate:
        case {"format": int(version)} if version != FORMAT:
            raise UnreadableError(f"{path}: the format is {version}; this checker reads {FORMAT}")
        case {"format": int(), "claim": str(claim), "max_n": int(n), "proofs": list(proofs)}:
            if claim not in CLAIMS or not 0 <= n <= MAX_N:
                raise UnreadableError(f"{path}: the checker knows no claim {claim!r} at n = {n}")
            for proof in proofs:
                match proof:
                    case {"goal": str(), "given": dict(), "using": dict()}:
                        continue
                raise UnreadableError(f"{path}: each proof needs a goal, given and using")
            return dict(certificate)
    raise UnreadableError(f"{path}: a certificate needs format, claim, max_n and proofs")


def certificate_files(folder: Path) -> list[Path]:
    files = [folder] if folder.is_file() else sorted(folder.glob("*.json"))
    if not files:
        raise UnreadableError(f"{folder}: no certificates here; see smsp check --certificates")
    return files


def main(arguments: list[str]) -> int:
    status = 0
    try:
        for path in certificate_files(Path(arguments[0] if arguments else ".")):
            certificate = read(path)
            try:
                verdict = f"confirmed, {check(certificate)[0]} cases"
            except RejectedError as error:
                verdict, status = f"REJECTED: {error}", 1
            print(f"{certificate['claim']} up to n = {certificate['max_n']}: {verdict}")
    except UnreadableError as error:
        print(error, file=sys.stderr)
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
