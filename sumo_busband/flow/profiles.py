"""The loops over the seconds of a cycle, of which the flow model is made. Compiled.

A profile is an array with an entry for each second, of which the first `period` count. Indices are made unsigned with
`uint64` where that spares Numba the test for a negative one, which would keep it from taking several seconds at once.
"""

import math

from numpy import uint64

from sumo_busband.flow.arrays import Array, LaneRow, TimingRow
from sumo_busband.runtime.compiling import inlined, vectorised

FULL_STOP = 8.0
"""Seconds in a moving queue from which a vehicle surely stands. One that loses fewer may only slow down."""
NO_QUEUE = 1e-3
"""Vehicles. A shorter queue counts as none, and two queues that differ by less as the same."""
FADED = 1e-12
"""Vehicles a second below which a platoon's tail has ended."""
ALMOST_GONE = 0.25
"""The vehicles that may still be ahead of a bus at the end of the second in which it leaves."""
SQUARINGS = 5
"""exp(-x) is taken as (1 - x/n) ** n, which is quicker, with n as 2 to this power."""
QUEUE_SPREAD = 3.5
"""The standard deviations of a queue's length over which the chance that it overflows rises from 0 to 1."""


@vectorised
def fill(profile: Array, first: int, end: int, value: float) -> None:
    for second in range(uint64(first), uint64(end)):
        profile[second] = value


@vectorised
def copy(profile: Array, period: int, source: Array, factor: float) -> None:
    """profile[t] = factor * source[t]."""
    for second in range(period):
        profile[second] = factor * source[second]


@vectorised
def add_shifted(profile: Array, first: int, end: int, source: Array, start: int, factor: float, level: float) -> None:
    """profile[first + t] += factor * source[start + t] + level."""
    for second in range(uint64(end - first)):
        profile[uint64(first) + second] += factor * source[uint64(start) + second] + level


@vectorised
def add_level(profile: Array, first: int, end: int, level: float) -> None:
    for second in range(uint64(first), uint64(end)):
        profile[second] += level


@vectorised
def total_of(profile: Array, first: int, end: int) -> float:
    total = 0.0
    for second in range(uint64(first), uint64(end)):
        total += profile[second]
    return total


@vectorised
def distance(profile: Array, period: int, other: Array, factor: float) -> float:
    """The sum of |profile[t] - factor * other[t]|."""
    total = 0.0
    for second in range(period):
        total += abs(profile[second] - factor * other[second])
    return total


@vectorised
def disperse(profile: Array, period: int, tail: float, steady: float, flow: float) -> None:
    """Robertson's out[t] = keep * out[t - 1] + (1 - keep) * in[t], with the `steady` flow; over the mean `flow`.

    The first pass starts from an empty road. The second adds the tails that all earlier cycles leave on it.
    """
    keep = tail / (1 + tail)
    scale = 1 / flow
    level = 0.0
    outlasting_a_cycle = 1.0
    for second in range(period):
        level = keep * level + (1 - keep) * profile[second]
        outlasting_a_cycle *= keep
        profile[second] = level
    level /= 1 - outlasting_a_cycle
    for second in range(period):
        level = keep * level if level > FADED else 0.0
        profile[second] = (profile[second] + level + steady) * scale


@vectorised
def add_opposing(opposing: Array, period: int, profile: Array, flow: float, coming: int, leaving: int) -> None:
    """The flow that a yielding driver waits for: that at the stop line, that about to come, and that still passing."""
    for second in range(period):
        ahead = uint64(min(second + coming, period - 1))
        behind = uint64(max(second - leaving, 0))
        opposing[second] += flow * max(profile[ahead], profile[second], profile[behind])


@vectorised
def add_headways(
    headways: Array, first: int, end: int, opposing: Array, share: float, rate: float, gap: float, sneaking: float
) -> None:
    """The mean time that a stream takes for its `share` of each vehicle, when it must find gaps of `gap` seconds.

    It leaves at `rate` in a gap, whose chance is exp(-opposing * gap). The `sneaking` flow gets through without one.
    """
    for second in range(uint64(first), uint64(end)):
        chance = max(0.0, 1 - opposing[second] * gap / 2**SQUARINGS)
        for _ in range(SQUARINGS):
            chance *= chance
        headways[second] += share / min(rate, rate * chance + sneaking)


@vectorised
def as_rates(headways: Array, blocked: Array, period: int) -> tuple[float, float]:
    """Turn headways into rates. Gives their sum, and that of the share that is blocked while others may go."""
    total = 0.0
    held = 0.0
    for second in range(period):
        goes = headways[second] > 0
        headways[second] = (1 - blocked[second]) / headways[second] if goes else 0.0
        total += headways[second]
        held += blocked[second] if goes else 0.0
    return total, held


@inlined
def run_queue(
    lane: LaneRow, period: int, arriving: Array, rate: Array, blocked: Array, opens: Array, queue: Array, served: Array
) -> None:
    """The periodic queue[t] = queue[t - 1] + arriving[t] - served[t], run on until it repeats.

    Only the `front` of it, in the lane's `front_storage`, discharges at the full rate. The `back` moves up at the
    `refill` rate. `unblocked` is the chance that no vehicle that faces a red has yet come to the head of the lane.
    """
    front_storage = lane.front_storage
    refill = lane.refill
    back = 0.0
    front = 0.0
    unblocked = 1.0
    # Start at the end of a green, where the queue is most likely empty.
    clock = period - 1
    while clock > 0 and (rate[clock] > 0 or rate[clock - 1] == 0):
        clock -= 1
    for step in range(2 * period):
        second = uint64(clock)
        unblocked = max(unblocked, opens[second])
        if back == 0 and arriving[second] <= refill and front + arriving[second] <= front_storage:
            front += arriving[second]
        else:
            back += arriving[second]
            advancing = min(back, refill, front_storage - front)
            back -= advancing
            front += advancing
        leaving = rate[second]
        if leaving > 0:
            leaving = min(leaving, front)
            if blocked[second] > 0 or unblocked < 1:
                leaving *= unblocked
                unblocked -= leaving * blocked[second]
                leaving *= 1 - blocked[second]
            front -= leaving
        if step >= period and abs(back + front - queue[second]) < NO_QUEUE and unblocked == 1:
            break
        queue[second] = back + front
        served[second] = leaving
        clock = clock + 1 if clock + 1 < period else 0


@vectorised
def queue_sums(period: int, arriving: Array, queue: Array, served: Array) -> tuple[float, float, float, float]:
    """The seconds waited, and the vehicles that arrive, that are slowed by a queue, and that come to a stop in it."""
    waited = 0.0
    arrived = 0.0
    slowed = 0.0
    stopped = 0.0
    for second in range(period):
        length = queue[second]
        meeting = arriving[second] if length > NO_QUEUE else 0.0
        waited += length
        arrived += arriving[second]
        slowed += meeting * (1.0 if served[second] == 0 else min(1.0, length))
        stopped += meeting * length / max(length, FULL_STOP * served[second], NO_QUEUE)
    return waited, arrived, slowed, stopped


@vectorised
def beyond(period: int, arriving: Array, queue: Array, standing: float, storage: float) -> float:
    """The vehicles that find the queue, with those `standing` from earlier cycles, longer than `storage`.

    Its variance is about its mean.
    """
    total = 0.0
    for second in range(period):
        length = max(queue[second] + standing, 0.0)
        spread = QUEUE_SPREAD * math.sqrt(length) + 0.5
        chance = min(1.0, max(0.0, 0.5 + (length - storage) / spread))
        total += arriving[second] * chance if queue[second] > NO_QUEUE and storage <= longest_queue(length) else 0.0
    return total


@vectorised
def longest_queue(mean: float) -> float:
    """The vehicles that a queue of this mean length is taken never to exceed."""
    return 3 * mean + 2


@inlined
def bus_waits(
    waits: Array, period: int, goes: Array, arriving: Array, rate: Array, queue: Array, served: Array
) -> None:
    """For a bus that arrives in each second: the wait until those ahead have left and its own light is green.

    It leaves in the second `leaves`, which may lie in a later cycle. Within the cycle, that is the second `at`.
    """
    leaves = 0
    at = 0
    ahead = queue[period - 1] - arriving[0]
    for second in range(period):
        ahead += arriving[second]
        while leaves < second + 2 * period:
            if leaves >= second and goes[at] > 0 and ahead < served[at] + ALMOST_GONE:
                break
            ahead -= served[at]
            leaves += 1
            at = at + 1 if at + 1 < period else 0
        waits[second] = leaves - second
        if leaves > second and rate[at] > 0:
            waits[second] += min(1.0, max(0.0, ahead) / rate[at])


@vectorised
def ride_step(
    times: Array, travel: Array, earliest: Array, waits: Array, timing: TimingRow, lag: float, restart: float
) -> float:
    """Take the sampled buses, which left the last signal at `times`, through the next. Gives their mean wait.

    Greens are used `lag` seconds after they show. A bus that waits loses up to `restart` seconds more.
    """
    period = timing.period
    origin = timing.offset + lag
    cycles_in_period = math.floor(period / timing.cycle + 0.5)
    frequency = 1 / (timing.cycle * cycles_in_period)
    total = 0.0
    for sample in range(len(travel)):
        arrival = max(times[sample] + travel[sample], earliest[sample])
        periods = (arrival - origin) * frequency
        second = (periods - math.floor(periods)) * period
        wait = max(0.0, waits[uint64(min(int(second), period - 1))] - (second - int(second)))
        wait += min(wait, restart)
        times[sample] = arrival + wait
        total += wait
    return total / len(travel)
