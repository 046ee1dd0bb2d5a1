"""What a statement may ask of every Linear, in words. `linears.py` has the formulas."""

from enum import Enum


class Promise(Enum):
    """Each is said of inputs with non-negative weights."""

    COMPETITIVE = "Linear is α-competitive"
    RARE = "Linear takes no element with a chance above q, where 0 ≤ q ≤ 1"
    K_SETS = "Linear outputs a uniformly random one of k ≥ 1 sets, whose union is α-competitive"
    OPTIMUM = "Linear takes each element with 1/α of its chance of lying in a random optimum"
    VARYING = (
        "on each input, Linear earns a share b ≥ 1/α of the optimum, and takes no element with a "
        "chance above b ≤ 1"
    )
    INDEPENDENT = "the set that Linear takes is independent"
    # These two speak of the number q alone.
    LARGE_Q = "q·α ≥ 1"
    ANY_Q = "q is any number"
