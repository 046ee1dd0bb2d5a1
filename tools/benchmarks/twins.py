"""For how many seeds Hypothesis alone refutes each false twin, with no sweep and no solver."""

from collections.abc import Iterator
from contextlib import suppress

import hypothesis

from verify.evidence.concrete import examine
from verify.evidence.sampled.driver import drive
from verify.evidence.sampled.search import strategy_for
from verify.instances.instance import Instance
from verify.language.claim import Part
from verify.laws.model import Model
from verify.paper.suite import paper

SEEDS, DRAWS = 10, 200


class Refuted(BaseException):
    """It passes through Hypothesis, which so spends no time on shrinking."""


def refutes(part: Part, seed: int) -> bool:
    def test(instance: Instance) -> None:
        # A constant f refutes many a twin, and would show nothing.
        if len(set(instance.values)) > 1:
            result = examine(part, Model.of(instance, part.monotone))
            if result.failure:
                raise Refuted
            if result.tightest is not None:
                hypothesis.target(-result.slack)

    with suppress(Refuted):
        drive(test, strategy_for(part, "quick"), DRAWS, str(seed))
        return False
    return True


def measure() -> Iterator[str]:
    rates = []
    for claim in paper().claims.values():
        for twin in claim.twins if claim.parts else ():
            part = claim.parts[0].twinned(twin)
            rates.append(sum(refutes(part, seed) for seed in range(SEEDS)))
            yield f"{rates[-1]:2} of {SEEDS}  {claim.id}: {twin.description}"
    for rate in sorted(set(rates), reverse=True):
        yield f"in {DRAWS} draws, {rates.count(rate)} twins fall for {rate} of {SEEDS} seeds"
