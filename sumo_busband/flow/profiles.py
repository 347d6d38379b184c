"""The loops over the seconds of a cycle, of which the flow model is made. Compiled."""

import math
from typing import Any

from numpy import uint64

from sumo_busband.flow.arrays import Array
from sumo_busband.runtime.compiling import inlined, vectorised

FULL_STOP = 8.0
"""Seconds in a moving queue from which a vehicle surely stands. One that loses fewer may only slow down."""


@vectorised
def fill(profile: Array, first: int, end: int, value: float) -> None:
    for second in range(uint64(first), uint64(end)):
        profile[second] = value


@vectorised
def add_shifted(profile: Array, first: int, end: int, source: Array, start: int, factor: float, level: float) -> None:
    """profile[first + t] += factor * source[start + t] + level."""
    for second in range(uint64(end - first)):
        profile[uint64(first) + second] += factor * source[uint64(start) + second] + level


@vectorised
def total_of(profile: Array, first: int, end: int) -> float:
    total = 0.0
    for second in range(uint64(first), uint64(end)):
        total += profile[second]
    return total


@vectorised
def disperse(profile: Array, period: int, tail: float, steady: float, flow: float) -> None:
    """Robertson's out[t] = keep * out[t - 1] + (1 - keep) * in[t], with the `steady` flow; over the mean `flow`."""
    keep, level, lasting, scale = tail / (1 + tail), 0.0, 1.0, 1 / flow
    for second in range(period):
        level = keep * level + (1 - keep) * profile[second]
        lasting *= keep
        profile[second] = level
    level /= 1 - lasting
    for second in range(period):
        level = keep * level if level > 1e-12 else 0.0
        profile[second] = (profile[second] + level + steady) * scale


@vectorised
def add_opposing(opposing: Array, period: int, profile: Array, flow: float, coming: int, leaving: int) -> None:
    """The flow that a yielding driver waits for: that at the stop line, that about to come, and that still passing."""
    for second in range(period):
        ahead, behind = uint64(min(second + coming, period - 1)), uint64(max(second - leaving, 0))
        opposing[second] += flow * max(profile[ahead], profile[second], profile[behind])


@vectorised
def add_headways(
    headways: Array, first: int, end: int, opposing: Array, share: float, rate: float, gap: float, sneaking: float
) -> None:
    """The mean time that a stream takes for its `share` of each vehicle, when it must find gaps of `gap` seconds."""
    for second in range(uint64(first), uint64(end)):
        chance = max(0.0, 1 - opposing[second] * gap / 32)
        for _ in range(5):
            chance *= chance  # exp(-opposing * gap), but quicker
        headways[second] += share / min(rate, rate * chance + sneaking)


@vectorised
def as_rates(headways: Array, blocked: Array, period: int) -> tuple[float, float]:
    """Turn headways into rates. Gives their sum, and that of the share that is blocked while others may go."""
    total = held = 0.0
    for second in range(period):
        goes = headways[second] > 0
        headways[second] = (1 - blocked[second]) / headways[second] if goes else 0.0
        total += headways[second]
        held += blocked[second] if goes else 0.0
    return total, held


@inlined
def run_queue(
    lane: Any, period: int, arriving: Array, rate: Array, blocked: Array, opens: Array, queue: Array, served: Array
) -> None:
    """The periodic queue[t] = queue[t - 1] + arriving[t] - served[t], run on until it repeats.

    Only the `front_storage` of the lane discharges at the full rate; the rest moves up at the `refill` rate.
    """
    front_storage, refill = lane.front_storage, lane.refill
    back = front = 0.0
    free, start = 1.0, period - 1
    while start > 0 and (rate[start] > 0 or rate[start - 1] == 0):
        start -= 1  # to the end of a green, where the queue is most likely empty
    for step in range(2 * period):
        second = uint64(start)
        free = max(free, opens[second])
        if back == 0 and arriving[second] <= refill and front + arriving[second] <= front_storage:
            front += arriving[second]
        else:
            back += arriving[second]
            advancing = min(back, refill, front_storage - front)
            back, front = back - advancing, front + advancing
        leaving = rate[second]
        if leaving > 0:
            leaving = min(leaving, front)
            if blocked[second] > 0 or free < 1:
                leaving *= free
                free -= leaving * blocked[second]
                leaving *= 1 - blocked[second]
            front -= leaving
        if step >= period and abs(back + front - queue[second]) < 1e-3 and free == 1:
            break
        queue[second], served[second] = back + front, leaving
        start = start + 1 if start + 1 < period else 0


@vectorised
def queue_sums(period: int, arriving: Array, queue: Array, served: Array) -> tuple[float, float, float, float]:
    """The seconds waited, and the vehicles that arrive, that are slowed by a queue, and that come to a stop in it."""
    waited = arrived = halted = stopped = 0.0
    for second in range(period):
        length = queue[second]
        meeting = arriving[second] if length > 1e-3 else 0.0
        waited += length
        arrived += arriving[second]
        halted += meeting * (1.0 if served[second] == 0 else min(1.0, length))
        stopped += meeting * length / max(length, FULL_STOP * served[second], 1e-3)
    return waited, arrived, halted, stopped


@vectorised
def beyond(period: int, arriving: Array, queue: Array, standing: float, storage: float) -> float:
    """The vehicles that find the queue longer than `storage`. Its variance is about its mean."""
    total = 0.0
    for second in range(period):
        length = max(queue[second] + standing, 0.0)
        chance = min(1.0, max(0.0, 0.5 + (length - storage) / (3.5 * math.sqrt(length) + 0.5)))
        total += arriving[second] * chance if queue[second] > 1e-3 and storage <= 3 * length + 2 else 0.0
    return total


@inlined
def bus_waits(
    waits: Array, period: int, goes: Array, arriving: Array, rate: Array, queue: Array, served: Array
) -> None:
    """For a bus that arrives in each second: the wait until those ahead have left and its own light is green."""
    leave, at, ahead = 0, 0, queue[period - 1] - arriving[0]
    for second in range(period):
        ahead += arriving[second]
        while leave < second + 2 * period and not (leave >= second and goes[at] > 0 and ahead < served[at] + 0.25):
            ahead -= served[at]
            leave, at = leave + 1, at + 1 if at + 1 < period else 0
        waits[second] = leave - second
        if leave > second and rate[at] > 0:
            waits[second] += min(1.0, max(0.0, ahead) / rate[at])


@vectorised
def ride_step(
    times: Array, travel: Array, earliest: Array, waits: Array, timing: Any, lag: float, restart: float
) -> float:
    """Take the sampled buses, which left the last signal at `times`, through the next. Gives their mean wait."""
    period, origin, total = timing.period, timing.offset + lag, 0.0
    frequency = 1 / (timing.cycle * math.floor(period / timing.cycle + 0.5))
    for sample in range(len(travel)):
        arrival = max(times[sample] + travel[sample], earliest[sample])
        cycles = (arrival - origin) * frequency
        second = (cycles - math.floor(cycles)) * period
        wait = max(0.0, waits[uint64(min(int(second), period - 1))] - (second - int(second)))
        wait += min(wait, restart)
        times[sample] = arrival + wait
        total += wait
    return total / len(travel)


@vectorised
def distance(profile: Array, period: int, other: Array, factor: float) -> float:
    total = 0.0
    for second in range(period):
        total += abs(profile[second] - factor * other[second])
    return total


@vectorised
def copy(profile: Array, period: int, source: Array, factor: float) -> None:
    for second in range(period):
        profile[second] = factor * source[second]
