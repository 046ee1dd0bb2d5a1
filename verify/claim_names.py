"""The ways in which a person names a claim: 4.6, Lemma 4.6, lem. 4.6."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

_KIND = (
    r"(?:sharper\s+)?(?:theorem|thm|lemma|lem|corollary|cor|proposition|prop|property"
    r"|observation|obs|claim|conjecture|step|erratum)\.?"
)


def without_kind(name: str) -> str:
    """ "Lemma 4.6" is 4.6. The paper numbers all kinds in one sequence, so the kind is idle."""
    found = re.fullmatch(rf"\s*{_KIND}(?:[\s~_:-]+|(?=\w\.\d))(\S.*?)\s*", name, re.IGNORECASE)
    return found[1] if found else name.strip()


def named(name: str, ids: Collection[str]) -> str | None:
    """The id that is meant, in any letter case. An id as it stands comes first."""
    by_text = {id.casefold(): id for id in ids}
    texts = (name.strip().casefold(), without_kind(name).casefold())
    return name if name in ids else next((by_text[x] for x in texts if x in by_text), None)


def rejoined(words: Sequence[str], ids: Collection[str]) -> list[str]:
    """A shell splits `Lemma 4.6` into two words, unless it is in quotes."""
    names: list[str] = []
    for word in words:
        if names and re.fullmatch(_KIND, names[-1], re.IGNORECASE) and names[-1] not in ids:
            word = f"{names.pop()} {word}"
        names.append(word)
    return names
