"""Which tasks a run consists of. The plan does not depend on the number of workers."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence

from ..evidence.sampled.draws import DRAWS, sample
from ..evidence.sampled.effort import effort
from ..instances.instance import Instance
from ..language.claim import Claim, Part, Suite
from ..language.sizes import Block, Level, instances_of
from .tasks import Target, Task

# Instances in one shard, by n. A larger instance costs more.
SHARD = (400, 400, 150, 80, 40, 20, 10, 10, 20)


def _parts(claims: Sequence[Claim]) -> dict[Target, Part]:
    return {(claim.id, i): part for claim in claims for i, part in enumerate(claim.parts)}


def instance_tasks(claims: Sequence[Claim], instance: Instance) -> list[Task]:
    by_sizes: dict[object, list[Target]] = {}
    for target, part in _parts(claims).items():
        if instance.n <= part.sizes.largest:
            by_sizes.setdefault(part.sizes, []).append(target)
    return [Task("instance", tuple(ts), instances=(instance,)) for ts in by_sizes.values()]


def relying_on_proofs(claims: Sequence[Claim], level: Level) -> set[str]:
    """The claims that are swept less because they have a proof. A conjecture never is."""
    return {
        claim.id
        for claim in claims
        if claim.every_n and not claim.is_conjecture
        if any(part.sizes.is_shortened_by_a_proof(level) for part in claim.parts)
    }


def sweep_tasks(
    claims: Sequence[Claim], level: Level, proved: Container[str] = ()
) -> Iterator[Task]:
    """From small to large. All checks that sweep a block share its shards, and so its laws."""
    blocks: dict[Block, list[Target]] = {}
    for (id, index), part in _parts(claims).items():
        for block in part.sizes.blocks(level, proved=id in proved):
            blocks.setdefault(block, []).append((id, index))
    for block, targets in sorted(blocks.items()):
        step = SHARD[block.n]
        for start in range(0, len(instances_of(block)), step):
            yield Task("sweep", tuple(targets), block, (start, start + step))


def sample_tasks(
    claims: Sequence[Claim], level: Level, seed: int, proved: Container[str] = ()
) -> Iterator[Task]:
    by_n: dict[int, list[Target]] = {}
    for (id, index), part in _parts(claims).items():
        for n in part.sizes.sampled_sizes(level, proved=id in proved):
            by_n.setdefault(n, []).append((id, index))
    for n, targets in sorted(by_n.items()):
        drawn, step = sample(n, DRAWS[level], seed), max(SHARD[n] // 5, 1)
        for start in range(0, len(drawn), step):
            yield Task("sample", tuple(targets), instances=drawn[start : start + step])
    # A search follows the slack of one check, so it is a task of its own.
    for claim in claims:
        is_spared = claim.id in proved and claim.parts[0].sizes.is_shortened_by_a_proof(level)
        if claim.parts and not is_spared and effort(claim, level):
            yield Task("sample", ((claim.id, 0),), is_search=True)


def attack_tasks(claims: Iterable[Claim]) -> list[Task]:
    """On larger instances than a sweep can take."""
    return [Task("sample", ((x.id, 0),), by_counts=True) for x in claims if x.is_conjecture]


def watch_tasks(claims: Sequence[Claim], *instances: Instance) -> list[Task]:
    users = (claim for claim in claims if claim.is_conjecture)
    fitting = (
        claim for claim in users if all(x.n <= claim.parts[0].sizes.largest for x in instances)
    )
    return [Task("watch", ((claim.id, 0),), instances=instances) for claim in fitting]


def every_n_tasks(suite: Suite, ids: Iterable[str]) -> list[Task]:
    """One task, as the proofs share their lemmas, and a process proves each of those once."""
    targets = tuple((id, 0) for id in ids if suite.claims[id].every_n)
    return [Task("every-n", targets)] if targets else []


def proof_tasks(claims: Sequence[Claim]) -> Iterator[Task]:
    for claim in claims:
        if claim.proof_steps():
            yield Task("proof", ((claim.id, 0),))
        yield from (Task("facts", ((claim.id, i),)) for i in range(len(claim.computations)))


def twin_tasks(claims: Sequence[Claim], *, proofs: bool) -> Iterator[Task]:
    for claim in claims:
        yield from (Task("twin", ((claim.id, i),)) for i in range(len(claim.twins)))
        if twin := claim.twin:
            changes_proof = any(step.twinned(twin) != step for step in claim.proof_steps())
            if proofs and changes_proof and claim.proof and not claim.proof.optional:
                yield Task("proof-twin", ((claim.id, 0),))
