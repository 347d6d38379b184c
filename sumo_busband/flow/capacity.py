"""How many vehicles a lane can serve in each second of the cycle. Compiled."""

from sumo_busband.flow.arrays import Array, LaneRow, Profiles, StreamRow, Tables, TimingRow
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import RED, YIELD
from sumo_busband.flow.profiles import add_headways, add_level, add_opposing, as_rates, fill, run_queue, total_of
from sumo_busband.runtime.compiling import inlined, merged

LEAST_CAPACITY = 0.01
"""The share of its flow that any lane is taken to serve, so that its delay stays finite."""
FULL_DEMAND = 1.0
"""Vehicles a second that are more than any lane can serve."""
SECONDS_A_VEHICLE = 2
"""About the headway at which a queue leaves. It tells for how long a narrow place upstream feeds a green."""


@merged
def lane_capacity(net: Tables, outflow: Array, lane: LaneRow, timing: TimingRow, shown: Array, work: Profiles) -> float:
    """Vehicles a period that the lane can serve. Fills in the profiles `rate`, `blocked` and `opens`.

    Vehicles leave a lane in order, so streams share its time, and the first that faces a red holds up the rest.
    """
    period = timing.period
    behaviour = net.behaviour[0]
    opposing = work.spare
    fill(work.rate, 0, period, 0.0)
    fill(work.blocked, 0, period, 0.0)
    fill(work.opens, 0, period, 0.0)
    for place in range(lane.stream0, lane.stream1):
        stream = net.streams[place]
        movement = net.movements[stream.movement]
        yielding_seconds = _yielding_seconds(stream, net.lights, shown)
        opposing_flow = 0.0
        if yielding_seconds:
            fill(opposing, 0, period, 0.0)
            coming = int(behaviour.coming + 0.5)
            leaving = int(behaviour.leaving + 0.5)
            for each in range(movement.foe0, movement.foe1):
                foe = net.foes[each]
                add_opposing(opposing, period, outflow[foe], net.movements[foe].flow, coming, leaving)
                opposing_flow += net.movements[foe].flow
        forcing = behaviour.forcing
        if opposing_flow > behaviour.one_lane:
            # Few get across so dense a flow. A plan must not count on them where their queue would block a junction.
            forcing *= min(1.0, lane.storage / behaviour.safe_storage)
        sneaking = forcing + movement.sneakers * period / timing.cycle / max(yielding_seconds, 1)
        share = (stream.cars + stream.others) / lane.flow
        _add_stream(
            stream, net.lights, shown, share, sneaking, behaviour, opposing, work.rate, work.blocked, work.opens
        )
    capacity, held = as_rates(work.rate, work.blocked, period)
    is_starved = lane.front_storage + lane.refill * capacity * SECONDS_A_VEHICLE < capacity
    if held > 0 or is_starved:
        # The rates overstate it, so count what a queue that never ends gets through.
        fill(work.arriving, 0, period, FULL_DEMAND)
        run_queue(lane, period, work.arriving, work.rate, work.blocked, work.opens, work.queue, work.served)
        capacity = total_of(work.served, 0, period)
    return float(max(capacity, LEAST_CAPACITY * period * lane.flow))


@inlined
def _yielding_seconds(stream: StreamRow, lights: Array, shown: Array) -> int:
    seconds = 0
    for each in range(len(shown)):
        if lights[stream.light0 + shown[each].phase] == YIELD:
            seconds += shown[each].second1 - shown[each].second0
    return seconds


@inlined
def _add_stream(
    stream: StreamRow,
    lights: Array,
    shown: Array,
    share: float,
    sneaking: float,
    behaviour: Behaviour,
    opposing: Array,
    headways: Array,
    blocked: Array,
    opens: Array,
) -> None:
    """Add a stream's `share` of the lane to its `headways`, or while it has red to the share that is `blocked`.

    While it yields, the `sneaking` flow gets through besides those that find a gap in the `opposing` one.
    """
    rate = stream.saturation * behaviour.rolling
    light_before = lights[stream.light0 + shown[len(shown) - 1].phase]
    for each in range(len(shown)):
        light = lights[stream.light0 + shown[each].phase]
        first = shown[each].second0
        end = shown[each].second1
        gap = behaviour.critical_gap if light == YIELD else 0.0
        without_gap = sneaking if light == YIELD else 0.0
        if light != RED and light_before == RED:
            starting_rate = rate * (1 - behaviour.start_loss)
            add_headways(headways, first, first + 1, opposing, share, starting_rate, gap, without_gap)
            opens[first] = 1.0
            first += 1
        if light == RED:
            add_level(blocked, first, end, share)
        elif light == YIELD:
            add_headways(headways, first, end, opposing, share, rate, gap, without_gap)
        else:
            add_level(headways, first, end, share / rate)
        light_before = light
