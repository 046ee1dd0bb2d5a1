"""Writing files so that a reader never sees half of one."""

from __future__ import annotations

import json
import os
import re
import uuid
from pathlib import Path
from typing import Any, TypeAlias

from .errors import InputError

#: A JSON object on its way out.
Json: TypeAlias = dict[str, Any]


def write_text(path: Path, text: str) -> None:
    """Replace the file in one step, and create its folder if needed."""
    # The name of a file that is not UTF-8 may stand in the text.
    data = text.encode("utf-8", "backslashreplace")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or device must not be replaced.
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            draft.write_bytes(data)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def json_text(document: object) -> str:
    """One JSON document, indented, ending in a newline."""
    return json.dumps(document, indent=2, ensure_ascii=False) + "\n"


def check_writable(path: Path, *, folder: bool = False) -> None:
    """Refuse a target before the work begins, so that no long run ends without its output."""
    try:
        existing = next(place for place in (path, *path.absolute().parents) if place.exists())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    if existing.is_dir() != (folder or existing is not path):
        found = "a folder" if existing.is_dir() else "a file"
        raise InputError(f"cannot write {path}: {existing} is {found}")
    if not os.access(existing, os.W_OK):
        raise InputError(f"cannot write {path}: no permission for {existing}")


def file_name(id: str) -> str:
    """A claim id as part of a file name."""
    return re.sub(r"[^A-Za-z0-9.-]+", "-", id).strip(".-")[:80] or "claim"
