"""The Jinja templates. Values are escaped for the language that a template's name ends in."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape

from .typeset import tex, tex_formula, tex_prose


def render(name: str, filters: Iterable[Callable[..., str]] = (), /, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("verify.report"),
        autoescape=select_autoescape(["html.j2"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {x.__name__: x for x in (tex, tex_formula, tex_prose, *filters)}
    return environment.get_template(name).render(values)
