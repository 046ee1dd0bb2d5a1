"""Results as plain lines of text. Every report format says them in these words."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ..errors import printable
from ..instances.families import modular
from .counts import count_lines

if TYPE_CHECKING:
    from ..evidence.findings import NoProof
    from ..files import Json
    from ..language.claim import Erratum, Weight
    from ..running.runner import Report
    from ..running.verdicts import ErratumVerdict, Evidence, TwinResult, Verdict

_WEIGHTS: dict[Weight, tuple[str, str]] = {
    "substantive": ("flawed argument", "flawed arguments"),
    "omission": ("omission", "omissions"),
    "misprint": ("misprint", "misprints"),
    "rounding": ("rounded figure", "rounded figures"),
}
_EVIDENCE = {
    "sampled": "holds on {cases} drawn at random{size}",
    "exhaustive": "holds on {cases} in a fixed list{size}",
    "all-functions": "proved for every matroid and function{size}",
    "all-parameters": "proved for all values of the parameters{size}",
    "every-n": "proved for every n",
}
_SIGNS = {">=": ("≥", "<"), "==": ("=", "≠")}


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def slips(errata: Iterable[Erratum | ErratumVerdict]) -> str:
    """The errata, counted by their causes. Two errata may have one cause."""
    causes = Counter({x.same_as or x.id: x.weight for x in errata}.values())
    kinds = ", ".join(counted(causes[x], *nouns) for x, nouns in _WEIGHTS.items() if causes[x])
    return f"{counted(causes.total(), 'mistake')}: {kinds}"


def number_text(number: Json) -> str:
    """The exact value, and a decimal beside it unless it is whole."""
    exact, value = number["exact"], number["value"]
    return (
        str(exact) if value is None or re.fullmatch(r"-?\d+", exact) else f"{exact} ≈ {value:.6g}"
    )


def braces(members: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, members)) + "}"


def _table_line(document: Json) -> str:
    E = document["elements"]
    values = [
        f"f{braces(u for i, u in enumerate(E) if S >> i & 1)} = {value}"
        for S, value in enumerate(document["function"]["values"])
    ]
    table = list(map(Fraction, document["function"]["values"]))
    if len(E) > 2 and table == list(modular([table[1 << i] for i in range(len(E))])):
        values = [values[1 << i] for i in range(len(E))] + ["and f is linear"]
    return ", ".join(values)


def instance_lines(document: Json) -> list[str]:
    """An instance file whose function is a table, or one of counts."""
    E, matroid = document["elements"], document["matroid"]
    if matroid["kind"] == "bases":
        independent = "bases " + ", ".join(map(braces, matroid["bases"]))
    elif matroid["kind"] == "laminar":
        limits = [f"at most {S['capacity']} of {braces(S['elements'])}" for S in matroid["sets"]]
        independent = ", ".join(limits) or "every set is independent"
    else:
        independent = "matroid " + json.dumps(matroid, ensure_ascii=False)
    lines = [f"elements {braces(E)}; {independent}"]
    lines += count_lines(document) or [_table_line(document)]
    if "weights" in document:
        lines.append(", ".join(f"w({u}) = {w}" for u, w in document["weights"].items()))
    return lines


def case_lines(case: Json, *, failed: bool) -> list[str]:
    """A counterexample or a tightest case: the instance, and both sides of the relation."""
    lines = instance_lines(case["instance"]) if case["instance"] else []
    if "lhs" not in case:
        return lines
    where = {"p": case["p"]["exact"]} if case["p"] else {}
    where |= {name.replace("_", " "): text for name, text in case["where"].items()}
    if where:
        lines.append("where " + "; ".join(f"{name} = {text}" for name, text in where.items()))
    sign = _SIGNS[case["relation"]][failed]
    return [*lines, f"{number_text(case['lhs'])}  {sign}  {number_text(case['rhs'])}"]


def reach_words(*, on_instance: bool = False) -> dict[str, str]:
    return {
        "every-n": "proved for every n",
        "finite": "checked on this instance" if on_instance else "checked up to a size",
        "other": "not shown here",
    }


def is_on_an_instance(verdict: Verdict) -> bool:
    return any("this instance" in evidence["scope"] for evidence in verdict.evidence)


def answer(report: Report) -> str:
    """How far the paper's statements are established."""
    statements = report.statements
    words = reach_words(on_instance=any(map(is_on_an_instance, report.claims)))
    shown = (key for key in words if statements[key])
    total = counted(sum(statements.values()), "statement")
    return f"{total} of the paper: " + ", ".join(f"{statements[key]} {words[key]}" for key in shown)


def fails(verdict: Verdict) -> bool:
    return verdict.status not in ("holds", "not-applicable")


def trusted_by(entries: Iterable[Evidence]) -> list[str]:
    """All that this evidence trusts, each once."""
    named = (x.get("trusts") or [] for x in entries)
    return [*dict.fromkeys(y for x in named for y in ([x] if isinstance(x, str) else x))]


def twin_line(twin: TwinResult) -> str:
    size = f" at n = {twin['n']}" if twin["status"] == "refuted" and twin["n"] is not None else ""
    return f"{twin['status']}{size}: {twin['description']}"


def no_proof_line(why: NoProof) -> str:
    reason = " ".join(why["reason"].split())
    place = ":".join(str(x) for x in (why["file"], why["line"]) if x)
    said_already = f"line {why['line']})" in reason
    return f"not proved for every n{f' ({place})' if place and not said_already else ''}: {reason}"


def failure_lines(verdict: Verdict) -> list[str]:
    """Why a claim does not hold, and how to see that again."""
    lines = [verdict.statement, *filter(None, [verdict.message])]
    if case := verdict.counterexample:
        lines += case_lines(case, failed=True)
        lines += [f"replay: {case['replay']}"] if "replay" in case else []
    return [f"{verdict.id}: {verdict.status}", *(f"  {printable(line)}" for line in lines)]


def backing(evidence: Evidence) -> str:
    """What a proof leaves to trust."""
    parts = []
    if evidence.get("certificate"):
        parts.append("has a certificate")
    elif evidence["kind"] == "all-functions":
        parts.append("no certificate")
    if trusts := trusted_by([evidence]):
        parts.append(f"trusts {', '.join(trusts)}")
    return "; ".join(parts)


def evidence_line(evidence: Evidence) -> str:
    """What was shown; then, after the first colon, on what."""
    size = f", up to n = {evidence['max_n']:,}" if "max_n" in evidence else ""
    shown = _EVIDENCE[evidence["kind"]].format(cases=counted(evidence["cases"], "case"), size=size)
    line = f"{shown}: {evidence.get('statement') or evidence['scope']}"
    return line + (f" [{backing(evidence)}]" if backing(evidence) else "")
