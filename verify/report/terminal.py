"""Printing. Nothing that is printed is read as markup, so a name stays text."""

from __future__ import annotations

import json
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, repeat

from rich import box
from rich.console import Console, JustifyMethod, RenderableType
from rich.progress import BarColumn, MofNCompleteColumn, Progress, Task, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from ..errors import printable
from ..files import Json

#: The seconds between two lines of progress in a log. The last one repeats.
LOG_PAUSES = (10.0, 20.0, 30.0, 60.0)
_STYLES = {
    **dict.fromkeys(["holds", "confirmed"], "green"),
    **dict.fromkeys(["refuted", "unconfirmed", "rejected"], "bold red"),
    **dict.fromkeys(["unknown", "vacuous", "error"], "bold yellow"),
}


def console(*, stderr: bool = False) -> Console:
    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    # A log or a pipe has no width, and a narrow guess would fold exact numbers.
    made.width = made.width if made.is_terminal else 160
    return made


def say(*lines: object, style: str = "", stderr: bool = False) -> None:
    """Lines are never folded, so that a command in one can be copied."""
    for line in lines or [""]:
        text = line if isinstance(line, Text) else Text(printable(line), style)
        console(stderr=stderr).print(text, soft_wrap=True)


def show(renderable: RenderableType) -> None:
    out = console()
    with out.capture() as captured:
        out.print(renderable)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def say_json(document: Json) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def status_text(status: str) -> Text:
    return Text(status, _STYLES.get(status, "dim"))


def say_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A header that begins with `>` is that of a column of numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header in headers:
        side: JustifyMethod = "right" if header.startswith(">") else "left"
        table.add_column(header.lstrip(">"), justify=side, overflow="fold")
    cells = [[x if isinstance(x, Text) else Text(printable(x)) for x in row] for row in rows]
    for row in cells:
        table.add_row(*row)
    # In a narrow terminal the other columns give way, so that an id stays whole.
    table.columns[0].no_wrap = all(len(row[0]) <= 32 for row in cells)
    show(table)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Gives `update(done, total)`. A terminal shows a bar, and a log gets a line now and then."""
    out = console(stderr=True)
    columns = (title, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=out, transient=True, redirect_stdout=False)
    task = bar.add_task(title, total=None)
    with bar if out.is_terminal else _logged(bar.tasks[0]):
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def _logged(task: Task) -> Iterator[None]:
    """By the clock and not by the work, as one piece of work may take minutes."""
    ended, log = threading.Event(), sys.stderr

    def report() -> None:
        for seconds in chain(LOG_PAUSES, repeat(LOG_PAUSES[-1])):
            if ended.wait(seconds):
                return
            done = f"{task.completed:.0f} of {task.total:.0f} done" if task.total else "at work"
            print(f"{task.description}: {done} after {task.elapsed:.0f} s", file=log, flush=True)

    thread = threading.Thread(target=report, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
