"""Offsets for NEMA controllers, whose main green starts early by what the other phases leave unused."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.early_return import as_run
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.rules import GreenLimits
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.search.annealing import Annealer, Candidate, Effort, search_work
from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import with_bus_recalls
from sumo_busband.timing.limits import Limits


class EarlyReturnTuning(NamedTuple):
    """How the offsets are searched for the greens as they run."""

    start_sd: float = 4.0
    """The seconds by which the start of a main green varies."""
    car_trust: float = 0.2
    """The share of the cars' predicted gain that outlasts that variation.

    Their platoons leave whenever the green starts, while buses can be aimed at the part of it that is certain.
    """
    searches: int = 4
    """So many searches are made, each with other random moves."""
    effort: float = 0.5
    """Their work together, as a share of a full search's."""
    moves: int = 500
    """The most moves for each signal in one search."""
    heat: float = 0.03
    """The share of a signal's cost that a move may add at the start."""


TUNING = EarlyReturnTuning()


def offsets_for_early_return(like: FlowModel, network: Network, budget: Budget) -> list[Signal]:
    """The same cycles and splits, with the offsets that suit the greens as they run.

    `like` is a model of the same streets and traffic. Buses are predicted to lose no more than at the given offsets.
    """
    early = [signal for signal in network.signals.values() if signal.returns_early]
    if not early:
        return list(network.signals.values())
    network = network.with_signals(with_bus_recalls(network, signal) for signal in early if not signal.locked)
    running = as_run(network, like)
    behaviour = like.layout.behaviour._replace(least_sd=TUNING.start_sd)
    model = FlowModel(replace(running, car_load=running.car_load * TUNING.car_trust), behaviour)

    uncapped = Annealer(model, _fixed_splits, bus_cap=math.inf)
    start = uncapped.candidate(list(running.signals.values()))
    annealer = uncapped.with_cap(start.bus_delay)
    count = len(start.signals)
    effort = Effort(moves=TUNING.moves * count, work=search_work(count) / TUNING.searches * TUNING.effort)

    def search(seed: int) -> Candidate:
        return annealer.anneal(start, effort, TUNING.heat, np.random.default_rng(seed), budget)

    results = side_by_side(partial(search, seed) for seed in range(TUNING.searches))
    found = min(results, key=annealer.score)
    return [replace(network.signals[signal.id], offset=signal.offset) for signal in found.signals]


def _fixed_splits(signal: Signal) -> Limits:
    return [GreenLimits.exactly(duration) for duration in signal.durations]
