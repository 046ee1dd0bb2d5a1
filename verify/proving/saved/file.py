"""The file of a derivation; docs/formats.md describes it."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ...errors import InputError
from ...files import file_name, write_text
from ...trusted.terms import BOOL, ELEMENT, REAL, SET

KIND, FORMAT = "every-n", 1
MAX_BYTES = 32 << 20

#: A label, a word, and the inputs of that word.
Line: TypeAlias = list[Any]
_Shape: TypeAlias = Callable[[Any], bool]


class Derivation(NamedTuple):
    claim: str
    #: Whether the claim is a user's, and so need not be known to whoever reads the file.
    conjecture: bool
    #: The label of the last step for each part of the claim.
    theorems: list[str]
    lines: list[Line]


def derivation_text(derivation: Derivation) -> str:
    """JSON, with one line of the derivation in each line of the file."""
    *head, _ = {"kind": KIND, "format": FORMAT, **derivation._asdict()}.items()
    keys = "".join(f'"{key}": {json.dumps(value)},\n' for key, value in head)
    lines = ",\n".join(json.dumps(line, ensure_ascii=False) for line in derivation.lines)
    return f'{{\n{keys}"lines": [\n{lines}\n]}}\n'


def save_derivation(folder: Path, derivation: Derivation) -> None:
    """In a folder of their own, where the checker of the certificates does not look.

    Many ids have one file name, so only an earlier derivation of the same claim is replaced.
    """
    text = derivation_text(derivation)
    if len(text.encode(errors="replace")) > MAX_BYTES or not all(map(_is_line, derivation.lines)):
        raise too_large_to_save(derivation.claim)
    path = folder / KIND / f"{file_name(derivation.claim)}.json"
    # Some file systems do not tell letter cases apart, and the folder may be copied to one.
    existing = {x.name.casefold(): x for x in path.parent.glob("*.json")}
    while (other := existing.get(path.name.casefold())) and _is_of_another(other, derivation.claim):
        path = path.with_stem(path.stem + "+")
    write_text(other or path, text)


def too_large_to_save(claim: str) -> InputError:
    return InputError(
        f"the derivation of {claim} is not saved: it is too large, too deep or has too long a "
        "number for `smsp recheck`"
    )


def _is_of_another(path: Path, claim: str) -> bool:
    try:
        return bool(json.loads(path.read_bytes())["claim"] != claim)
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return False


def derivation_files(path: Path) -> list[Path]:
    """Those among the certificates at this path, and all in the folder that is meant for them."""
    beside = [path] if path.is_file() else sorted(path.glob("*.json"))
    found = [x for x in beside if x.resolve().parent.name == KIND or _says_so(x)]
    return found + sorted(path.glob(f"{KIND}/*.json"))


def _says_so(path: Path) -> bool:
    """Whether a file calls itself a derivation, damaged or not."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return bool(re.search(rb'"kind"\s*:\s*"every-n"', file.read(MAX_BYTES)))
    return False


def read_derivation(path: Path) -> Derivation:
    """Every line has the right shape. Whether it follows is for the kernel to say."""
    try:
        if not path.is_file():
            raise OSError("it is no regular file")
        if path.stat().st_size > MAX_BYTES:
            raise OSError(f"it is larger than {MAX_BYTES >> 20} MiB")
        document = json.loads(path.read_bytes())
    except RecursionError:
        raise InputError(f"{path}: not a readable JSON file: it is nested too deeply") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: not a readable JSON file: {error}") from None
    match document:
        case {"format": int(n)} if n != FORMAT:
            advice = "; upgrade smsp" * (n > FORMAT)
            raise InputError(f"{path}: the format is {n}, and this version reads {FORMAT}{advice}")
        case {"kind": "every-n", "format": int(), **rest} if _fits(rest):
            fields: list[Any] = [rest[key] for key in Derivation._fields]
            derivation = Derivation(*fields)
        case _:
            keys = ", ".join(["kind", "format", *Derivation._fields])
            raise InputError(f"{path}: a derivation has exactly the keys {keys}, rightly filled")
    labels = set()
    for position, line in enumerate(derivation.lines, 1):
        if not _is_line(line) or line[0] in labels:
            raise InputError(f"{path}: entry {position} of its lines is damaged")
        labels.add(line[0])
    return derivation


def _text(pattern: str) -> _Shape:
    matches = re.compile(pattern).fullmatch
    return lambda x: type(x) is str and matches(x) is not None


def _list(item: _Shape) -> _Shape:
    return lambda x: type(x) is list and all(map(item, x))


def _sort(x: object, depth: int = 8) -> bool:
    if type(x) is list:
        return depth > 0 and all(_sort(part, depth - 1) for part in x)
    return x in (BOOL, REAL, ELEMENT, SET)


def _recursion(x: object) -> bool:
    match x:
        case [pick, again, step]:
            return (pick is None or _term(pick)) and _term(again) and _term(step)
    return x is None


_term, _step, _name = _text(r"t[0-9]{1,9}"), _text(r"s[0-9]{1,9}"), _text(r".{0,1000}")
_terms, _steps = _list(_term), _list(_step)

#: Any other word of a term is an operator, and takes terms.
_TERMS: dict[str, list[_Shape]] = {
    "variable": [_name, _sort],
    "given": [_name, _sort],
    "constant": [_step],
    # Python itself converts no more digits than these.
    "number": [_text(r"-?[0-9]{1,4300}(/[1-9][0-9]{0,4299})?")],
    "lambda": [_terms, _term],
}
_RULES: dict[str, list[_Shape]] = {
    "assume": [_term],
    "discharge": [_term, _step],
    "generalise": [_terms, _step],
    "specialise": [_step, _terms],
    "solve": [_term, _steps, _text("sets|algebra")],
    "induct": [_term, _terms, _step],
    "define": [_name, _terms, _term, _recursion],
}


def _fits(keys: dict[Any, Any]) -> bool:
    match keys:
        case {"claim": str(), "conjecture": bool(), "theorems": [_, *_], "lines": list(), **rest}:
            return not rest and _steps(keys["theorems"])
    return False


def _is_line(line: object) -> bool:
    match line:
        case [label, str(word), *inputs] if _name(word) and (_term(label) or _step(label)):
            shapes = (_TERMS if _term(label) else _RULES).get(word)
            if shapes is None:
                return _terms(inputs)
            return len(shapes) == len(inputs) and all(map(lambda fits, x: fits(x), shapes, inputs))
    return False
