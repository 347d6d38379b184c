"""Where a signal's detectors lie: zones that see buses in time for it to react, and short ones for all traffic."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.flow.lanes import GREEN, RED, YIELD, Stream, light
from sumo_busband.network import Line, Link, Network, Passage
from sumo_busband.priority.stretches import UpstreamRoad
from sumo_busband.rules import Detector
from sumo_busband.signals import GO, Phase, Signal

PACE = 0.85
"""A bus's speed on its approach, as a share of the limit."""
NEAR, FARTHEST = 10.0, 30.0
"""Seconds from the stop line: where the near zone begins, and beyond which an arrival is too uncertain to act on."""
SHORTEST_ZONE = 2.0
"""Metres. A bus that stops closer to the stop line cannot be told from one that waits there."""
BUSY_FOES = 0.08
"""Opposing vehicles a second from which a bus finds few gaps in which to turn."""
PAST_STOP = 0.5
TAIL = 4.0
"""Metres of a bus that are still in its zone while it stands at the stop line, so that it is let go as it crosses."""
TRAFFIC_ZONE = 2.4, 0.6
"""Seconds from the stop line at the speed limit. A green ends when nobody is between the two."""
SHORTEST_TRAFFIC_ZONE = 16.0
"""Metres, which span the gaps in a queue that crawls round a corner."""


class BusArrival(NamedTuple):
    """A line on its way to its passage with this `number`."""

    line: Line
    number: int

    @property
    def passage(self) -> Passage:
        return self.line.passages[self.number]

    @property
    def edges(self) -> tuple[str, ...]:
        return self.line.legs[self.number].edges

    @property
    def onward(self) -> list[str]:
        return [edge for leg in self.line.legs[self.number + 1 :] for edge in leg.edges]

    def goes_in(self, phase: Phase) -> bool:
        return any(phase.state[link] in GO for link in self.passage.indices)

    @property
    def tells_lateness(self) -> bool:
        """SUMO knows a bus's lateness from the next stop's arrival time."""
        return next((call.has_arrival for leg in self.line.legs[self.number + 1 :] for call in leg.calls), False)


def arrivals_by_signal(network: Network) -> dict[str, list[BusArrival]]:
    found: dict[str, list[BusArrival]] = {name: [] for name in network.signals}
    for line in network.lines:
        for index, passage in enumerate(line.passages):
            if line.types and line.legs[index].edges:
                found[passage.signal].append(BusArrival(line, index))
    return found


def _wanted_phases(network: Network, signal: Signal, passage: Passage) -> tuple[int, ...]:
    """Those that give it green. A turn across busy traffic asks for its protected phase, if it has one."""
    lights = [light(phase.state, passage.indices) for phase in signal.phases]
    foes = (
        network.movements[name] for name in network.movements[passage.movement].yields_to if name in network.movements
    )
    protected = [index for index, shown in enumerate(lights) if shown == GREEN and signal.phases[index].is_green]
    if protected and sum(foe.car_flow for foe in foes) >= BUSY_FOES and YIELD in lights:
        return tuple(index for index, shown in enumerate(lights) if shown == GREEN)
    return tuple(index for index, shown in enumerate(lights) if shown != RED)


def bus_zones(
    network: Network,
    signal: Signal,
    served: Sequence[BusArrival],
    everyone: Sequence[BusArrival],
    reaction: dict[str, float],
) -> list[Detector]:
    """Zones for the `served` among `everyone` who arrives. `reaction` has the seconds that each movement needs."""
    alike = defaultdict(list)
    for arrival in served:
        if 0 < len(phases := _wanted_phases(network, signal, arrival.passage)) < len(signal.phases):
            via = _telling_edge(arrival, [other for other in everyone if not other.line.chosen])
            alike[arrival.passage.movement, arrival.line.vehicle_class, phases, via].append(arrival)
    zones: dict[object, Detector] = {}
    for (name, kind, phases, via), group in alike.items():
        types = tuple(sorted({each for arrival in group for each in arrival.line.types}))
        flows = [arrival.line.flow + 1e-9 for arrival in group]
        loads = (network.bus_load if arrival.line.load is None else arrival.line.load for arrival in group)
        load = round(sum(load * flow for load, flow in zip(loads, flows, strict=True)) / sum(flows), 1)
        seen = [other for other in everyone if other.passage.movement == name and {*other.line.types} & {*types}]
        movement, shortest = network.movements[name], min(arrival.line.vehicle_length for arrival in group)
        for edges in _longest([arrival.edges for arrival in group]):
            road = UpstreamRoad(network, edges)
            for far, near, lead in _bounds(road, _clear_of_stops(network, road, seen), shortest, reaction[name]):
                spans = road.spans(far, near, lambda edge, kind=kind: network.lane_map.open_to[edge, kind])  # type: ignore[misc]
                where = movement.from_edge, round(far, 1), round(near, 1), phases, spans, road.shape(far, near)
                if spans:
                    zones[name, types, via, spans] = Detector("bus", *where, movement.to_edge, types, load, lead, via)
    return list(zones.values())


def shares_detection(arrival: BusArrival, other: BusArrival) -> bool:
    """Whether a zone would take the two for the same line."""
    return arrival.passage.movement == other.passage.movement and bool({*arrival.line.types} & {*other.line.types})


def _telling_edge(arrival: BusArrival, others: Sequence[BusArrival]) -> str:
    """An edge further on that tells this line from all others with its type and movement, if one is needed."""
    theirs = {edge for other in others if shares_detection(arrival, other) for edge in other.onward}
    return next((edge for edge in arrival.onward[1:] if theirs and edge not in theirs), "")


def _longest(paths: Sequence[tuple[str, ...]]) -> list[tuple[str, ...]]:
    return [p for p in dict.fromkeys(paths) if not any(other != p and other[-len(p) :] == p for other in paths)]


def _clear_of_stops(network: Network, road: UpstreamRoad, seen: Sequence[BusArrival]) -> float:
    """The metres before the stop line in which no bus dwells, since a dwelling bus must not hold a green."""
    edges, legs = {placed.edge.id for placed in road.edges}, [each.line.legs[each.number] for each in seen]
    stops = (leg.distance - c.distance for leg in legs for c in leg.calls if network.stops[c.stop].edge in edges)
    return min([road.length, *(distance - PAST_STOP for distance in stops)])


def _bounds(road: UpstreamRoad, clear: float, length: float, reaction: float) -> Iterator[tuple[float, float, float]]:
    """The near zone, and a far one where the signal needs longer to react: both ends, and the lead of each."""
    seconds = [0.0, NEAR, min(reaction, FARTHEST)] if reaction > 1.5 * NEAR else [0.0, max(NEAR, reaction)]
    for early, late in pairwise(seconds):
        near, far = road.reach(early, PACE), road.reach(late, PACE)
        share = (min(far, clear) - near) / (far - near) if far > near else 0.0
        far = min(far, clear)
        near = near or max(0.0, min(length - TAIL, far - length))
        if far - near >= (length if early else SHORTEST_ZONE):
            yield far, near, round(early + share * (late - early) / 2, 1)


def traffic_zones(
    network: Network, signal: Signal, queues: Sequence[Sequence[Stream]], phases: Collection[int], links: Sequence[Link]
) -> list[Detector]:
    """A zone in each lane that is used, for the one of the `phases` in each of its greens that serves it best."""
    zones = []
    for queue in queues:
        movements, approach = {stream.movement.id for stream in queue}, queue[0].movement.from_edge
        main = max((link for link in links if link.target in movements), key=lambda link: link.car_flow, default=None)
        if not (held := _held_phases(signal, queue, phases)) or approach not in network.edges:
            continue
        road = UpstreamRoad(network, main.edges if main and main.edges else [approach])
        far, near = (road.reach(seconds, 1.0) for seconds in TRAFFIC_ZONE)
        near = min(near, road.edges[-1].edge.length / 2)
        far = min(max(far, near + SHORTEST_TRAFFIC_ZONE), road.length)
        if spans := road.feeding(queue[0].lane, far, near, lambda edge: network.lane_map.lanes.get(edge, ())):
            zones.append(
                Detector("traffic", approach, round(far, 1), round(near, 1), held, spans, road.shape(far, near))
            )
    return zones


def _held_phases(signal: Signal, queue: Sequence[Stream], phases: Collection[int]) -> tuple[int, ...]:
    def worth(index: int) -> tuple[float, float]:
        lights = [(light(signal.phases[index].state, stream.indices), stream.flow) for stream in queue]
        return round(sum(flow * (shown + (shown == GREEN)) for shown, flow in lights), 6), signal.durations[index]

    count = len(signal.phases)
    going = [index for index in range(count) if worth(index)[0] > 0]
    starts = [index for index in going if (index - 1) % count not in going] or going[:1]
    runs = (green_run(start, going, count) for start in starts)
    return tuple(sorted(max(own, key=worth) for run in runs if (own := [i for i in run if i in phases])))


def green_run(start: int, going: Collection[int], count: int) -> list[int]:
    """The phases from `start` on for as long as they are among those `going`."""
    order = [(start + step) % count for step in range(count)]
    return order[: next((place for place, index in enumerate(order) if index not in going), count)]
