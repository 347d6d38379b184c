"""The whole network's delay, kept up to date as timings change, and the inner loop of the search. Compiled.

Only what a change reaches is worked out again, so a move costs the same in a city as on a corridor.
"""

import math
from typing import NamedTuple

from sumo_busband.delay.arrays import Array, Profiles, State, Tables
from sumo_busband.delay.queues import jam_delay, update_approach
from sumo_busband.runtime.compiling import compiled, inlined

SWEEPS = 4
COST, BUS_DELAY = 0, 1
OVERSATURATION_PENALTY = 3000.0
"""Seconds charged to each of a lane's cars for every unit of saturation beyond the lane's limit."""
BUS_PREFERENCE = 1.0
"""What the search adds to each second of a bus passenger's delay, so that near ties go to the buses."""
BUS_PENALTY = 15.0
"""How many times dearer a second of bus delay becomes above its cap."""


class Scratch(NamedTuple):
    """Working memory: profiles, and flags on approaches (`stale`, `touched`), signals (`moved`), runs (`ridden`)."""

    work: Profiles
    stale: Array
    touched: Array
    moved: Array
    ridden: Array


class SearchLimits(NamedTuple):
    """Each phase's limits, and the bus delay, in person-seconds a second, that a plan may not exceed."""

    shortest: Array
    longest: Array
    bus_cap: float


@compiled
def settle(net: Tables, state: State, scratch: Scratch) -> None:
    """Bring `state` and its totals up to date, from the `stale` approaches downstream."""
    for _ in range(SWEEPS):
        for index in net.order:
            if scratch.stale[index]:
                scratch.stale[index], scratch.touched[index] = False, True
                state.totals[COST] -= _approach_cost(net, state, index)
                update_approach(net, state, index, scratch.work, scratch.stale)
                state.totals[COST] += _approach_cost(net, state, index)
                _mark_riders(net, index, scratch.ridden)
    for index in range(len(scratch.stale)):
        scratch.stale[index] = False
    for index in range(len(net.runs)):
        if scratch.ridden[index]:
            run, delay = net.runs[index], _ride(net, state, index, scratch.work.spare)
            state.totals[COST] += run.people * (delay - state.run_delays[index])
            state.totals[BUS_DELAY] += run.chosen * (delay - state.run_delays[index])
            state.run_delays[index] = delay


@inlined
def _mark_riders(net: Tables, approach: int, ridden: Array) -> None:
    for rider in range(net.approaches[approach].rider0, net.approaches[approach].rider1):
        ridden[net.riders[rider]] = True


@inlined
def _approach_cost(net: Tables, state: State, index: int) -> float:
    cost = 0.0
    for place in range(net.approaches[index].lane0, net.approaches[index].lane1):
        lane, result = net.lanes[place], state.lanes[place]
        cost += net.car_load * (lane.cars * result.delay + result.blocking)
        cost += max(net.car_load, 1.0) * lane.cars * OVERSATURATION_PENALTY * max(0.0, result.saturation - lane.limit)
    return cost


@inlined
def _ride(net: Tables, state: State, index: int, times: Array) -> float:
    """The mean delay of a run's sampled buses. Those with no timetable are spread over the first signal's cycle."""
    run, samples, total = net.runs[index], net.travel.shape[1], 0.0
    first = state.timings[net.steps[run.step0].signal]
    for sample in range(samples):
        times[sample] = -math.inf if run.scheduled else first.offset + (sample + 0.5) / samples * first.period
    for place in range(run.step0, run.step1):
        step = net.steps[place]
        timing, waits, delay = state.timings[step.signal], state.waits[step.wait_row], 0.0
        length = timing.cycle * round(timing.period / timing.cycle)
        origin = timing.offset + net.behaviour.green_lag
        for sample in range(samples):
            arrival = max(times[sample] + net.travel[place, sample], net.earliest[place, sample])
            cycles = (arrival - origin) / length
            second = (cycles - math.floor(cycles)) * timing.period
            wait = max(0.0, waits[min(int(second), timing.period - 1)] - (second - math.floor(second)))
            wait += min(wait, step.restart)
            times[sample] = arrival + wait
            delay += wait
        if place >= run.counted:
            total += delay / samples + state.lanes[step.lane].overflow
    for jam in net.jams[run.jam0 : run.jam1]:
        total += jam_delay(jam, state.lanes[net.approaches[jam.approach].lane0].backlog)
    return total


@compiled
def penalised(totals: Array, bus_cap: float) -> float:
    buses = totals[BUS_DELAY]
    return float(totals[COST] + BUS_PREFERENCE * buses + BUS_PENALTY * max(0.0, buses - bus_cap))


@compiled
def try_moves(
    net: Tables, state: State, kept: State, scratch: Scratch, rules: SearchLimits, moves: Array, members: Array
) -> None:
    """Make each move, and undo it unless it costs less than its threshold. `kept` is a copy of `state`.

    A move shifts the offsets of some signals, and may hand seconds from one phase to another of the same signal.
    """
    for move in moves:
        amount = 0.0
        if move.shorter != move.longer:
            spare = state.durations[move.shorter] - rules.shortest[move.shorter]
            amount = math.floor(min(move.amount, spare, rules.longest[move.longer] - state.durations[move.longer]))
            if amount <= 0:
                continue
            state.durations[move.shorter] -= amount
            state.durations[move.longer] += amount
        for signal in members[move.member0 : move.member1]:
            scratch.moved[signal] = True
            state.timings[signal].offset += move.shift * amount if amount else move.shift
        for signal in members[move.member0 : move.member1]:
            mark_moved(net, signal, amount > 0, scratch)
        settle(net, state, scratch)
        if penalised(state.totals, rules.bus_cap) < penalised(kept.totals, rules.bus_cap) + move.threshold:
            _copy_changes(net, state, kept, scratch)
        else:
            _copy_changes(net, kept, state, scratch)


@compiled
def mark_moved(net: Tables, signal: int, retimed: bool, scratch: Scratch) -> None:
    """Profiles count from a signal's own phase 0, so a shift matters only where a link leaves the moved group."""
    for index in range(net.signals[signal].approach0, net.signals[signal].approach1):
        approach = net.approaches[index]
        scratch.stale[index] |= retimed
        _mark_riders(net, index, scratch.ridden)
        for movement in net.movements[approach.movement0 : approach.movement1]:
            for link in net.links[movement.link0 : movement.link1]:
                scratch.stale[index] |= not scratch.moved[link.signal]
            for follower in net.followers[movement.follower0 : movement.follower1]:
                scratch.stale[follower] |= not scratch.moved[net.approaches[follower].signal]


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
        if scratch.touched[index]:
            scratch.touched[index] = False
            approach = net.approaches[index]
            period = source.timings[approach.signal].period
            for movement in range(approach.movement0, approach.movement1):
                _copy_profile(source.outflow[movement], target.outflow[movement], period)
            for lane in range(approach.lane0, approach.lane1):
                target.lanes[lane] = source.lanes[lane]
                for stream in net.streams[net.lanes[lane].stream0 : net.lanes[lane].stream1]:
                    if stream.wait_row >= 0:
                        _copy_profile(source.waits[stream.wait_row], target.waits[stream.wait_row], period)
    for index in range(len(net.runs)):
        if scratch.ridden[index]:
            scratch.ridden[index] = False
            target.run_delays[index] = source.run_delays[index]
    target.totals[COST], target.totals[BUS_DELAY] = source.totals[COST], source.totals[BUS_DELAY]


@inlined
def _copy_profile(source: Array, target: Array, period: int) -> None:
    for second in range(period):
        target[second] = source[second]
