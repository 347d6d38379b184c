"""The mean and deviation of the values that SUMO draws at random, such as duration="norm(20,5)"."""

import math
import re
from statistics import NormalDist
from typing import NamedTuple

from sumo_busband.options.values import to_seconds
from sumo_busband.sumo import xml

_CALL = re.compile(r"\s*(\w+)\s*\((.*)\)\s*")
_density, _cumulative = NormalDist().pdf, NormalDist().cdf


class Spread(NamedTuple):
    mean: float
    sd: float = 0.0

    def at_least(self, floor: float) -> "Spread":
        """Of the larger of `floor` and a normal draw."""
        if self.sd == 0:
            return Spread(max(self.mean, floor))
        z = (self.mean - floor) / self.sd
        first = z * _cumulative(z) + _density(z)
        second = (z * z + 1) * _cumulative(z) + z * _density(z)
        return Spread(floor + self.sd * first, self.sd * math.sqrt(max(second - first * first, 0.0)))


def pooled(parts: list[tuple[Spread, float]]) -> Spread:
    """Of a mixture, whose parts come with their weights."""
    total = sum(weight for _, weight in parts)
    mean = sum(part.mean * weight for part, weight in parts) / total
    variance = sum((part.sd**2 + (part.mean - mean) ** 2) * weight for part, weight in parts) / total
    return Spread(round(mean, 6), round(math.sqrt(variance), 6))


def read_spread(element: xml.Element, name: str, default: Spread) -> Spread:
    """An attribute that holds a number, a time or a distribution."""
    call = _CALL.fullmatch(element.get(name, ""))
    if call is None:
        value = xml.time(element, name, None)
        return default if value is None else Spread(value)
    try:
        return _moments(call[1], [to_seconds(part) for part in call[2].split(",")])
    except (ValueError, ZeroDivisionError):
        raise xml.fault(
            element, f'has {name}="{call[0]}"; write a number, norm(mean,dev) or normc(mean,dev,min,max)'
        ) from None


def _moments(kind: str, values: list[float]) -> Spread:
    match kind, values:
        case ("norm" | "normc", [mean]):
            return Spread(mean)
        case ("norm" | "normc", [mean, sd, *bounds]) if len(bounds) <= 2:
            low, high = [*bounds, *(-math.inf, math.inf)[len(bounds) :]]
            return _truncated(mean, sd, low, high) if sd > 0 else Spread(mean)
    raise ValueError(kind)


def _truncated(mean: float, sd: float, low: float, high: float) -> Spread:
    """SUMO draws again until a value lies within the bounds."""
    if low == high:
        return Spread(low)
    a, b = max((low - mean) / sd, -30.0), min((high - mean) / sd, 30.0)
    mass = _cumulative(b) - _cumulative(a)
    shift = (_density(a) - _density(b)) / mass
    return Spread(mean + sd * shift, sd * math.sqrt(1 + (a * _density(a) - b * _density(b)) / mass - shift**2))
