import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PATH_INSTANCE, ROOT, instance_file, write

from verify import InputError, Instance, read_instance, write_instance
from verify.instances import text
from verify.instances.file import InstanceFile, from_document, instance_document
from verify.strategies import instances

CLEAN = PATH_INSTANCE.read_text(encoding="utf-8")
AB, C = ["a", "b"], ["c"]

MATROIDS = [
    {"kind": "bases", "bases": [["a", "c"], ["b", "c"]]},
    {"kind": "revlex", "rank": 2, "string": "0**"},
    {"kind": "partition", "sets": [{"elements": AB, "capacity": 1}]},
    {
        "kind": "laminar",
        "sets": [{"elements": AB, "capacity": 1}, {"elements": AB + C, "capacity": 2}],
    },
    {"kind": "graphic", "edges": {"a": [1, 2], "b": [2, 1], "c": [2, "x"]}},
    {"kind": "cographic", "edges": {"a": [1, 2], "b": [2, 1], "c": [2, 2]}},
    {"kind": "transversal", "neighbors": {"a": [1], "b": [1], "c": [1, 2]}},
    {"kind": "linear", "field": 3, "columns": {"a": [1, 2], "b": [2, 1], "c": [0, 1]}},
    {"kind": "linear", "field": "Q", "columns": {"a": [1, 2], "b": ["1/2", 1], "c": [0, 1]}},
]
WEIGHTS = {"a": 1, "b": 2, "c": 0}
FUNCTIONS = [
    ({"kind": "table", "values": [0, 1, 2, 2] * 2}, [0, 1, 2, 2]),
    ({"kind": "linear", "weights": WEIGHTS}, [0, 1, 2, 3]),
    ({"kind": "max", "weights": WEIGHTS}, [0, 1, 2, 2]),
    (
        {"kind": "coverage", "covers": {"a": [1], "b": [1, 2], "c": []}, "weights": {"2": 5}},
        [0, 1, 6, 6],
    ),
    ({"kind": "cut", "edges": [["a", "b", 2]], "directed": True}, [0, 2, 0, 0]),
    (
        {"kind": "facility-location", "similarities": {"a": [1, 3], "b": [2, 0], "c": [0, 0]}},
        [0, 4, 2, 5],
    ),
    ({"kind": "sum", "terms": [{"kind": "cut", "edges": [AB]}] * 2, "constant": 1}, [1, 3, 3, 1]),
]


def document(**changes):
    return json.loads(CLEAN) | changes


@pytest.mark.parametrize("matroid", MATROIDS, ids=lambda x: x["kind"])
def test_every_kind_of_matroid_is_read_and_written(matroid):
    instance = from_document(document(matroid=matroid))
    assert list(instance.ranks) == [0, 1, 1, 1, 1, 2, 2, 2]
    assert from_document(instance_document(instance)) == instance


@pytest.mark.parametrize(("function", "values"), FUNCTIONS)
def test_every_kind_of_function(function, values):
    assert list(from_document(document(function=function)).values) == values * 2


def test_a_stored_file_of_format_1_opens_whole():
    assert read_instance(ROOT / "tests/data/instance-format-1.json") == Instance(
        bytes([0, 1, 1, 2, 1, 2, 1, 2]),
        tuple(map(Fraction, ["1", "2", "5/2", "3", "3/2", "5/2", "3", "1/10"])),
        (1, 0, Fraction(1, 3)),
        ("a", "é", 3),
    )


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(x) for x in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace('"uniform"', '" Uniform "').replace('"cut"', '"CUT"').encode(),
        CLEAN.replace('"rank": 2', '"rank": "2"').replace('"format": 1', '"format": "1"').encode(),
        *(CLEAN.replace('"1/2"', x).encode() for x in ("0.5", "5e-1", '" 0.50 "', '"1 / 2"')),
    ],
)
def test_files_as_people_save_them(data):
    assert InstanceFile(data).instance() == read_instance(PATH_INSTANCE)


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        (f"// mine\n{CLEAN}", "line 1, column 1: a comment"),
        (f"```json\n{CLEAN}```", "Markdown fence"),
        (CLEAN.replace('"c"]', '"c",]'), "trailing comma"),
    ],
)
def test_what_json_does_not_allow_is_named(saved, cause):
    with pytest.raises(InputError, match=cause):
        InstanceFile(saved.encode()).instance()


def test_names_in_any_script_and_either_encoding_of_an_accent():
    saved = CLEAN.replace('"a"', '"e\u0301"', 1).replace('"a"', '"é"').replace('"b"', '"木"')
    assert InstanceFile(saved.encode()).instance().values == read_instance(PATH_INSTANCE).values


def table(*values):
    return {"function": {"kind": "table", "values": values}}


def nested(depth):
    return {"kind": "sum", "terms": [nested(depth - 1)] if depth else []}


OVERLAP = [{"elements": AB, "capacity": 1}, {"elements": ["b", "c"], "capacity": 1}]
BAD = [
    (
        {"elements": [0, 1, 2, 3], "matroid": {"kind": "bases", "bases": [[0, 1], [2, 3]]}},
        ["matroid.bases", "exchange axiom", "{0, 1}", "{2, 3}"],
    ),
    (table(0, 1, 1, 3, 0, 1, 1, 3), ["function.values", "not submodular", "'a' adds 1 to {}"]),
    (table(0, 1, 1, 1, 1, 1, 1, -1), ["function.values", "f({'a', 'b', 'c'}) is negative"]),
    (table(0, 1), ["function.values", "wrong length", "8"]),
    (table(*[float("nan")] * 8), ["function.values[0]", "NaN"]),
    (table(*["1/0"] * 8), ["function.values[0]", "divides by zero"]),
    (table(*["1,5"] * 8), ["decimal point"]),
    (table(*[True] * 8), ["expected a number"]),
    (table(*["9" * 500] * 8), ["at most 400 digits"]),
    (table(*["1e999999999"] * 8), ["exponent"]),
    (table(*["open('ran', 'w')"] * 8), ["is not a number"]),
    ({"function": {"kind": "linear", "weights": {"a": 1, "b": -2, "c": 0}}}, ["negative"]),
    ({"function": {"kind": "max", "weights": {"a": 1, "b": 2}}}, ["'c' is missing"]),
    ({"function": {"kind": "cut", "edges": [["a", "bb"]]}}, ["edges[0][1]", "did you mean 'b'"]),
    ({"function": nested(30)}, ["nesting"]),
    ({"elements": ["a", "b", "a"]}, ["elements[2]", "duplicate element 'a'"]),
    ({"elements": list("abcdefghijklm")}, ["at most 12", "smsp run"]),
    ({"matroid": {"kind": "uniform", "rnak": 2}}, ["unknown key 'rnak'", "did you mean 'rank'"]),
    ({"matroid": {"kind": "unifrom", "rank": 2}}, ["matroid.kind", "did you mean 'uniform'"]),
    ({"matroid": {"kind": "uniform", "rank": 1.5}}, ["matroid.rank", "whole number"]),
    ({"matroid": {"kind": "laminar", "sets": OVERLAP}}, ["matroid.sets", "not laminar"]),
    ({"matroid": {"kind": "partition", "sets": OVERLAP}}, ["matroid.sets", "disjoint"]),
    ({"matroid": MATROIDS[-1] | {"field": 4}}, ["matroid.field", "not prime"]),
    ({"format": 2, "new": 1}, ["format", "upgrade"]),
]


@pytest.mark.parametrize(("changes", "causes"), BAD, ids=[causes[-1] for _, causes in BAD])
def test_a_bad_file_names_its_field_and_cause(smsp, tmp_path, changes, causes):
    smsp("exact", instance_file(**changes)).refuses("instance.json", *causes)
    assert [path.name for path in tmp_path.iterdir()] == ["instance.json"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"{", "line 1, column 2"),
        (b"[" * 100_000, "nesting"),
        (CLEAN.replace('"a"', '"é"').encode("latin-1"), "save the file as UTF-8"),
        (CLEAN.replace('"rank": 2', '"rank": 2, "rank": 1').encode(), "duplicate key 'rank'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_bytes(smsp, tmp_path, data, cause):
    (tmp_path / "bad.json").write_bytes(data)
    smsp("exact", "bad.json").refuses("bad.json", cause)


def test_a_missing_or_huge_file(smsp, monkeypatch):
    smsp("run", "absent.json").refuses("absent.json", "cannot read")
    monkeypatch.setattr(text, "MAX_BYTES", 2**20)
    smsp("run", write("huge.json", "0" * (2**20 + 1))).refuses("larger than 1 MiB", "smsp_ref.run")


def test_monotone_is_checked(smsp):
    for command in ("exact", "run"):
        smsp(command, PATH_INSTANCE, "--monotone").refuses("not monotone", "'a' adds -1")


def opens_or_refuses(data):
    """Any other exception fails the test."""
    with suppress(InputError):
        instance = InstanceFile(data).instance()
        assert from_document(instance_document(instance)) == instance


@settings(max_examples=300)
@given(st.binary(max_size=6), st.integers(0, len(CLEAN)), st.integers(0, len(CLEAN)))
def test_any_bytes_give_an_instance_or_a_clean_error(noise, start, length):
    opens_or_refuses(noise)
    opens_or_refuses(CLEAN.encode()[:start] + noise + CLEAN.encode()[start + length % 9 :])


LEAVES = st.sampled_from([None, True, 0, 1, -1, 2.5, 10**30, "a", "Q", "", "1/3"]) | st.text(
    max_size=3
)
JSON = st.recursive(
    LEAVES,
    lambda x: st.lists(x, max_size=3) | st.dictionaries(st.sampled_from("abc"), x),
    max_leaves=5,
)


def spoilt(value, draw):
    if not (value and isinstance(value, dict | list)) or draw(st.integers(0, 5)) == 5:
        return draw(JSON)
    key = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    copy = value.copy()
    copy[key] = spoilt(value[key], draw)
    return copy


@settings(max_examples=5 * settings().max_examples)
@given(st.sampled_from(MATROIDS), st.sampled_from(FUNCTIONS), st.data())
def test_any_value_in_any_field_does_too(matroid, function, data):
    key, value = data.draw(st.sampled_from([("matroid", matroid), ("function", function[0])]))
    opens_or_refuses(json.dumps(document(**{key: spoilt(value, data.draw)})).encode())


@given(instances(), st.data())
def test_writing_then_reading_changes_nothing(tmp_path_factory, instance, data):
    labels = st.lists(st.text('aé木<"\\\n $', max_size=3), unique=True, min_size=5, max_size=5)
    values = tuple(Fraction(value, 3) for value in instance.values)
    instance = replace(instance, values=values, names=tuple(data.draw(labels)[: instance.n]))
    write_instance(instance, path := tmp_path_factory.mktemp("files") / "instance.json")
    assert read_instance(path) == instance


def test_oracles_that_are_no_matroid_are_refused():
    with pytest.raises(InputError, match="not a matroid"):
        Instance.of(range(4), len, lambda S: S <= {0, 1} or S <= {2, 3})
