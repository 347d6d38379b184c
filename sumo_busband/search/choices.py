"""What a plan may do to each signal: the cycles to try, and the limits of its greens on each."""

from dataclasses import replace

from sumo_busband.flow.model import FlowModel
from sumo_busband.options import Options
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import LONGEST_CYCLE, Control, Signal
from sumo_busband.timing.common_cycle import cycles_between
from sumo_busband.timing.cycles import fit_durations
from sumo_busband.timing.limits import Limits, actuated_phases, green_limits

RETIMED_CYCLES = 60, 120
"""The range of cycles that retiming tries, widened to take in the existing ones."""
SHORTEST_HELD, SHORTEST_HALF_CYCLE = 40, 30
"""Without retiming: the shortest cycle to which a free-running signal is held, and the shortest half cycle."""


class Choices:
    def __init__(self, model: FlowModel, options: Options) -> None:
        self._model, self._options, self.retimes = model, options, options.retime
        self._existing = model.network.signals
        self.forced = options.cycle_range is not None
        """Whether the user named the cycle, so that no signal that can run it may stay off it."""
        self.cycles = self._cycles()
        floor = min([RETIMED_CYCLES[0], *(signal.cycle for signal in self._existing.values())])
        floor = min(self.cycles) if self.forced else floor
        self.shortest = floor if options.retime else SHORTEST_HALF_CYCLE
        self.cycles = [cycle for cycle in self.cycles if cycle >= floor or not options.retime] or [floor]

    def _cycles(self) -> list[float]:
        signals = [signal for signal in self._existing.values() if signal.cycle <= LONGEST_CYCLE]
        kept = [signal.cycle for signal in signals if signal.keeps_cycle]
        if self._options.cycle_range:
            return cycles_between(*self._options.cycle_range, kept)
        free = [round(sum(self._model.layout.mean_durations(s))) for s in signals if s.runs_free]
        floor = RETIMED_CYCLES[0] if self._options.retime else SHORTEST_HELD
        existing = [*(signal.cycle for signal in signals), *(max(cycle, floor) for cycle in free)]
        if self._options.retime:
            existing += RETIMED_CYCLES
        if len(set(existing)) <= 1:
            return existing[:1]
        return cycles_between(round(min(existing)), round(max(existing)), kept)

    def limits(self, signal: Signal) -> Limits:
        """Without retiming, a green only takes part in a change of cycle: none shrinks while the cycle grows."""
        before = self._existing[signal.id]
        limits, actuated = list(green_limits(before)), actuated_phases(before)
        if self._options.retime:
            return limits
        for index, (phase, (low, high)) in enumerate(zip(before.phases, limits, strict=True)):
            if before.runs_free and (index in actuated or low == high):
                continue
            limits[index] = GreenLimits(
                low if signal.cycle < before.cycle else phase.duration,
                high if signal.cycle > before.cycle else phase.duration,
            )
        return limits

    def on_cycle(self, signal: Signal, cycle: float) -> Signal | None:
        """`signal`, as some candidate has it, held to `cycle`; None if it is locked or its limits forbid that."""
        if signal.locked:
            return None
        wanted = self._model.layout.mean_durations(signal) if signal.runs_free else signal.durations
        scaled = signal.with_durations([cycle, *(0.0 for _ in wanted[1:])])
        limits = self.limits(scaled)
        whole = [
            want if low == high or want == old else round(want)
            for want, old, (low, high) in zip(wanted, signal.durations, limits, strict=True)
        ]
        durations = fit_durations(whole, limits, cycle)
        if durations is None:
            return None
        control: Control = "fixed" if signal.is_fixed_time else "coordinated"
        offset = signal.offset if cycle == signal.cycle else signal.offset * cycle / signal.cycle % cycle // 1
        if signal.id == self._model.network.reference:
            offset = self._existing[signal.id].offset % cycle
        return replace(signal.with_durations(durations), control=control, offset=offset)

    def on_half_cycle(self, signal: Signal, cycle: float) -> Signal | None:
        return self.on_cycle(signal, cycle / 2) if cycle % 2 == 0 and cycle >= 2 * self.shortest else None

    def joined(self, signal: Signal, cycle: float) -> Signal:
        """The signal on `cycle`, else on half of it, else as it is in the scenario."""
        return self.on_cycle(signal, cycle) or self.on_half_cycle(signal, cycle) or self._existing[signal.id]
