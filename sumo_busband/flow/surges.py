"""What it costs a lane that its traffic comes in surges and peaks, not at the period's mean rate."""

from collections.abc import Sequence

import numpy as np

from sumo_busband.flow.arrays import SURGE_STEP, Array
from sumo_busband.flow.lanes import Stream

SATURATIONS = np.arange(0, 2, SURGE_STEP)


def lane_profiles(lanes: Sequence[Sequence[Stream]], period: float) -> Array:
    """Each lane's flow in each slice of the period, over its mean.

    The scatter that chance alone would give is taken out, since the overflow delay allows for that already.
    """
    slices = max((len(stream.movement.profile) for streams in lanes for stream in streams), default=0) or 1
    deviations = np.zeros((len(lanes), slices))
    for row, streams in zip(deviations, lanes, strict=True):
        for stream in streams:
            if profile := stream.movement.profile:
                row += stream.cars * (np.array(profile) - 1)
        if variance := row.var():
            by_chance = sum(stream.cars**2 / stream.movement.car_flow for stream in streams if stream.cars)
            row *= np.sqrt(max(0.0, 1 - by_chance * slices / period / variance)) / sum(s.flow for s in streams)
    return 1 + deviations


def crowding(profiles: Array) -> Array:
    """The flow that a lane's mean vehicle finds itself in, over the mean flow."""
    return np.asarray(np.mean(profiles**2, axis=1))


def surge_delays(profiles: Array, period: float) -> Array:
    """For each lane and each of `SATURATIONS`, a vehicle's mean wait beyond that of steady traffic."""
    saturations, length = SATURATIONS[1:], period / profiles.shape[1]
    queue, area = np.zeros((2, len(profiles), len(saturations)))
    for rates in profiles.T:
        growth = rates[:, None] - 1 / saturations
        lasting = np.minimum(length, queue / np.maximum(-growth, 1e-12))
        lasting[growth >= 0] = length
        area += (queue + growth * lasting / 2) * lasting
        queue = np.maximum(0.0, queue + growth * length)
    waits = (area + queue**2 * saturations / 2) / period
    return np.pad(np.maximum(0.0, waits - np.maximum(0.0, saturations - 1) * period / 2), ((0, 0), (1, 0)))
