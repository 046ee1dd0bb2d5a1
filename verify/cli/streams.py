"""Standard output and error: a closed pipe changes no result, and no noise spoils the JSON."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Forgiving(io.FileIO):
    def write(self, data: ReadableBuffer, /) -> int:
        try:
            return super().write(data)
        except (BrokenPipeError, ConnectionResetError):
            return memoryview(data).nbytes


def forgive_closed_pipes() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
        if stream is not None and stream is getattr(sys, f"__{name}__") and not stream.isatty():
            setattr(sys, name, _writer(stream.fileno(), stream))


def _writer(descriptor: int, like: TextIO) -> TextIO:
    raw = io.BufferedWriter(_Forgiving(descriptor, "w", closefd=False))
    return io.TextIOWrapper(raw, like.encoding, like.errors, None, True)


@contextmanager
def stdout_kept_clean() -> Iterator[None]:
    """Only what is printed to `sys.stdout` in here reaches standard output.

    Native code and child processes write to descriptor 1, perhaps as late as at exit, so that
    leads to standard error from now on. If a caller has replaced `sys.stdout`, nothing changes.
    """
    if not (isinstance(getattr(getattr(sys.stdout, "buffer", None), "raw", None), _Forgiving)):
        yield
        return
    sys.stdout = _writer(os.dup(1), sys.stdout)
    with suppress(OSError):
        os.dup2(2, 1)
    try:
        yield
    finally:
        sys.stdout = sys.stderr
