"""How many buses a stop holds, when they come at random."""

from scipy.special import pdtrc, pdtri


def overflow_chance(buses: float, berths: int) -> float:
    """The chance that a Poisson count with mean `buses` exceeds the berths (Chang et al., Eq. 11)."""
    return float(pdtrc(berths, buses))


def berth_capacity(berths: int, reliability: float) -> float:
    """The largest mean count that stays within the berths with probability `reliability` (Eqs. 12-13)."""
    return float(pdtri(berths, reliability))
