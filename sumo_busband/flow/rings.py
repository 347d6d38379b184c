"""How long the stages of a NEMA controller last on average. A stage is what both rings show together.

Each ring skips the phases that nobody calls, and ends the others at a gap. The rings cross each barrier together, so
on each side of it one phase of a ring waits for the other ring: the coordinated one, or else the last.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.gap_out import GAP_OUT, WatchedLane, mean_green
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import RingPhase, Signal

SHORTEST_SHOWN = 2.0
"""Seconds that a green keeps in the model however often it is skipped, so that its lane is served."""


class _Split(NamedTuple):
    """The seconds that a phase takes of a mean cycle."""

    green: float
    intergreen: float


def mean_stages(signal: Signal, lanes: Sequence[WatchedLane]) -> tuple[float, ...]:
    """A coordinated controller keeps its cycle, and its coordinated phases end when they did."""
    controller = _Controller(signal, lanes)
    durations = signal.durations
    for _ in range(GAP_OUT.rounds):
        durations = controller.stages_after(durations)
    return durations


class _Controller:
    def __init__(self, signal: Signal, lanes: Sequence[WatchedLane]) -> None:
        self._signal = signal
        self._borders = [0.0, *accumulate(signal.durations)]
        phases = [phase for phase in signal.rings if phase.stages]
        self._lanes = {phase: [lane for lane in lanes if _calls(lane, phase)] for phase in phases}
        self._sides: dict[int, dict[int, list[RingPhase]]] = {}
        """The phases of each ring, on each side of the barrier. The side with the coordinated phases comes last."""
        for phase in sorted(phases, key=lambda phase: phase.stages[0]):
            self._sides.setdefault(phase.side, {}).setdefault(phase.ring, []).append(phase)

    def stages_after(self, durations: Sequence[float]) -> tuple[float, ...]:
        """The stages that the traffic needs which has gathered under these `durations`.

        Each ring moves the times at which stages change by its own phases, and the stages take the mean of the two.
        """
        stated: dict[int, list[float]] = {phase.ring: [0.0] for phase in self._lanes}
        running: dict[int, list[float]] = {ring: [0.0] for ring in stated}
        barrier = 0.0
        for side in self._sides.values():
            splits = self._splits(side, durations, barrier)
            for ring, phases in side.items():
                time = barrier
                for phase in phases:
                    start, end = self._borders[phase.stages[0]], self._borders[phase.stages[-1] + 1]
                    green, intergreen = splits[phase]
                    stated[ring] += [start, end, end + phase.yellow + phase.red]
                    running[ring] += [time, time + green, time + green + intergreen]
                    time += green + intergreen
            barrier = time
        borders = np.mean([np.interp(self._borders, stated[ring], running[ring]) for ring in stated], axis=0)
        return tuple(end - start for start, end in pairwise(borders.tolist()))

    def _splits(
        self, side: dict[int, list[RingPhase]], durations: Sequence[float], barrier: float
    ) -> dict[RingPhase, _Split]:
        """Those of one side, which starts at the time `barrier`. They add up alike in both rings."""
        waiting = [next((phase for phase in ring if phase.coordinated), ring[-1]) for ring in side.values()]
        splits = {}
        for ring, last in zip(side.values(), waiting, strict=True):
            for phase in ring:
                follows_fixed_end = self._signal.keeps_cycle and last.coordinated and phase.stages > last.stages
                if phase.recall == "max" or follows_fixed_end:
                    splits[phase] = _Split(self._signal.ring_green(phase), phase.yellow + phase.red)
                elif phase is last:
                    splits[phase] = _Split(self._green(phase, waiting, durations), phase.yellow + phase.red)
                else:
                    splits[phase] = self._unless_skipped(phase, durations)

        lengths = [sum(sum(splits[phase]) for phase in ring) for ring in side.values()]
        length = max(lengths)
        if waiting[0].coordinated:
            length = self._signal.cycle - barrier if self._signal.keeps_cycle else length + self._rest(durations)
        for phase, own in zip(waiting, lengths, strict=True):
            splits[phase] = splits[phase]._replace(green=splits[phase].green + length - own)
        return splits

    def _green(self, phase: RingPhase, ending_together: Sequence[RingPhase], durations: Sequence[float]) -> float:
        clearing_times = [lane.clearing_time(phase.stages, durations) for lane in self._lanes[phase]]
        flow = sum(lane.flow for lane in {lane: None for each in ending_together for lane in self._lanes[each]})
        limits = GreenLimits(phase.min_green, max(phase.min_green, self._signal.ring_green(phase)))
        return mean_green(clearing_times, flow, GAP_OUT.zone_gap, limits)

    def _unless_skipped(self, phase: RingPhase, durations: Sequence[float]) -> _Split:
        """The time that skipping saves comes off the intergreen first, since whoever calls a green gets all of it."""
        green = self._green(phase, [phase], durations)
        called = 1.0 if phase.recall else -math.expm1(-self._callers(phase, durations))
        seconds = called * (green + phase.yellow + phase.red)
        if self._lanes[phase]:
            seconds = max(seconds, min(green, SHORTEST_SHOWN))
        return _Split(min(green, seconds), max(0.0, seconds - green))

    def _callers(self, phase: RingPhase, durations: Sequence[float]) -> float:
        return sum(lane.queue_before(phase.stages, durations) for lane in self._lanes[phase])

    def _rest(self, durations: Sequence[float]) -> float:
        """The seconds for which a free-running controller stays in its main green because nobody else calls."""
        others = [phase for phase in self._lanes if not phase.coordinated]
        if not others or any(phase.recall for phase in others):
            return 0.0
        flow = sum(lane.flow for phase in others for lane in self._lanes[phase])
        uncalled = math.exp(-sum(self._callers(phase, durations) for phase in others))
        return uncalled / max(flow, 1 / GAP_OUT.longest_green)


def _calls(lane: WatchedLane, phase: RingPhase) -> bool:
    """Whoever comes on a lane that a phase gives right of way calls it, wherever they are bound."""
    return any(phase.state[index] == "G" for stream in lane.streams for index in stream.indices)
