"""`smsp export`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from ..arithmetic.deadline import UndecidedError, time_limit
from ..claim_names import rejoined
from ..coq.folder import check_folder, write_folder
from ..coq.project import Stated, project_for
from ..language.claim import Claim
from ..report.terminal import progress_bar, say
from ..report.wording import counted
from ..running.workers import collect_garbage_rarely, core_count
from ..trusted.door import Open, Proved
from ..user_files.sources import Sources

_SECONDS_FOR_A_CONJECTURE = 1200


def export(ids: Sequence[str], folder: Path, files: Sequence[Path]) -> int:
    """Without ids, a user's own claims if there are any, and else all of the paper's proofs."""
    check_folder(folder)
    collect_garbage_rarely()
    sources = Sources(tuple(files))
    suite, _ = sources()
    chosen = [suite.resolve(name) for name in rejoined(ids, suite.claims)] or [
        x.id for x in sources.own_claims()
    ]
    chosen = list(dict.fromkeys(chosen)) or [x.id for x in suite.claims.values() if x.every_n]
    stated, left_out = [], {}
    with progress_bar("proving") as progress:
        for done, claim in enumerate(suite.claims[id] for id in chosen):
            progress(done, len(chosen))
            if isinstance(result := _proof_of(claim), Proved):
                stated.append(Stated(claim, result.theorems, result.obligations))
            else:
                left_out[claim.id] = result.reason
    with progress_bar("translating") as progress:
        project = project_for(stated, progress, core_count())
    left_out |= project.resisting
    count = len(chosen) - len(left_out)
    # Even with no claim left, an earlier export must not stay behind and pass for this one.
    write_folder(folder, project.files if count else {})
    if count:
        say(f"Wrote {counted(count, 'claim')} to {folder}. To have Coq check: make -C {folder}")
    for id, reason in left_out.items():
        say(f"smsp: {id} is not exported: {reason}", stderr=True)
    return 3 if left_out else 0


def _proof_of(claim: Claim) -> Proved | Open:
    if not claim.every_n:
        return Open("it has no proof for every n")
    try:
        with time_limit(_SECONDS_FOR_A_CONJECTURE) if claim.is_conjecture else nullcontext():
            result = claim.every_n(claim, None)
    except UndecidedError as error:
        return Open(str(error))
    assert isinstance(result, Proved | Open)
    return result
