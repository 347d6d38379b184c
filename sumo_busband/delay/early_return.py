"""A coordinated NEMA controller returns to its main green as soon as the other phases have served their traffic."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

import numpy as np

from sumo_busband.delay.model import FlowModel
from sumo_busband.delay.search import Annealer, Effort, search_work
from sumo_busband.network import Connection, Network
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.signals import GO, Signal
from sumo_busband.timing.cycles import with_bus_recalls
from sumo_busband.timing.limits import Limits, running_limits
from sumo_busband.traffic.lanes import Stream

GAP_OUT_SATURATION, GAP_OUT = 0.8, 3.0
"""A green lasts about as long as this degree of saturation needs, and then so many seconds until a gap ends it."""
START_SD, CAR_TRUST = 4.0, 0.2
"""The seconds by which the start of a main green varies, and the share of the cars' predicted gain that outlasts that.

Their platoons leave whenever it starts, while buses can be aimed at the part of it that is certain.
"""
MOVES, HEAT, RESTARTS = 500, 0.03, 4
"""Moves a signal, and their heat, in each of so many searches of offsets for those greens."""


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
    links: dict[str, list[Connection]] = {name: [] for name in network.signals}
    for movement in network.movements.values():
        links[movement.signal] += movement.connections
    early = filter(returns_early, network.signals.values())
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


def offsets_for_early_return(like: FlowModel, network: Network, budget: Budget) -> list[Signal]:
    """The same cycles and splits, with the offsets that suit the greens as they run."""
    if not (early := [signal for signal in network.signals.values() if returns_early(signal)]):
        return list(network.signals.values())
    network = network.with_signals(with_bus_recalls(network, signal) for signal in early if not signal.locked)
    running = as_run(network, like)
    signals, behaviour = list(running.signals.values()), like.layout.behaviour._replace(least_sd=START_SD)
    model = FlowModel(replace(running, car_load=running.car_load * CAR_TRUST), behaviour)
    annealer = Annealer(model, lambda signal: [(each, each) for each in signal.durations], math.inf)
    start = annealer.candidate(signals)
    annealer.bus_cap = start.bus_delay
    effort = Effort(MOVES * len(signals), search_work(len(signals)) / RESTARTS / 2)
    searches = (
        partial(annealer.anneal, start, effort, HEAT, np.random.default_rng(seed), budget) for seed in range(RESTARTS)
    )
    found = min(side_by_side(searches), key=annealer.score)
    return [replace(network.signals[each.id], offset=each.offset) for each in found.signals]
