"""What kind of object the user has handed over."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from numbers import Real
from typing import Any, TypeAlias

from ..values import Value

# An object of NumPy, pandas, SciPy, NetworkX or SymPy, or a plain collection.
Data: TypeAlias = Any


def is_graph(given: Data) -> bool:
    return hasattr(given, "is_directed") and hasattr(given, "edges")


def is_edge_view(given: Data) -> bool:
    """Whether it is `graph.edges`, or the result of calling that."""
    kind = type(given)
    return kind.__module__.startswith("networkx") and "Edge" in kind.__name__


def is_sparse(given: Data) -> bool:
    return hasattr(type(given), "tocoo")


def is_frame(given: Data) -> bool:
    return hasattr(type(given), "itertuples")


def is_series(given: Data) -> bool:
    return hasattr(type(given), "iloc") and not is_frame(given)


def is_matrix(given: Data) -> bool:
    """Whether it has two axes: an array, a sparse matrix or a frame."""
    return len(getattr(given, "shape", ())) == 2


def is_labelled(given: Data) -> bool:
    """Whether it maps labels to values, as a dict and a series do."""
    return hasattr(given, "items") and not is_matrix(given) and not is_sparse(given)


def is_collection(given: Data) -> bool:
    return bool(given.shape) if hasattr(given, "shape") else isinstance(given, Iterable)


def is_missing(label: object) -> bool:
    """Whether it is what pandas puts in an empty cell."""
    return type(label).__name__ in ("NAType", "NaTType") or (
        isinstance(label, Real) and label != label
    )


def is_blank(cell: object) -> bool:
    """Whether it is an empty cell, from pandas or from any other reader."""
    return not cell.strip() if isinstance(cell, str) else cell is None or is_missing(cell)


def is_numbered(labels: Iterable[object]) -> bool:
    """Whether the labels are 0, 1, 2, …, as in a frame that was given none."""
    return all(type(label) is int and label == i for i, label in enumerate(labels))


def listed(vector: Data) -> list[Value]:
    """The entries as Python's own objects. A narrow float stays, as it prints differently."""
    if is_sparse(vector):
        vector = vector.toarray()
    if is_matrix(vector) and 1 in vector.shape:
        rows = vector.to_numpy() if is_frame(vector) else vector
        return [entry for row in rows.tolist() for entry in row]
    if str(getattr(vector, "dtype", "")) in ("float16", "float32"):
        return list(vector.to_numpy() if is_series(vector) else vector)
    return list(vector.tolist() if hasattr(vector, "tolist") else vector)


def unreadable(argument: str, given: Data, forms: str) -> ValueError:
    shape = getattr(given, "shape", None)
    found = f"{type(given).__name__} of shape {tuple(shape)}" if shape else reprlib.repr(given)
    return ValueError(f"cannot read `{argument}` from {found}; give {forms}")
