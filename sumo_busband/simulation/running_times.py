"""A line's running times and dwell as its buses drove them, with the waits at signals taken out."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_busband.network import Call, Leg, Line, Network, Stop
from sumo_busband.simulation.buses import DOCKING, HALTING_SPEED, Bus, position_at
from sumo_busband.sumo.outputs import Stay

Array = NDArray[np.float64]


class Driving:
    """How a bus's own driving is told from the time that it loses to signals."""

    SLOWED = 0.8
    """A bus is held up while it drives below this share of the speed that it could have there."""
    SIGNAL_REACH = 40.0
    """Metres before a stop line within which a bus that slows without halting does so for the signal."""
    JUNCTION_LENGTH = 40.0
    """Metres after a stop line within which a bus that is on no edge is taken to be inside that junction."""
    CRUISE_SHARE = 0.97
    """The share of the speed limit that SUMO's imperfect drivers keep."""
    ACCELERATION_SHARE = 0.8
    """The share of their vehicle's acceleration that they use."""
    LONGEST_GAP = 1.5
    """A bus that is missing from the log for more simulation steps than this was teleported."""
    LONGEST_JUMP = 10.0
    """So was one that moves this many metres more or less in a step than its speed accounts for."""


class Evidence:
    """What it takes for a measured value to replace the one that the scenario states."""

    FEWEST_FOR_SPREAD = 3
    """Buses, for a standard deviation."""
    STANDARD_ERRORS = 2
    """By which the mean dwell must differ from the stated one."""
    OVERSTAY = 1.0
    """Seconds by which every bus must stand longer than its timetable asks."""


class _Drive(NamedTuple):
    """One bus on one leg: its running time, and for each call its running time up to there and its dwell."""

    running_time: float
    to_calls: tuple[float, ...]
    dwells: tuple[float, ...]


class _Trace(NamedTuple):
    """A bus's positions as arrays, with an entry for each simulation step. It is `dwelling` while at a stop."""

    times: Array
    speeds: Array
    odometer: Array
    dwelling: NDArray[np.bool_]

    @classmethod
    def of(cls, bus: Bus) -> "_Trace":
        times = np.array([position.time for position in bus.trace])
        speeds = np.array([position.speed for position in bus.trace])
        odometer = np.array([position.odometer for position in bus.trace])
        dwelling = np.zeros(len(times), dtype=bool)
        for stay in bus.stays:
            dwelling |= (stay.start <= times) & (times < stay.end)
        return cls(times, speeds, odometer, dwelling)


def measured_line(line: Line, buses: Sequence[Bus], network: Network) -> Line:
    """The line with the times of its `buses`. Legs that no bus drove whole, with the line's calls, stay as they are."""
    followed = [bus for bus in buses if len(bus.trace) > 1 and not _teleported(_Trace.of(bus))]
    top_speed = max((position.speed for bus in followed for position in bus.trace), default=0.0)
    drives_by_leg: dict[int, list[_Drive]] = defaultdict(list)
    for bus in followed:
        trace = _Trace.of(bus)
        free_speeds = _free_speeds(trace, line, _cruising_speeds(bus, line, network, top_speed))
        for index, drive in _drives(bus, line, trace, _running_clock(bus, trace, free_speeds)).items():
            drives_by_leg[index].append(drive)
    legs = (_measured_leg(leg, drives_by_leg[index], network.stops) for index, leg in enumerate(line.legs))
    return replace(line, legs=tuple(legs))


def _teleported(trace: _Trace) -> bool:
    steps = np.diff(trace.times)
    jumps = np.diff(trace.odometer) - steps * trace.speeds[1:]
    return bool(steps.max() > Driving.LONGEST_GAP * steps.min() or np.abs(jumps).max() > Driving.LONGEST_JUMP)


def _measured_leg(leg: Leg, drives: Sequence[_Drive], stops: Mapping[str, Stop]) -> Leg:
    """A dwell or its spread that the user typed for a stop stays as typed."""
    if not drives:
        return leg
    calls = []
    for index, call in enumerate(leg.calls):
        measured = _measured_call(call, [drive.dwells[index] for drive in drives])
        stop = stops[call.stop]
        if stop.dwell is not None:
            measured = replace(measured, dwell=call.dwell, least_dwell=call.least_dwell)
        if stop.dwell_sd is not None:
            measured = replace(measured, dwell_sd=call.dwell_sd)
        calls.append(replace(measured, running_time=fmean(drive.to_calls[index] for drive in drives)))
    times = [drive.running_time for drive in drives]
    spread = stdev(times) if len(times) >= Evidence.FEWEST_FOR_SPREAD else leg.running_sd
    return replace(leg, running_time=fmean(times), running_sd=spread, calls=tuple(calls))


def _measured_call(call: Call, dwells: Sequence[float]) -> Call:
    """A stated distribution stays where the sample agrees with it within two standard errors, since it is exact.

    Under a timetable, dwell depends on the signal timings. It changes only if even the shortest was longer than stated.
    """
    if call.until is not None:
        least = min(dwells)
        if least > call.dwell + Evidence.OVERSTAY:
            return replace(call, dwell=least, least_dwell=least)
        return call
    count = len(dwells)
    mean = fmean(dwells)
    if abs(mean - call.dwell) > Evidence.STANDARD_ERRORS * call.dwell_sd / math.sqrt(count):
        call = replace(call, dwell=mean)
    if count >= Evidence.FEWEST_FOR_SPREAD:
        error_of_spread = call.dwell_sd / math.sqrt(2 * (count - 1))
        if abs(stdev(dwells) - call.dwell_sd) > Evidence.STANDARD_ERRORS * error_of_spread:
            call = replace(call, dwell=mean, dwell_sd=stdev(dwells))
    return call


def _drives(bus: Bus, line: Line, trace: _Trace, clock: Array) -> dict[int, _Drive]:
    """By their place in the line, the legs that the bus drove whole and with the line's calls."""
    leg_ends = [trace.times[0], *(crossing.time for crossing in bus.crossings)]
    if bus.trip.arrived:
        leg_ends.append(trace.times[-1])
    drives = {}
    for index, (leg, (start, end)) in enumerate(zip(line.legs, pairwise(leg_ends), strict=False)):
        stays = [stay for stay in bus.stays if start <= stay.start < end]
        if _are_the_calls(stays, leg.calls):
            readings = np.interp([start, *(stay.start for stay in stays), end], trace.times, clock)
            *to_calls, running_time = (readings[1:] - readings[0]).tolist()
            drives[index] = _Drive(running_time, tuple(to_calls), tuple(stay.end - stay.start for stay in stays))
    return drives


def _are_the_calls(stays: Sequence[Stay], calls: Sequence[Call]) -> bool:
    if len(stays) != len(calls):
        return False
    return all(stay.stop in ("", call.stop) for stay, call in zip(stays, calls, strict=True))


def _running_clock(bus: Bus, trace: _Trace, free_speeds: Array) -> Array:
    """The running time up to each position: a clock that stands while the bus dwells or loses time to a signal."""
    ticks = np.where(trace.dwelling[1:], 0.0, np.diff(trace.times) - _signal_loss(bus, trace, free_speeds))
    return np.concatenate(([0.0], np.cumsum(ticks)))


def _signal_loss(bus: Bus, trace: _Trace, free_speeds: Array) -> Array:
    """For each step, the time lost in a spell of slow driving that has a halt in it or lies just before a stop line."""
    steps = np.diff(trace.times)
    times = trace.times[1:]  # each step is judged by its end
    speeds = trace.speeds[1:]
    odometer = trace.odometer[1:]
    share_of_free_speed = np.minimum(speeds / np.maximum(free_speeds[1:], HALTING_SPEED), 1.0)
    slowed = (share_of_free_speed < Driving.SLOWED) & ~trace.dwelling[1:]
    for stay in bus.stays:
        berth = position_at(bus.trace, stay.start).odometer
        docking = (times < stay.start) & (odometer >= berth - DOCKING)
        slowed &= ~docking

    loss = np.zeros(len(steps))
    for is_slowed, indices in groupby(range(len(steps)), key=lambda index: bool(slowed[index])):
        spell = list(indices)
        begins_at = odometer[max(spell[0] - 1, 0)]
        stop_lines_ahead = [crossing.odometer for crossing in bus.crossings if crossing.odometer >= begins_at]
        if not is_slowed or not stop_lines_ahead:
            continue
        has_halt = speeds[spell].min() <= HALTING_SPEED
        ends_near_signal = stop_lines_ahead[0] - odometer[spell[-1]] < Driving.SIGNAL_REACH
        if has_halt or ends_near_signal:
            loss[spell] = steps[spell] * (1 - share_of_free_speed[spell])
    return loss


def _cruising_speeds(bus: Bus, line: Line, network: Network, top_speed: float) -> list[float]:
    """At each position, the speed that a driver keeps under the limit there. Where none is known, the last holds."""
    speeds = []
    limit = top_speed
    for position in bus.trace:
        passed = sum(crossing.time <= position.time for crossing in bus.crossings)
        if position.edge in network.edges:
            limit = network.edges[position.edge].speed
        elif passed and position.odometer - bus.crossings[passed - 1].odometer < Driving.JUNCTION_LENGTH:
            limit = network.movements[line.passages[passed - 1].movement].speed
        speeds.append(Driving.CRUISE_SHARE * min(limit, top_speed))
    return speeds


def _free_speeds(trace: _Trace, line: Line, cruising_speeds: Sequence[float]) -> Array:
    """At each position, the speed of a bus that only its stops and the speed limits hold back.

    Over a distance d at acceleration a, the square of the speed changes by 2 a d. So each limit, and each stop, also
    bounds the speed after it and before it.
    """
    squared = np.where(trace.dwelling, 0.0, np.square(cruising_speeds))
    squared[0] = trace.speeds[0] ** 2
    gained = 2 * Driving.ACCELERATION_SHARE * line.acceleration * trace.odometer
    shed = 2 * line.deceleration * trace.odometer
    after_accelerating = np.minimum.accumulate(squared - gained) + gained
    before_braking = np.minimum.accumulate((squared + shed)[::-1])[::-1] - shed
    speeds: Array = np.sqrt(np.maximum(np.minimum(after_accelerating, before_braking), 0.0))
    return speeds
