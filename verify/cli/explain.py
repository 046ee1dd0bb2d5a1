"""`smsp explain`."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError
from ..language.claim import Suite
from ..report.explanation import Explanation, explain_claim, explain_erratum
from ..report.explanation_text import latex_document, text_lines
from ..report.terminal import say, say_json
from ..running.runner import SECONDS, run_claims, run_proof
from ..running.scheduler import Scheduler
from ..running.tasks import Job
from ..running.workers import collect_garbage_rarely
from ..user_files.sources import Sources

_WIDEST, _NARROWEST = 100, 40


def explain(name: str, claims: Sequence[Path], as_latex: bool, as_json: bool) -> None:
    if as_latex and as_json:
        raise InputError("give --latex or --json, not both")
    collect_garbage_rarely()
    told = _explanation(Job(Sources(tuple(claims)), "quick", SECONDS["quick"]), name)
    if as_json:
        say_json(told.document())
    elif as_latex:
        print(latex_document(told), end="")
    else:
        columns = shutil.get_terminal_size((_WIDEST, 0)).columns
        for line, is_heading in text_lines(told, max(min(columns, _WIDEST), _NARROWEST)):
            say(line, style="bold" * is_heading)


def _explanation(job: Job, name: str) -> Explanation:
    suite, _ = job.load()
    id = suite.resolve(name, or_erratum=True)
    if id not in suite.claims:
        return explain_erratum(suite, run_claims(job, [], Scheduler(), errata=[id]).errata[0])
    return _of_claim(job, suite, id)


def _of_claim(job: Job, suite: Suite, id: str) -> Explanation:
    """A proof of the paper's says enough alone. Anything else gets the checks of level quick."""
    report = None if suite.claims[id].is_conjecture else run_proof(job, id)
    report = report or run_claims(job, [id], Scheduler(), with_stories=True)
    return explain_claim(suite, report.claims[0], report.stories.get(id))
