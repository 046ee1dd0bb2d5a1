"""The few lines of smsp_ref that cannot run on terms, and what is taken to be their meaning.

Each contract is pinned to its lines. When they change, nothing that rests on it is proved, until
someone has read them again and renewed the pin.
"""

from __future__ import annotations

import ast
import copy
import hashlib
import sys
from functools import cache
from pkgutil import resolve_name
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import NamedTuple

from .source import UnreadableError, definition_of

#: These are read as terms, so a change to them is for the proofs to judge.
_STEPS = ("simulated_step", "monotone_step", "greedy_step", "coupled_rule", "coupled_arrival")


class Contract(NamedTuple):
    """The pin covers the `functions`, and each function that they call by a global name."""

    name: str
    meaning: str
    functions: tuple[str, ...]
    pin: str
    #: What must hold of the instance, for the lines to mean that.
    needs: tuple[str, ...] = ()

    def named(self) -> list[FunctionType]:
        """A class or a module stands for all functions that it defines."""
        owners = [resolve_name(f"smsp_ref{path}") for path in self.functions]
        return list(dict.fromkeys(x for owner in owners for x in _functions_of(owner)))

    def covered(self) -> list[FunctionType]:
        found = self.named()
        for function in found:
            for value in _globals_of(function).values():
                own = _home(value).partition(".")[0] not in sys.stdlib_module_names
                if isinstance(value, FunctionType) and own and value not in found:
                    found.append(value)
        return found

    def fingerprint(self) -> str:
        """Of the syntax trees, and of what the global names in them stand for."""
        facts = ", ".join(map(_fact_of, self.covered()))
        return hashlib.sha256(f"[{facts}]".encode()).hexdigest()[:16]

    def require(self) -> None:
        try:
            now = self.fingerprint()
        except (AttributeError, ImportError) as error:
            raise UnreadableError(f"the contract on {self.name} has lost a line: {error}") from None
        if now != self.pin:
            names = ", ".join(path.rpartition(":")[2] for path in self.functions)
            raise UnreadableError(
                f"the lines under the contract on {self.name} have changed ({names}, or what they "
                f"call); if they still mean the same, set its pin in contracts.py to {now}"
            )


def _functions_of(owner: object) -> list[FunctionType]:
    if isinstance(owner, ModuleType):
        own = [x for x in vars(owner).values() if getattr(x, "__module__", "") == owner.__name__]
        return [function for x in own for function in _functions_of(x)]
    if isinstance(owner, type):
        return [x for x in vars(owner).values() if isinstance(x, FunctionType)]
    return [_unwrapped(owner)]  # type: ignore[list-item]


def bare(function: object) -> ast.FunctionDef:
    """The definition without its docstring and annotations."""
    return _stripped(definition_of(function))


@cache
def _stripped(definition: ast.FunctionDef) -> ast.FunctionDef:
    node = copy.deepcopy(definition)
    node.body, node.returns = node.body[ast.get_docstring(node) is not None :], None
    for part in ast.walk(node):
        if isinstance(part, ast.arg):
            part.annotation = None
        elif isinstance(part, ast.AnnAssign):
            part.annotation = ast.Constant(...)
        elif isinstance(part, ast.Raise):
            # The wording of an error is no part of what a run gives.
            part.exc, part.cause = ast.Constant(...), None
    return node


def _shape(node: object) -> object:
    """Like `ast.dump`, but the same in every version of Python."""
    if isinstance(node, ast.AST):
        fields = [(k, _shape(x)) for k, x in ast.iter_fields(node) if x is not None and x != []]
        return type(node).__name__, fields
    return list(map(_shape, node)) if isinstance(node, list) else node


@cache
def _text_and_names(definition: ast.FunctionDef) -> tuple[str, frozenset[str]]:
    names = frozenset(x.id for x in ast.walk(definition) if isinstance(x, ast.Name))
    return ascii(_shape(definition)), names


def _fact_of(function: FunctionType) -> str:
    text, _ = _text_and_names(bare(function))
    kinds = [(name, _kind(value)) for name, value in _globals_of(function).items()]
    return f"({text}, {kinds!a})"


def _globals_of(function: FunctionType) -> dict[str, object]:
    _, names = _text_and_names(bare(function))
    known = sorted(names.intersection(function.__globals__).difference(_STEPS))
    return {name: _unwrapped(function.__globals__[name]) for name in known}


def _unwrapped(value: object) -> object:
    """A cached or a single-dispatch function stands for the one that it wraps."""
    return getattr(value, "__wrapped__", value) if _home(value) == "functools" else value


def _home(value: object) -> str:
    if isinstance(value, FunctionType):
        return str(value.__globals__["__name__"])
    return type(value).__module__


def _kind(value: object) -> str:
    if isinstance(value, type):
        # A record is known by its fields, and an enumeration by its members.
        parts = getattr(value, "_fields", getattr(value, "__members__", ()))
        return f"{value.__name__}({', '.join(parts)})"
    if isinstance(value, FunctionType | ModuleType | BuiltinFunctionType):
        return value.__name__
    return repr(value)


BEST = Contract(
    "ties.best",
    "`ties.best(values)` is the key of the greatest value, and the higher priority wins a tie.",
    (":FixedTies.best", ":FixedTies.key", ":RandomTies.best", ":RandomTies.key"),
    "8fbfe95e7cb15a40",
)
SIMULATED_LOOP = Contract(
    "the loop of Simulated",
    "Simulated and Monotone-Simulated repeat their step until no element is left. Each step "
    "removes its element, adds it to M or N if that is its place, and gives it its weight.",
    (
        ":simulated",
        ":monotone_simulated",
        ".offline:_scene",
        ".offline:main_loop",
        ".offline:finish",
        ".offline:placed",
    ),
    "3aae35c20136312d",
)
GREEDY_LOOP = Contract(
    "the loop of Greedy",
    "Greedy repeats its step until no element is left. Each step removes its element, and adds "
    "it to the solution if it is accepted and not stolen. An accepted element is an attempt.",
    (":greedy", ".literal:attempts"),
    "e05795bd670d6e17",
)
RERUN_GREEDY = Contract(
    "RerunGreedy",
    "Its M is Greedy's solution on L. `gain_if_accepted(u)` is f(u | M_u) if Greedy on M + u tries "
    "to add u to M_u, and else None.",
    (".coupled:RerunGreedy",),
    "f859b0c21325f842",
)
LAZY_GREEDY = Contract(
    "LazyGreedy",
    "It gives the M and the answers of RerunGreedy, if f is submodular and the independent sets "
    "form a matroid. A kind's own incremental oracles, which are not pinned, agree with its "
    "plain ones.",
    (".lazy:LazyGreedy", ".oracles"),
    "5384811815f65580",
    ("f is submodular", "the independent sets are those of a matroid"),
)
COUPLED_LOOPS = Contract(
    "the loops of the coupled algorithms",
    "Algorithm 8 builds RerunGreedy on L, and passes each other element to Linear with the weight "
    "that `coupled_arrival` gives. Algorithm 9 is the loop of Simulated with `coupled_rule(L, F)`.",
    (":coupled_online", ":coupled_simulated"),
    "9387d284562ff02d",
)
ONLINE_START = Contract(
    "the start of Online",
    "Online starts with empty L, M, N and output, draws X as the number of heads among n coins, "
    "and calls `_end_learning_if_due`. `_arrive` and the guard only refuse a wrong stream.",
    (
        ":Online.__init__",
        ":MonotoneOnline.__init__",
        ":Online._arrive",
        ":SeededChance.binomial",
        ".guard",
    ),
    "e0f7a8227f8ed7a9",
)
LINEAR = Contract(
    "the feeding of Linear",
    "Simulated offers N ∪ N_0 to Linear in a uniformly random order. What `start_linear` gives is "
    "a strategy whose law depends on n and on the set L, but not on the order of L.",
    (
        ".offline:finish",
        ":SeededChance.shuffled",
        ":PartialMSP",
    ),
    "cae4fddecb42895c",
)
CONVOLUTION = Contract(
    "f_w",
    "`f_w(f, w, S)` is the least f(A) + w(S ∖ A) over all A ⊆ S.",
    (":f_w", ".convolution:convolution_terms"),
    "1114fd03637cf025",
)
PARTITION = Contract(
    "the helpers of Algorithm 5",
    "On a unitary partition matroid, `is_loop` tells a loop, and `_class_of` gives two other "
    "elements the same number exactly if they share a class. `key(u, w)` is w with u's priority, "
    "`ceil_over_e(n)` is ⌈n/e⌉, and a coin of `InverseE(a, b)` has the bias a + b/e. A Linear "
    "calls `start` when it is made.",
    (
        ".linear.partition:Partition._class_of",
        ".linear.partition:Partition.__init__",
        ".linear.partition:Partition.key",
        ".linear.partition:Partition.is_loop",
        ".linear.partition:Partition.fits",
        ".linear.partition:Partition.last_of_circuit",
        ":Setting",
        ".oracles",
        ".inverse_e:ceil_over_e",
        ":InverseE.__float__",
    ),
    "e57536c39dfc849f",
)
WRAPPER = Contract(
    "the loop of Algorithm 10",
    "`_pass_known_elements` repeats its round while `waiting_comes_first` says so. Each round "
    "takes a uniformly random element out of those that wait.",
    (":PartialMSP._pass_known_elements", ":SeededChance.below"),
    "2a86f78a597c7fab",
)
CONTRACTS = (
    BEST,
    SIMULATED_LOOP,
    GREEDY_LOOP,
    RERUN_GREEDY,
    LAZY_GREEDY,
    COUPLED_LOOPS,
    ONLINE_START,
    LINEAR,
    CONVOLUTION,
    PARTITION,
    WRAPPER,
)
