import ast
import shutil
import sys
import zipfile
from functools import cache

import grimp
import pytest
from support import PATH_INSTANCE, ROOT, spawn

import smsp_ref
import verify


@cache
def used_by(module):
    graph = grimp.build_graph("smsp_ref", "verify", include_external_packages=True, cache_dir=None)
    return graph.find_upstream_modules(module, as_package=bool(graph.find_children(module)))


@pytest.mark.parametrize("module", ["smsp_ref", "verify.checker", "verify.trusted.notions"])
def test_the_algorithms_the_checker_and_the_kernel_use_only_the_standard_library(module):
    used = {name for name in used_by(module) if not name.startswith("verify.trusted.")}
    assert used
    assert used <= sys.stdlib_module_names


def test_the_rest_of_what_is_trusted_uses_only_the_algorithms_and_the_solvers_too():
    used = {name.partition(".")[0] for name in used_by("verify.trusted")}
    assert used - sys.stdlib_module_names == {"smsp_ref", "z3", "cvc5"}


def private_names_from_elsewhere(path):
    nodes = list(ast.walk(ast.parse(path.read_bytes())))
    own = {getattr(x, "name", None) for x in nodes if not isinstance(x, ast.alias)}
    stored = [x for x in nodes if isinstance(getattr(x, "ctx", None), ast.Store)]
    own |= {getattr(x, "attr", None) or getattr(x, "id", None) for x in stored}
    used = {x.name for x in nodes if isinstance(x, ast.alias)}
    used |= {x.attr for x in nodes if isinstance(x, ast.Attribute) and not is_self(x.value)}
    # Those of named tuples and of sys are documented, and Python has no other way to stop a worker.
    own |= {"_asdict", "_replace", "_fields", "_getframe", "_exit", "_processes"}
    return [name for name in used - own if name.startswith("_") and not name.endswith("_")]


def is_self(node):
    return ast.unparse(node) in ("self", "cls", "super()")


def test_a_private_name_stays_in_its_module():
    files = [path for package in ("smsp_ref", "verify") for path in (ROOT / package).rglob("*.py")]
    found = {str(path.relative_to(ROOT)): private_names_from_elsewhere(path) for path in files}
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "arguments",
    [["-c", "import verify"], ["-m", "verify", "--help"], ["-m", "verify", "exact", PATH_INSTANCE]],
    ids=["import", "help", "exact"],
)
def test_no_solver_is_loaded_unless_it_is_used(arguments, tmp_path):
    result = spawn(sys.executable, "-X", "importtime", *arguments, cwd=tmp_path)
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in result.err.splitlines()}
    assert (result.code, "verify" in loaded) == (0, True)
    assert loaded.isdisjoint({"z3", "sympy", "highspy", "hypothesis", "matplotlib", "numpy"})


def test_the_claims_load_without_a_solver(tmp_path):
    heavy = "{'z3', 'sympy', 'highspy', 'hypothesis', 'matplotlib'} & sys.modules.keys()"
    script = f"import sys, verify.cli.check, verify.cli.explain; print({heavy})"
    assert spawn(sys.executable, "-c", script, cwd=tmp_path).out.strip() == "set()"


@pytest.mark.parametrize("package", [smsp_ref, verify])
def test_every_public_name_exists(package):
    assert [name for name in package.__all__ if not hasattr(package, name)] == []


def test_the_wheel_is_whole_and_runs_outside_the_checkout(tmp_path):
    source, junk = tmp_path / "source", shutil.ignore_patterns("__pycache__")
    for package in ("smsp_entry", "smsp_ref", "verify"):
        shutil.copytree(ROOT / package, source / package, ignore=junk)
    wanted = {path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", source]
    assert spawn(*build, cwd=tmp_path).code == 0
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        assert wanted | {"smsp_ref/py.typed", "verify/py.typed"} <= set(wheel.namelist())
        wheel.extractall(site := tmp_path / "site")
    assert spawn(sys.executable, "-m", "verify", "check", "2.1", cwd=site).code == 0
    (empty := tmp_path / "empty").mkdir()
    pytest_smsp = [sys.executable, "-m", "pytest", "--smsp", "smsp::2.1"]
    assert "1 passed" in spawn(*pytest_smsp, cwd=empty, PYTHONPATH=str(site), PYTEST_PLUGINS="").out
