"""`smsp ratios`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from sympy import Expr, Rational, Symbol

from ..arithmetic.deadline import UndecidedError, time_limit
from ..errors import InputError
from ..files import check_writable, write_text
from ..paper import suite  # noqa: F401 (it hands the lemmas to the derivations)
from ..ratios.bounds import AS_CLAIMED
from ..ratios.catalogue import DERIVATIONS
from ..ratios.choices import Choice, Parameters, choices
from ..ratios.lemmas import Lemmas
from ..ratios.options import own_parameters, supposed_lemmas
from ..ratios.sharp import SharpChoice, best_proved, sharp_row
from ..ratios.steps import Step
from ..ratios.symbols import QUANTITIES
from ..ratios.table import table
from ..report.derivations import choice_document, document, generated_files, printed_entry, supposed
from ..report.formulas import chance, figure
from ..report.notation import text
from ..report.terminal import progress_bar, say, say_json, say_table

_SECONDS_FOR_A_STEP = 60
_LAMINAR = "B."


def _refuted_steps(ids: Sequence[str], lemmas: Lemmas) -> list[Step]:
    """Z3 decides every step. Each that it refutes is named, with values that break it."""
    refuted = []
    with progress_bar("derivations") as progress:
        for done, id in enumerate(ids, 1):
            for number, step in enumerate(DERIVATIONS[id](lemmas).steps, 1):
                name = f"{id}, step {number} ({step.reason})"
                try:
                    with time_limit(_SECONDS_FOR_A_STEP):
                        values = step.counterexample()
                except UndecidedError as error:
                    raise UndecidedError(f"{name}: {error}") from None
                if values is not None:
                    refuted.append(step)
                    say(f"refuted: {name}: {text(step.conclusion)}", stderr=True)
                    say(*(f"  {line}" for line in _causes(step, values)), stderr=True)
            progress(done, len(ids))
    return refuted


def _causes(step: Step, values: dict[Symbol, Expr]) -> Iterator[str]:
    def shown(value: Expr) -> str:
        return text(value) if value.is_Rational and value.q < 10**9 else f"{value.evalf(9)}…"

    order = sorted(values, key=lambda x: (x in QUANTITIES, x.name))
    yield "it fails at " + ", ".join(f"{text(x)} = {shown(values[x])}" for x in order)
    if step.multiplier is not None and step.multiplier.subs(values).evalf() < 0:
        yield (
            f"its sign no longer holds: the step multiplies {text(step.lemma)} by "
            f"{text(step.multiplier)}, which is {shown(step.multiplier.subs(values))} there"
        )


def _is_current(path: Path, content: str) -> bool:
    try:
        return path.read_bytes().replace(b"\r\n", b"\n") == content.encode()
    except OSError:
        return False


def _say_what_is_supposed(lemmas: Lemmas) -> None:
    if lemmas.hypothetical:
        say("All of this is hypothetical. Nothing here has checked:", style="bold")
        say(*(f"  {lemma.source}: {text(lemma.relation)}" for lemma in supposed(lemmas)), "")


def ratios(write: Path | None, check: Path | None, as_json: bool, lemma: Sequence[str] = ()) -> int:
    lemmas, folder = supposed_lemmas(lemma), write or check
    if write:
        check_writable(write, folder=True)
    if check and not check.is_dir():
        raise InputError(f"{check}: no such folder; create it with smsp ratios --write")
    refuted = _refuted_steps(list(DERIVATIONS), lemmas)
    # Where only the comparison with the paper fails, the table is sound, and shows the difference.
    if any(folder or step.reason != AS_CLAIMED for step in refuted):
        return 1
    files = {folder / name: x for name, x in generated_files(lemmas).items()} if folder else {}
    for path, content in files.items() if write else ():
        write_text(path, content)
    stale = [str(path) for path, content in files.items() if not _is_current(path, content)]
    if as_json:
        say_json(document(lemmas) | ({"stale": stale} if check else {}))
    elif stale:
        say(*(f"stale: {path}" for path in stale), f"regenerate with: smsp ratios --write {check}")
    elif folder:
        _say_what_is_supposed(lemmas)
        say(f"{'wrote' if write else 'current:'} {', '.join(map(str, files))}")
    else:
        _print_table(lemmas, len(refuted))
    wrong = [
        x for x in table(lemmas) if x.misprinted() and not (x.erratum() or lemmas.hypothetical)
    ]
    for row in wrong:
        gives = figure(row.derived.ratio)
        say(f"refuted: {row.id} is printed as {row.printed}, but is {gives}", stderr=True)
    return int(bool(stale or wrong or refuted))


def _print_table(lemmas: Lemmas, refuted: int) -> None:
    rows = table(lemmas)
    cells = [
        (
            row.id + " †" * (not row.refereed),
            printed_entry(row),
            *map(figure, (row.derived.ratio, row.best.ratio)),
            chance(row.best.p),
            figure(sharp_row(row).ratio),
            row.standing(),
        )
        for row in rows
    ]
    _say_what_is_supposed(lemmas)
    say_table(["row", ">printed", ">derived", ">best", ">best p", ">sharp", "Linear"], cells)
    steps = sum(len(derive(lemmas).steps) for derive in DERIVATIONS.values())
    proved = f"{steps - refuted} of the" if refuted else "all"
    say(
        "",
        "derived: at the paper's p. best: at the best p. †: a rule from an unrefereed preprint.",
        "sharp: by the best of this project's sharper theorems, at its sample rate and p."
        + " No supposed lemma changes it." * lemmas.hypothetical,
        "Linear: whether its guarantee is proved here for every n, or only cited.",
        "≠: the derivation does not give the printed figure."
        + "".join(f" {x.printed} is the erratum {x.erratum()}." for x in rows if x.erratum())
        + " none: the bound is not positive." * any("none" in row for row in cells),
        f"Z3 proved {proved} {steps} steps of the derivations; "
        "--write DIR saves them, with formulas.",
    )


def _rate(f: str, choice: Choice | SharpChoice) -> Expr:
    if isinstance(choice, SharpChoice):
        return choice.sample_rate
    return choice.p if f == "monotone" else Rational(1, 2)


def own_ratios(
    alpha: str,
    q: str | None,
    k: str | None,
    as_json: bool,
    lemma: Sequence[str] = (),
    probability: bool = False,
) -> int:
    parameters, lemmas = own_parameters(alpha, q, k), supposed_lemmas(lemma)
    if _refuted_steps([id for id in DERIVATIONS if not id.startswith(_LAMINAR)], lemmas):
        return 1
    bounds: dict[str, dict[str, Choice | SharpChoice]] = {}
    for f, monotone in (("general", False), ("monotone", True)):
        # Theorem 1.6 is Theorem 1.5 at q = 1/α, whatever else is known of Linear.
        thinned = Parameters(parameters.alpha, 1 / parameters.alpha)
        given = thinned if monotone and probability else parameters
        printed, optimal = choices(monotone, given, lemmas)
        sharp = best_proved(monotone, given)
        bounds[f] = {"printed": printed, "optimal": optimal, "sharp": sharp}
    if as_json:
        found = {f: {x: choice_document(c) for x, c in pair.items()} for f, pair in bounds.items()}
        say_json(found | {"hypothetical": lemmas.hypothetical})
        return 0
    rows = [
        (f, name, chance(x.p), chance(_rate(f, x)), figure(x.ratio), text(x.ratio))
        for f, pair in bounds.items()
        for name, x in pair.items()
    ]
    _say_what_is_supposed(lemmas)
    say_table(["f", "choice", ">p", ">sample rate", ">ratio", "exactly"], rows)
    unchanged = " No supposed lemma changes it." * lemmas.hypothetical
    say("", "printed: at the paper's p. optimal: at the best p.")
    say(f"sharp: by this project's sharper theorems.{unchanged}")
    if probability:
        say("monotone: by Theorem 1.6 and its sharp form, as Linear has a probability guarantee.")
    return 0
