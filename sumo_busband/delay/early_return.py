"""A coordinated NEMA controller returns to its main green as soon as the other phases have served their traffic."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from sumo_busband.delay.model import FlowModel
from sumo_busband.delay.search import Annealer, Effort
from sumo_busband.network import Network
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal
from sumo_busband.timing.limits import running_limits
from sumo_busband.traffic.lanes import Stream

GAP_OUT_SATURATION = 0.8
"""The degree of saturation of a green that lasts about as long as it does on average, when a gap ends it."""
MOVES, HEAT = 600, 0.03
"""Moves a signal, and their heat, in the search of offsets for those greens."""


def returns_early(signal: Signal) -> bool:
    return bool(signal.rings) and signal.control == "coordinated"


def as_run(network: Network, like: FlowModel | None = None) -> Network:
    """The network with about the mean greens of such controllers. Their main greens end when they did."""
    if not any(map(returns_early, network.signals.values())):
        return network
    model = like.under(network.signals.values()) if like else FlowModel(network)
    saturations = model.state(list(network.signals.values())).lanes["saturation"].tolist()
    lanes: dict[str, list[tuple[Stream, float]]] = {name: [] for name in network.signals}
    for streams, saturation in zip(model.layout.lanes, saturations, strict=True):
        lanes[streams[0].movement.signal] += [(stream, saturation) for stream in streams]
    return network.with_signals(_mean_greens(s, lanes[s.id]) for s in network.signals.values() if returns_early(s))


def _mean_greens(signal: Signal, lanes: Iterable[tuple[Stream, float]]) -> Signal:
    main = [{*phase.stages} for phase in signal.rings if phase.coordinated]
    limits, durations = running_limits(signal), list(signal.durations)
    if not (shared := [stage for stage in sorted(set.intersection(*main)) if limits[stage][0] < limits[stage][1]]):
        return signal
    side = [(stream, busy) for stream, busy in lanes if not stream.phases & {*shared}]
    for stage in (stage for stage in range(shared[0]) if limits[stage][0] < limits[stage][1]):
        busy = max((busy for stream, busy in side if stage in stream.phases), default=0.0)
        needed = max(limits[stage][0], math.ceil(durations[stage] * busy / GAP_OUT_SATURATION))
        unused = max(0, math.floor(durations[stage] - needed))
        durations[stage], durations[shared[0]] = durations[stage] - unused, durations[shared[0]] + unused
    return signal.with_durations(durations)


def offsets_for_early_return(like: FlowModel, network: Network, budget: Budget) -> list[Signal]:
    """The same cycles and splits, with the offsets that suit the greens as they run."""
    if (running := as_run(network, like)) is network:
        return list(network.signals.values())
    signals = list(running.signals.values())
    annealer = Annealer(like.under(signals), lambda signal: [(each, each) for each in signal.durations], math.inf)
    start = annealer.candidate(signals)
    annealer.bus_cap = start.bus_delay
    found = annealer.anneal(start, Effort(MOVES * min(len(signals), 30)), HEAT, np.random.default_rng(0), budget)
    return [replace(network.signals[each.id], offset=each.offset) for each in found.signals]
