"""The part of the optimum that the reduction is proven to earn, and the parameters that earn most.

These floats steer a run and take part in no verdict. `smsp ratios` derives the same bounds
exactly, and a test holds the two equal. A share of 0 or less proves nothing.
"""

from __future__ import annotations

import math
from fractions import Fraction

#: By `monotone` and `sharp`: the maximisers of `laminar_share`.
LAMINAR_P = {
    (False, False): 0.0237690,
    (False, True): 0.0351213,
    (True, False): 0.9762987,
    (True, True): 0.9645159,
}


def printed_share(alpha: float, q: float, p: float, monotone: bool) -> float:
    """Propositions 4.10 and A.6."""
    beta = alpha * q
    if monotone:
        return q * (1 - p) * (p / beta - 1 + p) / 2
    return p * (1 - 2 * p * beta) / (8 * alpha * (1 + p))


def printed_p(beta: float, monotone: bool) -> float:
    """The best p for those, with β = αq."""
    return (2 * beta + 1) / (2 * beta + 2) if monotone else math.sqrt(1 + 1 / (2 * beta)) - 1


def sharp_share(alpha: float, q: float, p: float, r: float, monotone: bool) -> float:
    """Their sharp forms, at the sample rate r."""
    beta = alpha * q
    if monotone:
        return (1 - p) * (p - beta * (1 - p)) / (2 * alpha * p)
    t = (1 - r) * p / r
    return min(r, 1 / 2) * t * (1 - r - beta * t) / (alpha * (1 + t))


def sharp_p(beta: float, r: float | None, monotone: bool) -> float:
    """The best p at this rate, or at the best rate."""
    if monotone:
        return math.sqrt(beta / (beta + 1))
    if r is None:
        t = 2 / (beta * (math.sqrt(9 + 8 / beta) + 3))
        r = (1 - beta * t) / 2
    else:
        t = (1 - r) / (beta * (math.sqrt(1 + (1 - r) / beta) + 1))
    return t * r / (1 - r)


def sharp_rate(beta: float, p: float) -> float:
    """The best rate at this p. Only a rate above βp gives a positive share."""
    if beta * p >= 1:
        return 1 / 2
    # Up to 1/2, the slope of the share vanishes at the root of 2(1 − p)r² + br = c.
    b, c = p * (3 - beta * (1 - p)), p * (1 + beta * (1 + p))
    rate = (math.sqrt(b * b + 8 * (1 - p) * c) - b) / (4 * (1 - p))
    if rate <= 1 / 2:
        return rate
    low, high = max(beta * p, 1 / 2), 1.0
    for _ in range(80):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        rising = sharp_share(beta, 1, p, left, False) < sharp_share(beta, 1, p, right, False)
        low, high = (left, high) if rising else (low, right)
    return low


#: The sample rate at which the claim `1.4/joint` is stated.
JOINT_RATE = Fraction(1, 3)


def joint_p(beta: float) -> Fraction | float:
    """Its p, which is exact for a whole β."""
    return Fraction(1, 6 * int(beta)) if float(beta).is_integer() else 1 / (6 * beta)


def joint_share(alpha: float, q: float) -> float:
    """Its share, which is above `sharp_share` at every rate and p."""
    return 1 / (3 * alpha * (9 * alpha * q + 2))


def laminar_share(p: float, monotone: bool, sharp: bool) -> float:
    """Corollaries B.8 and B.6, or their sharp forms. Both are for the paper's rate."""
    rho = 1 - p if monotone else p / (1 + p)
    x = 8 * rho if sharp else 2 * math.e * rho
    if x >= 1:
        return 0
    loss = x / (1 - x) if sharp else 2 * x / (1 - x) ** 3
    if monotone:
        return (1 - p) * (p - loss) / (2 * p if sharp else 2)
    return p * ((1 - p) / (1 + p) - loss) / (4 if sharp else 8)
