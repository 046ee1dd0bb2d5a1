"""Nothing slips through between the code that is read and the code that is pinned."""

import ast
from types import FunctionType, ModuleType

import pytest

from smsp_ref import Linear, Online
from smsp_ref.linear.partition import Partition
from smsp_ref.linear.singla import LiteralSingla, SinglaThinned
from verify.trusted.programs.machines import any_machine, machine_of
from verify.trusted.programs.reading import notice_changes
from verify.trusted.programs.reduction import online_with
from verify.trusted.reader.contracts import PINS
from verify.trusted.reader.source import UnreadableError, definition_of
from verify.trusted.terms import REAL


def capped_key(self, u, w):
    return self._setting.ties.key(u, min(w, 1000))


def never_improved(self, basis, u, key):
    return basis


def counting_the_classes(self, earlier):
    return len(self.firsts) < 50


def forgetting_the_classes(self, earlier):
    self.firsts = []
    return True


@pytest.mark.parametrize(
    ("kind", "owner", "name", "member", "words"),
    [
        (SinglaThinned, Linear, "key", capped_key, "has changed"),
        (SinglaThinned, SinglaThinned, "key", capped_key, "SinglaThinned.key"),
        (SinglaThinned, LiteralSingla, "improved", never_improved, "SinglaThinned.improved"),
        (Partition, Partition, "last_of_circuit", never_improved, "Partition.last_of_circuit"),
        (Partition, Partition, "_takes_first_of_class", counting_the_classes, "of firsts"),
        (Partition, Partition, "_takes_first_of_class", forgetting_the_classes, "of firsts"),
    ],
)
def test_a_change_that_a_pinned_method_would_feel(monkeypatch, kind, owner, name, member, words):
    monkeypatch.setattr(owner, name, member, raising=False)
    notice_changes()
    with pytest.raises(UnreadableError, match=words):
        machine_of(kind)


def capped_with_a_guarantee(self):
    is_capped = self._linear_type.guarantee is not None and len(self.N) > 50
    return not is_capped and self._chance.coin(self._p)


def capped_when_bare(self):
    return (self._linear_type.knows_matroid or len(self.N) < 50) and self._chance.coin(self._p)


@pytest.mark.parametrize("method", [capped_with_a_guarantee, capped_when_bare])
def test_online_cannot_tell_one_linear_from_another(monkeypatch, method):
    monkeypatch.setattr(Online, "_keeps_candidate", method)
    notice_changes()
    with pytest.raises(UnreadableError, match="does not know the value"):
        online_with(any_machine((REAL,)), False)


def blind_spots(function):
    """What a fingerprint does not look into."""
    for node in ast.walk(definition_of(function)):
        value = function.__globals__.get(node.id) if isinstance(node, ast.Name) else None
        is_own_module = isinstance(value, ModuleType) and value.__name__.startswith("smsp_ref")
        if is_own_module or isinstance(value, list | dict | set):
            yield node.id
        match node:
            case ast.Import() | ast.ImportFrom():
                yield "import"
            case ast.Call(ast.Name("isinstance"), [_, ast.Name(kinds)]):
                if not isinstance(function.__globals__.get(kinds, object), type):
                    yield kinds


def test_pinned_code_uses_nothing_that_a_fingerprint_is_blind_to():
    functions = {x for pin in PINS for x in pin.code() if isinstance(x, FunctionType)}
    assert [(x.__qualname__, name) for x in functions for name in blind_spots(x)] == []
