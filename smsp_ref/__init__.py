"""Reference algorithms for "The Submodular Secretary Problem Goes Linear" (arXiv:1507.08384v1).

The names in `__all__` are the public interface; the modules behind them are not.
"""

from .chance import Chance, SeededChance
from .convolution import f_w
from .coupled import coupled_online, coupled_simulated
from .functions.coverage import CoverageFunction
from .functions.cut import CutFunction
from .functions.facility import FacilityLocationFunction, MaxFunction
from .functions.sums import LinearFunction, SumFunction
from .functions.table import TableFunction
from .guard import Guard, NotArrivedError
from .inverse_e import InverseE
from .lazy import lazy_greedy
from .linear.base import Guarantee, Linear, Setting
from .linear.registry import LINEAR_ALGORITHMS
from .literal import greedy
from .matroids.base import Matroid
from .matroids.bases import BasesMatroid
from .matroids.graphs import CographicMatroid, GraphicMatroid
from .matroids.laminar import LaminarMatroid, PartitionMatroid, UniformMatroid
from .matroids.transversal import TransversalMatroid
from .matroids.vectors import LinearMatroid
from .offline import Run, middle, monotone_simulated, simulated
from .online import MonotoneOnline, Online
from .partial import PartialMSP
from .planning import Plan, plan
from .ties import FixedTies, RandomTies, TieOrder
from .trials import Trials, run

__version__ = "0.1.0"

__all__ = [
    "LINEAR_ALGORITHMS",
    "BasesMatroid",
    "Chance",
    "CographicMatroid",
    "CoverageFunction",
    "CutFunction",
    "FacilityLocationFunction",
    "FixedTies",
    "GraphicMatroid",
    "Guarantee",
    "Guard",
    "InverseE",
    "LaminarMatroid",
    "Linear",
    "LinearFunction",
    "LinearMatroid",
    "Matroid",
    "MaxFunction",
    "MonotoneOnline",
    "NotArrivedError",
    "Online",
    "PartialMSP",
    "PartitionMatroid",
    "Plan",
    "RandomTies",
    "Run",
    "SeededChance",
    "Setting",
    "SumFunction",
    "TableFunction",
    "TieOrder",
    "TransversalMatroid",
    "Trials",
    "UniformMatroid",
    "coupled_online",
    "coupled_simulated",
    "f_w",
    "greedy",
    "lazy_greedy",
    "middle",
    "monotone_simulated",
    "plan",
    "run",
    "simulated",
]
