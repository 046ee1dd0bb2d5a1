"""The paper's table of ratios, and the audits of the linear algorithms that it rests on."""

from __future__ import annotations

from collections.abc import Iterator

from smsp_ref import LINEAR_ALGORITHMS, Guarantee, Linear
from smsp_ref.linear.singla import Singla

from ..language.case import Case
from ..language.claim import Claim, Computation, Fact, Twin
from ..language.relations import Relations, at_most
from ..language.sizes import Level
from ..measures.audit.extremes import audit_class
from .define import erratum


def _printed_figures(
    level: Level, allowed: tuple[str, ...] = ("exact", "rounded")
) -> Iterator[Fact]:
    from ..ratios.table import table  # SymPy is slow to load.

    for row in (row for row in table() if row.printed):
        repaired = row._replace(printed="1197") if row.id == "laminar-tuned" else row
        yield Fact(f"{row.id} is printed as {repaired.printed}", repaired.agreement() in allowed)


TABLE_IS_DERIVED = Claim(
    "table",
    "Table",
    "Each ratio in the paper's table and in Appendix B is the derived one, rounded to the nearest "
    "integer; the footnote's 1196 should read 1197.",
    computations=[Computation(_printed_figures, "every printed figure", "exhaustive")],
    twin=Twin("no figure is rounded", allowed=("exact",)),
    uses=[
        *("1.4", "1.5", "1.6", "B.3", "B.4", "B.6", "B.8"),
        *(f"linear/{name}" for name in ("partition", "korula-pal", "soto-sparse", "ma-tang-wang")),
    ],
)


@erratum(
    "footnote-1196",
    "table",
    "Footnote in Appendix B",
    witness="At its best sample rate, 0.868456, Theorem 1.4 gives 1196.89….",
    repair="1197.",
    weight="rounding",
)
def footnote_cut_short(case: Case, printed: bool) -> Relations:
    """Tuning the algorithm of Ma, Tang and Wang is said to give the ratio 1196."""
    from ..ratios.laminar import tuned_optimum

    low, high = tuned_optimum().ratio
    yield at_most(low, 1196) if printed else at_most(high, 1197)


_AUDITED_N: dict[Level, int] = {"quick": 3, "full": 4, "deep": 5}


# Its many draws make each size far dearer than for the others.
_LOGLOG_N: dict[Level, int] = {"quick": 2, "full": 3, "deep": 4}


def _audit_claim(linear: type[Linear]) -> Claim:
    def run(level: Level, guarantee: Guarantee | None = None) -> Iterator[Fact]:
        subject = type(linear.name, (linear,), {"guarantee": guarantee}) if guarantee else linear
        max_n = (_LOGLOG_N if linear.name == "loglog" else _AUDITED_N)[level]
        for n in (1, 2) if guarantee else (max_n,):
            if (audit := audit_class(subject, n)).violation:
                break
        if audit.violation:
            yield Fact(audit.violation.message, False, instance=audit.violation.instance)
        else:
            yield Fact(linear.name, True, audit.cases, max_n)

    promise, assumes = linear.guarantee, []
    statement = f"On {linear.matroids} matroid{'s' * (linear.matroids != 'any')}, `{linear.name}` "
    statement += "stays independent and online"
    if promise:
        statement += (
            f", and has the {promise.kind} guarantee α = {promise.alpha} with q = {promise.q}"
        )
    # The claims `singla` and `singla-thinned` prove those two guarantees for every n.
    if promise and not issubclass(linear, Singla):
        assumes = [
            f"The guarantee of {linear.name} holds beyond the audited sizes ({promise.source})"
        ]
    weights = "four weight vectors" if linear.name == "loglog" else "every weight vector"
    scope = f"every labelled matroid that it accepts, {weights}, every arrival order and coin"
    return Claim(
        f"linear/{linear.name}",
        "Audit",
        statement + ".",
        computations=[Computation(run, scope, "exhaustive")],
        twin=Twin("it always earns the optimum", guarantee=Guarantee(alpha="1")),
        assumes=assumes,
    )


AUDITS = list(map(_audit_claim, LINEAR_ALGORITHMS.values()))
