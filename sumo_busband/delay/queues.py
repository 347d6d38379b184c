"""One approach over one cycle: arrivals, capacity, the periodic queue, and departures. Compiled."""

import math
from typing import Any

from sumo_busband.delay.arrays import GREEN, RED, SURGE_STEP, YIELD, Array, Behaviour, State, Tables
from sumo_busband.runtime.compiling import inlined

FULLEST = 0.98
"""The periodic queue takes flow up to this share of capacity; the overflow term answers for the rest."""
NEGLIGIBLE = 0.1
"""Vehicles a cycle by which departures may change without anything downstream being worked out again."""
COMING, PASSING = 3, 2
"""Seconds before and after its stop line in which a vehicle keeps those waiting that must give way to it."""

RATE, BLOCKED, OPEN, ARRIVING, QUEUE, SERVED, SPARE, PHASE, PROFILES = range(9)
"""Rows of the scratch array. From PROFILES on, each movement has one of arrivals and one of departures."""


@inlined
def update_approach(net: Tables, state: State, index: int, work: Array, stale: Array) -> None:
    """Work out an approach's lanes, and mark as `stale` the approaches that its new departures bear on."""
    approach = net.approaches[index]
    timing = state.timings[approach.signal]
    period = timing.period
    _lay_out_phases(net.signals[approach.signal], state.durations, period, work[PHASE])
    for movement in range(approach.movement0, approach.movement1):
        row = PROFILES + 2 * (movement - approach.movement0)
        _arrivals(net.movements[movement], net.links, state.timings, state.outflow, timing, work[row], work[SPARE])
        for second in range(period):
            work[row + 1, second] = 0.0
    for lane in range(approach.lane0, approach.lane1):
        _update_lane(net, state, approach, lane, work)
    _share_overflow(net.lanes[approach.lane0 : approach.lane1], state.lanes[approach.lane0 : approach.lane1])
    _block_others(net.jams[approach.jam0 : approach.jam1], state.lanes[approach.lane0 : approach.lane1])
    for movement in range(approach.movement0, approach.movement1):
        record, departures = net.movements[movement], work[PROFILES + 2 * (movement - approach.movement0) + 1]
        if _replace_profile(state.outflow[movement], departures, period, record.flow):
            for follower in range(record.follower0, record.follower1):
                stale[net.followers[follower]] = True


@inlined
def _share_overflow(lanes: Array, results: Array) -> None:
    """The part of a lasting queue that stands beyond the approach holds up the traffic for all its lanes."""
    shared = 0.0
    for index in range(len(lanes)):
        lane, result = lanes[index], results[index]
        shared = max(shared, result.overflow - lane.length * max(1.0, result.saturation) / lane.flow / 2)
    for result in results:
        result.delay += max(0.0, shared - result.overflow)
        result.overflow = max(shared, result.overflow)


@inlined
def _block_others(jams: Array, results: Array) -> None:
    """Note, with the approach's first lane, the seconds of its longest queue and what that costs other cars."""
    backlog, blocking = 1e-6, 0.0
    for result in results:
        backlog = max(backlog, result.overflow + (result.delay - result.overflow) * min(1.0, result.saturation))
    for jam in jams:
        blocking += jam_delay(jam, backlog)
    if len(results):
        results[0].backlog, results[0].blocking = backlog, blocking


@inlined
def jam_delay(jam: Any, backlog: float) -> float:
    """The weighted time spent in a stretch of a queue whose length varies exponentially about `backlog` seconds."""
    if jam.near > 6 * backlog:
        return 0.0
    return float(jam.weight * backlog * (math.exp(-jam.near / backlog) - math.exp(-jam.far / backlog)))


@inlined
def _lay_out_phases(signal: Any, durations: Array, period: int, phases: Array) -> None:
    phase, end = signal.phase0, durations[signal.phase0]
    for second in range(period):
        while second + 0.5 > end:
            phase = phase + 1 if phase + 1 < signal.phase1 else signal.phase0
            end += durations[phase]
        phases[second] = phase - signal.phase0


@inlined
def _common_period(one: Any, other: Any) -> int:
    """The period with which two signals' timings repeat against each other; 1 where they drift."""
    if one.free or other.free or (one.cycle != other.cycle and (one.cycle % 1 > 0 or other.cycle % 1 > 0)):
        return 1
    return math.gcd(one.period, other.period)


@inlined
def _arrivals(movement: Any, links: Array, timings: Array, outflow: Array, own: Any, out: Array, fold: Array) -> None:
    """Upstream departures, shifted by the travel time and spread as Robertson's platoons; scaled to a mean of 1."""
    period, steady = own.period, movement.steady
    for second in range(period):
        out[second] = 0.0
    for index in range(movement.link0, movement.link1):
        link = links[index]
        upstream = timings[link.signal]
        common = _common_period(upstream, own)
        if common == 1:
            steady += link.flow
            continue
        profile = outflow[link.source]
        if common < upstream.period:
            for second in range(common):
                fold[second] = 0.0
            for second in range(upstream.period):
                fold[second % common] += profile[second] * common / upstream.period
            profile = fold
        start = -round(upstream.offset + link.lag - own.offset) % common
        for second in range(period):
            out[second] += link.flow * profile[start]
            start = start + 1 if start + 1 < common else 0
    keep, level = movement.tail / (1 + movement.tail), 0.0
    for second in range(period):
        level = keep * level + (1 - keep) * out[second]
    level /= 1 - keep**period
    for second in range(period):
        level = keep * level + (1 - keep) * out[second]
        out[second] = (level + steady) / movement.flow if movement.flow > 0 else 1.0


@inlined
def _update_lane(net: Tables, state: State, approach: Any, index: int, work: Array) -> None:
    lane, result, timing = net.lanes[index], state.lanes[index], state.timings[approach.signal]
    period = timing.period
    capacity = _capacity(net, state.outflow, lane, timing, work)
    saturation = lane.flow * period / capacity
    scale = min(lane.crowding, FULLEST / saturation)
    for second in range(period):
        work[ARRIVING, second] = 0.0
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        arrivals = work[PROFILES + 2 * (stream.movement - approach.movement0)]
        for second in range(period):
            work[ARRIVING, second] += scale * (stream.cars * arrivals[second] + stream.buses)
    _run_queue(lane, work, period)
    reserve = lane.headroom if timing.free else 1.0
    result.saturation = saturation / reserve
    result.overflow = _overflow_delay(lane, net.surges[index], result.saturation, net.period, net.behaviour.doubt)
    standing = result.overflow * min(lane.flow, capacity / period)
    waiting = _queue_delay(lane, timing, standing, work, net.behaviour)
    result.delay = result.overflow + lane.stop_delay + waiting * (net.behaviour.responding if timing.free else 1.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        lights = net.lights[stream.light0 :]
        _add_departures(stream, lights, period, work, work[PROFILES + 2 * (stream.movement - approach.movement0) + 1])
        if stream.gate >= 0:
            _bus_waits(lights, timing, work, state.waits[stream.gate], net.behaviour.responding)


@inlined
def _capacity(net: Tables, outflow: Array, lane: Any, timing: Any, work: Array) -> float:
    """Vehicles a period that the lane can serve. Fills in each second's RATE and its share BLOCKED by a red.

    Vehicles leave a lane in order, so streams share its time, and the first that faces a red holds up the rest.
    OPEN marks the seconds in which a stream gets green and so frees the lane.
    """
    period, phases, opposing = timing.period, work[PHASE], work[SPARE]
    for second in range(period):
        work[RATE, second] = work[BLOCKED, second] = work[OPEN, second] = 0.0
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        movement, lights = net.movements[stream.movement], net.lights[stream.light0 :]
        share = (stream.cars + stream.buses) / lane.flow
        yielding = 0
        for second in range(period):
            yielding += lights[int(phases[second])] == YIELD
            opposing[second] = 0.0
        for foe in net.foes[movement.foe0 : movement.foe1 if yielding else movement.foe0]:
            _add_opposing(net.movements[foe].flow, outflow[foe], period, opposing)
        sneaking = net.behaviour.forcing + movement.sneakers * period / timing.cycle / max(yielding, 1)
        before = lights[int(phases[period - 1])]
        for second in range(period):
            light, rate = lights[int(phases[second])], stream.saturation * net.behaviour.rolling
            if before == RED and light != RED:
                work[OPEN, second], rate = 1.0, rate * (1 - net.behaviour.start_loss)
            if light == RED:
                work[BLOCKED, second] += share
            elif light == GREEN:
                work[RATE, second] += share / rate
            else:
                gaps = max(0.0, 1 - opposing[second] * net.behaviour.critical_gap / 32) ** 32  # exp, but quicker
                work[RATE, second] += share / min(rate, rate * gaps + sneaking)
            before = light
    unhindered, blocked = 0.0, False
    for second in range(period):
        if work[RATE, second] > 0:
            work[RATE, second] = (1 - work[BLOCKED, second]) / work[RATE, second]
            unhindered += work[RATE, second]
            blocked |= work[BLOCKED, second] > 0
        work[ARRIVING, second] = 1.0
    hindered = blocked or lane.room + lane.refill * unhindered * 2 < unhindered
    return max(_run_queue(lane, work, period) if hindered else unhindered, 0.01 * period * lane.flow)


@inlined
def _add_opposing(flow: float, profile: Array, period: int, opposing: Array) -> None:
    """The flow that a yielding driver waits for: that at the stop line, that about to come, and that still passing."""
    for second in range(period):
        coming, passing = profile[min(second + COMING, period - 1)], profile[max(second - PASSING, 0)]
        opposing[second] += flow * max(coming, profile[second], passing)


@inlined
def _run_queue(lane: Any, work: Array, period: int) -> float:
    """The periodic QUEUE and what is SERVED, with its sum. It runs on into a second cycle until it repeats itself.

    Only the `room` at the front of the queue discharges at the full rate; the rest moves up at the `refill` rate.
    """
    room, refill = lane.room, lane.refill
    back = front = 0.0
    free, second = 1.0, period - 1
    while second > 0 and (work[RATE, second] > 0 or work[RATE, second - 1] == 0):
        second -= 1  # to the end of a green, where the queue is most likely empty
    for step in range(2 * period):
        free = max(free, work[OPEN, second])
        back += work[ARRIVING, second]
        advancing = min(back, refill, room - front)
        back, front = back - advancing, front + advancing
        served = work[RATE, second]
        if served > 0:
            served = free * min(served, front)
            if work[BLOCKED, second] > 0:
                free -= served * work[BLOCKED, second]
                served *= 1 - work[BLOCKED, second]
            front -= served
        if step >= period and abs(back + front - work[QUEUE, second]) < 1e-3 and free == 1:
            break
        work[QUEUE, second], work[SERVED, second] = back + front, served
        second = second + 1 if second + 1 < period else 0
    total = 0.0
    for second in range(period):
        total += work[SERVED, second]
    return total


@inlined
def _overflow_delay(lane: Any, surges: Array, saturation: float, period: float, doubt: float) -> float:
    """The mean wait behind vehicles left over from earlier cycles: Akcelik's time-dependent formula, and the surges'.

    It is the mean over three loads, since the capacity is in `doubt`.
    """
    total, served = 0.0, lane.flow / saturation * period
    for load in (saturation * (1 - doubt), saturation, saturation * (1 + doubt)):
        total += period / 4 * (load - 1 + math.sqrt((load - 1) ** 2 + 4 * lane.randomness * load**2 / served))
        place = min(load / SURGE_STEP, len(surges) - 1.001)
        total += surges[int(place)] + place % 1 * (surges[int(place) + 1] - surges[int(place)])
    return total / 3


@inlined
def _queue_delay(lane: Any, timing: Any, standing: float, work: Array, behaviour: Behaviour) -> float:
    """A vehicle's mean wait in the periodic queue, with the cost of halts and of the queue blocking others."""
    total = arrived = 0.0
    for second in range(timing.period):
        queue, arriving = work[QUEUE, second], work[ARRIVING, second]
        total += queue
        arrived += arriving
        if queue > 1e-3:
            halted = 1.0 if work[SERVED, second] == 0 else min(1.0, queue)
            lost = behaviour.spillback * _chance_beyond(queue + standing, lane.storage)
            lost += behaviour.pocket_blocking * lane.neighbours * _chance_beyond(queue + standing, lane.pocket)
            total += arriving * (halted * behaviour.stop_loss + lost * timing.cycle)
    return total / arrived if arrived > 0 else 0.0


@inlined
def _chance_beyond(queue: float, room: float) -> float:
    """That a queue of this mean length is longer than `room`; its variance is about its mean."""
    if room > 3 * queue + 2:
        return 0.0
    return min(1.0, max(0.0, 0.5 + (queue - room) / (3.5 * math.sqrt(queue) + 0.5)))


@inlined
def _add_departures(stream: Any, lights: Array, period: int, work: Array, departures: Array) -> None:
    total = 0.0
    for second in range(period):
        work[SPARE, second] = work[SERVED, second] if lights[int(work[PHASE, second])] != RED else 0.0
        total += work[SPARE, second]
    for second in range(period):
        departures[second] += stream.cars * (work[SPARE, second] * period / total if total > 0 else 1.0)


@inlined
def _bus_waits(lights: Array, timing: Any, work: Array, waits: Array, responding: float) -> None:
    """For a bus that arrives in each second: the wait until those ahead have left and its own light is green."""
    period = timing.period
    leave, ahead, total = 0, work[QUEUE, period - 1] - work[ARRIVING, 0], 0.0
    for second in range(period):
        ahead += work[ARRIVING, second]
        while leave < second + 2 * period:
            at = leave if leave < period else leave % period
            if leave >= second and lights[int(work[PHASE, at])] != RED and ahead < work[SERVED, at] + 0.25:
                break
            ahead -= work[SERVED, at]
            leave += 1
        rate = work[RATE, leave % period]
        waits[second] = leave - second + (min(1.0, max(0.0, ahead) / rate) if leave > second and rate > 0 else 0.0)
        total += waits[second]
    if timing.free:
        for second in range(period):
            waits[second] = responding * total / period


@inlined
def _replace_profile(profile: Array, departures: Array, period: int, flow: float) -> bool:
    change = 0.0
    for second in range(period):
        change += abs(departures[second] - flow * profile[second])
    if change < NEGLIGIBLE * min(1.0, flow * period) or flow == 0:
        return False
    for second in range(period):
        profile[second] = departures[second] / flow
    return True
