"""`smsp worst`."""

from __future__ import annotations

from fractions import Fraction
from pathlib import Path

from ..claim_names import without_kind
from ..errors import InputError
from ..evidence.findings import number
from ..files import Json, check_writable
from ..instances.file import instance_document, write_instance
from ..measures.constants.search import Constant, constants
from ..paper.suite import measures
from ..report.terminal import progress_bar, say, say_json, say_table
from ..report.wording import instance_lines, number_text
from .inputs import read_p


def _summary(constant: Constant) -> Json:
    return {
        "max_n": constant.n,
        "constant": number(constant.value),
        "kind": "exact" if constant.exact else "upper-bound",
        "attained": constant.attained,
    }


def worst(
    name: str, max_n: int, p_text: str | None, seed: int, save: Path | None, as_json: bool
) -> int:
    id, p = without_kind(name).upper(), read_p(p_text)
    if id not in measures():
        raise InputError(
            f"no constant is known for the claim id {name!r}; use {', '.join(measures())}"
        )
    measure = measures()[id]
    if measure.needs_p and p is None:
        raise InputError(f"the constant of {id} depends on p; add --p, as in --p 1/3")
    if save:
        check_writable(save)
    p = p or Fraction(1, 2)
    with progress_bar("searching") as progress:
        found = constants(measure, p, max_n, seed, progress)
    best, printed = found[-1], measure.printed(p)
    document = {
        "id": id,
        "inequality": measure.inequality,
        "p": number(p) if measure.needs_p else None,
        "monotone": measure.monotone,
        "printed": number(printed),
        **_summary(best),
        "instance": instance_document(best.instance),
        "instance_constant": number(measure.on(best.instance, p) or 0),
        "by_n": list(map(_summary, found)),
    }
    (say_json if as_json else _print)(document)
    if save:
        write_instance(best.instance, save)
    return int(best.value < printed)


def _print(document: Json) -> None:
    at_p = f", at p = {document['p']['exact']}" if document["p"] else ""
    say(f"{document['id']}: {document['inequality']}{at_p}", style="bold")
    say(f"the paper has c = {number_text(document['printed'])}", "")
    rows = [
        (
            x["max_n"],
            number_text(x["constant"]),
            x["kind"],
            "attained" if x["attained"] else "approached",
        )
        for x in document["by_n"]
    ]
    say_table([">up to n", "best c", "kind", "it is"], rows)
    say("", f"this instance gives {number_text(document['instance_constant'])}:")
    say(*(f"  {line}" for line in instance_lines(document["instance"])))
