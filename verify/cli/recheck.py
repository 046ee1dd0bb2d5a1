"""`smsp recheck`. A certificate goes to `verify/checker.py`, and a derivation to the kernel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from .. import checker
from ..errors import InputError
from ..files import Json
from ..proving.saved.file import derivation_files
from ..report.terminal import progress_bar, say, say_json, say_table, status_text


def recheck(folder: Path, show: int, as_json: bool, claims: Sequence[Path] = ()) -> int:
    derivations = derivation_files(folder)
    checks: dict[Path, Callable[[], Json]] = {
        path: partial(_result, certificate, show)
        for path, certificate in _certificates(folder, derivations).items()
    }
    if derivations:
        from .derivations import SecondOpinion

        checks |= dict(zip(derivations, map(SecondOpinion(claims).on, derivations), strict=True))
    results = []
    with progress_bar("certificates") as progress:
        for path, check in checks.items():
            results.append({"file": str(path)} | check())
            progress(len(results), len(checks))
    if as_json:
        say_json({"certificates": results})
    else:
        _print(results)
    statuses = {result["status"] for result in results}
    return 1 if "rejected" in statuses else 3 if "unknown" in statuses else 0


def _certificates(folder: Path, derivations: list[Path]) -> dict[Path, Json]:
    try:
        if derivations and folder.is_dir() and not any(folder.glob("*.json")):
            return {}
        paths = (path for path in checker.certificate_files(folder) if path not in derivations)
        return {path: checker.read(path) for path in paths}
    except checker.UnreadableError as error:
        raise InputError(str(error)) from None


def _result(certificate: Json, show: int) -> Json:
    result = {"claim": certificate["claim"], "max_n": certificate["max_n"]}
    try:
        cases, proofs = checker.check(certificate)
    except checker.RejectedError as error:
        return result | {"status": "rejected", "message": str(error), "cases": 0, "proofs": []}
    sums = [
        {
            "goal": goal,
            "sum": [{"multiplier": str(y), "inequality": x, "reason": why} for y, x, why in lines],
        }
        for goal, lines in proofs[:show]
    ]
    return result | {"status": "confirmed", "message": None, "cases": cases, "proofs": sums}


def _print(results: list[Json]) -> None:
    sizes = ["every n" if x["max_n"] is None else x["max_n"] for x in results]
    rows = [
        (x["claim"], status_text(x["status"]), size, f"{x['cases']:,}")
        for x, size in zip(results, sizes, strict=True)
    ]
    say_table(["claim", "status", ">up to n", ">cases"], rows)
    for result in results:
        if result.get("statement"):
            say("", f"{result['claim']}, confirmed by {result['solver']}:", style="bold")
            say(f"  {result['statement']}")
            if result["premises"]:
                say(f"  given that {'; '.join(result['premises'])}")
        if result["message"]:
            say("", f"{result['file']}: {result['message']}")
        for proof in result["proofs"]:
            say("", f"{result['claim']}: {proof['goal']}, as the sum of", style="bold")
            width = max(len(line["inequality"]) for line in proof["sum"])
            for line in proof["sum"]:
                say(f"  {line['multiplier']:>4} × {line['inequality']:<{width}}  {line['reason']}")
