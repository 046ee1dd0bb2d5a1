"""Whether an oracle is still the built-in kind, such as a cut, that a shortcut was written for.

`isinstance` cannot tell: a subclass, a mixin, a decorator or a patch may have changed the answers,
and a proxy may claim the class of what it wraps. So each kind records its methods as they were
written, and they are compared with the oracle's each time that a shortcut is wanted.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, singledispatch, wraps
from types import FunctionType
from typing import Any, NamedTuple, Protocol, TypeGuard, TypeVar

T = TypeVar("T")


class _AsWritten(NamedTuple):
    kind: type
    methods: dict[str, object]


def built_in(kind: type[T]) -> type[T]:
    """Record the methods that the answers of this kind can depend on."""
    helpers = [
        name
        for base in kind.__mro__
        for name, member in vars(base).items()
        if isinstance(member, FunctionType | staticmethod | property | cached_property)
        and not name.startswith("__")
    ]
    methods = {name: getattr(kind, name) for name in ("__call__", "__getattribute__", *helpers)}
    kind._as_written = _AsWritten(kind, methods)  # type: ignore[attr-defined]
    return kind


def kind_of(oracle: object) -> type | None:
    """The built-in kind whose answers the oracle gives, or None if they may be its own."""
    cls = type(oracle)
    written: _AsWritten | None = getattr(cls, "_as_written", None)
    if written is None or written.kind not in cls.__mro__:
        return None
    for name, method in written.methods.items():
        if getattr(cls, name, None) != method:
            return None
        if name in vars(oracle) and not isinstance(method, cached_property):
            return None
    return written.kind


def is_unchanged(oracle: object, kind: type[T]) -> TypeGuard[T]:
    """Like `isinstance`, but false for an oracle that may answer otherwise than its kind."""
    found = kind_of(oracle)
    return found is not None and found in kind.__mro__ and kind in type(oracle).__mro__


class WithShortcuts(Protocol[T]):
    def __call__(self, oracle: Any, /, *arguments: Any) -> T: ...

    def register(self, kind: type) -> Callable[[Callable[..., T]], Callable[..., T]]: ...

    def dispatch(self, kind: type) -> Callable[..., T]: ...


def has_shortcuts(general: Callable[..., T]) -> WithShortcuts[T]:
    """Like `singledispatch`, but `register(kind)` serves only unchanged oracles of that kind."""
    dispatcher: Any = singledispatch(general)
    register = dispatcher.register

    def register_shortcut(kind: type) -> Callable[[Callable[..., T]], Callable[..., T]]:
        def decorate(shortcut: Callable[..., T]) -> Callable[..., T]:
            @wraps(shortcut, updated=())
            def checked(oracle: object, *arguments: Any) -> T:
                return (shortcut if kind_of(oracle) is kind else general)(oracle, *arguments)

            register(built_in(kind), checked)
            return shortcut

        return decorate

    dispatcher.register = register_shortcut
    return dispatcher  # type: ignore[no-any-return]
