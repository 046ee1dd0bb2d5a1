"""The steps of action.yml, run as a runner would, and the hooks for pre-commit."""

import re
import shlex
import shutil
import site
import sys
from urllib.parse import unquote

import pytest
import yaml
from support import ROOT, SMSP, claims_file, program, spawn, write

ACTION = yaml.safe_load((ROOT / "action.yml").read_bytes())
INSTALL, CHECK = ACTION["runs"]["steps"]
TRUE = "@conjecture('true')\ndef true(case):\n    return at_least(case.opt, 0)\n"


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    """Runs a step, after the first one has installed a copy of the checkout."""
    home = tmp_path_factory.mktemp("runner")
    for package in ("smsp_ref", "verify"):
        shutil.copytree(ROOT / package, home / "the action" / package)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, home / "the action")

    def run(step, workspace, **given):
        inputs = {name: given.pop(name, x["default"]) for name, x in ACTION["inputs"].items()}
        assert not given
        environment = {
            key: inputs[re.fullmatch(r"\$\{\{ inputs\.(\w+) }}", value)[1]]
            for key, value in step["env"].items()
        }
        environment |= {
            "RUNNER_TEMP": str(home),
            "GITHUB_ACTION_PATH": str(home / "the action"),
            "GITHUB_WORKSPACE": str(workspace),
            "GITHUB_STEP_SUMMARY": str(workspace / "summary.md"),
            "PYTHONPATH": "",
        }
        # No network: the libraries are this environment's. pip reads the 0 as "no isolation".
        offline = {"PIP_NO_INDEX": "1", "PIP_NO_DEPS": "1", "PIP_NO_BUILD_ISOLATION": "0"}
        if step is INSTALL:
            environment |= offline | {"PYTHONPATH": site.getsitepackages()[0]}
            environment["PIP_IGNORE_INSTALLED"] = "1"
        shell = [program("bash"), "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
        return spawn(*shell, cwd=workspace, **environment)

    installed = run(INSTALL, home, python=sys.executable)
    assert installed.code == 0, installed.err
    (packages,) = home.glob("smsp/lib/*/site-packages")
    assert (packages / "verify/cli/action.py").is_file()
    write(packages / "libraries.pth", site.getsitepackages()[0])
    return run


@pytest.fixture
def gate(runner, tmp_path):
    return lambda **inputs: runner(CHECK, tmp_path, **{"level": "quick"} | inputs)


def annotations(result):
    """As the runner reads them."""
    return [
        {key: unquote(value) for key, value in (x.split("=", 1) for x in fields.split(","))}
        | {"message": unquote(message)}
        for fields, message in re.findall(r"(?m)^::error (.*?)::(.*)$", result.out)
    ]


def test_a_lemma_of_the_paper_passes_beside_a_folder_named_verify(gate, tmp_path):
    (tmp_path / "verify").mkdir()
    write(tmp_path / "verify/__init__.py", "raise SystemExit('the wrong package')")
    result = gate(ids="2.1", junit="out/claims.xml")
    assert (result.code, annotations(result)) == (0, []), result.err
    assert "| 2.1 | holds | " in (tmp_path / "summary.md").read_text()
    assert 'name="2.1"' in (tmp_path / "out/claims.xml").read_text()


def test_a_refuted_claim_is_annotated_at_its_line(gate, tmp_path):
    (tmp_path / "claims").mkdir()
    claims_file(tmp_path / "claims/true.py", TRUE)
    false = "@conjecture('a|b::c, 5%0A')\ndef false(case):\n    return at_most(case.opt, 0)\n"
    file = claims_file(tmp_path / "claims/no, $(touch ran).py", false)
    result = gate(claims="claims/*.py\n")
    (found,) = annotations(result)
    assert (result.code, tmp_path / found["file"]) == (1, file)
    assert file.read_text().splitlines()[int(found["line"]) - 1].startswith("@conjecture")
    assert found["title"] == "a|b::c, 5%0A: refuted"
    assert "\nreplay: smsp check" in found["message"]
    summary = (tmp_path / "summary.md").read_text()
    assert r"| a\|b::c, 5%0A | refuted |" in summary and "| true | holds |" in summary
    assert not (tmp_path / "ran").exists()


def test_a_broken_implementation_is_annotated(gate, tmp_path):
    write(tmp_path / "mine.py", "def greedy(*given, **options):\n    return []\n")
    result = gate(ids="4.2", implementation="mine.py")
    assert (result.code, [x["file"] for x in annotations(result)]) == (1, ["mine.py"])


@pytest.mark.parametrize(
    "inputs",
    [{"ids": "--list"}, {"claims": "none/*.py"}, {"level": '"; touch ran; "'}],
    ids=str,
)
def test_a_bad_input_fails_the_gate_and_is_never_run(gate, inputs, tmp_path):
    result = gate(**inputs)
    assert (result.code, len(annotations(result)), list(tmp_path.iterdir())) == (2, 1, [])


def test_an_exit_with_no_verdicts_is_no_pass(gate, tmp_path):
    claims_file(tmp_path / "mine.py", "os._exit(0)")
    assert gate(claims="mine.py").code == 3


def test_every_input_reaches_the_shell_as_data_and_is_in_the_manual():
    assert "${{" not in INSTALL["run"] + CHECK["run"]
    passed = {*INSTALL["env"].values(), *CHECK["env"].values()}
    assert passed == {"${{ inputs." + name + " }}" for name in ACTION["inputs"]}
    manual = (ROOT / "docs/gating.md").read_text(encoding="utf-8")
    assert [name for name in ACTION["inputs"] if f"`{name}`" not in manual] == []


@pytest.mark.parametrize(
    ("schema", "file"), [("actions", "action.yml"), ("workflows", ".github/workflows/ci.yml")]
)
def test_the_schemas_of_github(schema, file):
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", f"github-{schema}"]
    result = spawn(*check, file, cwd=ROOT)
    assert result.code == 0, result.out


def test_pre_commit_accepts_the_hooks_and_smsp_their_options(tmp_path):
    manifest = ROOT / ".pre-commit-hooks.yaml"
    validate = [sys.executable, "-m", "pre_commit", "validate-manifest", manifest]
    assert spawn(*validate, cwd=tmp_path, PRE_COMMIT_HOME=str(tmp_path)).code == 0
    for hook in yaml.safe_load(manifest.read_bytes()):
        name, *words = shlex.split(hook["entry"]) + hook.get("args", [])
        assert (name, spawn(*SMSP, *words, "--help", cwd=ROOT).code) == ("smsp", 0)
