"""All claims on the code, from its lowest layer to its highest."""

from __future__ import annotations

from . import (
    arithmetic,
    function_kinds,
    guards,
    inputs,
    intervals,
    linear_rules,
    matroid_kinds,
    offline,
    plans,
    promises,
    randomness,
    reduction,
    refusals,
    runs,
    wrapper,
)

_LAYERS = (
    *(arithmetic, function_kinds, matroid_kinds, inputs, guards, refusals, randomness, wrapper),
    *(promises, linear_rules, reduction, offline, plans, runs, intervals),
)
CLAIMS = [claim for module in _LAYERS for claim in module.CLAIMS]
