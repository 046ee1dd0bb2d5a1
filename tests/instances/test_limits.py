"""A file past a limit is refused before the costly work, not after it."""

import pytest
from support import instance_file

from verify.instances.counted import all_counts
from verify.laws.counted import CountedLaws

UNIFORM = {"kind": "uniform", "rank": 12}


@pytest.mark.parametrize("command", ["exact", "audit dynkin --instance", "check 4.2 --instance"])
def test_the_size_is_refused_before_a_table_is_read(smsp, command):
    unreadable = {"kind": "table", "values": ["no number"]}
    file = instance_file(elements=list(range(19)), matroid=UNIFORM, function=unreadable)
    smsp(*command.split(), file).refuses("at most 12", "has 19", "smsp run")


def test_too_many_states_are_refused_before_any_is_walked(smsp, monkeypatch):
    monkeypatch.setattr(CountedLaws, "_walk", lambda *_: pytest.fail("the walk began"))
    classes = [list(range(start, start + 8)) for start in (0, 8, 16)]
    values = [sum(x * (60 + i - x) for i, x in enumerate(c)) for c in all_counts((8, 8, 8))]
    function = {"kind": "counts", "classes": classes, "values": values}
    file = instance_file(elements=list(range(24)), matroid=UNIFORM, function=function)
    smsp("exact", file).refuses("w(N)", "over 500000 states", "--only")
