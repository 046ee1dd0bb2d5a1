"""What has been released stays. `surface.json` may gain entries, and never loses one."""

import inspect
import json
import shlex
import shutil
from dataclasses import fields
from pathlib import Path
from pkgutil import resolve_name

import pytest
from typer.main import get_command

import smsp_ref
import verify
from verify.cli.main import app
from verify.paper.suite import paper

HERE = Path(__file__).parent
SURFACE = json.loads((HERE / "surface.json").read_bytes())


def parameters(function):
    """Each as `name`, with `=default` if it has one, and with `*` ahead if it has no position."""

    def written(x):
        stars = {x.KEYWORD_ONLY: "*", x.VAR_POSITIONAL: "...", x.VAR_KEYWORD: "**"}
        default = "" if x.default is x.empty else f"={x.default!r}"
        return stars.get(x.kind, "") + x.name + default

    return list(map(written, inspect.signature(function).parameters.values()))


def key_paths(value, path=""):
    if isinstance(value, list):
        return {path} | {found for item in value for found in key_paths(item, path + "[]")}
    if isinstance(value, dict):
        return {x for key, item in value.items() for x in key_paths(item, f"{path}.{key}")}
    return {path}


@pytest.mark.parametrize("module", SURFACE["names"])
def test_names(module):
    assert set(SURFACE["names"][module]) <= set(resolve_name(module).__all__)


@pytest.mark.parametrize("name", SURFACE["parameters"])
def test_parameters_keep_their_positions_and_defaults(name):
    released, now = SURFACE["parameters"][name], parameters(resolve_name(name))
    positional = [x for x in released if not x.startswith("*")]
    assert now[: len(positional)] == positional
    assert set(released) <= set(now)
    assert [x for x in now if x not in released and "=" not in x] == []


def objects():
    E, linear = range(2), smsp_ref.LINEAR_ALGORITHMS["first-fit"]
    matroid = smsp_ref.UniformMatroid(E, 1)
    instance = verify.Instance.of(E, len, matroid)
    case, outcomes = verify.Case(instance), []
    case.mean(lambda o: outcomes.append(o) or 0)
    return {
        "Case": case,
        "Guard": smsp_ref.Guard(),
        "Instance": instance,
        "Matroid": matroid,
        "Online": smsp_ref.Online(2, len, matroid, linear, 0.5),
        "Outcome": outcomes[0],
        "Plan": smsp_ref.plan(matroid),
        "Problem": verify.read_problem(HERE / "examples/path.json"),
        "Run": smsp_ref.simulated(E, len, matroid, linear, 0.5),
        "Trials": smsp_ref.run(E, len, matroid, trials=2),
        "Linear": linear,
    }


def test_members():
    for name, value in objects().items():
        assert [x for x in SURFACE["members"][name] if not hasattr(value, x)] == [], name
    assert set(SURFACE["members"]["Verdict"]) <= {field.name for field in fields(verify.Verdict)}


def test_options():
    commands = get_command(app).commands
    for name, options in SURFACE["options"].items():
        assert set(options) <= {x for parameter in commands[name].params for x in parameter.opts}


def test_ids():
    assert set(SURFACE["claims"]) <= paper().claims.keys()
    assert set(SURFACE["errata"]) <= paper().errata.keys()
    assert set(SURFACE["linear"]) <= smsp_ref.LINEAR_ALGORITHMS.keys()


@pytest.mark.parametrize("command", SURFACE["json"])
def test_json_keys(smsp, command):
    shutil.copytree(HERE / "examples", "examples")
    shutil.copy(HERE.parent / "data/certificate-format-1.json", "certificate.json")
    found = key_paths(smsp(*shlex.split(command), "--json").json)
    # A key that was null may have gained a value with keys of its own.
    found |= {path[:i] for path in found for i, sign in enumerate(path) if sign in ".["}
    assert sorted(set(SURFACE["json"][command]) - found) == []
