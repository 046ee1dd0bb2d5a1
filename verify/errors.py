"""Errors that a user can act on."""

from __future__ import annotations

import difflib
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
