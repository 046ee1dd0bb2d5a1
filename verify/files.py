"""Writing files so that a reader never sees half of one."""

from __future__ import annotations

import json
import os
import uuid
from pathlib import Path
from typing import Any

from .errors import InputError


def write_text(path: Path, text: str) -> None:
    """Replace the file in one step, and create its folder if needed."""
    try:
        if path.exists() and not path.is_file():
            path.write_text(text, encoding="utf-8")  # A pipe or device must not be replaced.
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            draft.write_text(text, encoding="utf-8", newline="\n")
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def json_text(document: Any) -> str:
    """One JSON document, indented, ending in a newline."""
    return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
