"""The whole network's delay, kept up to date as timings change, and the inner loop of the search. Compiled.

Only what a change reaches is worked out again, so a move costs the same in a city as on a corridor.
"""

import math
from typing import Any, NamedTuple

from sumo_busband.flow import profiles
from sumo_busband.flow.arrays import OUTSIDE, PLACE, RENEW, Array, Profiles, State, Tables
from sumo_busband.flow.queues import jam_delay, update_approach
from sumo_busband.runtime.compiling import compiled, inlined, merged

SWEEPS = 4
COST, BUS_DELAY = 0, 1
UNCHANGED, RIDDEN, TO_RIDE = 0, 1, 2
OVERSATURATION_PENALTY = 3000.0
"""Seconds charged to each of a lane's cars for every unit of saturation beyond the lane's limit."""
BUS_PREFERENCE = 1.0
"""What the search adds to each second of a bus passenger's delay, so that near ties go to the buses."""
BUS_PENALTY = 15.0
"""How many times dearer a second of bus delay becomes above its cap."""
LANE_WORK, SAMPLE_WORK = 25, 0.25
"""Work is counted in lane-seconds. These are what a lane costs besides its seconds, and a sampled bus at a signal."""


class Scratch(NamedTuple):
    """Working memory: profiles, and flags on signals (`moved`), runs (`ridden`) and approaches.

    Those are `next_to` a moved signal, or `stale` since their arrivals changed, or `touched` by the move in hand.
    `step_delays` are the buses' delays at each step that was last ridden.
    """

    work: Profiles
    next_to: Array
    stale: Array
    touched: Array
    moved: Array
    ridden: Array
    step_delays: Array


class SearchLimits(NamedTuple):
    """Each phase's limits, and the bus delay, in person-seconds a second, that a plan may not exceed.

    A move is followed downstream only if it costs less than `hope` beyond its threshold at the signals next to it,
    and only as far as it changes the departures by more than a `negligible` number of vehicles a cycle.
    """

    shortest: Array
    longest: Array
    bus_cap: float
    hope: float = math.inf
    negligible: float = 0.1


@inlined
def penalised(totals: Array, bus_cap: float) -> float:
    buses = totals[BUS_DELAY]
    return float(totals[COST] + BUS_PREFERENCE * buses + BUS_PENALTY * max(0.0, buses - bus_cap))


@compiled
def try_moves(
    net: Tables, state: State, kept: State, scratch: Scratch, rules: SearchLimits, moves: Array, members: Array
) -> float:
    """Make each move, and undo it unless it costs less than its threshold. `kept` is a copy of `state`.

    A move shifts the offsets of some signals, and may hand seconds from one phase to another of the same signal.
    Gives the work done.
    """
    work = 0.0
    for number in range(len(moves)):
        move = moves[number]
        if not _make(move, members, state.timings, state.durations, rules.shortest, rules.longest, scratch.moved):
            continue
        for place in range(move.member0, move.member1):
            _mark_moved(net, members[place], move.kind == RENEW or move.shorter != move.longer, scratch)
        allowed = penalised(kept.totals, rules.bus_cap) + move.threshold
        for stage in range(2):
            work += _settle(net, state, scratch, stage > 0, rules.negligible)
            if penalised(state.totals, rules.bus_cap) >= allowed + rules.hope:
                break
        is_kept = penalised(state.totals, rules.bus_cap) < allowed
        _copy_changes(net, state if is_kept else kept, kept if is_kept else state, scratch)
    return work


@inlined
def _make(
    move: Any, members: Array, timings: Array, durations: Array, shortest: Array, longest: Array, moved: Array
) -> bool:
    """Change the timings, unless the phases' limits leave the move nothing to do."""
    shift = move.shift - timings[members[move.member0]].offset if move.kind == PLACE else move.shift
    if move.shorter != move.longer:
        spare, room = durations[move.shorter] - shortest[move.shorter], longest[move.longer] - durations[move.longer]
        amount = math.floor(min(move.amount, spare, room))
        if amount <= 0:
            return False
        durations[move.shorter] -= amount
        durations[move.longer] += amount
        shift *= amount
    for place in range(move.member0, move.member1):
        moved[members[place]] = True
        timings[members[place]].offset += shift
    return True


@inlined
def _mark_moved(net: Tables, signal: int, retimed: bool, scratch: Scratch) -> None:
    """Profiles count from a signal's own phase 0, so a shift matters only where a link leaves the moved group."""
    for index in range(net.signals[signal].approach0, net.signals[signal].approach1):
        approach = net.approaches[index]
        scratch.next_to[index] |= retimed
        _mark_riders(approach, net.riders, scratch.ridden)
        for row in range(approach.movement0, approach.movement1):
            movement = net.movements[row]
            for link in range(movement.link0, movement.link1):
                upstream = net.links[link].signal
                scratch.next_to[index] |= upstream == OUTSIDE or not scratch.moved[upstream]
            for place in range(movement.follower0, movement.follower1):
                follower = net.followers[place]
                scratch.next_to[follower] |= not scratch.moved[net.approaches[follower].signal]


@merged
def _settle(net: Tables, state: State, scratch: Scratch, downstream: bool, negligible: float) -> float:
    """Bring `state` and its totals up to date: next to the moved signals, or else all the way `downstream`."""
    due, work = scratch.stale if downstream else scratch.next_to, 0.0
    for _ in range(SWEEPS if downstream else 1):
        for place in range(len(net.order)):
            index = net.order[place]
            if due[index]:
                approach = net.approaches[index]
                due[index], scratch.stale[index], scratch.touched[index] = False, False, True
                state.totals[COST] -= _approach_cost(approach, net.lanes, state.lanes, net.car_load)
                update_approach(net, state, index, scratch.work, scratch.stale, negligible)
                state.totals[COST] += _approach_cost(approach, net.lanes, state.lanes, net.car_load)
                _mark_riders(approach, net.riders, scratch.ridden)
                work += (approach.lane1 - approach.lane0) * (state.timings[approach.signal].period + LANE_WORK)
    for index in range(len(net.runs)):
        if scratch.ridden[index] == TO_RIDE:
            run, delay = net.runs[index], _ride(net, state, index, scratch.work.spare, scratch.step_delays)
            state.totals[COST] += run.people * (delay - state.run_delays[index])
            state.totals[BUS_DELAY] += run.chosen * (delay - state.run_delays[index])
            state.run_delays[index], scratch.ridden[index] = delay, RIDDEN
            work += SAMPLE_WORK * (run.step1 - run.step0) * (net.travel.shape[1] + 10)
    return work


@inlined
def _mark_riders(approach: Any, riders: Array, ridden: Array) -> None:
    for rider in range(approach.rider0, approach.rider1):
        ridden[riders[rider]] = TO_RIDE


@inlined
def _approach_cost(approach: Any, lanes: Array, results: Array, car_load: float) -> float:
    cost = 0.0
    for place in range(approach.lane0, approach.lane1):
        lane, result = lanes[place], results[place]
        cost += car_load * (lane.cars * result.delay + result.blocking)
        cost += max(car_load, 1.0) * lane.cars * OVERSATURATION_PENALTY * max(0.0, result.saturation - lane.limit)
    return cost


@inlined
def _ride(net: Tables, state: State, index: int, times: Array, delays: Array) -> float:
    """The mean delay of a run's sampled buses. Those with no timetable are spread over the first signal's cycle."""
    run, samples = net.runs[index], net.travel.shape[1]
    first, lag = state.timings[net.steps[run.step0].signal], net.behaviour[0].green_lag
    for sample in range(samples):
        times[sample] = -math.inf if run.scheduled else first.offset + (sample + 0.5) * (first.period / samples)
    for place in range(run.step0, run.step1):
        step = net.steps[place]
        timing, waits = state.timings[step.signal], state.waits[step.wait_row]
        delay = profiles.ride_step(times, net.travel[place], net.earliest[place], waits, timing, lag, step.restart)
        delays[place] = delay + state.lanes[step.lane].overflow if place >= run.counted else 0.0
    for place in range(run.jam0, run.jam1):
        jam = net.jams[place]
        delays[run.step1 - 1] += jam_delay(jam, state.lanes[net.approaches[jam.approach].lane0].backlog)
    return profiles.total_of(delays, run.step0, run.step1)


@inlined
def _copy_changes(net: Tables, source: State, target: State, scratch: Scratch) -> None:
    """Copy all that is flagged, and clear the flags."""
    for index in range(len(net.signals)):
        if scratch.moved[index]:
            scratch.moved[index] = False
            target.timings[index] = source.timings[index]
            for phase in range(net.signals[index].phase0, net.signals[index].phase1):
                target.durations[phase] = source.durations[phase]
    for index in range(len(net.approaches)):
        scratch.stale[index] = False
        if scratch.touched[index]:
            scratch.touched[index] = False
            approach = net.approaches[index]
            period = source.timings[approach.signal].period
            for movement in range(approach.movement0, approach.movement1):
                profiles.copy(target.outflow[movement], period, source.outflow[movement], 1.0)
            for lane in range(approach.lane0, approach.lane1):
                target.lanes[lane] = source.lanes[lane]
                for stream in range(net.lanes[lane].stream0, net.lanes[lane].stream1):
                    row = net.streams[stream].wait_row
                    if row >= 0:
                        profiles.copy(target.waits[row], period, source.waits[row], 1.0)
    for index in range(len(net.runs)):
        if scratch.ridden[index]:
            scratch.ridden[index] = UNCHANGED
            target.run_delays[index] = source.run_delays[index]
    target.totals[COST], target.totals[BUS_DELAY] = source.totals[COST], source.totals[BUS_DELAY]
