"""Gives one signal detectors and rules, under one strategy."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.network import Link, Network
from sumo_busband.options import Options
from sumo_busband.priority.load import signal_loads
from sumo_busband.priority.zones import BusArrival, arrivals_by_signal, bus_zones, traffic_zones
from sumo_busband.rules import Detector, GreenLimits, Rules
from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import end_ranges, held_to_cycle
from sumo_busband.timing.limits import Limits, actuated_phases, green_limits
from sumo_busband.timing.waits import longest_within, red_limits, with_short_reds_under_rules

STRETCH, LEAST_STRETCH = 1.5, 12.0
"""A fixed-time green that is set free may last this many times as long, and at least so many seconds longer."""


class Strategy(NamedTuple):
    """A `free` signal has no cycle. With `gaps`, one on a cycle ends a green that nobody uses.

    A green gives buses what it can spare in each cycle. If `bold`, it gives what it can spare on average.
    """

    free: bool = False
    gaps: bool = False
    bold: bool = False


class Equipper:
    """Works on the `planned` timings, within the limits of the `existing` programs."""

    def __init__(self, existing: Network, planned: Network, options: Options) -> None:
        self._existing, self._planned, self._options = existing, planned, options
        self.loads = signal_loads(planned)
        self.arrivals = arrivals_by_signal(planned)
        self._links: dict[str, list[Link]] = defaultdict(list)
        for link in planned.links:
            self._links[planned.movements[link.target].signal].append(link)

    def may_adapt(self, name: str) -> bool:
        """Whether the signal has detectors for all traffic, or may get them."""
        is_actuated = self._existing.signals[name].adapts and not self._options.fixed_time
        return self._options.actuate or is_actuated

    def served(self, name: str) -> list[BusArrival]:
        options = self._options
        arrivals = self.arrivals[name] if options.priority and any(self._bounds(name)) else ()
        return [each for each in arrivals if each.line.chosen and (options.late is None or each.tells_lateness)]

    def equipped(self, name: str, strategy: Strategy) -> Signal:
        """The planned signal itself where rules would add nothing, or are not allowed."""
        before, signal = self._existing.signals[name], self._planned.signals[name]
        limits = [
            _whole(low, high, now) for (low, high), now in zip(green_limits(before), signal.durations, strict=True)
        ]
        if before.locked or before.rules or not before.can_take_rules or not _adjustable(limits):
            return signal
        load, adapts = self.loads[name], self.may_adapt(name)
        reaction = {each.passage.movement: load.reaction(each.passage.movement, limits) for each in self.served(name)}
        zones = bus_zones(self._planned, signal, self.served(name), self.arrivals[name], reaction)
        if signal.runs_free or (strategy.free and adapts and not before.switched):
            if before.runs_free and not zones:
                return signal if signal.runs_free else before
            return self._running_free(before if before.runs_free else signal, limits, zones)
        if strategy.gaps and adapts and signal.is_fixed_time:
            signal = held_to_cycle(
                self._planned.with_signals([before]), _adaptive(signal, limits), limits, _adjustable(limits)
            )
        elif not zones:
            return signal
        return self._on_plan(signal, limits, zones, strategy.bold)

    def _bounds(self, name: str) -> tuple[float, float]:
        own, options = self._existing.signals[name].controls, self._options
        return (
            options.max_extension if own.max_extension is None else own.max_extension,
            options.max_truncation if own.max_truncation is None else own.max_truncation,
        )

    def _traffic(self, signal: Signal, phases: Sequence[int]) -> list[Detector]:
        queues = [lane.streams for lane in self.loads[signal.id].lanes]
        return traffic_zones(self._planned, signal, queues, phases, self._links[signal.id])

    def _on_plan(self, signal: Signal, limits: Limits, zones: list[Detector], bold: bool) -> Signal:
        """No green grows or shrinks beyond the bounds, and the others can always make up for it within a cycle."""
        extension, truncation = self._bounds(signal.id) if zones else (0.0, 0.0)
        growth, cut = extension or truncation, truncation or extension
        spare, ranges = self.loads[signal.id].spare(limits), []
        for index, (now, (low, high)) in enumerate(zip(signal.durations, limits, strict=True)):
            given = spare[index] / self._chance_of_call(signal, index) if bold else spare[index]
            longest = min(high, signal.cycle) if signal.adapts_within_cycle else min(high, now + growth)
            ranges.append(GreenLimits(now - math.floor(min(given, cut, now - low)), now + math.floor(longest - now)))
        gapping = [i for i in actuated_phases(signal) if _may_gap_out(signal, i)]
        detectors = (*zones, *self._traffic(signal, gapping))
        if not gapping and (
            not zones or all(low == now for (low, _), now in zip(ranges, signal.durations, strict=True))
        ):
            return self._planned.signals[signal.id]
        floors = tuple(min(low, now) for (low, _), now in zip(limits, signal.durations, strict=True))
        rules = Rules(detectors, tuple(ranges), extension, truncation, self._options.late, floors=floors)
        equipped = with_short_reds_under_rules(self._existing.signals[signal.id], replace(signal, rules=rules))
        return equipped if equipped.rules else self._planned.signals[signal.id]

    def _chance_of_call(self, signal: Signal, phase: int) -> float:
        """That a bus takes from this phase in some cycle."""
        flow = sum(each.line.flow for each in self.served(signal.id) if not each.goes_in(signal.phases[phase]))
        return max(0.1, -math.expm1(-flow * signal.cycle))

    def _running_free(self, signal: Signal, limits: Limits, zones: list[Detector]) -> Signal:
        """An actuated program keeps its limits. A fixed-time one gets some, under which no red is too long."""
        extension, truncation = self._bounds(signal.id) if zones else (0.0, 0.0)
        means = self.loads[signal.id].durations
        if signal.runs_free:
            adaptive = actuated_phases(signal)
            limits = [
                limit if i in adaptive or limit[0] == limit[1] else GreenLimits.exactly(means[i])
                for i, limit in enumerate(limits)
            ]
        wanted = [
            high if signal.runs_free and high < math.inf else max(STRETCH * now, now + LEAST_STRETCH)
            for now, (_, high) in zip(signal.durations, limits, strict=True)
        ]
        existing = self._existing.signals[signal.id]
        floors = tuple(low for low, _ in limits)
        if any(red.slack(floors) < 0 for red in red_limits(existing)):
            return self._planned.signals[signal.id]
        extended = [
            low + (min(time + extension, high) - low) // 1 for time, (low, high) in zip(wanted, limits, strict=True)
        ]
        longest = longest_within(existing, floors, extended)
        usual = [
            min(most, max(math.floor(time), low)) for most, time, (low, _) in zip(longest, wanted, limits, strict=True)
        ]
        kept = (
            min(most, max(low, math.ceil(mean - truncation)))
            for most, mean, (low, _) in zip(usual, means, limits, strict=True)
        )
        free = _adaptive(signal, [GreenLimits(low, most) for (low, _), most in zip(limits, usual, strict=True)])
        detectors = (*zones, *self._traffic(free, _adjustable(limits)))
        ranges = tuple(map(GreenLimits, kept, longest))
        rules = Rules(detectors, ranges, extension, truncation, self._options.late, "", floors, tuple(usual))
        return replace(free, control="actuated", offset=existing.offset, rules=rules)


def _whole(low: float, high: float, now: float) -> GreenLimits:
    """SUMO tries a rule once a second, so a phase that cannot move by whole seconds stays as planned."""
    low, high = math.ceil(low), high if high == math.inf else math.floor(high)
    return GreenLimits(low, high) if low < high else GreenLimits.exactly(now)


def _adjustable(limits: Limits) -> list[int]:
    return [index for index, (low, high) in enumerate(limits) if low < high]


def _adaptive(signal: Signal, limits: Limits) -> Signal:
    phases = (
        replace(
            phase,
            duration=min(max(phase.duration, low), high),
            min_duration=low if low < high else None,
            max_duration=high if low < high else None,
            earliest_end=None,
            latest_end=None,
        )
        for phase, (low, high) in zip(signal.phases, limits, strict=True)
    )
    return replace(signal, phases=tuple(phases))


def _may_gap_out(signal: Signal, index: int) -> bool:
    early, late = end_ranges(signal)[index]
    return late - early >= 1
