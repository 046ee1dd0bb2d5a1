"""`smsp audit`."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

from ..arithmetic.numbers import ratio
from ..evidence.findings import number
from ..files import Json
from ..instances.file import instance_document, read_instance
from ..measures.audit.extremes import Audit, Extreme, audit_class, audit_instance
from ..report.terminal import progress_bar, say, say_json, say_table
from ..report.wording import counted, instance_lines, number_text
from ..user_code import load_linear
from .inputs import running_on

_KEYS = {"share": "alpha", "q": "q", "optimum": "least_optimum_probability"}
_TITLES = {"alpha": "α", "q": "q", "least_optimum_probability": "least chance in the optimum"}
_EXIT_CODES = {"holds": 0, "refuted": 1, "vacuous": 3, "error": 3}


def audit(name: str, file: Path | None, max_n: int, as_json: bool) -> int:
    linear, selected = load_linear(name), None
    with progress_bar("matroids") as progress:
        if file is None:
            with running_on(name):
                result = audit_class(linear, max_n, progress)
        else:
            instance = read_instance(file)
            with running_on(file):
                result = audit_instance(linear, instance)
            if result.selected is not None:
                pairs = zip(instance.labels, result.selected, strict=True)
                selected = {str(u): number(chance) for u, chance in pairs}
    document: Json = _document(result) | ({"selected": selected} if file else _by_n(result, max_n))
    # The reduction gives Linear many weights and sizes, so one instance bounds nothing.
    document["ratios"] = None if file else _ratios(result)
    (say_json if as_json else _print)(document)
    return _EXIT_CODES[document["status"]]


def _number(name: str, extreme: Extreme | None) -> Json | None:
    if extreme is None:
        return None
    if name != "share":
        return number(extreme.value)
    return number(ratio(1, extreme.value)) if extreme.value else {"exact": "oo", "value": None}


def _document(result: Audit) -> Json:
    promise, violation = result.linear.guarantee, result.violation
    status = "holds" if result.cases else "vacuous"
    if violation:
        status = "error" if violation.kind == "error" else "refuted"
    extremes = {name: result.worst(name) for name in _KEYS}
    return {
        "name": result.linear.name,
        "status": status,
        "matroids": result.linear.matroids,
        "weights": result.weights,
        "cases": result.cases,
        "declared": promise and asdict(promise),
        **{key: _number(name, extremes[name]) for name, key in _KEYS.items()},
        "witnesses": {
            _KEYS[name]: {"attained": x.attained, "instance": instance_document(x.instance)}
            for name, x in extremes.items()
            if x
        },
        "violation": violation
        and violation._asdict() | {"instance": instance_document(violation.instance)},
    }


def _ratios(result: Audit) -> Json | None:
    """What Theorems 1.4 and 1.5 would give, if the measured α and q held at every size."""
    share, most = result.worst("share"), result.worst("q")
    if result.violation and result.violation.kind != "guarantee":
        return None
    if share is None or most is None or not share.value:
        return None
    # The theorems ask for q ≥ 1/α, and any q above the measured one is a bound too.
    α, q = ratio(1, share.value), max(most.value, share.value)
    return {"general": number(24 * α * (3 * α * q + 1)), "monotone": number(8 * α * (α * q + 1))}


def _by_n(result: Audit, max_n: int) -> Json:
    rows = [
        {"n": n} | {key: _number(name, extremes.get(name)) for name, key in _KEYS.items()}
        for n, extremes in result.by_n.items()
    ]
    return {"max_n": max_n, "by_n": rows}


def _print(document: Json) -> None:
    def text(value: Json | None) -> str:
        return number_text(value) if value else "none"

    say(f"{document['name']}: {document['status']}", style="bold")
    if promise := document["declared"]:
        source = f" ({promise['source']})" if promise["source"] else ""
        source += "" if promise["refereed"] else ", an unrefereed preprint"
        say(
            f"declares a {promise['kind']} guarantee, α = {promise['alpha']}, "
            f"q = {promise['q']}{source}"
        )
    if document.get("selected"):
        rows = [(u, number_text(chance)) for u, chance in document["selected"].items()]
        say()
        say_table(["element", "chance of being taken"], rows)
    if "by_n" in document:
        say(
            f"{counted(document['cases'], 'case')}: every labelled matroid that it accepts, to "
            f"n = {document['max_n']}; weights: {document['weights']}",
            "",
        )
        table = [(row["n"], *(text(row[key]) for key in _TITLES)) for row in document["by_n"]]
        say_table([">n", *_TITLES.values()], table)
    for key, witness in document["witnesses"].items():
        say("", f"{_TITLES[key]} = {text(document[key])}")
        if "by_n" in document:
            how = "attained on" if witness["attained"] else "approached, as on"
            say(f"  {how}", *(f"  {line}" for line in instance_lines(witness["instance"])))
    if ratios := document["ratios"]:
        say(
            "",
            f"If this α and q, measured up to n = {document['max_n']}, held for every n, the "
            "reduction's ratio would be",
            f"  {text(ratios['general'])} for submodular f (Theorem 1.4)",
            f"  {text(ratios['monotone'])} for monotone f (Theorem 1.5)",
            "`smsp ratios --alpha A --q Q` gives the best p and the sharper theorems.",
        )
    if violation := document["violation"]:
        say("", f"{violation['kind']}: {violation['message']}", style="bold red")
        say(*(f"  {line}" for line in instance_lines(violation["instance"])))
