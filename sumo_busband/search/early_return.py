"""Offsets for NEMA controllers, whose main green starts early by what the other phases leave unused."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from sumo_busband.flow.early_return import as_run
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.rules import GreenLimits
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.search.annealing import Annealer, Effort, search_work
from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import with_bus_recalls

START_SD, CAR_TRUST = 4.0, 0.2
"""The seconds by which the start of a main green varies, and the share of the cars' predicted gain that outlasts that.

Their platoons leave whenever it starts, while buses can be aimed at the part of it that is certain.
"""
MOVES, HEAT, RESTARTS = 500, 0.03, 4
"""Moves a signal, and their heat, in each of so many searches of offsets for those greens."""


def offsets_for_early_return(like: FlowModel, network: Network, budget: Budget) -> list[Signal]:
    """The same cycles and splits, with the offsets that suit the greens as they run."""
    if not (early := [signal for signal in network.signals.values() if signal.returns_early]):
        return list(network.signals.values())
    network = network.with_signals(with_bus_recalls(network, signal) for signal in early if not signal.locked)
    running = as_run(network, like)
    signals, behaviour = list(running.signals.values()), like.layout.behaviour._replace(least_sd=START_SD)
    model = FlowModel(replace(running, car_load=running.car_load * CAR_TRUST), behaviour)
    annealer = Annealer(model, lambda signal: [GreenLimits.exactly(each) for each in signal.durations], math.inf)
    start = annealer.candidate(signals)
    annealer = annealer.with_cap(start.bus_delay)
    effort = Effort(MOVES * len(signals), search_work(len(signals)) / RESTARTS / 2)
    searches = (
        partial(annealer.anneal, start, effort, HEAT, np.random.default_rng(seed), budget) for seed in range(RESTARTS)
    )
    found = min(side_by_side(searches), key=annealer.score)
    return [replace(network.signals[each.id], offset=each.offset) for each in found.signals]
