"""A controller that keeps a cycle returns to its main green as soon as the other phases have served their traffic."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from sumo_busband.flow.actuation import extending_lanes
from sumo_busband.flow.gap_out import GAP_OUT, WatchedLane, mean_green
from sumo_busband.flow.model import FlowModel
from sumo_busband.flow.rings import mean_stages
from sumo_busband.network import Network
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import LAPS_TO_SETTLE, end_ranges
from sumo_busband.timing.limits import actuated_phases, running_limits

HANDED_ON = 0.75
"""The share of a green's spare time that counts as handed on. The rest stands for its busy cycles, which need it."""


def as_run(network: Network, like: FlowModel | None = None) -> Network:
    """The network with about the mean greens of such controllers, for the flow model alone. Their offsets stay."""
    early = [signal for signal in network.signals.values() if _may_end_early(signal)]
    if not early:
        return network
    layout = (like.under(network.signals.values()) if like else FlowModel(network)).layout
    running = []
    for signal in early:
        with_means = _with_mean_stages if signal.skips_phases else _with_mean_greens
        running.append(with_means(signal, layout.watched_lanes(signal)))
    return network.with_signals(running)


def _may_end_early(signal: Signal) -> bool:
    if not signal.adapts_within_cycle or signal.rules:
        return False
    return signal.returns_early or any(round(end.latest - end.earliest) for end in end_ranges(signal))


def _with_mean_stages(signal: Signal, lanes: Sequence[WatchedLane]) -> Signal:
    """Each change of stage moves by whole seconds. A green that shrinks keeps its split as its `max_duration`."""
    ends = [0.0]
    for stated, mean in zip(accumulate(signal.durations), accumulate(mean_stages(signal, lanes)), strict=True):
        ends.append(max(ends[-1], stated + round(mean - stated)))
    phases = []
    for phase, (start, end) in zip(signal.phases, pairwise(ends), strict=True):
        duration = round(end - start, 3)
        longest = phase.duration if phase.is_green and duration < phase.duration else phase.max_duration
        phases.append(replace(phase, duration=duration, max_duration=longest))
    return replace(signal, phases=tuple(phases))


def _with_mean_greens(signal: Signal, lanes: Sequence[WatchedLane]) -> Signal:
    """Each actuated phase ends when its traffic lets it, between its earliest and its latest second of the cycle."""
    limits = running_limits(signal)
    ends = end_ranges(signal)
    extending = {phase: extending_lanes(signal, phase, lanes) for phase in actuated_phases(signal)}
    durations = list(signal.durations)
    start = 0.0
    for _ in range(LAPS_TO_SETTLE):
        for phase, own in extending.items():
            time = start + sum(durations[:phase])
            possible = GreenLimits(*(limits[phase].nearest(end - time) for end in ends[phase]))
            clearing_times = [lane.clearing_time([phase], durations) for lane in own]
            needed = mean_green(clearing_times, sum(lane.flow for lane in own), GAP_OUT.gap, possible)
            durations[phase] = round(possible.longest, 1) - round(HANDED_ON * (possible.longest - needed))
        start += sum(durations) - signal.cycle
    longest = durations.index(max(durations))
    durations[longest] += signal.cycle - sum(durations)  # what the laps have not settled
    return _starting_at(signal.with_durations(durations), start)


def _starting_at(signal: Signal, start: float) -> Signal:
    """The lights when the first phase starts at this second of the cycle. A phase that spans its end is cut in two."""
    cut = -start % signal.cycle
    before, after = [], []
    for phase, end in zip(signal.phases, accumulate(signal.durations), strict=True):
        seconds_after = round(min(phase.duration, max(0.0, end - cut)), 3)
        before.append(replace(phase, duration=round(phase.duration - seconds_after, 3)))
        after.append(replace(phase, duration=seconds_after))
    return replace(signal, phases=tuple(phase for phase in (*after, *before) if phase.duration > 0))
