"""The flow model's result for each approach, in the terms of a capacity analysis.

The model charges all the delay of a queue to the lane that causes it, which is what a search needs. An engineer wants
it where it is suffered, so here the part of a queue that outgrows its link counts at the approaches that feed it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np
from scipy.special import ndtr

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.flow.arrays import Array, State
from sumo_busband.flow.tables import FlowLayout

NORMAL_95 = 1.645
LINKS_BACK = 3
"""Over how many links a queue is followed upstream."""

Key = tuple[str, str]
"""An approach's signal and edge."""


def approach_measures(layout: FlowLayout, state: State) -> Iterator[ApproachMeasures]:
    """A free-running signal counts at its mean greens."""
    network, lanes, results = layout.network, layout.tables.lanes, state.lanes
    volumes: dict[Key, float] = defaultdict(float)
    for movement in network.movements.values():
        volumes[movement.signal, movement.from_edge] += movement.car_flow
    for line in network.lines:
        for movement in (network.movements[passage.movement] for passage in line.passages):
            volumes[movement.signal, movement.from_edge] += line.flow
    rows: dict[Key, list[int]] = defaultdict(list)
    greens, cycles = np.ones(len(lanes)), np.ones(len(lanes))
    for row, streams in enumerate(layout.lanes):
        signal = network.signals[streams[0].movement.signal]
        rows[signal.id, streams[0].movement.from_edge].append(row)
        greens[row] = len(signal.greens({index for stream in streams for index in stream.indices})) or 1
        cycles[row] = state.timings["cycle"][layout.signals[signal.id]]
    stopped, throughput = results["stopped"] / greens, lanes["flow"] / np.maximum(results["saturation"], 1.0)
    held = outside = np.zeros(len(lanes))
    for _ in range(LINKS_BACK):
        queue = _queue(stopped, (results["overflow"] + held) * throughput)
        outside = np.minimum(_beyond(*queue, lanes["storage"]) / lanes["flow"], cycles)
        held = _held_upstream(layout, rows, outside)
    mean, deviation = _queue(stopped, (results["overflow"] + held) * throughput)
    saturation, metres = results["saturation"] * lanes["headroom"], network.car_spacing * (mean + NORMAL_95 * deviation)
    delays = results["delay"] + held - np.minimum(outside, results["overflow"] + held)
    for key, own in rows.items():
        delay = float(np.average(delays[own], weights=lanes["flow"][own]))
        yield ApproachMeasures(*key, volumes[key], float(saturation[own].max()), delay, float(metres[own].max()))


def _queue(stopped: Array, lasting: Array) -> tuple[Array, Array]:
    """The mean and the deviation, in vehicles, of each lane's longest queue in a cycle.

    Those that stop at a red vary as a Poisson count. Those left over from earlier cycles may be twice as many.
    """
    return stopped + lasting, np.sqrt(stopped) + lasting / NORMAL_95 + 1e-9


def _beyond(mean: Array, deviation: Array, storage: Array) -> Array:
    """The vehicles a cycle for which a link has no room: the mean excess of a normal variable."""
    reserve = np.minimum((storage - mean) / deviation, 10.0)
    return np.asarray(deviation * (np.exp(-(reserve**2) / 2) / np.sqrt(2 * np.pi) - reserve * ndtr(-reserve)))


def _held_upstream(layout: FlowLayout, rows: Mapping[Key, list[int]], waits: Array) -> Array:
    """Each lane's mean wait for room ahead, from the `waits` to get into each. One full lane blocks its link."""
    movements = layout.network.movements
    longest = {key: float(waits[own].max()) for key, own in rows.items()}
    lost: dict[str | None, float] = defaultdict(float)
    for link in layout.network.links:
        target = movements[link.target]
        lost[link.source] += link.car_flow * longest.get((target.signal, target.from_edge), 0.0)
    seconds = [sum(lost[s.movement.id] * s.cars / s.movement.car_flow for s in own if s.cars) for own in layout.lanes]
    return np.asarray(seconds / layout.tables.lanes["flow"])
