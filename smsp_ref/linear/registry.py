"""The built-in linear algorithms, by name."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

from .base import Linear
from .dynkin import Dynkin, DynkinThinned
from .first_fit import FirstFit
from .improving import ImprovingGraphic, ImprovingLaminar, ImprovingTransversal
from .korula_pal import KorulaPal, KorulaPalGraphic
from .loglog import LogLog
from .ma_tang_wang import MaTangWang
from .partition import Partition
from .singla import Singla, SinglaThinned
from .soto import SotoCographic, SotoSparse

_BUILT_IN: list[type[Linear]] = [
    FirstFit,
    Dynkin,
    DynkinThinned,
    Partition,
    KorulaPal,
    KorulaPalGraphic,
    SotoSparse,
    SotoCographic,
    MaTangWang,
    LogLog,
    ImprovingLaminar,
    ImprovingTransversal,
    ImprovingGraphic,
    Singla,
    SinglaThinned,
]
LINEAR_ALGORITHMS: Mapping[str, type[Linear]] = MappingProxyType({a.name: a for a in _BUILT_IN})
