"""The whole check at level full, with one job and with two."""

from collections.abc import Iterator

from .startup import seconds


def measure() -> Iterator[str]:
    one, two = (seconds("-m", "verify", "check", "--level", "full", "--jobs", n) for n in "12")
    yield f"one job {one:.0f} s, two jobs {two:.0f} s: {one / two:.2f} times as fast"
