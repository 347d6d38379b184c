"""One approach over one cycle: arrivals, capacity, the periodic queue, and departures. Compiled."""

import math
from typing import Any

from sumo_busband.flow import profiles
from sumo_busband.flow.arrays import OUTSIDE, SURGE_STEP, Array, Profiles, State, Tables
from sumo_busband.flow.lanes import RED, YIELD
from sumo_busband.flow.profiles import add_shifted, fill, total_of
from sumo_busband.runtime.compiling import inlined, merged

HIGHEST_SATURATION = 0.98
"""The periodic queue takes flow up to this share of capacity; the overflow term answers for the rest."""

Sources = tuple[Array, Array]
"""Timings, and the profiles of the departures under them."""


@inlined
def update_approach(net: Tables, state: State, index: int, work: Profiles, stale: Array, negligible: float) -> None:
    """Work out an approach's lanes, and mark as `stale` the approaches that its new departures bear on.

    Departures that differ by a `negligible` number of vehicles a cycle count as unchanged.
    """
    approach = net.approaches[index]
    timing = state.timings[approach.signal]
    period = timing.period
    shown = work.shown[: _lay_out_phases(net.signals[approach.signal], state.durations, period, work.shown)]
    for movement in range(approach.movement0, approach.movement1):
        row = movement - approach.movement0
        inside, outside = (state.timings, state.outflow), (net.beats, net.platoons)
        _arrivals(net.movements[movement], net.links, inside, outside, timing, work.arrivals[row], work.spare)
        fill(work.departures[row], 0, period, 0.0)
    for lane in range(approach.lane0, approach.lane1):
        _update_lane(net, state, approach, lane, shown, work)
    _spread_overflow(approach, net.lanes, net.jams, state.lanes)
    for movement in range(approach.movement0, approach.movement1):
        record, departures = net.movements[movement], work.departures[movement - approach.movement0]
        change = profiles.distance(departures, period, state.outflow[movement], record.flow)
        if record.flow > 0 and change >= negligible * min(1.0, record.flow * period):
            profiles.copy(state.outflow[movement], period, departures, 1 / record.flow)
            for follower in range(record.follower0, record.follower1):
                stale[net.followers[follower]] = True


@inlined
def _spread_overflow(approach: Any, lanes: Array, jams: Array, results: Array) -> None:
    """The part of a lasting queue that stands beyond the approach holds up the traffic for all its lanes.

    The seconds of its longest queue, and what that costs other cars, are noted with its first lane.
    """
    shared, backlog, blocking = 0.0, 1e-6, 0.0
    for index in range(approach.lane0, approach.lane1):
        lane, result = lanes[index], results[index]
        shared = max(shared, result.overflow - lane.length * max(1.0, result.saturation) / lane.flow / 2)
    for index in range(approach.lane0, approach.lane1):
        result = results[index]
        result.delay += max(0.0, shared - result.overflow)
        result.overflow = max(shared, result.overflow)
        backlog = max(backlog, result.overflow + (result.delay - result.overflow) * min(1.0, result.saturation))
    for index in range(approach.jam0, approach.jam1):
        blocking += jam_delay(jams[index], backlog)
    if approach.lane1 > approach.lane0:
        results[approach.lane0].backlog, results[approach.lane0].blocking = backlog, blocking


@inlined
def jam_delay(jam: Any, backlog: float) -> float:
    """The weighted time spent in a stretch of a queue whose length varies exponentially about `backlog` seconds."""
    if jam.near > 6 * backlog:
        return 0.0
    return float(jam.weight * backlog * (math.exp(-jam.near / backlog) - math.exp(-jam.far / backlog)))


@inlined
def _lay_out_phases(signal: Any, durations: Array, period: int, shown: Array) -> int:
    """List the phases that get a second of the period, and give their number."""
    phase, time, second, count = signal.phase0, 0.0, 0, 0
    while second < period:
        time += durations[phase]
        end, row = min(int(time + 0.5), period), shown[count]
        if end > second:
            row.phase, row.second0, row.second1 = phase - signal.phase0, second, end
            second, count = end, count + 1
        phase = phase + 1 if phase + 1 < signal.phase1 else signal.phase0
    return count


@inlined
def _arrivals(
    movement: Any, links: Array, inside: Sources, outside: Sources, own: Any, out: Array, fold: Array
) -> None:
    """Upstream departures, shifted by the travel time and spread as Robertson's platoons; over the movement's flow.

    Of two different cycles only the common period is passed on, and nothing where they drift.
    """
    period, steady, is_even = own.period, movement.steady, True
    fill(out, 0, period, 0.0)
    for index in range(movement.link0, movement.link1):
        link = links[index]
        timings, outflow = outside if link.signal == OUTSIDE else inside
        upstream, profile = timings[link.source if link.signal == OUTSIDE else link.signal], outflow[link.source]
        common = period if upstream.period == period else math.gcd(upstream.period, period)
        drifts = upstream.cycle != own.cycle and (upstream.cycle != int(upstream.cycle) or own.cycle != int(own.cycle))
        if common == 1 or upstream.free or own.free or drifts:
            steady += link.flow * total_of(profile, 0, upstream.period) / upstream.period
            continue
        if common < upstream.period:
            fill(fold, 0, common, 0.0)
            for first in range(0, upstream.period, common):
                add_shifted(fold, 0, common, profile, first, common / upstream.period, 0.0)
            profile = fold
        start, is_even = -round(upstream.offset + link.lag - own.offset) % common, False
        for first in range(0, period, common):
            add_shifted(out, first, first + common - start, profile, start, link.flow, 0.0)
            add_shifted(out, first + common - start, first + common, profile, 0, link.flow, 0.0)
    if is_even:
        fill(out, 0, period, steady / movement.flow if movement.flow > 0 else 1.0)
    else:
        profiles.disperse(out, period, movement.tail, steady, movement.flow)


@merged
def _update_lane(net: Tables, state: State, approach: Any, index: int, shown: Array, work: Profiles) -> None:
    lane, result, timing = net.lanes[index], state.lanes[index], state.timings[approach.signal]
    period, behaviour, arriving, queue, served = timing.period, net.behaviour[0], work.arriving, work.queue, work.served
    capacity = _capacity(net, state.outflow, lane, timing, shown, work)
    fill(arriving, 0, period, 0.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        arrivals = work.arrivals[stream.movement - approach.movement0]
        add_shifted(arriving, 0, period, arrivals, 0, stream.cars, stream.buses)
    flow = total_of(arriving, 0, period) / period  # less than the demand, where an overloaded signal holds some back
    profiles.copy(arriving, period, arriving, min(lane.crowding, HIGHEST_SATURATION * capacity / period / flow))
    profiles.run_queue(lane, period, arriving, work.rate, work.blocked, work.opens, queue, served)
    most = capacity / period * (lane.headroom if timing.free else lane.reserve)
    result.saturation = lane.flow / most
    result.overflow = _overflow_delay(lane, net.surges[index], flow, most, net.period, behaviour.doubt)
    standing = result.overflow * min(flow, capacity / period)
    waiting, result.stopped = _queue_delay(lane, timing, standing, arriving, queue, served, behaviour)
    result.delay = result.overflow + lane.stop_delay + waiting * (behaviour.responding if timing.free else 1.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        row = stream.movement - approach.movement0
        leaving = stream.cars * total_of(work.arrivals[row], 0, period) * min(1.0, most / flow)
        _add_departures(stream, leaving, net.lights, shown, served, work.departures[row])
        if stream.wait_row >= 0:
            waits = state.waits[stream.wait_row]
            for each in range(len(shown)):
                goes = 0.0 if net.lights[stream.light0 + shown[each].phase] == RED else 1.0
                fill(work.spare, shown[each].second0, shown[each].second1, goes)
            profiles.bus_waits(waits, period, work.spare, arriving, work.rate, queue, served)
            if timing.free:
                fill(waits, 0, period, behaviour.responding * total_of(waits, 0, period) / period)


@merged
def _capacity(net: Tables, outflow: Array, lane: Any, timing: Any, shown: Array, work: Profiles) -> float:
    """Vehicles a period that the lane can serve. Fills in the profiles `rate`, `blocked` and `opens`.

    Vehicles leave a lane in order, so streams share its time, and the first that faces a red holds up the rest.
    """
    period, opposing, behaviour = timing.period, work.spare, net.behaviour[0]
    fill(work.rate, 0, period, 0.0)
    fill(work.blocked, 0, period, 0.0)
    fill(work.opens, 0, period, 0.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        movement, yielding, against = net.movements[stream.movement], 0, 0.0
        for each in range(len(shown)):
            if net.lights[stream.light0 + shown[each].phase] == YIELD:
                yielding += shown[each].second1 - shown[each].second0
        if yielding:
            fill(opposing, 0, period, 0.0)
            coming, leaving = int(behaviour.coming + 0.5), int(behaviour.leaving + 0.5)
            for each in range(movement.foe0, movement.foe1):
                flow = net.movements[net.foes[each]].flow
                profiles.add_opposing(opposing, period, outflow[net.foes[each]], flow, coming, leaving)
                against += flow
        forcing = behaviour.forcing
        if against > behaviour.one_lane:  # few get across, and a plan must not count on them where a queue blocks
            forcing *= min(1.0, lane.storage / behaviour.safe_storage)
        sneaking = forcing + movement.sneakers * period / timing.cycle / max(yielding, 1)
        share = (stream.cars + stream.buses) / lane.flow
        _add_stream(
            stream, net.lights, shown, share, sneaking, behaviour, opposing, work.rate, work.blocked, work.opens
        )
    capacity, held = profiles.as_rates(work.rate, work.blocked, period)
    if held > 0 or lane.front_storage + lane.refill * capacity * 2 < capacity:
        fill(work.arriving, 0, period, 1.0)
        profiles.run_queue(lane, period, work.arriving, work.rate, work.blocked, work.opens, work.queue, work.served)
        capacity = total_of(work.served, 0, period)
    return float(max(capacity, 0.01 * period * lane.flow))


@inlined
def _add_stream(
    stream: Any,
    lights: Array,
    shown: Array,
    share: float,
    sneaking: float,
    behaviour: Any,
    opposing: Array,
    headways: Array,
    blocked: Array,
    opens: Array,
) -> None:
    """Add a stream's `share` of the lane to its `headways`, or while it has red to the share that is `blocked`."""
    before, rate = lights[stream.light0 + shown[len(shown) - 1].phase], stream.saturation * behaviour.rolling
    for each in range(len(shown)):
        light, first, end = lights[stream.light0 + shown[each].phase], shown[each].second0, shown[each].second1
        gap, extra = (behaviour.critical_gap, sneaking) if light == YIELD else (0.0, 0.0)
        if light != RED and before == RED:
            starting = rate * (1 - behaviour.start_loss)
            profiles.add_headways(headways, first, first + 1, opposing, share, starting, gap, extra)
            opens[first], first = 1.0, first + 1
        if light == YIELD:
            profiles.add_headways(headways, first, end, opposing, share, rate, gap, extra)
        else:
            add_shifted(
                blocked if light == RED else headways,
                first,
                end,
                opens,
                0,
                0.0,
                share if light == RED else share / rate,
            )
        before = light


@inlined
def _overflow_delay(lane: Any, surges: Array, flow: float, capacity: float, period: float, doubt: float) -> float:
    """The mean wait behind vehicles left over from earlier cycles: Akcelik's time-dependent formula, and the surges'.

    It is the mean over three loads, since the capacity is in `doubt`.
    """
    total, served = 0.0, capacity * period
    for step in range(3):
        load = flow / capacity * (1 + (step - 1) * doubt)
        excess = load - 1
        total += period / 4 * (excess + math.sqrt(excess * excess + 4 * lane.randomness * load * load / served))
        place = min(load / SURGE_STEP, len(surges) - 1.001)
        total += surges[int(place)] + (place - int(place)) * (surges[int(place) + 1] - surges[int(place)])
    return total / 3


@inlined
def _queue_delay(
    lane: Any, timing: Any, standing: float, arriving: Array, queue: Array, served: Array, behaviour: Any
) -> tuple[float, float]:
    """A vehicle's mean wait in the periodic queue, with the cost of halts and of the queue blocking others.

    Gives also the vehicles that stop in a cycle.
    """
    period = timing.period
    waited, arrived, halted, stopped = profiles.queue_sums(period, arriving, queue, served)
    waited += halted * behaviour.stop_loss
    for storage, share in (
        (lane.storage, behaviour.spillback * lane.cut_off),
        (lane.pocket, behaviour.pocket_blocking * lane.neighbours),
    ):
        if storage <= 3 * (arrived + standing) + 2:
            waited += share * timing.cycle * profiles.beyond(period, arriving, queue, standing, storage)
    return waited / arrived if arrived > 0 else 0.0, stopped * timing.cycle / period


@inlined
def _add_departures(stream: Any, cars: float, lights: Array, shown: Array, served: Array, departures: Array) -> None:
    """The stream's `cars` of one period leave as the lane is served while their own light lets them."""
    total, period = 0.0, shown[len(shown) - 1].second1
    for each in range(len(shown)):
        if lights[stream.light0 + shown[each].phase] != RED:
            total += total_of(served, shown[each].second0, shown[each].second1)
    for each in range(len(shown)):
        first, end = shown[each].second0, shown[each].second1
        if total <= 0:
            add_shifted(departures, first, end, served, first, 0.0, cars / period)
        elif lights[stream.light0 + shown[each].phase] != RED:
            add_shifted(departures, first, end, served, first, cars / total, 0.0)
