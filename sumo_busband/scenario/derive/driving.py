"""Estimates for the cars, which no run has: their travel times and saturation flows, and what they cost a bus."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.scenario.vehicle_types import VehicleType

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


def hindrance(segment: Segment, vehicle: VehicleType) -> float:
    """The seconds that a bus loses behind slow and turning cars while all have green, as measured on arterials.

    They vary by about as much from bus to bus. A bus that is slower than the traffic anyway loses none.
    """
    in_traffic = (1 + 0.5 * min(segment.cars, DENSEST_FLOW)) / max(segment.limit, CRAWL)
    alone = 1 / max(min(segment.limit * min(vehicle.factor, 1.0), vehicle.max_speed), CRAWL)
    return segment.length * max(in_traffic - alone, 0.0)


def driver_spread(segment: Segment, vehicle: VehicleType) -> float:
    """The deviation of a segment's time between drivers who keep to the speed limit more or less."""
    deviation = min(vehicle.factor_sd, vehicle.factor / 2)
    slow, fast = (
        max(min(segment.limit * (vehicle.factor + off), vehicle.max_speed), CRAWL) for off in (-deviation, deviation)
    )
    return segment.length * (1 / slow - 1 / fast) / 2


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


def car_times(course: Sequence[Segment], car: VehicleType, speed: float, step: float) -> list[float]:
    """The seconds that a lone car spends on each segment, entering the first at `speed` or its limit.

    A driver who dawdles loses on average half of `sigma` of each step's acceleration, also at full speed.
    """
    if "IDM" in car.model:  # it eases towards its speed, and brakes long before it must
        car = replace(car, accel=0.88 * car.accel, decel=car.decel / 3)
    accel, decel, dawdle = car.accel * (1 - car.sigma / 2), car.decel, car.sigma * car.accel * step / 2
    wishes = [max(min(segment.limit * car.factor, car.max_speed), CRAWL) for segment in course]
    tops = [max(wish - dawdle, wish * (1 - car.sigma / 2)) for wish in wishes]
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
