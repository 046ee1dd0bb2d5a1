"""Errors that a user can act on."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input: a file, a flag or a name. The message says what is wrong and where."""


def unknown(what: str, name: object, known: Iterable[object]) -> str:
    """The message for a name that is not among the known ones, with the nearest that is."""
    by_text = {str(option).casefold(): option for option in known}
    nearest = difflib.get_close_matches(str(name).strip().casefold(), by_text, n=1, cutoff=0.5)
    message = f"unknown {what} {name!r}"
    if nearest:
        return f"{message}; did you mean {by_text[nearest[0]]!r}?"
    if 0 < len(by_text) <= 20:
        return f"{message}; the choices are {', '.join(map(str, by_text.values()))}"
    return message


def printable(text: object) -> str:
    """With control characters spelt out, so that a name cannot steer a terminal or break XML."""
    unsafe = r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
    return re.sub(unsafe, lambda match: ascii(match[0])[1:-1], str(text))
