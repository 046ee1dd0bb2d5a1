"""The code that the claims run: smsp_ref's, unless a user brings their own."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from dataclasses import dataclass, fields
from hashlib import sha256
from os.path import realpath
from pathlib import Path
from traceback import extract_tb
from types import FrameType, ModuleType
from typing import Any

import smsp_ref
from smsp_ref import LINEAR_ALGORITHMS, Linear
from smsp_ref.oracles import Element

from .errors import InputError, unknown


@dataclass(frozen=True)
class Implementation:
    """Each field has the signature of its namesake in smsp_ref."""

    greedy: Callable[..., Iterable[Element]] = smsp_ref.greedy
    Online: Callable[..., smsp_ref.Online] = smsp_ref.Online
    MonotoneOnline: Callable[..., smsp_ref.Online] = smsp_ref.MonotoneOnline


REFERENCE = Implementation()
#: For each field, the claim that holds it to the algorithm that the theorems are about.
TIED_BY = {"greedy": "C.3", "Online": "equivalence", "MonotoneOnline": "equivalence"}

_user_files: set[str] = set()
_MADE = "__conjectures__"
_origins: dict[tuple[str, int], tuple[str, int]] = {}


def record_conjecture(claim: object, name: str, check: object) -> None:
    """Note it in the module that is being loaded, whatever becomes of its function's name."""
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    if frame and frame.f_globals.get("__name__") != "__main__":
        made = frame.f_globals.setdefault(_MADE, [])
        _origins[name, id(check)] = realpath(frame.f_code.co_filename), len(made)
        made.append(claim)


def made_by(module: ModuleType) -> list[Any]:
    return list(vars(module).get(_MADE, ()))


def origin_of(name: str, check: object) -> tuple[str, int] | None:
    """The file that made this conjecture, and how many it had made before."""
    return _origins.get((name, id(check)))


def failures() -> tuple[type[BaseException], ...]:
    """All that a user's code may raise as its own fault. Not all of it is an `Exception`."""
    pytest = sys.modules.get("pytest")
    outcomes = (pytest.skip.Exception, pytest.fail.Exception) if pytest else ()
    return (Exception, SystemExit, GeneratorExit, *outcomes)


def describe(error: BaseException) -> str:
    """An exception in one line, with the last place in a user's file, or else where it rose."""
    stack = extract_tb(error.__traceback__)
    frames = [frame for frame in stack if frame.filename in _user_files] or list(stack)
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{'' if isinstance(error, SyntaxError) else place}"


def load_module(path: Path) -> ModuleType:
    """Run a Python file that the user named as code. Its prints go to standard error."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    full = path.resolve()
    name = "smsp_user_" + sha256(bytes(full) + full.read_bytes()).hexdigest()[:12]
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, full)
        if spec is None:
            raise InputError(f"{path}: expected a Python file, ending in .py")
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        _user_files.add(str(full))
        sys.path.append(str(full.parent))
        try:
            with redirect_stdout(sys.stderr):
                # Compiled afresh: cached bytecode can outlive a quick edit of the same length.
                exec(compile(full.read_bytes(), full, "exec", dont_inherit=True), vars(module))
        except failures() as error:
            del sys.modules[name]
            raise InputError(f"{path}: cannot be loaded: {describe(error)}") from None
    return sys.modules[name]


def load_implementation(path: Path) -> Implementation:
    names, module = [field.name for field in fields(Implementation)], load_module(path)
    own = Implementation(**{name: getattr(module, name) for name in names if hasattr(module, name)})
    if own == REFERENCE:
        raise InputError(f"{path}: it defines none of {', '.join(names)}")
    return own


def load_linear(name: str) -> type[Linear]:
    """A built-in algorithm, or `file.py:Name`."""
    file, colon, class_name = name.rpartition(":")
    if not colon:
        if name.endswith(".py"):
            raise InputError(f"name the class too, as in {name}:MyAlgorithm")
        if name.strip().casefold() not in LINEAR_ALGORITHMS:
            raise InputError(unknown("linear algorithm", name, LINEAR_ALGORITHMS))
        return LINEAR_ALGORITHMS[name.strip().casefold()]
    classes = {
        key: value
        for key, value in vars(load_module(Path(file))).items()
        if isinstance(value, type) and issubclass(value, Linear) and value is not Linear
    }
    if class_name not in classes:
        raise InputError(f"{file}: " + unknown("subclass of smsp_ref.Linear", class_name, classes))
    if classes[class_name].__abstractmethods__:
        raise InputError(f"{file}: {class_name} must define offer(self, u, w)")
    return classes[class_name]
