"""`pytest --smsp`, as a user runs it in a folder of their own."""

import re
import shlex
import sys
from xml.etree import ElementTree

import pytest
from support import ROOT, SMSP, claims_file, spawn, write

from verify.paper.suite import paper

MINE = """
    from verify.language.case import model_of

    def noted(case, id):
        # The model holds the laws. It tells which claims have read it.
        readers = vars(model_of(case)).setdefault('readers', [])
        readers.append(id)
        if case.n == 0 and hasattr(model_of(case), 'instance') and not case.f([]):
            print(*readers, file=open('readers', 'a'), flush=True)
        return at_least(case.n, 0)

    mine_a = conjecture('mine-a')(lambda case: noted(case, 'a'))
    more = [conjecture('mine-b')(lambda case: noted(case, 'b'))]

    @conjecture('mine-false')
    def too_much(case):
        '''More is better.'''
        return at_least(case.f(case.E), case.opt)

    rests = conjecture('mine-rests', uses=['mine-false'])(lambda case: at_least(case.n, 0))
    lost = conjecture('mine-lost', uses=['nowhere'])(lambda case: at_least(case.n, 0))

    def test_plain():
        pass
"""


def run_pytest(folder, *arguments):
    """Only the plugins that are named, so that it is the same with and without an installation."""
    plugins = ["smsp_entry.pytest_plugin", "xdist.plugin", "_hypothesis_pytestplugin"]
    command = [sys.executable, "-m", "pytest", *(x for name in plugins for x in ("-p", name))]
    environment = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(ROOT)}
    return spawn(*command, *arguments, cwd=folder, **environment)


def outcomes(folder):
    """For each test its failure, or None."""
    cases = ElementTree.parse(folder / "junit.xml").iter("testcase")
    assert not ElementTree.parse(folder / "junit.xml").findall(".//skipped")
    return {case.get("name"): case.findtext("failure") or case.findtext("error") for case in cases}


@pytest.fixture(scope="module", params=["0", "2"], ids=["alone", "xdist"])
def session(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("user")
    claims_file(folder / "test_mine.py", MINE)
    chosen = ["-k", "mine or 4.11", "-n", request.param, "--junitxml", "junit.xml"]
    assert run_pytest(folder, "--smsp", *chosen).code == 1
    return folder


def test_each_chosen_claim_is_a_test(session):
    results = outcomes(session)
    passed = {name for name, failure in results.items() if not failure}
    assert passed == {"4.11", "mine-a", "mine-b", "test_plain"}
    assert set(results) - passed == {"mine-false", "mine-rests", "mine-lost"}
    assert "mine-false" in results["mine-rests"]
    assert "'nowhere'" in results["mine-lost"]


def test_a_failure_shows_its_counterexample_and_a_replay_that_works(session):
    failure = outcomes(session)["mine-false"]
    assert "More is better." in failure
    assert "f{} = 1, f{a} = 0" in failure
    _, *arguments = shlex.split(re.search("replay: (.*)", failure)[1])
    assert "--instance" in arguments
    # `smsp check` refuses the whole file for this one.
    claims_file(session / "test_mine.py", MINE.replace("uses=['nowhere']", ""))
    assert spawn(*SMSP, *arguments, cwd=session).code == 1


def test_claims_share_their_laws(session):
    """Two blocks hold the zero function on no elements. Each is swept once, for both claims."""
    assert (session / "readers").read_text().splitlines().count("a b") == 2


def test_an_empty_folder_gets_the_claims_of_the_paper(tmp_path):
    listed = run_pytest(tmp_path, "--smsp", "--collect-only", "-q").out
    assert re.findall("(?m)^smsp::(.*)", listed) == list(paper().claims)


def test_the_level_and_the_seed_reach_the_run(tmp_path):
    claims_file(tmp_path / "test_mine.py", "broken = conjecture('mine')(lambda case: 1 // 0)")
    options = ["--smsp-level", "full", "--hypothesis-seed", "7"]
    out = run_pytest(tmp_path, "--smsp", "-k", "mine", *options).out
    assert "ZeroDivisionError" in out
    assert "replay: smsp check mine --claims test_mine.py --level full --seed 7" in out


def test_a_skip_inside_a_check_passes_nothing(tmp_path):
    code = "import pytest\nskips = conjecture('mine')(lambda case: pytest.skip('no'))"
    claims_file(tmp_path / "test_mine.py", code)
    result = run_pytest(tmp_path, "--smsp", "-k", "mine", "--junitxml", "junit.xml")
    assert (result.code, "Skipped" in outcomes(tmp_path)["mine"]) == (1, True)


def test_without_the_option_nothing_is_loaded_or_added(tmp_path):
    code = """
        import sys

        def test_nothing_is_loaded():
            assert not {'verify', 'smsp_ref', 'z3', 'highspy', 'hypothesis'} & set(sys.modules)
    """
    write(tmp_path / "test_first.py", code)
    result = run_pytest(tmp_path, "-p", "no:cacheprovider")
    assert (result.code, "1 passed in" in result.out) == (0, True)
    assert {path.name for path in tmp_path.iterdir()} <= {"test_first.py", "__pycache__"}


def test_another_verify_is_named_and_harms_no_other_run(tmp_path):
    other = write(tmp_path / "verify.py", "ANSWER = 42")
    write(tmp_path / "test_own.py", "import verify\ndef test_it(): assert verify.ANSWER == 42")
    assert run_pytest(tmp_path).code == 0
    assert f"shadowed by {other}" in run_pytest(tmp_path, "--smsp").err
    command = [sys.executable, "-c", "import smsp_entry; smsp_entry.main()", "--version"]
    spawn(*command, cwd=tmp_path, PYTHONPATH=str(ROOT)).refuses("shadowed by", "verify.py")
    other.unlink()
    assert spawn(*command, cwd=tmp_path, PYTHONPATH=str(ROOT)).code == 0


MARKS = """
    import pytest
    from test_base import base

    def claim(id, least=0, **options):
        return conjecture(id, **options)(lambda case: at_least(case.opt, least))

    def never(case):
        os._exit(9)

    skipped = pytest.mark.skipif('1 + 1 == 2', reason='no')(conjecture('skipped')(never))
    test_known = pytest.mark.xfail(strict=True)(claim('known', 1))
    on_known = claim('on-known', uses=['known'])
    unproved = conjecture('un::proved')(lambda case: at_most(case.n, 200))

    @conjecture('below')
    @pytest.mark.skip(reason='not yet')
    def open_question(case):
        never(case)

    @pytest.fixture
    def ready(monkeypatch):
        monkeypatch.setenv('READY', 'yes')

    class TestGroup:
        @pytest.mark.parametrize('c', [0, pytest.param(1, marks=pytest.mark.xfail)])
        @conjecture('each')
        def each(case, c):
            return at_least(case.opt, c)

    @pytest.mark.usefixtures('ready')
    @conjecture('fixed')
    def fixed(case):
        return equal(os.environ['READY'], 'yes')
"""
BASE = "base = conjecture('base')(lambda case: at_least(case.opt, 0))\n"


def results(run):
    return dict(re.findall(r"(?m)^(\S+::\S+) ([A-Z]+)", run.out))


def test_marks_work_as_on_any_test_and_a_proof_can_be_demanded(tmp_path):
    claims_file(tmp_path / "test_a.py", MARKS)
    claims_file(tmp_path / "test_base.py", BASE)
    run = run_pytest(tmp_path, "--smsp-require", "every-n", "--deselect", "smsp::", "-v", "-Werror")
    assert results(run) == {
        "test_a.py::TestGroup::each[0]": "PASSED",
        "test_a.py::TestGroup::each[1]": "XFAIL",
        "test_a.py::skipped": "SKIPPED",
        "test_a.py::below": "SKIPPED",
        "test_a.py::known": "XFAIL",
        "test_a.py::on-known": "FAILED",
        "test_a.py::un:_:proved": "FAILED",
        "test_a.py::fixed": "FAILED",
        "test_base.py::base": "PASSED",
    }, run.out
    assert "it rests on known: refuted" in run.out
    assert "fixed: a proof for every n is required" in run.out


def test_node_ids_and_last_failed_choose_tests_and_still_find_what_they_use(tmp_path):
    top = "top = conjecture('top', uses=['base'])(lambda case: at_least(case.opt, {}))"
    claims_file(tmp_path / "test_base.py", BASE)
    claims_file(tmp_path / "test_top.py", top.format(1) + "\ndef test_unit(): pass")
    run = run_pytest(tmp_path, "--smsp", "-v", "test_top.py::top", "smsp::2.1")
    assert results(run) == {"test_top.py::top": "FAILED", "smsp::2.1": "PASSED"}
    assert "top: refuted" in run.out
    claims_file(tmp_path / "test_top.py", top.format(0))
    assert results(run_pytest(tmp_path, "--smsp", "-v", "--lf")) == {"test_top.py::top": "PASSED"}
