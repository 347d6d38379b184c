"""A coordinated NEMA controller returns to its main green as soon as the other phases have served their traffic."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from sumo_busband.flow.model import FlowModel
from sumo_busband.flow.rings import mean_stages
from sumo_busband.network import Network
from sumo_busband.signals import Signal


def as_run(network: Network, like: FlowModel | None = None) -> Network:
    """The network with about the mean greens of such controllers. Their main greens end when they did."""
    early = [signal for signal in network.signals.values() if signal.returns_early]
    if not early:
        return network
    layout = (like.under(network.signals.values()) if like else FlowModel(network)).layout
    return network.with_signals(_shown_for(each, mean_stages(each, layout.watched_lanes(each))) for each in early)


def _shown_for(signal: Signal, means: Sequence[float]) -> Signal:
    """Each change of stage moves by whole seconds. A green that shrinks keeps its split as its `max_duration`."""
    ends = [0.0]
    for stated, mean in zip(accumulate(signal.durations), accumulate(means), strict=True):
        ends.append(max(ends[-1], stated + round(mean - stated)))
    phases = []
    for phase, (start, end) in zip(signal.phases, pairwise(ends), strict=True):
        duration = round(end - start, 3)
        longest = phase.duration if phase.is_green and duration < phase.duration else phase.max_duration
        phases.append(replace(phase, duration=duration, max_duration=longest))
    return replace(signal, phases=tuple(phases))
