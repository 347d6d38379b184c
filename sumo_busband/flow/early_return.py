"""A coordinated NEMA controller returns to its main green as soon as the other phases have served their traffic.

A stage is one of the signal's `phases`: what both rings show together.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from sumo_busband.flow.lanes import Stream
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Connection, Network
from sumo_busband.signals import GO, Signal
from sumo_busband.timing.limits import Limits, running_limits


class GapOut(NamedTuple):
    """How long a green lasts that traffic ends."""

    saturation: float = 0.8
    """It lasts about as long as its busiest lane needs at this degree of saturation."""
    gap: float = 3.0
    """Then it lasts so many seconds more, until a gap ends it."""
    shortest: float = 1.0
    """The seconds that a green keeps in the model, however often it is skipped."""


GAP_OUT = GapOut()


class Loaded(NamedTuple):
    """A stream, and its lane's degree of saturation when every green runs to its end."""

    stream: Stream
    saturation: float


def as_run(network: Network, like: FlowModel | None = None) -> Network:
    """The network with about the mean greens of such controllers. Their main greens end when they did."""
    early = [signal for signal in network.signals.values() if signal.returns_early]
    if not early:
        return network
    signals = list(network.signals.values())
    model = like.under(signals) if like else FlowModel(network)
    saturations = model.state(signals).lanes["saturation"].tolist()
    traffic: dict[str, list[Loaded]] = defaultdict(list)
    for streams, saturation in zip(model.layout.lanes, saturations, strict=True):
        traffic[streams[0].movement.signal] += [Loaded(stream, saturation) for stream in streams]
    connections: dict[str, list[Connection]] = defaultdict(list)
    for movement in network.movements.values():
        connections[movement.signal] += movement.connections
    return network.with_signals(_mean_greens(signal, traffic[signal.id], connections[signal.id]) for signal in early)


def _mean_greens(signal: Signal, traffic: Sequence[Loaded], connections: Sequence[Connection]) -> Signal:
    """The greens before the main one shrink to what their traffic needs, and the main one gets the time."""
    limits = running_limits(signal)
    main_stages = _main_stages(signal, limits)
    if not main_stages:
        return signal
    main = main_stages[0]
    minor = [each for each in traffic if each.stream.phases.isdisjoint(main_stages)]
    phases = list(signal.phases)
    durations = list(signal.durations)
    for stage in range(main):
        if not limits[stage].is_adjustable or "max" in _recalls(signal, stage):
            continue
        split = durations[stage]
        busiest = max((each.saturation for each in minor if stage in each.stream.phases), default=0.0)
        needed = split * busiest / GAP_OUT.saturation + GAP_OUT.gap
        durations[stage] = min(split, max(limits[stage].shortest, round(needed)))
        phases[stage] = replace(phases[stage], max_duration=split)
        if _may_be_skipped(signal, stage):
            # Whoever comes on a phase's lanes calls it, wherever they are bound.
            watched = {each.lane for each in connections if signal.phases[stage].state[each.index] in GO}
            callers = [each.stream for each in traffic if each.stream.lane in watched]
            _take_off_skipped_time(durations, stage, limits[:main], _uncalled_share(callers, signal.cycle))
    durations[main] += signal.cycle - sum(durations)
    return replace(signal, phases=tuple(phases)).with_durations(durations)


def _main_stages(signal: Signal, limits: Limits) -> list[int]:
    """Those in which all coordinated phases are green together, and whose length can change."""
    coordinated = [set(phase.stages) for phase in signal.rings if phase.coordinated]
    return [stage for stage in sorted(set.intersection(*coordinated)) if limits[stage].is_adjustable]


def _recalls(signal: Signal, stage: int) -> set[str | None]:
    return {phase.recall for phase in signal.rings if stage in phase.stages}


def _may_be_skipped(signal: Signal, stage: int) -> bool:
    """SUMO skips only on the main green's side of the barrier, and none beyond it on its way to a later phase."""
    if "min" in _recalls(signal, stage):
        return False
    main_side = next(phase.side for phase in signal.rings if phase.coordinated)
    return any(phase.side == main_side for phase in signal.rings if stage in phase.stages)


def _uncalled_share(callers: Iterable[Stream], cycle: float) -> float:
    """The share of cycles in which nobody comes on the busiest of the callers' approaches."""
    flows: dict[str, float] = defaultdict(float)
    for stream in callers:
        flows[stream.movement.from_edge] += stream.flow
    return math.exp(-cycle * max(flows.values(), default=0.0))


def _take_off_skipped_time(durations: list[float], stage: int, limits: Limits, skipped: float) -> None:
    """Shorten a stage that is `skipped` in this share of cycles by the mean time saved: its intergreen first."""
    intergreen = list(takewhile(lambda later: not limits[later].is_adjustable, range(stage + 1, len(limits))))
    saved: float = round(skipped * sum(durations[each] for each in (stage, *intergreen)))
    for each in (*reversed(intergreen), stage):
        shortest = GAP_OUT.shortest if each == stage else 0.0
        cut = max(0.0, min(saved, durations[each] - shortest))
        durations[each] -= cut
        saved -= cut
