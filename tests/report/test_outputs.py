"""One run, with a claim that holds, an erratum, and a refuted claim whose names are hostile."""

import json
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright
from support import SMSP, claims_file, instance_file, program, spawn

from verify.paper.suite import paper
from verify.report.graph import HEIGHT, layout
from verify.report.page import page as html_page
from verify.report.replay import Replay
from verify.running.runner import Report
from verify.running.verdicts import ErratumVerdict, blank_verdict

NAME = "<b id='planted'>[red]&\"\x1b[2J"
SHOWN = NAME.replace("\x1b", r"\x1b")
DEAD_LINKS = """[...document.querySelectorAll("a[href^='#']")]
    .map(a => decodeURIComponent(a.getAttribute("href").slice(1)))
    .filter(id => !document.getElementById(id))"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium", "google-chrome"))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    code = f"""
        def check(case):
            {json.dumps(NAME)}
            return equal(case.n, 0)

        bad = conjecture({NAME!r}, uses=['4.6'])(check)
        broken = conjecture('broken')(lambda case: 1 // 0)
    """
    outputs = ["--html", "report.html", "--junit", "report.xml"]
    mine = claims_file(folder / "mine.py", code)
    return folder, spawn(
        *SMSP, "check", "4.6", NAME, "broken", "--claims", mine, *outputs, cwd=folder
    )


def test_names_stay_text_in_the_terminal(run, smsp):
    weights = {"kind": "linear", "weights": {NAME: 1}}
    audit = smsp("audit", "dynkin", "--instance", instance_file(elements=[NAME], function=weights))
    for out in (run[1].out, audit.out):
        assert SHOWN in out
        assert "\x1b" not in out


def test_junit_has_a_case_for_each_claim_and_erratum(run):
    root = ElementTree.parse(run[0] / "report.xml").getroot()
    cases = {case.get("name"): [child.tag for child in case] for case in root.iter("testcase")}
    assert cases == {
        "4.6": ["system-out"],
        SHOWN: ["failure"],
        "broken": ["error"],
        "4.6-conditioning": [],
        "4.6-increment": [],
    }
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["5", "1", "1"]
    assert "replay: smsp check" in root.find(".//failure").text


def test_junit_has_times_and_only_the_attributes_that_jenkins_allows(run):
    root = ElementTree.parse(run[0] / "report.xml").getroot()
    assert set(root.attrib) == {"name", "tests", "failures", "errors", "time"}
    assert all(set(suite.attrib) == {*root.attrib, "skipped"} for suite in root)
    times = {case.get("name"): float(case.get("time")) for case in root.iter("testcase")}
    assert times["4.6"] > times["broken"] >= 0
    assert float(root.get("time")) == pytest.approx(sum(times.values()))


def test_the_terminal_details_only_the_failures_and_ends_with_the_summary(run):
    first, *_, last = run[1].out.splitlines()
    assert first.split(maxsplit=1)[1].startswith("holds for every n; see the errata 4.6-")
    assert last.startswith("3 claims: 1 holds, 1 refuted, 1 error; 2 errata: 2 confirmed")
    assert ("broken: error" in run[1].out, "Lemma 4.6:" in run[1].out) == (True, False)


def test_the_page_in_a_browser(run, browser):
    page = browser.new_page(offline=True)
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.goto(address := (run[0] / "report.html").as_uri())

    assert (requests, errors) == ([address], [])
    assert "1 holds, 1 refuted, 1 error" in page.inner_text(".verdict.bad")
    assert page.locator("#planted").count() == 0
    assert f"{SHOWN} refuted" in page.inner_text("#conjectures")
    assert "covers 1 of the paper's 51 statements" in page.inner_text("#right")
    assert page.evaluate(DEAD_LINKS) == []
    # The proof of 4.6 uses 2.1, but not Lemma 2.4, which the paper cites.
    assert page.locator("svg a.unchecked text").all_text_contents() == ["2.1"]
    page.click("svg a.every-n rect", force=True)
    entry = " ".join(page.inner_text(":target").split())
    assert "smsp check 4.6" in entry
    assert "Φ = Z(N) − p·Z(K)" in entry
    assert "Rests on. 2.1." in entry

    page.set_viewport_size({"width": 320, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    ends = page.eval_on_selector_all(".math", "xs => xs.map(x => x.getBoundingClientRect().right)")
    assert 200 < max(ends) <= 320


def test_the_first_screen_of_a_whole_run_has_the_three_answers(browser):
    errata = [
        ErratumVerdict(x.id, x.statement, "confirmed", None, None, x.weight, x.same_as)
        for x in paper().errata.values()
    ]
    report = Report(
        "quick", 0, [blank_verdict(paper(), x) for x in paper().claims.values()], errata
    )
    page = browser.new_page(offline=True)
    page.set_content(html_page(paper(), report, Replay("quick", 0)))

    assert page.evaluate(DEAD_LINKS) == []
    assert page.eval_on_selector_all("img", "xs => xs.map(x => x.naturalWidth > 0)") == [True] * 6
    assert page.locator("#right .chips a").count() == 51
    assert "4.3/tight" in page.inner_text("#sharper")
    for width, height in ((1280, 720), (375, 667)):
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        boxes = [tile.bounding_box() for tile in page.locator(".tile").all()]
        assert [box["y"] + box["height"] < height for box in boxes] == [True] * 3


def test_the_graph_of_the_whole_paper_runs_one_way_without_overlaps():
    nodes = layout(list(paper().claims), lambda id: paper().claims[id].uses).nodes
    for id, a in nodes.items():
        assert all(nodes[used].x + nodes[used].width < a.x for used in paper().claims[id].uses)
        for b in (b for b in nodes.values() if b is not a):
            assert abs(a.y - b.y) >= HEIGHT or a.x + a.width < b.x or b.x + b.width < a.x
