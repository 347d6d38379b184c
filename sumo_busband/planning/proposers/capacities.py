"""Correcting the flow model by the delay that runs show at each movement."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.planning.proposers.surrogate import PRIOR
from sumo_busband.signals import Signal

FACTORS = (1.0, 0.5, 0.6, 0.68, 0.75, 0.8, 0.85, 0.9, 0.95, 1.05, 1.1, 1.2, 1.35)
CONSTANTS = (0, 2, 4, 7, 10, 15, 20, 30, 45, 65, 90)
FACTOR_DOUBT, CONSTANT_DOUBT = 0.6, 0.01
"""The price of a correction, against that of mispredicting one run's delay by a factor of e."""

Seen = tuple[Sequence[Signal], Mapping[str, float]]
"""Timings, and each movement's delay under them."""


def capacity_factors(network: Network, seen: Sequence[Seen]) -> dict[str, float]:
    """For each lane, the factor on its saturation flow under which the model best explains the delays seen.

    Lanes that share a movement share a factor. Delay that no timing changes, such as that of an unsignalised junction
    on the way, is allowed for by a constant for each movement. Both are drawn toward no correction.
    """
    names = [name for name, movement in network.movements.items() if movement.car_flow > 0]
    observed = np.array([[delays.get(name, np.nan) for name in names] for _, delays in seen])
    observed = observed.reshape(len(seen), len(names))
    known, observed = np.isfinite(observed), np.maximum(np.nan_to_num(observed), 0.0)
    misfits = []
    for factor in FACTORS:
        model = FlowModel(with_capacities(network, dict.fromkeys(network.lanes, factor)))
        predictions = (model.prediction(model.state(signals)).movement_delay for signals, _ in seen)
        predicted = np.array([[delays[name] for name in names] for delays in predictions]).reshape(observed.shape)
        errors = [
            (known * np.abs(np.log((observed + PRIOR.small_delay) / (predicted + constant + PRIOR.small_delay)))).sum(
                axis=0
            )
            + constant * CONSTANT_DOUBT
            for constant in CONSTANTS
        ]
        misfits.append(np.min(errors, axis=0) + FACTOR_DOUBT * (2 + len(seen)) * math.log(factor) ** 2)
    misfit = np.array(misfits) * [network.movements[name].car_flow for name in names]
    factors: dict[str, float] = {}
    for group in _lane_groups(network, names):
        best = FACTORS[int(np.argmin(misfit[:, group].sum(axis=1)))]
        factors |= {c.lane: best for index in group for c in network.movements[names[index]].connections if c.cars}
    return factors


def with_capacities(network: Network, factors: Mapping[str, float]) -> Network:
    lanes = {
        name: replace(lane, saturation_flow=lane.saturation_flow * factors.get(name, 1.0))
        for name, lane in network.lanes.items()
    }
    return replace(network, lanes=lanes)


def _lane_groups(network: Network, names: Sequence[str]) -> list[list[int]]:
    """The places in `names` of movements that share lanes."""
    groups = DisjointSet(range(len(names)))
    first_user: dict[str, int] = {}
    for index, name in enumerate(names):
        for connection in network.movements[name].connections:
            groups.merge(index, first_user.setdefault(connection.lane, index))
    return [sorted(group) for group in groups.subsets()]
