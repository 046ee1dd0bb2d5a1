"""Z3's global options belong to the whole process, and a caller may have set some."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any


@cache
def _context() -> Any:
    return sys.modules["z3"].Context()


def _options() -> dict[str, str]:
    """All the general ones, and those of Z3's modules that differ from their defaults."""
    z3, context = sys.modules["z3"], _context()
    general = z3.ParamDescrsRef(z3.Z3_get_global_param_descrs(context.ref()), context)
    changed = z3.Z3_eval_smtlib2_string(context.ref(), "(get-info :parameters)")
    names = [general.get_name(i) for i in range(len(general))]
    names += re.findall(r"(?m)^\(set-option :(\S+)", changed)
    return {name: z3.get_param(name) for name in names}


@contextmanager
def default_z3_options() -> Iterator[None]:
    """The caller's options are set aside, and are back afterwards."""
    if (z3 := sys.modules.get("z3")) is None:
        yield
        return
    callers = _options()
    z3.reset_params()
    defaults = _options()
    try:
        yield
    finally:
        for name, value in callers.items():
            if value != defaults.get(name):
                z3.set_param(name, value)
