"""A line's running times and dwell as its buses drove them, with the waits at signals taken out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_busband.network import Call, Leg, Line, Network, Stop
from sumo_busband.simulation.buses import DOCKING, HALTING_SPEED, Bus, position_at
from sumo_busband.sumo.outputs import Stay

Array = NDArray[np.float64]

SLOWED = 0.8
"""A bus is held up while it drives below this share of the speed that it could have there."""
SIGNAL_REACH = 40.0
"""Metres before a stop line within which a bus that slows without halting does so for the signal."""
CRUISE_SHARE, ACCELERATION_SHARE = 0.97, 0.8
"""What SUMO's imperfect drivers make of the speed limit and of their acceleration."""
FEWEST_FOR_SPREAD = 3


class _Drive(NamedTuple):
    """One bus on one leg: its running time, and for each call its running time up to there and its dwell."""

    running_time: float
    to_calls: tuple[float, ...]
    dwells: tuple[float, ...]


def measured_line(line: Line, buses: Sequence[Bus], network: Network) -> Line:
    """Legs that no bus drove whole, with the line's calls, stay as they are."""
    whole = [bus for bus in buses if len(bus.trace) > 1 and not _teleported(bus)]
    top_speed = max((position.speed for bus in whole for position in bus.trace), default=0.0)
    trips = [_drives(bus, line, _free_speeds(bus, line, network, top_speed)) for bus in whole]
    drives = ([trip[index] for trip in trips if index in trip] for index in range(len(line.legs)))
    legs = (_measured_leg(leg, own, network.stops) for leg, own in zip(line.legs, drives, strict=True))
    return replace(line, legs=tuple(legs))


def _teleported(bus: Bus) -> bool:
    steps = np.diff([position.time for position in bus.trace])
    jumps = np.diff([position.odometer for position in bus.trace]) - steps * [p.speed for p in bus.trace[1:]]
    return bool(steps.max() > 1.5 * steps.min() or np.abs(jumps).max() > 10)


def _measured_leg(leg: Leg, drives: Sequence[_Drive], stops: Mapping[str, Stop]) -> Leg:
    if not drives:
        return leg
    times, calls = [drive.running_time for drive in drives], []
    for index, call in enumerate(leg.calls):
        measured, stop = _measured_call(call, [drive.dwells[index] for drive in drives]), stops[call.stop]
        if stop.dwell is not None:
            measured = replace(measured, dwell=call.dwell, least_dwell=call.least_dwell)
        if stop.dwell_sd is not None:
            measured = replace(measured, dwell_sd=call.dwell_sd)
        calls.append(replace(measured, running_time=fmean(drive.to_calls[index] for drive in drives)))
    spread = stdev(times) if len(times) >= FEWEST_FOR_SPREAD else leg.running_sd
    return replace(leg, running_time=fmean(times), running_sd=spread, calls=tuple(calls))


def _measured_call(call: Call, dwells: Sequence[float]) -> Call:
    """A stated distribution stays where the sample agrees with it within two standard errors, since it is exact.

    Under a timetable, dwell depends on the timings, and only standing longer than that asks for is news.
    """
    count, mean = len(dwells), fmean(dwells)
    if call.until is not None:
        least = min(dwells)
        return replace(call, dwell=least, least_dwell=least) if least > call.dwell + 1 else call
    if abs(mean - call.dwell) > 2 * call.dwell_sd / math.sqrt(count):
        call = replace(call, dwell=mean)
    if count >= FEWEST_FOR_SPREAD and abs(stdev(dwells) - call.dwell_sd) > call.dwell_sd * math.sqrt(2 / (count - 1)):
        call = replace(call, dwell=mean, dwell_sd=stdev(dwells))
    return call


def _drives(bus: Bus, line: Line, free_speeds: Array) -> dict[int, _Drive]:
    """By leg. Times are read off a clock that stands while the bus dwells or loses time to a signal."""
    times = np.array([position.time for position in bus.trace])
    ticks = np.where(_dwelling(times, bus.stays)[1:], 0.0, np.diff(times) - _signal_loss(bus, times, free_speeds))
    clock = np.concatenate(([0.0], np.cumsum(ticks)))
    ends = [times[0], *(crossing.time for crossing in bus.crossings), *([times[-1]] if bus.trip.arrived else [])]
    drives = {}
    for index, (leg, start, end) in enumerate(zip(line.legs, ends, ends[1:], strict=False)):
        stays = [stay for stay in bus.stays if start <= stay.start < end]
        same = (stay.stop in ("", call.stop) for stay, call in zip(stays, leg.calls, strict=False))
        if len(stays) == len(leg.calls) and all(same):
            read = np.interp([start, *(stay.start for stay in stays), end], times, clock)
            *to_calls, running_time = (read[1:] - read[0]).tolist()
            drives[index] = _Drive(running_time, tuple(to_calls), tuple(stay.end - stay.start for stay in stays))
    return drives


def _dwelling(times: Array, stays: Sequence[Stay]) -> NDArray[np.bool_]:
    dwelling = np.zeros(len(times), dtype=bool)
    for stay in stays:
        dwelling |= (stay.start <= times) & (times < stay.end)
    return dwelling


def _signal_loss(bus: Bus, times: Array, free_speeds: Array) -> Array:
    """For each step, the time lost in a spell of slow driving that has a halt in it or lies just before a stop line."""
    speeds = np.array([position.speed for position in bus.trace[1:]])
    odometer = np.array([position.odometer for position in bus.trace[1:]])
    share = np.minimum(speeds / np.maximum(free_speeds[1:], HALTING_SPEED), 1.0)
    slowed = (share < SLOWED) & ~_dwelling(times, bus.stays)[1:]
    for stay in bus.stays:
        slowed &= (times[1:] >= stay.start) | (odometer < position_at(bus.trace, stay.start).odometer - DOCKING)
    loss, steps = np.zeros(len(speeds)), np.diff(times)
    for is_slowed, indices in groupby(range(len(speeds)), key=lambda index: bool(slowed[index])):
        spell = list(indices)
        ahead = [c.odometer for c in bus.crossings if c.odometer >= odometer[max(spell[0] - 1, 0)]]
        if (
            is_slowed
            and ahead
            and (speeds[spell].min() <= HALTING_SPEED or ahead[0] - odometer[spell[-1]] < SIGNAL_REACH)
        ):
            loss[spell] = steps[spell] * (1 - share[spell])
    return loss


def _free_speeds(bus: Bus, line: Line, network: Network, top_speed: float) -> Array:
    """At each position, the speed of a bus that only its stops and the speed limits hold back."""
    limits, limit = [], top_speed
    for position in bus.trace:
        passed = sum(crossing.time <= position.time for crossing in bus.crossings)
        if position.edge in network.edges:
            limit = network.edges[position.edge].speed
        elif passed and position.odometer - bus.crossings[passed - 1].odometer < SIGNAL_REACH:
            limit = network.movements[line.passages[passed - 1].movement].speed
        limits.append(CRUISE_SHARE * min(limit, top_speed))
    times = np.array([position.time for position in bus.trace])
    odometer = np.array([position.odometer for position in bus.trace])
    squared = np.where(_dwelling(times, bus.stays), 0.0, np.square(limits))
    squared[0] = bus.trace[0].speed ** 2
    gain, shed = 2 * ACCELERATION_SHARE * line.acceleration * odometer, 2 * line.deceleration * odometer
    after_accelerating = np.minimum.accumulate(squared - gain) + gain
    before_braking = np.minimum.accumulate((squared + shed)[::-1])[::-1] - shed
    speeds: Array = np.sqrt(np.maximum(np.minimum(after_accelerating, before_braking), 0.0))
    return speeds
