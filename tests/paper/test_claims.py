"""The verification suite: `pytest -k 4.2` runs one claim, and `--level full` goes further."""

import pytest

from verify.paper.suite import paper
from verify.plugin.session import ClaimSession
from verify.running.tasks import Job, Task, execute
from verify.running.verdicts import erratum_verdict
from verify.user_files.sources import Sources

# The mark puts them all into the plugin's one run.
CLAIMS = [pytest.param(x, id=id, marks=pytest.mark.smsp(x)) for id, x in paper().claims.items()]


@pytest.mark.parametrize("claim", CLAIMS)
def test_claim(claim, request):
    verdict = ClaimSession.of(request.config).require(claim, request.node)
    assert verdict.twin["status"] == "refuted"
    assert verdict.evidence
    assert all(evidence["cases"] for evidence in verdict.evidence)
    kinds = {evidence["kind"] for evidence in verdict.evidence}
    expected = {x.kind for x in claim.computations}
    assert kinds >= (expected | {"sampled", "exhaustive"} if claim.parts else expected)
    assert ("all-functions" in kinds) == bool(claim.proof)


@pytest.mark.parametrize("id", paper().errata)
def test_erratum(id):
    (finding,) = execute(Job(Sources(), "quick", 300), Task("erratum", ((id, 0),)))
    assert erratum_verdict(paper(), finding).status == "confirmed", finding.message
