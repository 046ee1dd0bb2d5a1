"""The gate checks the paper at level full. These few cases keep the default level from being
vacuous, without a second run of it."""

import pytest

from verify.evidence.exhaustive.sweep import sweep
from verify.language.sizes import instances_of
from verify.paper.suite import paper
from verify.running import planner
from verify.running.tasks import Job, execute
from verify.user_files.sources import Sources

ON_INSTANCES = [claim for claim in paper().claims.values() if claim.parts]


def is_met(target, part, tasks):
    for task in (task for task in tasks if target in task.targets):
        instances = instances_of(task.block)[slice(*task.span)] if task.block else task.instances
        if any(sweep({target: part}, [x])[0].cases for x in instances):
            return True
    return False


@pytest.mark.parametrize("claim", ON_INSTANCES, ids=lambda claim: claim.id)
def test_a_listed_and_a_drawn_instance_meet_each_premise(claim):
    proved = planner.relying_on_proofs([claim], "quick")
    for index, part in enumerate(claim.parts):
        assert is_met((claim.id, index), part, planner.sweep_tasks([claim], "quick", proved))
        assert is_met((claim.id, index), part, planner.sample_tasks([claim], "quick", 0, proved))


@pytest.mark.parametrize("claim", ON_INSTANCES, ids=lambda claim: claim.id)
def test_each_false_twin_is_refuted(claim):
    for task in planner.twin_tasks([claim], proofs=False):
        (finding,) = execute(Job(Sources(), "quick", 300), task)
        assert finding.status == "refuted", finding.message
