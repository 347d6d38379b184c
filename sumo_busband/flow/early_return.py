"""A coordinated NEMA controller returns to its main green as soon as the other phases have served their traffic."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile

from sumo_busband.flow.lanes import Stream
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Connection, Network
from sumo_busband.signals import GO, Signal
from sumo_busband.timing.limits import Limits, running_limits

GAP_OUT_SATURATION, GAP_OUT = 0.8, 3.0
"""A green lasts about as long as this degree of saturation needs, and then so many seconds until a gap ends it."""


def as_run(network: Network, like: FlowModel | None = None) -> Network:
    """The network with about the mean greens of such controllers. Their main greens end when they did."""
    if not any(signal.returns_early for signal in network.signals.values()):
        return network
    model = like.under(network.signals.values()) if like else FlowModel(network)
    saturations = model.state(list(network.signals.values())).lanes["saturation"].tolist()
    lanes: dict[str, list[tuple[Stream, float]]] = {name: [] for name in network.signals}
    for streams, saturation in zip(model.layout.lanes, saturations, strict=True):
        lanes[streams[0].movement.signal] += [(stream, saturation) for stream in streams]
    links: dict[str, list[Connection]] = {name: [] for name in network.signals}
    for movement in network.movements.values():
        links[movement.signal] += movement.connections
    early = (signal for signal in network.signals.values() if signal.returns_early)
    return network.with_signals(_mean_greens(signal, lanes[signal.id], links[signal.id]) for signal in early)


def _mean_greens(signal: Signal, lanes: Sequence[tuple[Stream, float]], links: Sequence[Connection]) -> Signal:
    """Whoever comes on a phase's lanes calls it. SUMO skips none beyond the barrier on its way to a later one."""
    main = [{*phase.stages} for phase in signal.rings if phase.coordinated]
    limits, durations = running_limits(signal), list(signal.durations)
    if not (shared := [stage for stage in sorted(set.intersection(*main)) if limits[stage][0] < limits[stage][1]]):
        return signal
    main_side = next(phase.side for phase in signal.rings if phase.coordinated)
    side, phases = [(stream, busy) for stream, busy in lanes if not stream.phases & {*shared}], list(signal.phases)
    for stage in (stage for stage in range(shared[0]) if limits[stage][0] < limits[stage][1]):
        if "max" in (recalls := {phase.recall for phase in signal.rings if stage in phase.stages}):
            continue
        served, longest = [(stream, busy) for stream, busy in side if stage in stream.phases], durations[stage]
        needed = longest * max((busy for _, busy in served), default=0.0) / GAP_OUT_SATURATION + GAP_OUT
        durations[stage] = min(longest, max(limits[stage][0], round(needed)))
        phases[stage] = replace(phases[stage], max_duration=longest)
        if "min" not in recalls and any(phase.side == main_side for phase in signal.rings if stage in phase.stages):
            watched = {link.lane for link in links if signal.phases[stage].state[link.index] in GO}
            callers = [stream for stream, _ in lanes if stream.lane in watched]
            _skip(durations, stage, limits[: shared[0]], callers, signal.cycle)
    durations[shared[0]] += signal.cycle - sum(durations)
    return replace(signal, phases=tuple(phases)).with_durations(durations)


def _skip(durations: list[float], stage: int, limits: Limits, callers: Iterable[Stream], cycle: float) -> None:
    """A phase is left out if nobody came on its lanes. The mean time saved comes off its intergreen first."""
    intergreen = list(takewhile(lambda later: limits[later][0] == limits[later][1], range(stage + 1, len(limits))))
    flows: dict[str, float] = defaultdict(float)
    for stream in callers:
        flows[stream.movement.from_edge] += stream.flow
    uncalled = math.exp(-cycle * max(flows.values(), default=0.0))
    saved: float = round(uncalled * sum(durations[each] for each in (stage, *intergreen)))
    for each, least in (*((later, 0.0) for later in reversed(intergreen)), (stage, 1.0)):
        cut = max(0.0, min(saved, durations[each] - least))
        durations[each], saved = durations[each] - cut, saved - cut
