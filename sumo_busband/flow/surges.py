"""What it costs a lane that its traffic comes in surges and peaks, not at the period's mean rate."""

from collections.abc import Sequence

import numpy as np

from sumo_busband.flow.arrays import SURGE_STEP, Array
from sumo_busband.flow.lanes import Queue

SATURATIONS = np.arange(0, 2, SURGE_STEP)
"""The degrees of saturation for which the delay is tabled."""


def lane_profiles(lanes: Sequence[Queue], period: float) -> Array:
    """Each lane's flow in each slice of the period, over its mean.

    The scatter that chance alone would give is taken out, since the overflow delay allows for that already.
    """
    slices = max((len(stream.movement.profile) for streams in lanes for stream in streams), default=0) or 1
    deviations = np.zeros((len(lanes), slices))
    for row, streams in zip(deviations, lanes, strict=True):
        for stream in streams:
            if stream.movement.profile:
                row += stream.cars * (np.array(stream.movement.profile) - 1)
        variance = row.var()
        if variance:
            scatter = sum(stream.cars**2 / stream.movement.car_flow for stream in streams if stream.cars)
            share_by_chance = scatter * slices / period / variance
            row *= np.sqrt(max(0.0, 1 - share_by_chance)) / sum(stream.flow for stream in streams)
    return 1 + deviations


def crowding(profiles: Array) -> Array:
    """The flow that a lane's mean vehicle finds itself in, over the mean flow."""
    return np.asarray(np.mean(profiles**2, axis=1))


def surge_delays(profiles: Array, period: float) -> Array:
    """For each lane and each of `SATURATIONS`, a vehicle's mean wait in seconds beyond that of steady traffic.

    The queue is followed through the slices of the period, and counted in seconds of the lane's mean flow.
    """
    saturations = SATURATIONS[1:]
    slice_length = period / profiles.shape[1]
    queue = np.zeros((len(profiles), len(saturations)))
    waited = np.zeros_like(queue)
    for flows in profiles.T:
        growth = flows[:, None] - 1 / saturations
        until_empty = queue / np.maximum(-growth, 1e-12)
        lasting = np.where(growth >= 0, slice_length, np.minimum(slice_length, until_empty))
        waited += (queue + growth * lasting / 2) * lasting
        queue = np.maximum(0.0, queue + growth * slice_length)
    waited_after_period = queue**2 * saturations / 2
    waits = (waited + waited_after_period) / period
    steady_waits = np.maximum(0.0, saturations - 1) * period / 2
    delays = np.zeros((len(profiles), len(SATURATIONS)))
    delays[:, 1:] = np.maximum(0.0, waits - steady_waits)
    return delays
