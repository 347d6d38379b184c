"""One approach over one cycle: from its arrivals and capacity, the periodic queue, delay and departures. Compiled."""

import math

from sumo_busband.flow import profiles
from sumo_busband.flow.arrays import (
    NO_BUSES,
    SURGE_STEP,
    ApproachRow,
    Array,
    JamRow,
    LaneRow,
    Profiles,
    SignalRow,
    State,
    StreamRow,
    Tables,
    TimingRow,
)
from sumo_busband.flow.arrivals import fill_arrivals
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.capacity import lane_capacity
from sumo_busband.flow.lanes import RED
from sumo_busband.flow.profiles import add_level, add_shifted, fill, total_of
from sumo_busband.runtime.compiling import inlined, merged

HIGHEST_SATURATION = 0.98
"""The periodic queue takes flow up to this share of capacity; the overflow term answers for the rest."""
LEAST_BACKLOG = 1e-6
"""Seconds of queue that any approach is taken to have, since they are divided by."""
OUT_OF_REACH = 6
"""A queue is taken never to grow to so many times its mean length."""


@inlined
def update_approach(net: Tables, state: State, index: int, work: Profiles, stale: Array, negligible: float) -> None:
    """Work out an approach's lanes, and mark as `stale` the approaches that its new departures bear on.

    Departures that differ by a `negligible` number of vehicles a cycle count as unchanged.
    """
    approach = net.approaches[index]
    timing = state.timings[approach.signal]
    period = timing.period
    phase_count = _lay_out_phases(net.signals[approach.signal], state.durations, period, work.shown)
    shown = work.shown[:phase_count]
    inside = (state.timings, state.outflow)
    outside = (net.beats, net.platoons)
    for place in range(approach.movement0, approach.movement1):
        row = place - approach.movement0
        fill_arrivals(net.movements[place], net.links, inside, outside, timing, work.arrivals[row], work.spare)
        fill(work.departures[row], 0, period, 0.0)
    for lane in range(approach.lane0, approach.lane1):
        _update_lane(net, state, approach, lane, shown, work)
    _spread_overflow(approach, net.lanes, net.jams, state.lanes)
    for place in range(approach.movement0, approach.movement1):
        movement = net.movements[place]
        departures = work.departures[place - approach.movement0]
        change = profiles.distance(departures, period, state.outflow[place], movement.flow)
        if movement.flow > 0 and change >= negligible * min(1.0, movement.flow * period):
            profiles.copy(state.outflow[place], period, departures, 1 / movement.flow)
            for follower in range(movement.follower0, movement.follower1):
                stale[net.followers[follower]] = True


@inlined
def _lay_out_phases(signal: SignalRow, durations: Array, period: int, shown: Array) -> int:
    """List in `shown` the phases that get a second of the period, and give their number."""
    phase = signal.phase0
    time = 0.0
    second = 0
    count = 0
    while second < period:
        time += durations[phase]
        end = min(int(time + 0.5), period)
        if end > second:
            row = shown[count]
            row.phase = phase - signal.phase0
            row.second0 = second
            row.second1 = end
            second = end
            count += 1
        phase = phase + 1 if phase + 1 < signal.phase1 else signal.phase0
    return count


@merged
def _update_lane(net: Tables, state: State, approach: ApproachRow, index: int, shown: Array, work: Profiles) -> None:
    """Work out the lane's result and its buses' waits, and add its cars to their movements' departures."""
    lane = net.lanes[index]
    result = state.lanes[index]
    timing = state.timings[approach.signal]
    period = timing.period
    behaviour = net.behaviour[0]
    arriving = work.arriving
    queue = work.queue
    served = work.served
    capacity = lane_capacity(net, state.outflow, lane, timing, shown, work)

    fill(arriving, 0, period, 0.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        arrivals = work.arrivals[stream.movement - approach.movement0]
        add_shifted(arriving, 0, period, arrivals, 0, factor=stream.cars, level=stream.others)
    # This is less than the demand where an overloaded signal upstream holds some back.
    flow = total_of(arriving, 0, period) / period
    scale = min(lane.crowding, HIGHEST_SATURATION * capacity / period / flow)
    profiles.copy(arriving, period, arriving, scale)
    profiles.run_queue(lane, period, arriving, work.rate, work.blocked, work.opens, queue, served)

    most_flow = capacity / period * (lane.headroom if timing.free else lane.reserve)
    result.saturation = lane.flow / most_flow
    result.overflow = _overflow_delay(lane, net.surges[index], flow, most_flow, net.period, behaviour.doubt)
    standing = result.overflow * min(flow, capacity / period)
    waiting, result.stopped = _queue_delay(lane, timing, standing, arriving, queue, served, behaviour)
    if timing.free:
        waiting *= lane.responding
    result.delay = result.overflow + lane.stop_delay + waiting

    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        row = stream.movement - approach.movement0
        leaving = stream.cars * total_of(work.arrivals[row], 0, period) * min(1.0, most_flow / flow)
        _add_departures(stream, leaving, net.lights, shown, served, work.departures[row])
        if stream.wait_row != NO_BUSES:
            waits = state.waits[stream.wait_row]
            goes = work.spare
            _fill_green(stream, net.lights, shown, goes)
            profiles.bus_waits(waits, period, goes, arriving, work.rate, queue, served)
            if timing.free:
                # With no cycle to aim at, a bus meets the mean wait whenever it comes.
                fill(waits, 0, period, lane.responding * total_of(waits, 0, period) / period)


@inlined
def _fill_green(stream: StreamRow, lights: Array, shown: Array, goes: Array) -> None:
    """1 in each second in which the stream may go, and else 0."""
    for each in range(len(shown)):
        is_red = lights[stream.light0 + shown[each].phase] == RED
        fill(goes, shown[each].second0, shown[each].second1, 0.0 if is_red else 1.0)


@inlined
def _overflow_delay(lane: LaneRow, surges: Array, flow: float, capacity: float, period: float, doubt: float) -> float:
    """The mean wait behind vehicles left over from earlier cycles: Akcelik's time-dependent formula, and the surges'.

    The traffic lasts for `period` seconds. The wait is the mean over three loads, since the capacity is in `doubt`.
    """
    total = 0.0
    served = capacity * period
    for error in range(-1, 2):
        load = flow / capacity * (1 + error * doubt)
        excess = load - 1
        total += period / 4 * (excess + math.sqrt(excess * excess + 4 * lane.randomness * load * load / served))
        # Interpolate in the table of surges, stopping just short of its last column.
        place = min(load / SURGE_STEP, len(surges) - 1.001)
        column = int(place)
        total += surges[column] + (place - column) * (surges[column + 1] - surges[column])
    return total / 3


@inlined
def _queue_delay(
    lane: LaneRow,
    timing: TimingRow,
    standing: float,
    arriving: Array,
    queue: Array,
    served: Array,
    behaviour: Behaviour,
) -> tuple[float, float]:
    """A vehicle's mean wait in the periodic queue, with the cost of halts and of the queue blocking others.

    Gives also the vehicles that stop in a cycle. `standing` are those left over from earlier cycles.
    """
    period = timing.period
    waited, arrived, slowed, stopped = profiles.queue_sums(period, arriving, queue, served)
    waited += slowed * behaviour.stop_loss
    # Each vehicle for which the link, or the pocket, has no room costs others a share of a cycle.
    for storage, cycles_lost in (
        (lane.storage, behaviour.spillback * lane.cut_off),
        (lane.pocket, behaviour.pocket_blocking * lane.neighbours),
    ):
        if storage <= profiles.longest_queue(arrived + standing):
            waited += cycles_lost * timing.cycle * profiles.beyond(period, arriving, queue, standing, storage)
    mean_wait = waited / arrived if arrived > 0 else 0.0
    return mean_wait, stopped * timing.cycle / period


@inlined
def _add_departures(
    stream: StreamRow, cars: float, lights: Array, shown: Array, served: Array, departures: Array
) -> None:
    """The stream's `cars` of one period leave as the lane is served while their own light lets them.

    If it is never served then, they leave evenly.
    """
    served_on_green = 0.0
    for each in range(len(shown)):
        if lights[stream.light0 + shown[each].phase] != RED:
            served_on_green += total_of(served, shown[each].second0, shown[each].second1)
    if served_on_green <= 0:
        period = shown[len(shown) - 1].second1
        add_level(departures, 0, period, cars / period)
        return
    for each in range(len(shown)):
        if lights[stream.light0 + shown[each].phase] != RED:
            first = shown[each].second0
            add_shifted(departures, first, shown[each].second1, served, first, factor=cars / served_on_green, level=0.0)


@inlined
def _spread_overflow(approach: ApproachRow, lanes: Array, jams: Array, results: Array) -> None:
    """The part of a lasting queue that stands beyond the approach holds up the traffic for all its lanes.

    The seconds of its longest queue, and what that costs other cars, are noted with its first lane.
    """
    shared = 0.0
    for index in range(approach.lane0, approach.lane1):
        lane = lanes[index]
        result = results[index]
        within_approach = lane.length * max(1.0, result.saturation) / lane.flow / 2
        shared = max(shared, result.overflow - within_approach)
    backlog = LEAST_BACKLOG
    for index in range(approach.lane0, approach.lane1):
        result = results[index]
        result.delay += max(0.0, shared - result.overflow)
        result.overflow = max(shared, result.overflow)
        backlog = max(backlog, result.overflow + (result.delay - result.overflow) * min(1.0, result.saturation))
    blocking = 0.0
    for index in range(approach.jam0, approach.jam1):
        blocking += jam_delay(jams[index], backlog)
    if approach.lane1 > approach.lane0:
        results[approach.lane0].backlog = backlog
        results[approach.lane0].blocking = blocking


@inlined
def jam_delay(jam: JamRow, backlog: float) -> float:
    """The weighted time spent in a stretch of a queue whose length varies exponentially about `backlog` seconds."""
    if jam.near > OUT_OF_REACH * backlog:
        return 0.0
    return float(jam.weight * backlog * (math.exp(-jam.near / backlog) - math.exp(-jam.far / backlog)))
