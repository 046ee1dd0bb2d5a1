"""Where the `smsp` command and pytest's plugin start.

Both stand outside `verify`, as that name may lead elsewhere: to a user's own module, or to an
unrelated distribution that installs a package of the same name.
"""

from __future__ import annotations

import sys
from importlib.util import find_spec
from pathlib import Path


def shadowing() -> str | None:
    """What to tell the user, if `import verify` would not give smsp's package. It runs nothing."""
    spec = find_spec("verify")
    if spec is None or spec.origin is None:
        return "its package `verify` is missing or was partly removed; install smsp again"
    origin = Path(spec.origin)
    # The other distribution overwrites just `__init__.py`, so the neighbours alone prove nothing.
    if (origin.parent / "paper").is_dir() and b'"conjecture"' in origin.read_bytes():
        return None
    return (
        f"its package `verify` is shadowed by {origin}. Rename that if it is yours; "
        "otherwise run `pip uninstall verify`, and install smsp again"
    )


def main() -> None:
    if problem := shadowing():
        print(f"smsp: {problem}", file=sys.stderr)
        sys.exit(2)
    from verify.cli.main import main as command

    command()
