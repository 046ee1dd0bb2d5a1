"""The generated pages of the manual: `python -m verify.report.manual`."""

from __future__ import annotations

from pathlib import Path

from ..files import write_text
from ..language.claim import Claim
from ..language.sizes import LEVELS
from ..paper.suite import notes, paper
from ..running.verdicts import is_numbered
from .templating import render
from .trusted import trusted_page
from .wording import slips


def _sizes_tried(claim: Claim) -> str:
    """The largest n of the main check, at each level."""
    blocks = (part.sizes.blocks(level) for part in claim.parts[:1] for level in LEVELS)
    return "/".join(str(max(block.n for block in x)) for x in blocks)


def _claims_page(claims: list[Claim]) -> str:
    numbered = list(filter(is_numbered, claims))
    return render(
        "claims.md.j2",
        proved=[x for x in numbered if x.every_n],
        finite=[(x, _sizes_tried(x)) for x in numbered if not x.every_n],
        assuming=[x for x in claims if not x.id.startswith("linear/")],
    )


def pages() -> dict[str, str]:
    suite = paper()
    return {
        "claims.md": _claims_page(list(suite.claims.values())),
        "trusted.md": trusted_page(),
        "errata.md": render(
            "errata.md.j2", errata=list(suite.errata.values()), notes=notes(), slips=slips
        ),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        write_text(Path("docs") / name, text)
