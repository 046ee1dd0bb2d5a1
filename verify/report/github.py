"""A report as GitHub Actions shows it: a job summary, and annotations."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TypeAlias

from ..errors import printable
from ..running.runner import Report
from .verdict_table import summary
from .wording import answer, evidence_line, fails, failure_lines

#: The `file` and `line` of an annotation, as far as they are known.
Place: TypeAlias = Mapping[str, object]


def annotation(message: str, **properties: object) -> str:
    """The runner's command for an error. It reads one line, with %XX for its own signs."""

    def escaped(text: object, signs: str) -> str:
        return re.sub(f"[{signs}]", lambda sign: f"%{ord(sign[0]):02X}", printable(text))

    fields = ",".join(key + "=" + escaped(x, "%\n:,") for key, x in properties.items())
    return f"::error {fields}::" + escaped(message, "%\n")


def failure_annotations(report: Report, places: Mapping[str, Place]) -> list[str]:
    return [
        annotation("\n".join(lines), **places.get(id, {}), title=title)
        for id, title, lines in _failures(report)
    ]


def _failures(report: Report) -> Iterator[tuple[str, str, list[str]]]:
    """Refutations come first, as the runner shows only ten annotations of a step."""
    for verdict in sorted(report.claims, key=lambda x: x.status != "refuted"):
        if fails(verdict):
            title, *lines = failure_lines(verdict)
            yield verdict.id, title, [line.strip() for line in lines]
    for erratum in report.errata:
        if erratum.status != "confirmed":
            yield erratum.id, f"erratum {erratum.id}: {erratum.status}", [erratum.message or ""]


def _inline(text: str) -> str:
    """Markdown that shows just this text, also in a table."""
    return re.sub(r"[\\`*_\[\]<>|&~$#@]", r"\\\g<0>", printable(text)).replace("\n", " ")


def job_summary(report: Report) -> str:
    lines = [f"## smsp: {summary(report)}", "", f"Level {report.level}, seed {report.seed}.", ""]
    lines += [f"{answer(report)}.", ""] * any(report.statements.values())
    for _, title, details in _failures(report):
        block = "\n".join(details).splitlines()
        lines += [f"### {_inline(title)}", "", *(f"    {line}" for line in block), ""]
    lines += ["| Claim | Status | Evidence | Assumes |", "|---|---|---|---|"]
    for verdict in report.claims:
        evidence = (evidence_line(entry).partition(":")[0] for entry in verdict.evidence)
        cells = [[verdict.id], [str(verdict.status)], [*dict.fromkeys(evidence)], verdict.assumes]
        lines.append("| " + " | ".join("<br>".join(map(_inline, x)) for x in cells) + " |")
    return "\n".join(lines) + "\n"
