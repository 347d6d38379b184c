"""The mean and deviation of the values that SUMO draws at random, such as duration="norm(20,5)"."""

import math
import re
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

from sumo_busband.options.values import to_seconds
from sumo_busband.sumo import xml

_CALL = re.compile(r"\s*(\w+)\s*\((.*)\)\s*")
_density = NormalDist().pdf
_cumulative = NormalDist().cdf

FAR_TAIL = 30.0
"""Standard deviations beyond which a normal draw never falls. It stands in for a bound that is infinite."""


class Spread(NamedTuple):
    """The mean and the standard deviation of a random value."""

    mean: float
    sd: float = 0.0

    def at_least(self, floor: float) -> "Spread":
        """The spread of a normal draw that is raised to `floor` whenever it falls below."""
        if self.sd == 0:
            return Spread(max(self.mean, floor))
        z = (self.mean - floor) / self.sd
        # The mean and the mean square of the excess over the floor, in standard deviations.
        excess = z * _cumulative(z) + _density(z)
        square = (z * z + 1) * _cumulative(z) + z * _density(z)
        return Spread(floor + self.sd * excess, self.sd * math.sqrt(max(square - excess * excess, 0.0)))


def pooled(parts: Sequence[tuple[Spread, float]]) -> Spread:
    """The spread of a mixture, whose parts come with their weights."""
    total = sum(weight for _, weight in parts)
    mean = sum(part.mean * weight for part, weight in parts) / total
    variance = sum((part.sd**2 + (part.mean - mean) ** 2) * weight for part, weight in parts) / total
    return Spread(round(mean, 6), round(math.sqrt(variance), 6))


def weighted_mean(parts: Sequence[tuple[float, float]]) -> float:
    """The mean of values that come with their weights."""
    return pooled([(Spread(value), weight) for value, weight in parts]).mean


def read_spread(element: xml.Element, name: str, default: Spread) -> Spread:
    """An attribute that holds a number, a time or a distribution."""
    call = _CALL.fullmatch(element.get(name, ""))
    if call is None:
        value = xml.time(element, name, None)
        return default if value is None else Spread(value)
    function, arguments = call.groups()
    try:
        return _moments(function, [to_seconds(part) for part in arguments.split(",")])
    except (ValueError, ZeroDivisionError):
        raise xml.fault(
            element, f'has {name}="{call[0]}"; write a number, norm(mean,dev) or normc(mean,dev,min,max)'
        ) from None


def _moments(function: str, arguments: list[float]) -> Spread:
    """Raises ValueError for anything but SUMO's normal distributions."""
    if function not in ("norm", "normc"):
        raise ValueError(function)
    match arguments:
        case [mean]:
            return Spread(mean)
        case [mean, sd]:
            return _truncated(mean, sd)
        case [mean, sd, low]:
            return _truncated(mean, sd, low)
        case [mean, sd, low, high]:
            return _truncated(mean, sd, low, high)
    raise ValueError(arguments)


def _truncated(mean: float, sd: float, low: float = -math.inf, high: float = math.inf) -> Spread:
    """The spread of a truncated normal distribution: SUMO draws again until a value lies within the bounds."""
    if sd <= 0:
        return Spread(mean)
    if low == high:
        return Spread(low)
    z_low = max((low - mean) / sd, -FAR_TAIL)
    z_high = min((high - mean) / sd, FAR_TAIL)
    within = _cumulative(z_high) - _cumulative(z_low)
    shift = (_density(z_low) - _density(z_high)) / within
    variance = 1 + (z_low * _density(z_low) - z_high * _density(z_high)) / within - shift**2
    return Spread(mean + sd * shift, sd * math.sqrt(variance))
