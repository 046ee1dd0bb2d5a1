"""A program means on terms what it gives when Python runs it, or else it is refused."""

import pytest
from support import write
from term_values import World

from smsp_ref import FixedTies
from verify import Instance
from verify.laws.walk import law_of
from verify.proving.obligations import prove_obligation
from verify.proving.tactics import OpenObligationError
from verify.trusted.notions import E, f
from verify.trusted.programs.reading import Reading
from verify.trusted.reader.source import UnreadableError
from verify.trusted.terms import term
from verify.user_code import load_module

HEAD = """
from fractions import Fraction
from smsp_ref.chance import SeededChance, pop_random

class Counter:
    def __init__(self):
        self.count = 0
        self.inner = None

    def tick(self):
        self.count += 1

    @property
    def twice(self):
        return 2 * self.count

class Hooked(Counter):
    def __getattr__(self, name):
        return 0

class Capped(Counter):
    @property
    def pending(self):
        return self.inner if self.count < 50 else []

class Private:
    def __init__(self):
        self.__count = 1

class Heir(Private):
    def count(self):
        return self.__count

def added(S, u):
    S.add(u)
    return u

def popped(items, chance):
    while items:
        if chance.coin(Fraction(1, 3)):
            break
        yield pop_random(items, chance)

def better_half(S, f, ties):
    rest, half, turn = list(S), set(), 1
    while rest:
        u = ties.best({v: f(frozenset(half) | {v}) for v in rest})
        rest.remove(u)
        if turn > 0:
            half.add(u)
        turn = -turn
    return half

def program(E, f, chance, ties):
"""
INSTANCE = Instance.of(range(3), lambda S: sum(u + 1 for u in S) + bool(S), lambda S: True)


@pytest.fixture
def program_of(tmp_path):
    def program_of(body):
        lines = "".join(f"    {line}\n" for line in body.strip("\n").splitlines())
        return load_module(write(tmp_path / "drafted.py", HEAD + lines)).program

    return program_of


def read(program):
    reading = Reading({})
    given = (E, f, reading.chance, reading.ties)
    return reading.program(lambda: term(reading.reader.call(program, *given)))


PROGRAMS = {
    "a sum in a random order": """
total, S = 0, frozenset()
for u in chance.shuffled(E):
    S = S | {u}
    total += f(S)
return total
""",
    "a break": """
rest, S = list(E), set()
while rest:
    if chance.coin(Fraction(1, 4)):
        break
    S.add(pop_random(rest, chance))
return f(frozenset(S)) + 10 * len(rest)
""",
    "a return": """
seen = 0
for u in chance.shuffled(E):
    if f({u}) > 3:
        return seen
    seen += 1
return -1
""",
    "two names for one list": """
first = []
second = first
for u in chance.shuffled(E):
    if chance.coin(Fraction(1, 5)):
        second.append(u)
return f(frozenset(first))
""",
    "a copy of a list": """
first = list(E)
second = list(first)
while second:
    pop_random(second, chance)
return len(first) - len(second)
""",
    "an object": """
counter = Counter()
for u in chance.shuffled(E):
    if chance.coin(Fraction(1, 3)):
        counter.tick()
return counter.twice * counter.count
""",
    "an object that is made midway": """
outer = Counter()
for u in chance.shuffled(E):
    if outer.inner is not None:
        inner = outer.inner
        inner.count += f({u})
    elif chance.coin(Fraction(1, 2)):
        outer.inner = Counter()
    else:
        outer.tick()
return outer.count + (0 if outer.inner is None else 7 * outer.inner.count)
""",
    "a loop in a loop": """
waiting, total, S = list(E), 0, frozenset()
for u in chance.shuffled(E):
    for v in popped(waiting, chance):
        S = S | {v}
    total += f(S | {u})
return total
""",
    "a dict": """
w, S = {}, frozenset()
for u in chance.shuffled(E):
    if chance.coin(Fraction(2, 3)):
        w[u] = f(S)
    S = S | {u}
return sum(w.get(u, 0) * f({u}) for u in E) + len(frozenset(w))
""",
    "a loop that only computes a set": """
S = set()
for u in chance.shuffled(E):
    if u not in better_half(S | {u}, f, ties):
        S.add(u)
    elif chance.coin(Fraction(1, 2)):
        S.add(u)
return f(frozenset(better_half(S, f, ties)))
""",
    "a set that changes while an expression holds it": """
S, total = set(), 0
for u in chance.shuffled(E):
    for v in chance.shuffled(E):
        total += len(S - {added(S, v) if v == u else added(S, u)})
        S.discard(u)
        total += len(S | {(u if added(S, v) == u else u)})
return total
""",
    "a binomial": "return chance.binomial(len(E), Fraction(1, 3)) ** 2",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_term_is_the_mean_that_python_gives(program_of, name):
    program, elements = program_of(PROGRAMS[name]), frozenset(range(3))
    law = law_of(lambda chance: program(elements, INSTANCE.f, chance, FixedTies(range(3))))
    mean, source = read(program)
    assert World(INSTANCE)(mean) == sum(x * chance for x, chance in law.items())
    for obligation in source.obligations:
        prove_obligation(obligation.formula)


@pytest.mark.parametrize(
    "body",
    [
        "rest = list(E)\nwhile rest:\n  pass\nreturn 0",
        "S = list(E)\nwhile S:\n  pop_random(S, chance)\n  pop_random(S, chance)\nreturn 0",
        "rest = list(E)\nwhile len(rest) > 1:\n  pop_random(rest, chance)\nreturn 0",
        "for u in list(E):\n  return f({u})\nreturn 0",
        "order = chance.shuffled(E)\nfor u in order:\n  return f({u})\nreturn 0",
        "for u in chance.shuffled(E):\n  last = f({u})\nreturn last",
        "for u in chance.shuffled(E):\n  c = Counter()\nreturn c.count",
        "c = Counter()\nfor u in chance.shuffled(E):\n  c = Counter()\nreturn c.count",
        "c = Counter()\nc.twice = 1\nreturn 0",
        "return Hooked().count",
        "S = set(E)\nT = S\nS -= E\nreturn len(T)",
        "c = Counter()\nreturn sum(c.tick() or 0 for u in E)",
        "return sum(1 if chance.coin(Fraction(1, 2)) else 0 for u in E)",
        "for v in popped(list(E), chance):\n  break\nreturn 0",
        "return len(E) / 2",
        "S = []\nS.add(0)\nreturn 0",
        "c = Capped()\nc.inner = list(E)\nwhile c.pending:\n"
        "  pop_random(c.inner, chance)\n  c.tick()\nreturn c.count",
        "return Heir().count()",
        "chance = chance or SeededChance(7)\nreturn 0",
        "chance = chance if chance else SeededChance(7)\nreturn 0",
        "if chance is None:\n  chance = SeededChance(7)\nreturn 0",
    ],
)
def test_what_the_rule_does_not_cover_is_refused(program_of, body):
    with pytest.raises(UnreadableError):
        read(program_of(body))


@pytest.mark.parametrize(
    "body",
    [
        "unused = Fraction(1, len(E) - 60)\nreturn 0",
        "w = {}\nfor u in chance.shuffled(E):\n  unused = w[u]\nreturn 0",
        "S = list(E)\nfor u in chance.shuffled(E):\n  S.append(u)\nreturn len(S)",
        "S = []\nfor u in chance.shuffled(E):\n  S.append(u)\n  S.append(u)\nreturn len(S)",
        "S = set()\nfor u in chance.shuffled(E):\n  S.remove(u)\nreturn 0",
        "return f({pop_random(list(E), chance)})",
        "return f({ties.best({u: 0 for u in E})})",
        "return 1 if chance.coin(Fraction(len(E), 60)) else 0",
        "if len(E) > 60:\n  raise ValueError\nreturn 0",
        "rest = set(E)\nfor u in chance.shuffled(E):\n  while rest:\n    rest.discard(u)\nreturn 0",
        "S = set(E)\nfor u in chance.shuffled(E):\n  S.discard(u)\n  while S:\n    S.add(u)\n"
        "    break\n  assert u not in S\nreturn 0",
    ],
)
def test_a_line_that_can_raise_leaves_an_obligation_that_has_no_proof(program_of, body):
    obligations = read(program_of(body)).source.obligations
    with pytest.raises(OpenObligationError):
        for obligation in obligations:
            prove_obligation(obligation.formula)
