"""Running tasks so that a fault costs one claim at most, and the order of finishing is moot."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..errors import InputError
from ..evidence.findings import Finding
from ..user_code import describe
from .store import ShardStore
from .tasks import Job, Target, Task, execute
from .workers import INLINE, Workers

Results: TypeAlias = list[tuple[Task, Finding]]
Progress: TypeAlias = Callable[[int, int], object]
ON_INSTANCES = ("sweep", "sample")


class _Attempt(NamedTuple):
    position: int
    task: Task
    is_retry: bool = False
    #: Whether nothing else may run meanwhile.
    alone: bool = False


_Running: TypeAlias = dict[Future[list[Finding]], _Attempt]


@dataclass
class Scheduler:
    workers: Workers = INLINE
    store: ShardStore | None = None
    progress: Progress | None = None
    fail_fast: bool = False
    resumed: int = 0
    #: Whether `fail_fast` left some tasks undone.
    cut_short: bool = False

    def run(self, job: Job, tasks: Sequence[Task]) -> Results:
        """The findings in the order of the tasks.

        A check ends at its first failure in that order. Later findings for it are dropped even
        if a worker had already made them, so the result is the same for any number of workers.
        """
        failed_at: dict[Target, float] = {}
        found: list[tuple[int, Task, Finding]] = []
        queue = deque(_Attempt(i, task) for i, task in enumerate(tasks))
        running: _Running = {}

        def is_open(position: int, task: Task, target: Target) -> bool:
            return task.kind not in ON_INSTANCES or position <= failed_at.get(target, math.inf)

        def record(attempt: _Attempt, findings: list[Finding]) -> None:
            position, task = attempt.position, attempt.task
            found.extend((position, task, finding) for finding in findings)
            for finding in (finding for finding in findings if is_bad(task, finding)):
                target = (finding.id, finding.index)
                if task.kind in ON_INSTANCES and is_open(position, task, target):
                    failed_at[target] = position
                if self.fail_fast and queue:
                    self.cut_short = True
                    queue.clear()

        while queue or running:
            while queue and self._has_room(queue[0], running):
                attempt = queue.popleft()
                position, task = attempt.position, attempt.task
                targets = tuple(t for t in task.targets if is_open(position, task, t))
                attempt = attempt._replace(task=task._replace(targets=targets))
                stored = self.store.get(attempt.task) if self.store else None
                if stored is not None:
                    self.resumed += 1
                    record(attempt, stored)
                elif targets:
                    running[self.workers.executor.submit(execute, job, attempt.task)] = attempt
            # The wait ends now and then, as workers may have joined.
            for future in wait(running, timeout=2, return_when=FIRST_COMPLETED).done:
                attempt = running.pop(future)
                findings, retries = self._outcome(attempt, future)
                if retries:
                    # The earliest first: once a check has failed, later tasks go without it.
                    queue = deque(sorted([*retries, *queue], key=lambda x: x.position))
                record(attempt, findings)
            if self.progress:
                self.progress(max(len(tasks) - len(queue) - len(running), 0), len(tasks))
        found.sort(key=lambda entry: entry[0])
        return [(task, x) for i, task, x in found if is_open(i, task, (x.id, x.index))]

    def _has_room(self, attempt: _Attempt, running: _Running) -> bool:
        if any(future.done() for future in running):
            return False  # Its findings may spare the next task some checks.
        alone = attempt.alone or any(other.alone for other in running.values())
        return len(running) < (1 if alone else self.workers.slots())

    def _outcome(
        self, attempt: _Attempt, future: Future[list[Finding]]
    ) -> tuple[list[Finding], list[_Attempt]]:
        task = attempt.task
        try:
            findings = future.result()
        except InputError:
            raise
        except Exception as error:
            died = isinstance(error, self.workers.deaths)
            if died and self.workers.shared and not attempt.alone:
                # It may only have stood beside the task at fault.
                return [], [attempt._replace(alone=True, is_retry=len(task.targets) == 1)]
            if not attempt.is_retry:
                # Each check goes again by itself, so that only the one at fault is lost.
                singles = (task._replace(targets=(target,)) for target in task.targets)
                return [], [attempt._replace(task=single, is_retry=True) for single in singles]
            message = "its worker process died" if died else describe(error)
            return [Finding(*task.targets[0], status="error", message=message)], []
        if self.store:
            self.store.put(task, findings)
        return findings, []


def is_bad(task: Task, finding: Finding) -> bool:
    """Twins and errata are meant to be refuted; all else is meant to hold."""
    wanted = "refuted" if task.kind in ("twin", "proof-twin", "erratum") else "holds"
    return finding.status != wanted
