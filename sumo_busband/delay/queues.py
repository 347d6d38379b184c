"""One approach over one cycle: arrivals, capacity, the periodic queue, and departures. Compiled."""

import math
from typing import Any

from sumo_busband.delay.arrays import SURGE_STEP, Array, Profiles, State, Tables
from sumo_busband.runtime.compiling import inlined
from sumo_busband.traffic.behaviour import Behaviour
from sumo_busband.traffic.lanes import GREEN, RED, YIELD

HIGHEST_SATURATION = 0.98
"""The periodic queue takes flow up to this share of capacity; the overflow term answers for the rest."""
NEGLIGIBLE = 0.1
"""Vehicles a cycle by which departures may change without anything downstream being worked out again."""
FULL_STOP = 8.0
"""Seconds in a moving queue from which a vehicle surely stands. One that loses fewer may only slow down."""


@inlined
def update_approach(net: Tables, state: State, index: int, work: Profiles, stale: Array) -> None:
    """Work out an approach's lanes, and mark as `stale` the approaches that its new departures bear on."""
    approach = net.approaches[index]
    timing = state.timings[approach.signal]
    period = timing.period
    _lay_out_phases(net.signals[approach.signal], state.durations, period, work.phase)
    for movement in range(approach.movement0, approach.movement1):
        row = movement - approach.movement0
        _arrivals(
            net.movements[movement], net.links, state.timings, state.outflow, timing, work.arrivals[row], work.spare
        )
        for second in range(period):
            work.departures[row, second] = 0.0
    for lane in range(approach.lane0, approach.lane1):
        _update_lane(net, state, approach, lane, work)
    _share_overflow(net.lanes[approach.lane0 : approach.lane1], state.lanes[approach.lane0 : approach.lane1])
    _block_others(net.jams[approach.jam0 : approach.jam1], state.lanes[approach.lane0 : approach.lane1])
    for movement in range(approach.movement0, approach.movement1):
        record, departures = net.movements[movement], work.departures[movement - approach.movement0]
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
def _update_lane(net: Tables, state: State, approach: Any, index: int, work: Profiles) -> None:
    lane, result, timing = net.lanes[index], state.lanes[index], state.timings[approach.signal]
    period = timing.period
    capacity = _capacity(net, state.outflow, lane, timing, work)
    saturation = lane.flow * period / capacity
    scale = min(lane.crowding, HIGHEST_SATURATION / saturation)
    for second in range(period):
        work.arriving[second] = 0.0
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        arrivals = work.arrivals[stream.movement - approach.movement0]
        for second in range(period):
            work.arriving[second] += scale * (stream.cars * arrivals[second] + stream.buses)
    _run_queue(lane, work, period)
    reserve = lane.headroom if timing.free else 1.0
    result.saturation = saturation / reserve
    result.overflow = _overflow_delay(lane, net.surges[index], result.saturation, net.period, net.behaviour.doubt)
    standing = result.overflow * min(lane.flow, capacity / period)
    waiting, result.stopped = _queue_delay(lane, timing, standing, work, net.behaviour)
    result.delay = result.overflow + lane.stop_delay + waiting * (net.behaviour.responding if timing.free else 1.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        lights = net.lights[stream.light0 :]
        _add_departures(stream, lights, period, work, work.departures[stream.movement - approach.movement0])
        if stream.wait_row >= 0:
            _bus_waits(lights, timing, work, state.waits[stream.wait_row], net.behaviour.responding)


@inlined
def _capacity(net: Tables, outflow: Array, lane: Any, timing: Any, work: Profiles) -> float:
    """Vehicles a period that the lane can serve. Fills in the profiles `rate`, `blocked` and `opens`.

    Vehicles leave a lane in order, so streams share its time, and the first that faces a red holds up the rest.
    """
    period, phases, opposing = timing.period, work.phase, work.spare
    for second in range(period):
        work.rate[second] = work.blocked[second] = work.opens[second] = 0.0
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        movement, lights = net.movements[stream.movement], net.lights[stream.light0 :]
        share = (stream.cars + stream.buses) / lane.flow
        yielding, against = 0, 0.0
        for second in range(period):
            yielding += lights[phases[second]] == YIELD
            opposing[second] = 0.0
        for foe in net.foes[movement.foe0 : movement.foe1 if yielding else movement.foe0]:
            _add_opposing(net.movements[foe].flow, outflow[foe], period, opposing, net.behaviour)
            against += net.movements[foe].flow
        forcing = net.behaviour.forcing
        if against > net.behaviour.one_lane:  # few get across, and a plan must not count on them where a queue blocks
            forcing *= min(1.0, lane.storage / net.behaviour.safe_storage)
        sneaking = forcing + movement.sneakers * period / timing.cycle / max(yielding, 1)
        before = lights[phases[period - 1]]
        for second in range(period):
            light, rate = lights[phases[second]], stream.saturation * net.behaviour.rolling
            if before == RED and light != RED:
                work.opens[second], rate = 1.0, rate * (1 - net.behaviour.start_loss)
            if light == RED:
                work.blocked[second] += share
            elif light == GREEN:
                work.rate[second] += share / rate
            else:
                gaps = max(0.0, 1 - opposing[second] * net.behaviour.critical_gap / 32) ** 32  # exp, but quicker
                work.rate[second] += share / min(rate, rate * gaps + sneaking)
            before = light
    unhindered, blocked = 0.0, False
    for second in range(period):
        if work.rate[second] > 0:
            work.rate[second] = (1 - work.blocked[second]) / work.rate[second]
            unhindered += work.rate[second]
            blocked |= work.blocked[second] > 0
        work.arriving[second] = 1.0
    hindered = blocked or lane.front_storage + lane.refill * unhindered * 2 < unhindered
    return max(_run_queue(lane, work, period) if hindered else unhindered, 0.01 * period * lane.flow)


@inlined
def _add_opposing(flow: float, profile: Array, period: int, opposing: Array, behaviour: Behaviour) -> None:
    """The flow that a yielding driver waits for: that at the stop line, that about to come, and that still passing."""
    for second in range(period):
        coming, passing = (
            profile[min(second + int(behaviour.coming + 0.5), period - 1)],
            profile[max(second - int(behaviour.leaving + 0.5), 0)],
        )
        opposing[second] += flow * max(coming, profile[second], passing)


@inlined
def _run_queue(lane: Any, work: Profiles, period: int) -> float:
    """The periodic queue[t] = queue[t - 1] + arriving[t] - served[t], run on until it repeats. Gives all served.

    Only the `front_storage` of the lane discharges at the full rate; the rest moves up at the `refill` rate.
    """
    front_storage, refill = lane.front_storage, lane.refill
    back = front = 0.0
    free, second = 1.0, period - 1
    while second > 0 and (work.rate[second] > 0 or work.rate[second - 1] == 0):
        second -= 1  # to the end of a green, where the queue is most likely empty
    for step in range(2 * period):
        free = max(free, work.opens[second])
        back += work.arriving[second]
        advancing = min(back, refill, front_storage - front)
        back, front = back - advancing, front + advancing
        served = work.rate[second]
        if served > 0:
            served = free * min(served, front)
            if work.blocked[second] > 0:
                free -= served * work.blocked[second]
                served *= 1 - work.blocked[second]
            front -= served
        if step >= period and abs(back + front - work.queue[second]) < 1e-3 and free == 1:
            break
        work.queue[second], work.served[second] = back + front, served
        second = second + 1 if second + 1 < period else 0
    total = 0.0
    for second in range(period):
        total += work.served[second]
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
def _queue_delay(lane: Any, timing: Any, standing: float, work: Profiles, behaviour: Behaviour) -> tuple[float, float]:
    """A vehicle's mean wait in the periodic queue, with the cost of halts and of the queue blocking others.

    Gives also the vehicles that stop in a cycle.
    """
    total = arrived = stopped = 0.0
    for second in range(timing.period):
        queue, arriving = work.queue[second], work.arriving[second]
        total += queue
        arrived += arriving
        if queue > 1e-3:
            halted = 1.0 if work.served[second] == 0 else min(1.0, queue)
            lost = behaviour.spillback * _chance_beyond(queue + standing, lane.storage)
            lost += behaviour.pocket_blocking * lane.neighbours * _chance_beyond(queue + standing, lane.pocket)
            total += arriving * (halted * behaviour.stop_loss + lost * timing.cycle)
            stopped += arriving * queue / max(queue, FULL_STOP * work.served[second])
    return total / arrived if arrived > 0 else 0.0, stopped * timing.cycle / timing.period


@inlined
def _chance_beyond(queue: float, storage: float) -> float:
    """That a queue of this mean length is longer than `storage`; its variance is about its mean."""
    if storage > 3 * queue + 2:
        return 0.0
    return min(1.0, max(0.0, 0.5 + (queue - storage) / (3.5 * math.sqrt(queue) + 0.5)))


@inlined
def _add_departures(stream: Any, lights: Array, period: int, work: Profiles, departures: Array) -> None:
    total = 0.0
    for second in range(period):
        work.spare[second] = work.served[second] if lights[work.phase[second]] != RED else 0.0
        total += work.spare[second]
    for second in range(period):
        departures[second] += stream.cars * (work.spare[second] * period / total if total > 0 else 1.0)


@inlined
def _bus_waits(lights: Array, timing: Any, work: Profiles, waits: Array, responding: float) -> None:
    """For a bus that arrives in each second: the wait until those ahead have left and its own light is green."""
    period = timing.period
    leave, ahead, total = 0, work.queue[period - 1] - work.arriving[0], 0.0
    for second in range(period):
        ahead += work.arriving[second]
        while leave < second + 2 * period:
            at = leave if leave < period else leave % period
            if leave >= second and lights[work.phase[at]] != RED and ahead < work.served[at] + 0.25:
                break
            ahead -= work.served[at]
            leave += 1
        rate = work.rate[leave % period]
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
