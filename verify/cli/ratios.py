"""`smsp ratios`."""

from __future__ import annotations

from pathlib import Path

from ..errors import InputError
from ..files import check_writable, write_text
from ..ratios.catalogue import DERIVATIONS
from ..ratios.table import choices, own_parameters, table
from ..report.derivations import choice_document, document, generated_files
from ..report.formulas import figure, text
from ..report.terminal import progress_bar, say, say_json, say_table


def _every_step_is_proved() -> bool:
    with progress_bar("derivations") as progress:
        for done, (id, derive) in enumerate(DERIVATIONS.items(), 1):
            for step in (step for step in derive().steps if not step.proved()):
                say(f"refuted: {id}, {step.reason}: {text(step.conclusion)}", stderr=True)
                return False
            progress(done, len(DERIVATIONS))
    return True


def _is_current(path: Path, content: str) -> bool:
    try:
        return path.read_bytes().replace(b"\r\n", b"\n") == content.encode()
    except OSError:
        return False


def ratios(write: Path | None, check: Path | None, as_json: bool) -> int:
    if write:
        check_writable(write, folder=True)
    if check and not check.is_dir():
        raise InputError(f"{check}: no such folder; create it with smsp ratios --write")
    if not _every_step_is_proved():
        return 1
    folder = write or check
    files = (
        {folder / name: content for name, content in generated_files().items()} if folder else {}
    )
    for path, content in files.items() if write else ():
        write_text(path, content)
    stale = [str(path) for path, content in files.items() if not _is_current(path, content)]
    if as_json:
        say_json(document() | ({"stale": stale} if check else {}))
    elif stale:
        say(*(f"stale: {path}" for path in stale), f"regenerate with: smsp ratios --write {check}")
    elif folder:
        say(f"{'wrote' if write else 'current:'} {', '.join(map(str, files))}")
    else:
        _print_table()
    return int(bool(stale))


def _print_table() -> None:
    rows = [
        (
            row.id + " †" * (not row.refereed),
            row.printed or "",
            *map(figure, (row.derived.ratio, row.best.ratio)),
            figure(row.best.p, 6),
        )
        for row in table()
    ]
    say_table(["row", ">printed", ">derived", ">best", ">best p"], rows)
    steps = sum(len(derive().steps) for derive in DERIVATIONS.values())
    say(
        "",
        "derived: at the paper's p. best: at the best p. †: rests on an unrefereed preprint.",
        f"Z3 proved all {steps} steps of the derivations; --write DIR saves them, with formulas.",
    )


def own_ratios(alpha: str, q: str | None, k: str | None, as_json: bool) -> int:
    parameters = own_parameters(alpha, q, k)
    if not _every_step_is_proved():
        return 1
    bounds = {
        kind: dict(
            zip(("printed", "optimal"), choices(kind == "monotone", *parameters), strict=True)
        )
        for kind in ("general", "monotone")
    }
    if as_json:
        say_json(
            {f: {x: choice_document(c) for x, c in pair.items()} for f, pair in bounds.items()}
        )
        return 0
    rows = [
        (f, name, figure(choice.p, 6), figure(choice.ratio), text(choice.ratio))
        for f, pair in bounds.items()
        for name, choice in pair.items()
    ]
    say_table(["f", "choice", ">p", ">ratio", "exactly"], rows)
    return 0
