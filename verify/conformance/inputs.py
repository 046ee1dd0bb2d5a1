"""Data means the same in every form. Only a run of this claim pays for importing NumPy."""

from __future__ import annotations

from ..language.claim import Twin
from .facts import Facts, code_claim, listed, sampled
from .size_ladder import Inputs, Size


def forms_agree(inputs: Inputs, wraps: bool = False) -> Facts:
    """A function or a matroid is the same from an array, a frame, a sparse matrix, a graph, or
    plain collections, also where a sum would overflow the type of the data."""
    from .data_forms import every_form

    for draft in inputs.drafts([*[Size(6, 0)] * 6, Size(20, 0), Size(270, 0)]):
        yield from every_form(draft, wraps)


def _odd_cases(inputs: Inputs) -> Facts:
    from .odd_inputs import single_cases

    return single_cases()


CLAIMS = [
    code_claim(
        "inputs",
        Twin("a sum of bytes wraps round", wraps=True),
        sampled(
            forms_agree,
            "seeded data of up to 270 rows or columns, in NumPy arrays "
            "and in stand-ins for frames, sparse matrices and graphs",
        ),
        listed(_odd_cases, "each type of number; a list of refusals, warnings and ambiguous forms"),
    )
]
