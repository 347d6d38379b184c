"""Estimates for the cars, which no run has: their travel times and saturation flows, and what they cost a bus."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.scenario.vehicle_types import VehicleType

CRAWL = 0.1
"""The least speed limit, in m/s, so that a closed lane still has a travel time."""


class Hindrance:
    """How much cars slow a bus that shares their lane while all have green, as measured on arterials in SUMO."""

    PER_FLOW = 0.5
    """The share by which the time at the speed limit grows, for each car a second in the lane."""
    DENSEST_FLOW = 0.15
    """Cars a second and lane up to which that was measured. More count as this many."""


class Following:
    """How bicycles slow the traffic behind them, as measured in SUMO with its default bicycle."""

    SPEED = 4.8
    """In m/s. The slower of the bicycles ahead set the pace."""
    PASSING = 0.15
    """The share of the loss that is left where there is room to pass."""


class Discharge:
    """How a standing queue crosses the stop line. The coefficients are fitted to queues in SUMO under a 30 s green."""

    FASTEST = 19.0
    """The speed, in m/s, above which a higher limit no longer helps."""
    SIGMA_OF_OTHER_MODELS = 0.6
    """The dawdling that stands for a car-following model which has none of its own."""
    SLOW_DRIVER = 1.5
    """Standard deviations by which the drivers who set the platoon's speed are slower than the mean."""
    DAWDLING_SPEED = 0.78
    """The share of a step's greatest dawdling that the platoon loses in speed."""
    CLEARING_AT_SPEED = 0.87
    """The share of the time to pass one vehicle's space at the platoon's speed that counts in the headway."""
    CLEARING_FROM_REST = 0.032
    """In 1/s. Over the acceleration, it gives the seconds that each metre of that space adds for pulling away."""
    REACTION = 0.1
    """Seconds that every driver adds."""
    PER_TIME_GAP = 0.89
    """The share of the driver's time gap, `tau`, that counts in the headway."""
    PER_DAWDLING = 1.24
    """Steps that dawdling adds, times the square of `sigma`."""
    PER_STARTUP_DELAY = 0.7
    """The share of the type's startupDelay that counts in the headway."""


class Idm:
    """A driver of the Intelligent Driver Model eases towards its speed, and brakes long before it must."""

    ACCEL_SHARE = 0.88
    """The share of its greatest acceleration that it uses on average."""
    BRAKING_STRETCH = 3
    """How many times as long it takes to stop as it would at its full deceleration."""


class Segment(NamedTuple):
    """Road with one speed limit. At its end the driver must be able to stop within `clear_ahead` metres: 0 is a halt.

    `cars` is the flow, a second and lane, that the vehicle shares it with, and `bicycles` their flow in all the lanes
    that it may use. It `can_pass` those in another lane, or within its own.
    """

    length: float
    limit: float
    clear_ahead: float = math.inf
    cars: float = 0.0
    bicycles: float = 0.0
    can_pass: bool = False


def _desired_speed(limit: float, factor: float, vehicle: VehicleType) -> float:
    """The speed of a driver who aims for this `factor` of the limit."""
    return max(min(limit * factor, vehicle.max_speed), CRAWL)


def hindrance(segment: Segment, vehicle: VehicleType) -> float:
    """The seconds that a bus loses on a segment behind slow and turning cars.

    They vary by about as much from bus to bus. A bus that is slower than the traffic anyway loses none.
    """
    slowing = 1 + Hindrance.PER_FLOW * min(segment.cars, Hindrance.DENSEST_FLOW)
    pace_in_traffic = slowing / max(segment.limit, CRAWL)  # in seconds a metre
    pace_alone = 1 / _desired_speed(segment.limit, min(vehicle.factor, 1.0), vehicle)
    return segment.length * max(pace_in_traffic - pace_alone, 0.0)


def behind_bicycles(segments: Sequence[Segment], vehicle: VehicleType) -> float:
    """The mean seconds that a vehicle loses behind bicycles on the way from one stop line to the next.

    One that starts right behind a bicycle loses the whole difference of their times, and one that starts so many
    seconds later loses so many fewer. Bicycles come at random.
    """
    shared = [segment for segment in segments if segment.bicycles]
    differences = [
        segment.length * max(0.0, 1 / Following.SPEED - 1 / _desired_speed(segment.limit, vehicle.factor, vehicle))
        for segment in shared
    ]
    whole = sum(differences)
    if not whole:
        return 0.0
    lost = 0.0
    for segment, difference in zip(shared, differences, strict=True):
        bicycles_ahead = segment.bicycles * whole
        share_lost = 1 + math.expm1(-bicycles_ahead) / bicycles_ahead
        lost += difference * share_lost * (Following.PASSING if segment.can_pass else 1.0)
    return lost


def driver_spread(segment: Segment, vehicle: VehicleType) -> float:
    """The deviation of a segment's time, in seconds, between drivers who keep to the speed limit more or less."""
    slow = _desired_speed(segment.limit, vehicle.factor - vehicle.usable_factor_sd, vehicle)
    fast = _desired_speed(segment.limit, vehicle.factor + vehicle.usable_factor_sd, vehicle)
    return segment.length * (1 / slow - 1 / fast) / 2


def saturation_flow(vehicle: VehicleType, limit: float, step: float) -> float:
    """Vehicles that a standing queue sends straight on, per second of green.

    The headway is the driver's reaction plus the time to clear one vehicle's space at the platoon's speed, which
    its slower drivers set.
    """
    sigma = vehicle.sigma if vehicle.dawdles else Discharge.SIGMA_OF_OTHER_MODELS
    desired = min(_desired_speed(limit, vehicle.factor, vehicle), Discharge.FASTEST)
    slow_drivers = desired * (1 - Discharge.SLOW_DRIVER * vehicle.factor_sd)
    dawdling = Discharge.DAWDLING_SPEED * sigma * vehicle.accel * step
    least_speed = desired / 3  # keeps extreme types from stalling the formula
    speed = max(slow_drivers - dawdling, least_speed)

    space = vehicle.length + vehicle.gap
    clearing = space * (Discharge.CLEARING_AT_SPEED / speed + Discharge.CLEARING_FROM_REST / vehicle.accel)
    reacting = (
        Discharge.REACTION
        + Discharge.PER_TIME_GAP * vehicle.tau
        + Discharge.PER_DAWDLING * sigma**2 * step
        + Discharge.PER_STARTUP_DELAY * vehicle.startup_delay
    )
    return 1 / (reacting + clearing)


def car_times(course: Sequence[Segment], car: VehicleType, speed: float, step: float) -> list[float]:
    """The seconds that a lone car spends on each segment, entering the first at `speed` or its limit.

    A driver who dawdles loses on average half of `sigma` of each step's acceleration, also at full speed.
    """
    if "IDM" in car.model:
        car = replace(car, accel=Idm.ACCEL_SHARE * car.accel, decel=car.decel / Idm.BRAKING_STRETCH)
    accel = car.accel * (1 - car.sigma / 2)
    cruising = [_cruising_speed(segment, car, step) for segment in course]

    # The speed at each border between segments. Going forward, it is what the car can reach and is allowed.
    speeds = [min(speed, cruising[0])]
    for segment, own, following in zip(course, cruising, [*cruising[1:], math.inf], strict=True):
        reachable = math.sqrt(speeds[-1] ** 2 + 2 * accel * segment.length)
        can_still_stop = math.sqrt(2 * car.decel * segment.clear_ahead)
        speeds.append(min(own, following, reachable, can_still_stop))
    # Going backward, it is lowered to what lets the car brake in time for the next border.
    for index in reversed(range(len(course))):
        can_brake_from = math.sqrt(speeds[index + 1] ** 2 + 2 * car.decel * course[index].length)
        speeds[index] = min(speeds[index], can_brake_from)

    return [
        _driving_time(segment.length, speeds[index], speeds[index + 1], cruising[index], accel, car.decel)
        for index, segment in enumerate(course)
    ]


def _cruising_speed(segment: Segment, car: VehicleType, step: float) -> float:
    desired = _desired_speed(segment.limit, car.factor, car)
    dawdling = car.sigma * car.accel * step / 2
    return max(desired - dawdling, desired * (1 - car.sigma / 2))


def _driving_time(length: float, first: float, last: float, cruising: float, accel: float, decel: float) -> float:
    """The seconds to speed up from the speed `first`, cruise if the `length` allows, and slow down to `last`."""
    if length <= 0:
        return 0.0
    without_cruising = math.sqrt((2 * accel * decel * length + decel * first**2 + accel * last**2) / (accel + decel))
    peak = min(cruising, without_cruising)
    lost_in_changing_speed = ((peak - first) ** 2 / accel + (peak - last) ** 2 / decel) / (2 * peak)
    return length / peak + lost_in_changing_speed
