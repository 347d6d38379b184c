"""How long a vehicle takes that nothing holds up, as SUMO's default driver model moves it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from sumo_busband.scenario.distributions import Spread
from sumo_busband.scenario.vehicle_types import VehicleType
from sumo_busband.sumo.config import Setup

CRAWL = 0.1
"""The least speed limit, in m/s, so that a closed lane still has a travel time."""
DENSEST_FLOW = 0.15
"""Cars a second and lane up to which their hindrance to buses was measured."""
FASTEST_DISCHARGE = 19.0
"""The speed, in m/s, above which a higher limit no longer helps a queue across the stop line."""


class Segment(NamedTuple):
    """Road with one speed limit. At its end the driver must be able to stop within `clear_ahead` metres: 0 is a halt.

    `cars` is the flow, a second and lane, that the vehicle shares it with.
    """

    length: float
    limit: float
    clear_ahead: float = math.inf
    cars: float = 0.0


def running_times(course: Sequence[Segment], vehicle: VehicleType, speed: float, setup: Setup) -> list[Spread]:
    """The seconds spent on each segment when entering the first at `speed` or its limit, whichever is lower.

    The deviation is that between drivers, so those of consecutive segments add up.
    """
    if "IDM" in vehicle.model:  # it eases towards its speed, and brakes long before it must
        vehicle = replace(vehicle, accel=0.88 * vehicle.accel, decel=vehicle.decel / 3)
    deviation, step = min(vehicle.factor_sd, vehicle.factor / 2), setup.step
    slow = _times(course, vehicle, vehicle.factor - deviation, speed, step)
    fast = _times(course, vehicle, vehicle.factor + deviation, speed, step) if deviation else slow
    settling = _settling_time(vehicle, setup)
    return [
        Spread(max((long + short) / 2 + (settling if segment.clear_ahead == 0 else 0.0), 0.0), (long - short) / 2)
        for segment, long, short in zip(course, slow, fast, strict=True)
    ]


def hindrance(segment: Segment, vehicle: VehicleType) -> float:
    """The seconds that a bus loses behind slow and turning cars while all have green, as measured on arterials.

    They vary by about as much from bus to bus. A bus that is slower than the traffic anyway loses none.
    """
    in_traffic = (1 + 0.5 * min(segment.cars, DENSEST_FLOW)) / max(segment.limit, CRAWL)
    alone = 1 / max(min(segment.limit * min(vehicle.factor, 1.0), vehicle.max_speed), CRAWL)
    return segment.length * max(in_traffic - alone, 0.0)


@lru_cache(maxsize=64)
def mean_driver(vehicle: VehicleType) -> VehicleType:
    """The one driver who takes the type's mean time: slow drivers lose more than fast ones gain."""
    deviation = min(vehicle.factor_sd, vehicle.factor / 2)
    return replace(vehicle, factor=vehicle.factor - deviation**2 / vehicle.factor, factor_sd=0.0)


def saturation_flow(vehicle: VehicleType, limit: float, step: float) -> float:
    """Vehicles that a standing queue sends straight on, per second of green.

    The headway is the driver's time gap plus the time to clear one vehicle's space at the platoon's speed, which
    its slower drivers set. The coefficients are fitted to queues in SUMO under a 30 s green.
    """
    sigma = vehicle.sigma if vehicle.model.startswith("Krauss") else 0.6
    wish = max(min(limit * vehicle.factor, vehicle.max_speed, FASTEST_DISCHARGE), CRAWL)
    speed = max(wish * (1 - 1.5 * vehicle.factor_sd) - 0.78 * sigma * vehicle.accel * step, wish / 3)
    clearing = (vehicle.length + vehicle.gap) * (0.87 / speed + 0.032 / vehicle.accel)
    reacting = 0.1 + 0.89 * vehicle.tau + 1.24 * sigma**2 * step + 0.7 * vehicle.startup_delay
    return 1 / (reacting + clearing)


def _settling_time(vehicle: VehicleType, setup: Setup) -> float:
    """What SUMO's steps add to a halt, as measured: it begins most of a step early, but a dawdler creeps up to it."""
    creeping = (1.5 if setup.flag("step-method.ballistic") else 2.9) * vehicle.sigma * setup.step
    return (creeping - 0.7) * setup.step


def _times(course: Sequence[Segment], vehicle: VehicleType, factor: float, speed: float, step: float) -> list[float]:
    """A driver who dawdles loses on average half of `sigma` of each step's acceleration, also at full speed."""
    accel, decel = vehicle.accel * (1 - vehicle.sigma / 2), vehicle.decel
    dawdle = vehicle.sigma * vehicle.accel * step / 2
    wishes = [max(min(segment.limit * factor, vehicle.max_speed), CRAWL) for segment in course]
    tops = [max(wish - dawdle, wish * (1 - vehicle.sigma / 2)) for wish in wishes]
    speeds = [min(speed, tops[0])]
    for segment, top, following in zip(course, tops, [*tops[1:], math.inf], strict=True):
        reachable = math.sqrt(speeds[-1] ** 2 + 2 * accel * segment.length)
        speeds.append(min(top, following, reachable, math.sqrt(2 * decel * segment.clear_ahead)))
    for index in reversed(range(len(course))):
        speeds[index] = min(speeds[index], math.sqrt(speeds[index + 1] ** 2 + 2 * decel * course[index].length))
    return [
        _crossing_time(segment.length, speeds[index], speeds[index + 1], tops[index], accel, decel)
        for index, segment in enumerate(course)
    ]


def _crossing_time(length: float, first: float, last: float, top: float, accel: float, decel: float) -> float:
    """Speed up from `first`, cruise at `top` if it is long enough, and slow down to `last`."""
    if length <= 0:
        return 0.0
    peak = min(top, math.sqrt((2 * accel * decel * length + decel * first**2 + accel * last**2) / (accel + decel)))
    return length / peak + ((peak - first) ** 2 / accel + (peak - last) ** 2 / decel) / (2 * peak)
