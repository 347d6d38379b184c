"""The flow model's result for each approach, in the terms of a capacity analysis.

The model charges all the delay of a queue to the lane that causes it, which is what a search needs. An engineer wants
it where it is suffered, so here the part of a queue that outgrows its link counts at the approaches that feed it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.flow.arrays import Array, State
from sumo_busband.flow.layout import FlowLayout
from sumo_busband.network import Movement, Network

NORMAL_95 = 1.645
"""Standard deviations from the mean to the 95th percentile."""
SURELY_ROOM = 10.0
"""Standard deviations of spare room beyond which a link never fills."""
LINKS_BACK = 3
"""Over how many links a queue is followed upstream."""


class ApproachId(NamedTuple):
    """An approach, by the ids of its signal and its edge."""

    signal: str
    edge: str

    @classmethod
    def of(cls, movement: Movement) -> "ApproachId":
        return cls(movement.signal, movement.from_edge)


class QueueLength(NamedTuple):
    """The vehicles in each lane's longest queue of a cycle."""

    mean: Array
    deviation: Array


def approach_measures(layout: FlowLayout, lanes: Array, state: State) -> Iterator[ApproachMeasures]:
    """`lanes` is the model's table of them. A free-running signal counts at its mean greens."""
    network = layout.network
    results = state.lanes
    rows: dict[ApproachId, list[int]] = defaultdict(list)
    greens_per_cycle = np.ones(len(lanes))
    cycles = np.ones(len(lanes))
    for row, streams in enumerate(layout.lanes):
        approach = ApproachId.of(streams[0].movement)
        rows[approach].append(row)
        indices = {index for stream in streams for index in stream.indices}
        greens_per_cycle[row] = len(network.signals[approach.signal].greens(indices)) or 1
        cycles[row] = state.timings["cycle"][layout.signals[approach.signal]]
    stopped = results["stopped"] / greens_per_cycle
    throughput = lanes["flow"] / np.maximum(results["saturation"], 1.0)

    # Two mean waits for each lane: to get into it when it is full, and at its stop line for room in the next link.
    outside = np.zeros(len(lanes))
    held = np.zeros(len(lanes))
    for _ in range(LINKS_BACK):
        queue = _queue_length(stopped, left_over=(results["overflow"] + held) * throughput)
        outside = np.minimum(_without_room(queue, lanes["storage"]) / lanes["flow"], cycles)
        held = _held_upstream(layout, rows, outside) / lanes["flow"]

    lasting_wait = results["overflow"] + held
    queue = _queue_length(stopped, left_over=lasting_wait * throughput)
    metres = network.car_spacing * (queue.mean + NORMAL_95 * queue.deviation)
    saturation = results["saturation"] * lanes["headroom"]
    delays = results["delay"] + held - np.minimum(outside, lasting_wait)
    flows = _flows(network)
    for approach, own in rows.items():
        delay = float(np.average(delays[own], weights=lanes["flow"][own]))
        busiest = float(saturation[own].max())
        longest_queue = float(metres[own].max())
        yield ApproachMeasures(approach.signal, approach.edge, flows[approach], busiest, delay, longest_queue)


def _flows(network: Network) -> dict[ApproachId, float]:
    """Cars and buses a second."""
    flows: dict[ApproachId, float] = defaultdict(float)
    for movement in network.movements.values():
        flows[ApproachId.of(movement)] += movement.car_flow
    for line in network.lines:
        for passage in line.passages:
            flows[ApproachId.of(network.movements[passage.movement])] += line.flow
    return flows


def _queue_length(stopped: Array, left_over: Array) -> QueueLength:
    """The vehicles that stop at a red vary as a Poisson count. Those from earlier cycles may be twice their mean."""
    return QueueLength(mean=stopped + left_over, deviation=np.sqrt(stopped) + left_over / NORMAL_95 + 1e-9)


def _without_room(queue: QueueLength, storage: Array) -> Array:
    """The vehicles a cycle for which a link has no room: the mean excess of a normal variable."""
    room = np.minimum((storage - queue.mean) / queue.deviation, SURELY_ROOM)
    density = np.exp(-(room**2) / 2) / np.sqrt(2 * np.pi)
    return np.asarray(queue.deviation * (density - room * ndtr(-room)))


def _held_upstream(layout: FlowLayout, rows: Mapping[ApproachId, list[int]], waits: Array) -> Array:
    """The seconds a second that each lane's cars wait for room ahead, from the `waits` to get into each lane.

    One full lane blocks its link.
    """
    network = layout.network
    longest = {approach: float(waits[own].max()) for approach, own in rows.items()}
    lost: dict[str | None, float] = defaultdict(float)
    for link in network.links:
        lost[link.source] += link.car_flow * longest.get(ApproachId.of(network.movements[link.target]), 0.0)
    by_lane = []
    for streams in layout.lanes:
        shares = (lost[each.movement.id] * each.cars / each.movement.car_flow for each in streams if each.cars)
        by_lane.append(sum(shares))
    return np.array(by_lane)
