"""Writing a project to a folder, which may hold an earlier one."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from ..files import check_writable, write_text

#: It lists the files that an export wrote. No others are ever replaced or removed.
_MANIFEST = ".smsp-export"


def check_folder(folder: Path) -> None:
    check_writable(folder, folder=True)
    if folder.is_dir() and any(folder.iterdir()) and not (folder / _MANIFEST).is_file():
        raise InputError(f"{folder} is neither empty nor an earlier export; choose another folder")


def write_folder(folder: Path, files: Mapping[str, str]) -> None:
    """A file that stays the same is not touched, so `make` does not check it again."""
    listed = (_text_of(folder / _MANIFEST) or "").split()
    earlier = [name for name in listed if name == Path(name).name and (folder / name).is_file()]
    for name in (x for x in files if x not in earlier and (folder / x).exists()):
        raise InputError(f"{folder / name} is in the way: no export wrote it")
    if not files and not earlier:
        return
    # If the writing is cut short, the next export must still know all of these as its own.
    write_text(folder / _MANIFEST, "\n".join(dict.fromkeys([*earlier, *files])) + "\n")
    for name in (x for x in earlier if x not in files):
        (folder / name).unlink()
        if name.endswith(".v"):
            (folder / f"{name}o").unlink(missing_ok=True)
    for name, text in files.items():
        if _text_of(folder / name) != text:
            write_text(folder / name, text)
    write_text(folder / _MANIFEST, "".join(f"{name}\n" for name in files))


def _text_of(path: Path) -> str | None:
    try:
        return path.read_text(encoding="utf-8")
    except (OSError, UnicodeError):
        return None
