"""What a plan may do to each signal: the cycles to try, and the limits of its greens on each."""

from dataclasses import replace

from sumo_busband.flow.model import FlowModel
from sumo_busband.options import Options
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import LONGEST_CYCLE, Control, Signal
from sumo_busband.timing.common_cycle import cycles_between
from sumo_busband.timing.cycles import planned_durations
from sumo_busband.timing.limits import CycleLimits, Limits, actuated_phases, green_limits
from sumo_busband.timing.waits import holding_reds

RETIMED_CYCLES = CycleLimits(shortest=60, longest=120)
"""The seconds between which retiming tries cycles, unless the user names some. It is widened to the existing ones."""
SHORTEST_HELD = 40
"""Without retiming, the shortest cycle in seconds to which a free-running signal is held."""
SHORTEST_HALF_CYCLE = 30
"""Without retiming, the shortest cycle in seconds of a signal that runs twice in each of its neighbours' cycles."""


class Choices:
    """The cycles and greens that the options leave open for the signals of the model's network."""

    def __init__(self, model: FlowModel, options: Options) -> None:
        self._model = model
        self._existing = model.network.signals
        self.retimes = options.retime
        """Whether splits are free."""
        self.forced = options.cycle_range is not None
        """Whether the user named the cycle, so that no signal that can run it may stay off it."""
        self.cycles = self._cycles_in_range(options.cycle_range)
        """The common cycles to try, the shortest first."""
        self.shortest = self._shortest_cycle()
        """The shortest cycle that a signal may be given as half of the common one."""
        if self.retimes:
            self.cycles = [cycle for cycle in self.cycles if cycle >= self.shortest] or [self.shortest]

    def _cycles_in_range(self, named: tuple[int, int] | None) -> list[float]:
        """In the range that the user `named`, or else in that which the signals run today."""
        signals = [signal for signal in self._existing.values() if signal.cycle <= LONGEST_CYCLE]
        kept = [signal.cycle for signal in signals if signal.keeps_cycle]
        if named:
            return cycles_between(*named, kept)
        spanned = [signal.cycle for signal in signals]
        spanned += [self._cycle_if_held(signal) for signal in signals if signal.runs_free]
        if self.retimes:
            spanned += RETIMED_CYCLES
        if len(set(spanned)) <= 1:
            return spanned[:1]
        return cycles_between(round(min(spanned)), round(max(spanned)), kept)

    def _cycle_if_held(self, signal: Signal) -> float:
        """The mean cycle of a free-running signal, unless that is too short to hold it to."""
        mean_cycle = round(sum(self._model.layout.mean_durations(signal)))
        return max(mean_cycle, RETIMED_CYCLES.shortest if self.retimes else SHORTEST_HELD)

    def _shortest_cycle(self) -> float:
        if not self.retimes:
            return SHORTEST_HALF_CYCLE
        if self.forced:
            return min(self.cycles)
        return min([RETIMED_CYCLES.shortest, *(signal.cycle for signal in self._existing.values())])

    def limits(self, signal: Signal) -> Limits:
        """The limits of the signal's phases, on the cycle that it has in some candidate."""
        existing = self._existing[signal.id]
        return holding_reds(existing, signal.durations, self._limits_on(existing, signal.cycle))

    def _limits_on(self, existing: Signal, cycle: float) -> Limits:
        """Without retiming, a green only takes part in a change of cycle: none shrinks while the cycle grows.

        The greens that a free-running signal chooses itself have no split to keep, and so are free either way.
        """
        limits = list(green_limits(existing))
        if self.retimes:
            return limits
        actuated = actuated_phases(existing)
        for index, phase in enumerate(existing.phases):
            own = limits[index]
            if existing.runs_free and (index in actuated or not own.is_adjustable):
                continue
            limits[index] = GreenLimits(
                shortest=own.shortest if cycle < existing.cycle else phase.duration,
                longest=own.longest if cycle > existing.cycle else phase.duration,
            )
        return limits

    def on_cycle(self, signal: Signal, cycle: float) -> Signal | None:
        """`signal`, as some candidate has it, held to `cycle`; None if it is locked or its limits forbid that."""
        if signal.locked:
            return None
        existing = self._existing[signal.id]
        limits = self._limits_on(existing, round(cycle, 3))
        durations = planned_durations(existing, self._wanted_durations(signal, limits), limits, cycle)
        if durations is None:
            return None
        control: Control = "fixed" if signal.is_fixed_time else "coordinated"
        return replace(signal.with_durations(durations), control=control, offset=self._offset_on(signal, cycle))

    def _wanted_durations(self, signal: Signal, limits: Limits) -> list[float]:
        """Its durations; or if it runs free, its mean greens to the whole second."""
        if signal.keeps_cycle:
            return list(signal.durations)
        wanted = []
        means = self._model.layout.mean_durations(signal)
        for mean, stated, own in zip(means, signal.durations, limits, strict=True):
            wanted.append(round(mean) if own.is_adjustable and mean != stated else mean)
        return wanted

    def _offset_on(self, signal: Signal, cycle: float) -> float:
        """The same share of the new cycle as of the old, in whole seconds. The reference signal keeps its offset."""
        if signal.id == self._model.network.reference:
            return self._existing[signal.id].offset % cycle
        if cycle == signal.cycle:
            return signal.offset
        scaled = signal.offset * cycle / signal.cycle
        return (scaled % cycle) // 1

    def on_half_cycle(self, signal: Signal, cycle: float) -> Signal | None:
        """`signal` running twice in `cycle`; None if half of that is no whole second, or is too short."""
        if cycle % 2 != 0 or cycle < 2 * self.shortest:
            return None
        return self.on_cycle(signal, cycle / 2)

    def joined(self, signal: Signal, cycle: float) -> Signal:
        """The signal on `cycle`, else on half of it, else as it is in the scenario."""
        return self.on_cycle(signal, cycle) or self.on_half_cycle(signal, cycle) or self._existing[signal.id]
