"""The report as one HTML page that needs no network and no script."""

from __future__ import annotations

from smsp_ref import __version__

from ..errors import printable
from ..language.claim import Suite
from ..paper.define import SHARPER
from ..paper.suite import notes
from ..running.runner import Report
from ..running.verdicts import Verdict, grounds, is_numbered
from ..trusted.notions import HYPOTHESES
from . import answers
from .derivations import FILTERS, template_values
from .explanation import explain_claim
from .graph import HEIGHT, layout
from .replay import Replay
from .strength import in_words, weakest_link
from .templating import render
from .typeset import mathml, prose, typeset
from .verdict_table import summary
from .wording import backing, case_lines, counted, fails, listed, reach_words, twin_line


def _colour(verdict: Verdict | None) -> str:
    if verdict is None or verdict.status == "not-applicable":
        return "unchecked"
    return "failed" if fails(verdict) else verdict.reach


def _family(suite: Suite, verdict: Verdict) -> str:
    if suite.claims[verdict.id].is_conjecture:
        return "conjectures"
    if verdict.kind == SHARPER or verdict.id.endswith(("/sharp", "/tight")):
        return "sharper"
    if is_numbered(verdict):
        return "statements"
    return "code" if verdict.kind in ("Code", "Audit") else "steps"


def _leads(suite: Suite, verdict: Verdict) -> bool:
    """Whether a sharper theorem improves on one of the paper's theorems, or is a new one."""
    head, _, variant = verdict.id.partition("/")
    printed = suite.claims.get(head)
    return not variant or (variant == "sharp" and printed is not None and printed.kind == "Theorem")


def _ratios(report: Report) -> dict[str, object] | None:
    """They take seconds to derive, so only a passing run of a theorem or the table gets them."""
    claims = [x for x in report.claims if x.kind != "Conjecture"]
    if any(map(fails, claims)) or not any(x.kind in ("Theorem", "Table") for x in claims):
        return None
    from .plots import plots

    return template_values() | {"plots": plots()}


def page(suite: Suite, report: Report, asked: Replay) -> str:
    verdicts = {verdict.id: verdict for verdict in report.claims}
    families: dict[str, list[Verdict]] = {
        name: [x for x in report.claims if _family(suite, x) == name]
        for name in ("conjectures", "statements", "steps", "sharper", "code")
    }
    drawn = [x.id for name in ("conjectures", "statements", "steps") for x in families[name]]

    def below(id: str) -> list[str]:
        """Nothing is known of the proof of a claim that was not run."""
        return grounds(verdicts[id]) if id in verdicts else []

    def weakest(id: str) -> str | None:
        tree = suite.closure([id], lambda claim: claim.uses)
        link = weakest_link(suite, verdicts, id)[0] if verdicts.keys() >= set(tree) else id
        return link if link != id else None

    helpers = (backing, case_lines, counted, in_words, is_numbered, listed, mathml, printable)
    html = render(
        "page/index.html.j2",
        FILTERS,
        **{x.__name__: x for x in (*helpers, prose, twin_line, typeset, weakest)},
        version=__version__,
        suite=suite,
        report=report,
        asked=asked,
        summary=summary(report),
        verdicts=verdicts,
        families=families,
        leading_theorems=[x for x in families["sharper"] if _leads(suite, x)],
        colour=lambda id: _colour(verdicts.get(id)),
        reach_words=reach_words(on_instance=bool(asked.instance)),
        right=answers.is_it_right(suite, report, asked),
        wrong=answers.what_is_wrong(suite, report),
        trust=answers.what_to_trust(report),
        failed=list(filter(fails, report.claims)),
        causes=answers.causes(report.errata),
        notes=notes() if report.errata else [],
        gaps=[x for x in notes() if x.kind == "gap" and x.where.split()[-1] in verdicts],
        premises=answers.premises,
        usual_premises=set(HYPOTHESES.values()),
        told={x.id: explain_claim(suite, x, report.stories.get(x.id)) for x in report.claims},
        graph=layout(drawn, below) if any(map(below, drawn)) else None,
        node_height=HEIGHT,
        ratios=None if asked.instance or asked.implementation else _ratios(report),
    )
    return printable(html)
