"""The whole network's delay, kept up to date as timings change, and the inner loop of the search. Compiled.

Only what a change reaches is worked out again, so a move costs the same in a city as on a corridor.
"""

import math
from typing import NamedTuple

from sumo_busband.flow import profiles
from sumo_busband.flow.arrays import (
    NO_BUSES,
    OUTSIDE,
    PLACE,
    RENEW,
    ApproachRow,
    Array,
    MoveRow,
    Profiles,
    State,
    Tables,
)
from sumo_busband.flow.queues import jam_delay, update_approach
from sumo_busband.runtime.compiling import compiled, inlined, merged

# The entries of `State.totals`.
COST = 0
BUS_DELAY = 1

# What `Scratch.ridden` says of a run, during one move.
UNCHANGED = 0
RIDDEN = 1
TO_RIDE = 2

SWEEPS = 4
"""How often a change is followed through all approaches, since traffic may come round to those it has passed."""
OVERSATURATION_PENALTY = 3000.0
"""Seconds charged to each of a lane's cars for every unit of saturation beyond the lane's limit."""
BUS_PREFERENCE = 1.0
"""What the search adds to each second of a bus passenger's delay, so that near ties go to the buses."""
BUS_PENALTY = 15.0
"""How many times dearer a second of bus delay becomes above its cap."""

# Work is counted in lane-seconds: what it takes to work out one second of one lane.
LANE_WORK = 25
"""The work for a lane besides its seconds."""
SAMPLE_WORK = 0.25
"""The work for a sampled bus at a signal."""
STEP_SAMPLES = 10
"""The work for a run at a signal besides its sampled buses is that for so many more."""


class Scratch(NamedTuple):
    """Working memory: profiles, and flags that say what the move in hand has reached."""

    work: Profiles
    next_to: Array
    """Whether each approach is next to a moved signal, and still to be worked out."""
    stale: Array
    """Whether each approach's arrivals have changed since it was worked out."""
    touched: Array
    """Whether each approach has been worked out again."""
    moved: Array
    """Whether each signal has new timings."""
    ridden: Array
    """For each run: `UNCHANGED`, `RIDDEN` or `TO_RIDE`."""
    step_delays: Array
    """The buses' mean delay at each step, when it was last ridden."""


class SearchLimits(NamedTuple):
    """What a move must keep to, and how far it is followed."""

    shortest: Array
    longest: Array
    """These two are the limits of each entry of `State.durations`."""
    bus_cap: float
    """The bus delay, in person-seconds a second, that a plan may not exceed."""
    hope: float = math.inf
    """A move is followed downstream only if it misses its threshold by less, at the signals next to it."""
    negligible: float = 0.1
    """It is followed only as far as it changes the departures by so many vehicles a cycle."""


@inlined
def penalised(totals: Array, bus_cap: float) -> float:
    """The score that the search lowers: the cost, with bus delay counted extra, and steeply so above its cap."""
    buses = totals[BUS_DELAY]
    return float(totals[COST] + BUS_PREFERENCE * buses + BUS_PENALTY * max(0.0, buses - bus_cap))


@compiled
def try_moves(
    net: Tables, state: State, kept: State, scratch: Scratch, limits: SearchLimits, moves: Array, members: Array
) -> float:
    """Make each move, and undo it unless it costs less than its threshold. `kept` is a copy of `state`.

    A move shifts the offsets of some signals, and may hand seconds from one phase to another of the same signal.
    Gives the work done.
    """
    work = 0.0
    for number in range(len(moves)):
        move = moves[number]
        if not _make(move, members, state.timings, state.durations, limits.shortest, limits.longest, scratch.moved):
            continue
        retimed = move.kind == RENEW or move.shorter != move.longer
        for place in range(move.member0, move.member1):
            _mark_moved(net, members[place], retimed, scratch)
        allowed = penalised(kept.totals, limits.bus_cap) + move.threshold
        # First next to the moved signals, then downstream. As a loop, `_settle` is compiled into this function once.
        for stage in range(2):
            downstream = stage > 0
            work += _settle(net, state, scratch, downstream, limits.negligible)
            if penalised(state.totals, limits.bus_cap) >= allowed + limits.hope:
                break
        is_kept = penalised(state.totals, limits.bus_cap) < allowed
        source = state if is_kept else kept
        target = kept if is_kept else state
        _copy_changes(net, source, target, scratch)
    return work


@inlined
def _make(
    move: MoveRow, members: Array, timings: Array, durations: Array, shortest: Array, longest: Array, moved: Array
) -> bool:
    """Change the timings, unless the phases' limits leave the move nothing to do. Gives whether it did."""
    shift = move.shift
    if move.kind == PLACE:
        shift -= timings[members[move.member0]].offset
    if move.shorter != move.longer:
        can_give = durations[move.shorter] - shortest[move.shorter]
        can_take = longest[move.longer] - durations[move.longer]
        amount = math.floor(min(move.amount, can_give, can_take))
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
    """Flag the approaches and the runs that a moved signal bears on directly.

    Profiles count from a signal's own phase 0, so a shift matters only where a link enters or leaves the moved group.
    """
    for index in range(net.signals[signal].approach0, net.signals[signal].approach1):
        approach = net.approaches[index]
        scratch.next_to[index] |= retimed
        _mark_riders(approach, net.riders, scratch.ridden)
        for row in range(approach.movement0, approach.movement1):
            movement = net.movements[row]
            for link in range(movement.link0, movement.link1):
                upstream = net.links[link].signal
                if upstream == OUTSIDE or not scratch.moved[upstream]:
                    scratch.next_to[index] = True
            for place in range(movement.follower0, movement.follower1):
                follower = net.followers[place]
                if not scratch.moved[net.approaches[follower].signal]:
                    scratch.next_to[follower] = True


@merged
def _settle(net: Tables, state: State, scratch: Scratch, downstream: bool, negligible: float) -> float:
    """Bring `state` and its totals up to date: next to the moved signals, or else all the way `downstream`.

    Gives the work done.
    """
    due = scratch.stale if downstream else scratch.next_to
    sweeps = SWEEPS if downstream else 1
    work = 0.0
    for _ in range(sweeps):
        for place in range(len(net.order)):
            index = net.order[place]
            if due[index]:
                due[index] = False
                scratch.stale[index] = False
                scratch.touched[index] = True
                approach = net.approaches[index]
                state.totals[COST] -= _approach_cost(approach, net.lanes, state.lanes, net.car_load)
                update_approach(net, state, index, scratch.work, scratch.stale, negligible)
                state.totals[COST] += _approach_cost(approach, net.lanes, state.lanes, net.car_load)
                _mark_riders(approach, net.riders, scratch.ridden)
                work += (approach.lane1 - approach.lane0) * (state.timings[approach.signal].period + LANE_WORK)
    for index in range(len(net.runs)):
        if scratch.ridden[index] == TO_RIDE:
            scratch.ridden[index] = RIDDEN
            run = net.runs[index]
            delay = _ride(net, state, index, scratch.work.spare, scratch.step_delays)
            rise = delay - state.run_delays[index]
            state.totals[COST] += run.people * rise
            state.totals[BUS_DELAY] += run.chosen * rise
            state.run_delays[index] = delay
            work += SAMPLE_WORK * (run.step1 - run.step0) * (net.travel.shape[1] + STEP_SAMPLES)
    return work


@inlined
def _mark_riders(approach: ApproachRow, riders: Array, ridden: Array) -> None:
    for rider in range(approach.rider0, approach.rider1):
        ridden[riders[rider]] = TO_RIDE


@inlined
def _approach_cost(approach: ApproachRow, lanes: Array, results: Array, car_load: float) -> float:
    """The seconds that people in cars lose there each second, and the penalty for lanes beyond their limits."""
    cost = 0.0
    for place in range(approach.lane0, approach.lane1):
        lane = lanes[place]
        result = results[place]
        cost += car_load * (lane.cars * result.delay + result.blocking)
        beyond_limit = max(0.0, result.saturation - lane.limit)
        cost += max(car_load, 1.0) * lane.cars * OVERSATURATION_PENALTY * beyond_limit
    return cost


@inlined
def _ride(net: Tables, state: State, index: int, times: Array, delays: Array) -> float:
    """The mean delay of a run's sampled buses. Those with no timetable are spread over the first signal's cycle."""
    run = net.runs[index]
    samples = net.travel.shape[1]
    first = state.timings[net.steps[run.step0].signal]
    lag = net.behaviour[0].green_lag
    for sample in range(samples):
        times[sample] = -math.inf if run.scheduled else first.offset + (sample + 0.5) * (first.period / samples)
    for place in range(run.step0, run.step1):
        step = net.steps[place]
        timing = state.timings[step.signal]
        waits = state.waits[step.wait_row]
        delay = profiles.ride_step(times, net.travel[place], net.earliest[place], waits, timing, lag, step.restart)
        delays[place] = delay + state.lanes[step.lane].overflow if place >= run.counted else 0.0
    for place in range(run.jam0, run.jam1):
        jam = net.jams[place]
        backlog = state.lanes[net.approaches[jam.approach].lane0].backlog
        delays[run.step1 - 1] += jam_delay(jam, backlog)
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
                    if row != NO_BUSES:
                        profiles.copy(target.waits[row], period, source.waits[row], 1.0)
    for index in range(len(net.runs)):
        if scratch.ridden[index] != UNCHANGED:
            scratch.ridden[index] = UNCHANGED
            target.run_delays[index] = source.run_delays[index]
    target.totals[COST] = source.totals[COST]
    target.totals[BUS_DELAY] = source.totals[BUS_DELAY]
