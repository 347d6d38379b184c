"""How long a vehicle takes that nothing holds up, as SUMO's default driver model moves it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sumo_busband.files.distributions import Spread
from sumo_busband.files.vehicle_types import VehicleType

CRAWL = 0.1
"""The least speed limit, in m/s, so that a closed lane still has a travel time."""


class Stretch(NamedTuple):
    """Road with one speed limit. At its end the driver must be able to stop within `room` metres: 0 is a halt."""

    length: float
    limit: float
    room: float = math.inf


def running_times(course: Sequence[Stretch], vehicle: VehicleType, speed: float, step: float) -> list[Spread]:
    """The seconds spent on each stretch when entering the first at `speed` or its limit, whichever is lower.

    The deviation is that between drivers, so those of consecutive stretches add up.
    """
    deviation = min(vehicle.factor_sd, vehicle.factor / 2)
    slow = _times(course, vehicle, vehicle.factor - deviation, speed, step)
    fast = _times(course, vehicle, vehicle.factor + deviation, speed, step) if deviation else slow
    return [Spread((long + short) / 2, (long - short) / 2) for long, short in zip(slow, fast, strict=True)]


def saturation_flow(vehicle: VehicleType, limit: float, step: float) -> float:
    """Vehicles that a standing queue sends straight on, per second of green."""
    speed = min(limit * vehicle.factor, vehicle.max_speed, 13.89)
    return 1 / (vehicle.tau + (vehicle.length + vehicle.gap) / max(speed, CRAWL) + 0.15 + 0.54 * vehicle.sigma * step)


def _times(course: Sequence[Stretch], vehicle: VehicleType, factor: float, speed: float, step: float) -> list[float]:
    """A driver who dawdles loses on average half of `sigma` of each step's acceleration, also at full speed."""
    accel, decel = vehicle.accel * (1 - vehicle.sigma / 2), vehicle.decel
    dawdle = vehicle.sigma * vehicle.accel * step / 2
    wishes = [max(min(stretch.limit * factor, vehicle.max_speed), CRAWL) for stretch in course]
    tops = [max(wish - dawdle, wish * (1 - vehicle.sigma / 2)) for wish in wishes]
    speeds = [min(speed, tops[0])]
    for stretch, top, following in zip(course, tops, [*tops[1:], math.inf], strict=True):
        reachable = math.sqrt(speeds[-1] ** 2 + 2 * accel * stretch.length)
        speeds.append(min(top, following, reachable, math.sqrt(2 * decel * stretch.room)))
    for index in reversed(range(len(course))):
        speeds[index] = min(speeds[index], math.sqrt(speeds[index + 1] ** 2 + 2 * decel * course[index].length))
    return [
        _crossing_time(stretch.length, speeds[index], speeds[index + 1], tops[index], accel, decel)
        for index, stretch in enumerate(course)
    ]


def _crossing_time(length: float, first: float, last: float, top: float, accel: float, decel: float) -> float:
    """Speed up from `first`, cruise at `top` if there is room, and slow down to `last`."""
    if length <= 0:
        return 0.0
    peak = min(top, math.sqrt((2 * accel * decel * length + decel * first**2 + accel * last**2) / (accel + decel)))
    return length / peak + ((peak - first) ** 2 / accel + (peak - last) ** 2 / decel) / (2 * peak)
