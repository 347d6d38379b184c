"""The flow model's result for each approach, in the terms of a capacity analysis."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from sumo_busband.delay.arrays import State
from sumo_busband.delay.tables import FlowLayout
from sumo_busband.evaluation import ApproachMeasures

NORMAL_95 = 1.645
LASTING_QUEUE_95 = 2.0
"""The 95th percentile of a queue that outlasts its green, over its mean: that of one which grows all through."""


def approach_measures(layout: FlowLayout, state: State) -> Iterator[ApproachMeasures]:
    """A free-running signal counts at its mean greens. The vehicles that stop at a red vary as a Poisson count."""
    network, lanes, results = layout.network, layout.tables.lanes, state.lanes
    flows = {name: movement.car_flow for name, movement in network.movements.items()}
    for line in network.lines:
        for passage in line.passages:
            flows[passage.movement] += line.flow
    volumes: dict[tuple[str, str], float] = defaultdict(float)
    for name, movement in network.movements.items():
        volumes[movement.signal, movement.from_edge] += flows[name]
    rows: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, streams in enumerate(layout.lanes):
        rows[streams[0].movement.signal, streams[0].movement.from_edge].append(index)
    saturation = results["saturation"] * lanes["headroom"]
    lasting = results["overflow"] * lanes["flow"] / np.maximum(results["saturation"], 1.0)
    for (signal, edge), own in rows.items():
        links = ({index for stream in layout.lanes[row] for index in stream.indices} for row in own)
        stopped = results["stopped"][own] / [len(network.signals[signal].greens(each)) or 1 for each in links]
        vehicles = stopped + NORMAL_95 * np.sqrt(stopped) + LASTING_QUEUE_95 * lasting[own]
        delay = float(np.average(results["delay"][own], weights=lanes["flow"][own]))
        if volumes[signal, edge] > 0 and math.isfinite(delay):
            busiest, queue = float(saturation[own].max()), network.car_spacing * float(vehicles.max())
            yield ApproachMeasures(signal, edge, volumes[signal, edge], busiest, delay, queue)
