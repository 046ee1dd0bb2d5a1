"""`smsp worst`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from ..claim_names import named, without_kind
from ..errors import InputError
from ..evidence.findings import number
from ..files import Json, check_writable
from ..instances.file import instance_document, write_instance
from ..measures.constants.conjectures import Conjecture
from ..measures.constants.search import Constant, Lemma
from ..paper.suite import measures
from ..report.terminal import progress_bar, say, say_json, say_table
from ..report.wording import instance_lines, number_text
from ..user_files.sources import claims_in
from .inputs import read_p


def _summary(constant: Constant) -> Json:
    return {
        "max_n": constant.n,
        "constant": number(constant.value),
        "kind": "exact" if constant.exact else "upper-bound",
        "attained": constant.attained,
    }


def worst(
    name: str,
    max_n: int,
    p_text: str | None,
    seed: int,
    save: Path | None,
    as_json: bool,
    claims: Sequence[Path] = (),
) -> int:
    own = {claim.id: claim for claim in claims_in(claims)}
    id, given = named(name, own) or without_kind(name).upper(), read_p(p_text)
    p = given or Fraction(1, 2)
    subject: Conjecture | Lemma
    if id in own:
        subject = Conjecture(own[id], p)
    elif id in measures():
        subject = Lemma(measures()[id], p)
    else:
        known = ", ".join([*own, *measures()]) + ", or a conjecture with --claims" * (not own)
        raise InputError(f"no constant is known for the claim id {name!r}; use {known}")
    if subject.needs_p and given is None:
        raise InputError(f"the constant of {id} depends on p; add --p, as in --p 1/3")
    if save:
        check_writable(save)
    with progress_bar("searching") as progress:
        found = subject.constants(max_n, seed, progress)
    best, printed = found[-1], subject.printed
    document = {
        "id": id,
        "inequality": subject.inequality,
        "p": number(p) if subject.needs_p else None,
        "monotone": subject.monotone,
        "printed": number(printed),
        **_summary(best),
        "instance": instance_document(best.instance),
        "instance_constant": number(subject.on(best.instance) or 0),
        "by_n": list(map(_summary, found)),
    }
    if as_json:
        say_json(document)
    else:
        _print(document, "as it stands, it" if id in own else "the paper")
    if save:
        write_instance(best.instance, save)
    return int(best.value < printed)


def _print(document: Json, source: str) -> None:
    at_p = f", at p = {document['p']['exact']}" if document["p"] else ""
    say(f"{document['id']}: {document['inequality']}{at_p}", style="bold")
    say(f"{source} has c = {number_text(document['printed'])}", "")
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
