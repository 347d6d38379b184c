"""The road that leads up to a stop line: how many cars it holds, and how fast it can feed the lanes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import Stream
from sumo_busband.network import Link, Network

USUAL_GREEN = 30.0
"""The green by which two narrow places are compared."""
LONGEST_SPILLBACK = 600.0
"""Seconds of queue beyond which it is followed through no further junction."""

Queue = Sequence[Stream]


class QueueSection(NamedTuple):
    """An edge that holds the part of a queue from `near` to `far` seconds before the stop line.

    `others` is its flow of cars that are bound elsewhere, and `caught` the share of such traffic that cannot pass.
    """

    edge: str
    near: float
    far: float
    others: float
    caught: float


class ApproachRoad:
    """`storage` is the cars that a lane holds before they reach a signal upstream, `length` before the road ends."""

    def __init__(self, network: Network, queues: Sequence[Queue], links: Sequence[Link], behaviour: Behaviour) -> None:
        self._network, self._queues, self._links, self._behaviour = network, queues, links, behaviour
        self._lanes = len({stream.lane for queue in queues for stream in queue if stream.cars}) or 1
        self._cars = sum(link.car_flow for link in links)
        fed = [link for link in links if link.source is not None]
        self._fed = sum(link.car_flow for link in fed) / self._cars if self._cars else 0.0
        self._main = max(links, key=lambda link: link.car_flow, default=None)
        self.storage = self._holds(max(fed, key=lambda link: link.car_flow)) / self._fed if self._fed else math.inf
        self.length = self._holds(self._main) if self._main else math.inf

    def _holds(self, link: Link) -> float:
        edges = [self._network.edges[name] for name in link.edges if name in self._network.edges]
        length = sum(edge.length * min(max(edge.lanes, 1), self._lanes) / self._lanes for edge in edges)
        return (length or link.distance) / self._network.car_spacing

    def stretches(self, feeds: Mapping[str, Sequence[Link]]) -> Iterator[QueueSection]:
        """The edges before the last, going upstream. Where cars enter the network, the last holds any queue.

        A queue that soon fills its link goes on through the junction behind, into each approach that `feeds` it.
        """
        pending, seen = [(self._links, self._cars, 0.0)], set[str]()
        for links, share, near in pending:
            main = max(links, key=lambda link: link.car_flow, default=None)
            edges = [
                self._network.edges[name]
                for name in reversed(main.edges if main else ())
                if name in self._network.edges
            ]
            for edge in takewhile(lambda edge: edge.id not in seen, edges):
                own, lanes = (
                    min(share, sum(link.car_flow for link in links if edge.id in link.edges)),
                    max(edge.lanes, 1),
                )
                flow, caught = (
                    max(own, edge.car_flow, 1e-9),
                    self._behaviour.blocking * self._behaviour.passing ** (lanes - 1),
                )
                far = near + edge.length * lanes / self._network.car_spacing / flow
                if edge is edges[-1] and main and main.source is None:
                    far = math.inf
                if seen:
                    yield QueueSection(edge.id, near, far, flow - own, caught)
                near = far
                seen.add(edge.id)
            fed: dict[str, float] = defaultdict(float)
            for link in links:
                fed[self._network.movements[link.source].from_edge if link.source else ""] += link.car_flow
            if near < LONGEST_SPILLBACK:
                pending += [
                    (feeds[edge], min(share, flow), near)
                    for edge, flow in fed.items()
                    if edge and edge not in seen and flow > share / 10
                ]

    def cut_off(self, queue: Queue) -> float:
        """The cars that a full lane keeps out of the link, for each of its own: all that come from signals."""
        return max(1.0, self._fed * self._cars / sum(stream.flow for stream in queue) / max(self._lanes - 1, 1))

    def randomness(self, queue: Queue) -> float:
        """A signal upstream evens arrivals out, and lanes side by side take up some of each other's excess."""
        parallel = max(len({c.lane for c in stream.movement.connections if c.cars}) for stream in queue)
        return self._behaviour.randomness * (1 - self._fed * self._behaviour.evening) / math.sqrt(max(parallel, 1))

    def pocket(self, queue: Queue) -> tuple[float, float]:
        """The cars that fit between the stop line and a fork, and the flow to the fork's other lanes over its own."""
        lanes = self._network.lanes
        own = lanes[queue[0].lane]
        others = (s for other in self._queues for s in other if s.lane != own.id and lanes[s.lane].trunk == own.trunk)
        beside = sum(stream.flow for stream in others) if own.trunk else 0.0
        flow = sum(stream.flow for other in self._queues for stream in other if stream.lane == own.id)
        return (own.length / self._network.car_spacing, beside / flow) if beside else (math.inf, 0.0)

    def throat(self, queue: Queue) -> tuple[float, float]:
        """The cars in front of the narrowest place, and the rate at which that feeds the queue.

        It is a fork, an edge with fewer lanes than the stop line has, or the place where cars enter the network.
        """
        lane, flow = self._network.lanes[queue[0].lane], sum(stream.flow for stream in queue)
        front_storage, neighbours = self.pocket(queue)
        in_lane = sum(stream.flow for other in self._queues for stream in other if stream.lane == lane.id)
        feed = lane.saturation_flow * self._behaviour.squeeze
        throats = [(front_storage, feed * flow / in_lane / (1 + neighbours) if neighbours else math.inf)]
        if self._main and any(stream.cars for stream in queue):
            edges = [self._network.edges[name] for name in self._main.edges if name in self._network.edges]
            front_storage = 0.0
            for edge in reversed(edges):
                if 0 < edge.lanes < self._lanes and self._main.car_flow > self._cars / 4:
                    throats.append((front_storage, feed * edge.lanes * flow / min(self._cars, edge.car_flow)))
                front_storage += edge.length / self._network.car_spacing
            if self._main.source is None:
                throats.append((self._main.distance / self._network.car_spacing, self._behaviour.insertion))
        front_storage, rate = min(throats, key=lambda throat: throat[0] + USUAL_GREEN * throat[1])
        return 1 + front_storage, rate
