"""The part of `smsp recheck` that confirms derivations for every n."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from ..arithmetic.deadline import UndecidedError
from ..errors import InputError, unknown
from ..files import Json, file_name
from ..proving.saved.confirming import Confirmed, confirm, confirm_as_it_stands
from ..proving.saved.file import KIND, Derivation, read_derivation
from ..proving.saved.limits import TooLargeError
from ..proving.saved.replay import RejectedError
from ..trusted.solvers import Cvc5
from ..user_files.sources import Sources


class SecondOpinion:
    def __init__(self, claims: Sequence[Path]) -> None:
        suite, _ = Sources(tuple(claims))()
        self._claims, self._all_known = suite.claims, bool(claims)
        self._solver = Cvc5()

    def on(self, path: Path) -> Callable[[], Json]:
        """Read the file now, so that a damaged one is refused before the long work begins."""
        derivation = read_derivation(path)
        if derivation.claim not in self._claims and (self._all_known or not derivation.conjecture):
            raise InputError(f"{path}: {unknown('claim id', derivation.claim[:80], self._claims)}")
        return partial(self._result, path, derivation)

    def _result(self, path: Path, derivation: Derivation) -> Json:
        is_held = derivation.claim in self._claims
        result: Json = {"claim": derivation.claim, "max_n": None, "status": "rejected"}
        result |= {"message": None, "cases": 0, "proofs": [], "kind": KIND}
        result |= {"solver": self._solver.name, "held_against": "claim" if is_held else "file"}
        result |= {"statement": None, "premises": []}
        try:
            proved = self._confirmed(path, derivation)
        except RejectedError as error:
            return result | {"message": str(error)}
        except UndecidedError as error:
            return result | {"status": "unknown", "message": str(error)}
        except TooLargeError as error:
            raise InputError(f"{path}: {error}") from None
        return result | {
            "status": "confirmed",
            "message": proved.note,
            "cases": sum(line[1] == "solve" for line in derivation.lines),
            "statement": proved.statement,
            "premises": proved.premises,
        }

    def _confirmed(self, path: Path, derivation: Derivation) -> Confirmed:
        if path.stem != file_name(derivation.claim):
            for id in (id for id in self._claims if file_name(id) == path.stem):
                raise RejectedError(f"it is named after {id}, but is about {derivation.claim}")
        if claim := self._claims.get(derivation.claim):
            return confirm(derivation, claim, self._solver)
        return confirm_as_it_stands(derivation, self._solver)
