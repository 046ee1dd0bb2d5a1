"""The commands and their options. Each command imports its own module, so that help is quick."""

import sys
import traceback
from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Exit, Option

from smsp_ref import __version__

from ..arithmetic.deadline import UndecidedError
from ..errors import InputError, printable
from .streams import forgive_closed_pipes, stdout_kept_clean

app = typer.Typer(
    help="Check, derive and run 'The Submodular Secretary Problem Goes Linear'.",
    epilog="Exit codes: 0 all holds; 1 refuted, rejected or stale; 2 bad input; 3 left open.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class LevelName(StrEnum):
    quick = "quick"
    full = "full"
    deep = "deep"


class RequirementName(StrEnum):
    every_n = "every-n"


class AlgorithmName(StrEnum):
    online = "online"
    simulated = "simulated"


AsJson = Annotated[bool, Option("--json", help="Print one JSON document.")]
File = Annotated[Path, Argument(metavar="FILE", help="An instance file.")]
Monotone = Annotated[bool, Option("--monotone", help="Use Algorithms 3 and 4; f must be monotone.")]
P = Annotated[str | None, Option("--p", metavar="P", help="The paper's p, such as 0.25 or 1/3.")]
SampleRate = Annotated[
    str | None, Option(metavar="R", help="The chance of being sampled; 1/2 in the paper.")
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same result.")]
_LINEAR = "A linear algorithm: a built-in name, or file.py:Name."


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"smsp {__version__}")
        raise Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Only carries --version."""


@app.command()
def check(
    ids: Annotated[list[str] | None, Argument(metavar="[ID]...", help="As in 4.2 or C.3.")] = None,
    level: Annotated[
        LevelName,
        Option(case_sensitive=False, help="How many cases to try; the proofs are the same."),
    ] = LevelName.quick,
    instance: Annotated[Path | None, Option(metavar="FILE", help="Only this instance.")] = None,
    claims: Annotated[list[Path] | None, Option(metavar="FILE.py", help="Your own claims.")] = None,
    implementation: Annotated[
        Path | None, Option(metavar="FILE.py", help="Your own greedy, Online or MonotoneOnline.")
    ] = None,
    seed: Seed = 0,
    jobs: Annotated[
        int | None, Option(metavar="N", min=1, max=1024, help="Processes; one for each core.")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on Dask.")] = None,
    resume: Annotated[
        Path | None,
        Option(metavar="DIR", help="Keep and reuse finished work; .smsp/shards at level deep."),
    ] = None,
    timeout: Annotated[
        float | None, Option(metavar="SECONDS", help="For one proof, or one check of one case.")
    ] = None,
    require: Annotated[
        RequirementName | None, Option(help="Exit with 3 unless each is proved for every n.")
    ] = None,
    fail_fast: Annotated[bool, Option("--fail-fast", help="Stop at the first failure.")] = False,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML.")] = None,
    html: Annotated[Path | None, Option(metavar="FILE", help="Write the report page.")] = None,
    certificates: Annotated[Path | None, Option(metavar="DIR", help="Save the proofs.")] = None,
    counterexamples: Annotated[
        Path, Option(metavar="DIR", help="Where counterexamples are saved.")
    ] = Path(".smsp/counterexamples"),
    tree: Annotated[
        bool, Option("--tree", help="Also check and show the claims that they rest on.")
    ] = False,
    only_list: Annotated[bool, Option("--list", help="List the claims; check nothing.")] = False,
    verbose: Annotated[
        bool, Option("--verbose", "-v", help="Show all the evidence for each claim.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Prove or check every claim, or those named."""
    from .check import Request, check, list_claims

    request = Request(
        ids or [],
        level.value,
        instance,
        tuple(claims or ()),
        implementation,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        resume=resume,
        timeout=timeout,
        fail_fast=fail_fast,
        junit=junit,
        html=html,
        certificates=certificates,
        counterexamples=counterexamples,
        tree=tree,
        require=require.value if require else None,
        verbose=verbose,
    )
    raise Exit((list_claims if only_list else check)(request, as_json))


@app.command()
def explain(
    name: Annotated[
        list[str], Argument(metavar="ID", help="As in 4.6, Lemma 4.6, or an erratum's id.")
    ],
    claims: Annotated[list[Path] | None, Option(metavar="FILE.py", help="Your own claims.")] = None,
    latex: Annotated[bool, Option("--latex", help="Print a LaTeX document.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show a statement and its proof, as a paper would."""
    from .explain import explain

    explain(" ".join(name), claims or [], latex, as_json)


@app.command()
def ratios(
    write: Annotated[Path | None, Option(metavar="DIR", help="Regenerate the derivations.")] = None,
    check: Annotated[Path | None, Option(metavar="DIR", help="Fail if they are stale.")] = None,
    alpha: Annotated[
        str | None, Option(metavar="A", help="Your Linear's ratio, as in 2*e.")
    ] = None,
    q: Annotated[
        str | None, Option("--q", metavar="Q", help="It takes no element with a chance above Q.")
    ] = None,
    k: Annotated[
        str | None, Option("--k", metavar="K", help="Its output is a random one of K sets.")
    ] = None,
    probability: Annotated[
        bool, Option("--probability", help="It takes each optimal element with chance 1/A.")
    ] = False,
    lemma: Annotated[
        list[str] | None, Option(metavar="ID=C", help="Suppose another factor, as in 4.4=1/4.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Derive every ratio and its best p."""
    if alpha is None and (q is not None or k is not None or probability):
        raise InputError(
            "--q, --k and --probability describe a linear algorithm, so they need --alpha"
        )
    if sum(option is not None for option in (write, check, alpha)) > 1:
        raise InputError("give only one of --write, --check and --alpha")
    if lemma and check is not None:
        raise InputError("--check compares the paper's own derivations, so it takes no --lemma")
    from .ratios import own_ratios, ratios

    if alpha is None:
        raise Exit(ratios(write, check, as_json, lemma or ()))
    raise Exit(own_ratios(alpha, q, k, as_json, lemma or (), probability))


@app.command()
def exact(
    file: File,
    p: P = None,
    sample_rate: SampleRate = None,
    monotone: Monotone = False,
    algorithm: Annotated[
        AlgorithmName, Option(case_sensitive=False, help="Whose law to compute.")
    ] = AlgorithmName.simulated,
    linear: Annotated[str, Option(metavar="NAME", help=_LINEAR)] = "first-fit",
    only: Annotated[
        list[str] | None, Option(metavar="KEY", help="Compute just this mean, as in 'w(M)'.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Exact expectations on one instance; without --p, as polynomials in p."""
    from .exact import exact

    exact(file, p, sample_rate, monotone, algorithm.value, linear, as_json, only or ())


@app.command()
def run(
    file: File,
    linear: Annotated[
        str | None, Option(metavar="NAME", help=f"{_LINEAR} By default, that of the best ratio.")
    ] = None,
    p: P = None,
    monotone: Monotone = False,
    refereed: Annotated[bool, Option("--refereed", help="Rely on no preprint.")] = False,
    sharp: Annotated[bool, Option("--sharp", help="Use this project's sharper theorems.")] = False,
    sample_rate: SampleRate = None,
    seed: Seed = 0,
    trials: Annotated[int, Option(metavar="N", min=1, help="How many arrival orders.")] = 100,
    trace: Annotated[
        bool, Option("--trace", help="Show the first trial, arrival by arrival.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Run the online algorithm in random orders, beside a plain baseline."""
    from .run import run

    run(file, linear, p, monotone, refereed, seed, trials, as_json, sharp, sample_rate, trace)


@app.command()
def audit(
    name: Annotated[str, Argument(metavar="NAME", help=_LINEAR)],
    instance: Annotated[Path | None, Option(metavar="FILE", help="Only this instance.")] = None,
    max_n: Annotated[
        int | None, Option(metavar="N", help="Every matroid up to this size; 5 by default.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """The exact guarantees of a linear algorithm."""
    if instance is not None and max_n is not None:
        raise InputError("give --instance or --max-n, not both")
    from .audit import audit

    raise Exit(audit(name, instance, 5 if max_n is None else max_n, as_json))


@app.command()
def worst(
    id: Annotated[
        str, Argument(metavar="ID", help="A lemma, as in 4.2 or A.1, or your own conjecture.")
    ],
    max_n: Annotated[int, Option(metavar="N", help="Exact up to 4, and a search up to 64.")] = 3,
    p: P = None,
    seed: Seed = 0,
    save: Annotated[Path | None, Option(metavar="FILE", help="Save the instance.")] = None,
    claims: Annotated[list[Path] | None, Option(metavar="FILE.py", help="Your own claims.")] = None,
    as_json: AsJson = False,
) -> None:
    """The best constant with which a claim holds, and an instance that shows it."""
    from .worst import worst

    raise Exit(worst(id, max_n, p, seed, save, as_json, claims or []))


@app.command()
def recheck(
    folder: Annotated[Path, Argument(metavar="DIR", help="A folder of certificates, or one.")],
    show: Annotated[
        int, Option(metavar="N", min=0, help="Print the first N proofs of each as sums.")
    ] = 0,
    claims: Annotated[list[Path] | None, Option(metavar="FILE.py", help="Your own claims.")] = None,
    as_json: AsJson = False,
) -> None:
    """Confirm the proofs that `check --certificates` saved, without Z3."""
    from .recheck import recheck

    raise Exit(recheck(folder, show, as_json, claims or []))


@app.command()
def export(
    coq: Annotated[Path, Option(metavar="DIR", help="Write a Coq project to this folder.")],
    ids: Annotated[list[str] | None, Argument(metavar="[ID]...", help="As in 4.2 or C.3.")] = None,
    claims: Annotated[list[Path] | None, Option(metavar="FILE.py", help="Your own claims.")] = None,
) -> None:
    """Write the proofs for every n for Coq to check."""
    from .export import export

    raise Exit(export(ids or [], coq, claims or []))


def main() -> None:
    forgive_closed_pipes()
    try:
        with stdout_kept_clean() if "--json" in sys.argv else nullcontext():
            app(prog_name="smsp")
    except InputError as error:
        print(f"smsp: {printable(error)}", file=sys.stderr)
        sys.exit(2)
    except UndecidedError as error:
        print(f"smsp: unknown: {printable(error)}", file=sys.stderr)
        sys.exit(3)
    except Exception:
        # Python's own code for a crash is 1, which here would mean "refuted".
        traceback.print_exc()
        sys.exit(3)
