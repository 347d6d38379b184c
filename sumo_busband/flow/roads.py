"""The road that leads up to a stop line: how many cars it holds, and how fast it can feed the lanes."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import Queue, Stream
from sumo_busband.network import Edge, Link, Network


class RoadTuning(NamedTuple):
    """Which parts of the road upstream are looked at."""

    usual_green: float = 30.0
    """Seconds. Of two narrow places, that which lets fewer cars reach the stop line in such a green counts."""
    longest_spillback: float = 600.0
    """Seconds of queue beyond which it is followed through no further junction."""
    minor_feeder: int = 10
    """A queue is not followed into an approach that brings at most one in so many of its cars."""
    minor_path: int = 4
    """Nor does a narrow edge count on a path that at most one in so many take."""


TUNING = RoadTuning()


class QueueSection(NamedTuple):
    """An edge that holds the part of a queue from `near` to `far` seconds before the stop line."""

    edge: str
    near: float
    far: float
    others: float
    """The edge's flow of cars that are bound elsewhere."""
    caught: float
    """The seconds that one of those loses for each second of that queue."""


class Pocket(NamedTuple):
    """A lane that fans out from a fork."""

    storage: float
    """The cars that fit between the stop line and the fork."""
    neighbours: float
    """The flow to the fork's other lanes, over its own."""


NO_POCKET = Pocket(storage=math.inf, neighbours=0.0)


class Throat(NamedTuple):
    """A narrow place before the stop line."""

    storage: float
    """The cars that fit in front of it."""
    refill: float
    """The vehicles a second that it lets into the queue."""


class _Branch(NamedTuple):
    """Links that a queue backs up along from `near` seconds before its stop line. `cars` of their flow are its own."""

    links: Sequence[Link]
    cars: float
    near: float


class ApproachRoad:
    """The road to the `queues` of one approach, whose cars come by the `links`."""

    def __init__(self, network: Network, queues: Sequence[Queue], links: Sequence[Link], behaviour: Behaviour) -> None:
        self._network = network
        self._links = links
        self._behaviour = behaviour
        self._streams = [stream for queue in queues for stream in queue]
        self._car_lanes = len({stream.lane for stream in self._streams if stream.cars}) or 1
        self._cars = _car_flow(links)
        self._main = _busiest(links) if links else None
        from_signals = [link for link in links if link.source is not None]
        self._share_from_signals = _car_flow(from_signals) / self._cars if self._cars else 0.0

        self.storage = math.inf
        """The cars that a lane holds before they reach a signal upstream."""
        if self._share_from_signals:
            self.storage = self._holds(_busiest(from_signals)) / self._share_from_signals
        self.length = self._holds(self._main) if self._main else math.inf
        """The cars that a lane holds before the road ends."""

    def _edges(self, link: Link) -> list[Edge]:
        return [self._network.edges[name] for name in link.edges if name in self._network.edges]

    def _holds(self, link: Link) -> float:
        """The cars that the link holds for each lane at the stop line."""
        lanes = self._car_lanes
        metres = sum(edge.length * min(max(edge.lanes, 1), lanes) / lanes for edge in self._edges(link))
        return (metres or link.distance) / self._network.car_spacing

    def sections(self, links_to_edge: Mapping[str, Sequence[Link]]) -> Iterator[QueueSection]:
        """The edges that the queue may back up over, going upstream, but for the approach's own.

        Where cars enter the network, the first edge holds any queue. A queue that soon fills its link goes on through
        the junction behind, into each approach that feeds it.
        """
        pending = deque([_Branch(self._links, self._cars, near=0.0)])
        seen: set[str] = set()
        while pending:
            branch = pending.popleft()
            if not branch.links:
                continue
            main = _busiest(branch.links)
            edges = self._edges(main)
            near = branch.near
            for edge in reversed(edges):
                if edge.id in seen:
                    break
                section = self._section(edge, branch, near)
                if edge is edges[0] and main.source is None:
                    section = section._replace(far=math.inf)
                is_own_edge = not seen
                if not is_own_edge:
                    yield section
                near = section.far
                seen.add(edge.id)
            if near < TUNING.longest_spillback:
                for name, flow in self._feeders(branch.links).items():
                    if name and name not in seen and flow > branch.cars / TUNING.minor_feeder:
                        pending.append(_Branch(links_to_edge[name], min(branch.cars, flow), near))

    def _section(self, edge: Edge, branch: _Branch, near: float) -> QueueSection:
        own_cars = min(branch.cars, _car_flow(link for link in branch.links if edge.id in link.edges))
        all_cars = max(own_cars, edge.car_flow, 1e-9)
        lanes = max(edge.lanes, 1)
        seconds_to_fill = edge.length * lanes / self._network.car_spacing / all_cars
        caught = self._behaviour.blocking * self._behaviour.passing ** (lanes - 1)
        return QueueSection(edge.id, near, far=near + seconds_to_fill, others=all_cars - own_cars, caught=caught)

    def _feeders(self, links: Sequence[Link]) -> dict[str, float]:
        """The flow that these links bring from each approach of the signals upstream, by its edge."""
        flows: dict[str, float] = defaultdict(float)
        for link in links:
            if link.source:
                flows[self._network.movements[link.source].from_edge] += link.car_flow
        return flows

    def cut_off(self, queue: Queue) -> float:
        """The cars that a full lane keeps out of the link, for each of its own: all that come from signals."""
        from_signals = self._share_from_signals * self._cars
        other_lanes = max(self._car_lanes - 1, 1)
        return max(1.0, from_signals / _flow(queue) / other_lanes)

    def randomness(self, queue: Queue) -> float:
        """The variance of arrivals a cycle over their mean.

        A signal upstream evens arrivals out, and lanes side by side take up some of each other's excess.
        """
        side_by_side = 1
        for stream in queue:
            lanes = {connection.lane for connection in stream.movement.connections if connection.cars}
            side_by_side = max(side_by_side, len(lanes))
        evened_out = self._share_from_signals * self._behaviour.evening
        return self._behaviour.randomness * (1 - evened_out) / math.sqrt(side_by_side)

    def pocket(self, queue: Queue) -> Pocket:
        """That of the queue's lane, if it shares a fork with other lanes that have traffic."""
        lanes = self._network.lanes
        own = lanes[queue[0].lane]
        if not own.trunk:
            return NO_POCKET
        beside = _flow(each for each in self._streams if each.lane != own.id and lanes[each.lane].trunk == own.trunk)
        if not beside:
            return NO_POCKET
        return Pocket(storage=own.length / self._network.car_spacing, neighbours=beside / self._lane_flow(own.id))

    def throat(self, queue: Queue) -> Throat:
        """The narrowest place before the queue. Its storage counts the car at the stop line too."""
        narrowest = min(self._throats(queue), key=lambda throat: throat.storage + TUNING.usual_green * throat.refill)
        return Throat(1 + narrowest.storage, narrowest.refill)

    def _throats(self, queue: Queue) -> Iterator[Throat]:
        """A fork, each edge with fewer lanes than the stop line has, and the place where cars enter the network."""
        lane = self._network.lanes[queue[0].lane]
        flow = _flow(queue)
        one_lane_feeds = lane.saturation_flow * self._behaviour.squeeze
        pocket = self.pocket(queue)
        if pocket.neighbours:
            yield Throat(pocket.storage, one_lane_feeds * flow / self._lane_flow(lane.id) / (1 + pocket.neighbours))
        else:
            yield Throat(storage=math.inf, refill=math.inf)

        if self._main is None or not any(stream.cars for stream in queue):
            return
        if self._main.car_flow > self._cars / TUNING.minor_path:
            storage = 0.0
            for edge in reversed(self._edges(self._main)):
                if 0 < edge.lanes < self._car_lanes:
                    yield Throat(storage, one_lane_feeds * edge.lanes * flow / min(self._cars, edge.car_flow))
                storage += edge.length / self._network.car_spacing
        if self._main.source is None:
            yield Throat(self._main.distance / self._network.car_spacing, self._behaviour.insertion)

    def _lane_flow(self, lane: str) -> float:
        return _flow(stream for stream in self._streams if stream.lane == lane)


def _flow(streams: Iterable[Stream]) -> float:
    return sum(stream.flow for stream in streams)


def _car_flow(links: Iterable[Link]) -> float:
    return sum(link.car_flow for link in links)


def _busiest(links: Sequence[Link]) -> Link:
    return max(links, key=lambda link: link.car_flow)
