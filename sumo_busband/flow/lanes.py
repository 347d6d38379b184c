"""Which lanes the traffic uses, and how much each can carry and hold."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.network import Call, Line, Movement, Network, Passage, Stop
from sumo_busband.signals import GO, YIELDING, Signal

RED, YIELD, GREEN = 0, 1, 2
FREE_SPEED = 13.9
"""The speed through a junction from which on a turn costs no capacity."""
STOP_REACH = 75.0
"""Metres before a stop line within which a standing bus starves the lane (Highway Capacity Manual)."""
BUS_GAP = 2.5
BALANCING_ROUNDS, EVEN = 25, 0.001
"""Lanes are balanced until no round moves more than this share of a movement."""
TRICKLE = 0.02
"""The share of a movement below which a lane counts as shunned by it."""


@dataclass(eq=False)
class Stream:
    """The part of a movement that uses one lane. Among cars, `buses` are counted in cars' worth.

    `phases` are those in which it may go, and `green` is their length, with those in which it yields at a discount.
    """

    movement: Movement
    lane: str
    indices: frozenset[int]
    phases: frozenset[int]
    green: float
    saturation: float
    open_to_cars: bool
    cars: float = 0.0
    buses: float = 0.0

    @property
    def flow(self) -> float:
        return self.cars + self.buses


class LaneUse:
    """The queues that form at each lane's stop line. Cars spread over their lanes so that all are equally busy.

    A lane has one queue, in which a vehicle at a red light holds up those behind. But where that vehicle has another
    lane to wait in, drivers sort themselves, and the lane's time is shared out among one queue for each green.
    """

    def __init__(self, network: Network, behaviour: Behaviour) -> None:
        self._network, self._behaviour = network, behaviour
        self._starved = _stop_starvation(network)
        self._streams = {movement.id: list(self._split(movement)) for movement in network.movements.values()}
        self.lanes: dict[str, list[Stream]] = defaultdict(list)
        for stream in (stream for streams in self._streams.values() for stream in streams):
            self.lanes[stream.lane].append(stream)
        self._balance()
        passages = (passage for line in network.lines for passage in line.passages)
        self.bus_streams = {passage: self._bus_stream(passage) for passage in passages}
        for line in network.lines:
            worth = max(1.0, (line.vehicle_length + BUS_GAP) / network.car_spacing)
            for stream in (self.bus_streams[passage] for passage in line.passages):
                stream.buses += line.flow * (worth if self._has_cars(stream) else 1.0)
        self._balance()
        self.queues = {name: self._queues(streams) for name, streams in self.lanes.items()}

    def _bus_stream(self, passage: Passage) -> Stream:
        """Buses take a lane of their own where there is one, else the nearest to the kerb that is not much busier."""
        allowed = [connection.lane for connection in passage.connections]
        streams = [stream for stream in self._streams[passage.movement] if stream.lane in allowed]
        loads = {stream: self._load(self.lanes[stream.lane]) for stream in streams}
        shunned = self._behaviour.shunning * min(loads.values())
        return min(streams, key=lambda stream: (self._has_cars(stream), loads[stream] > shunned))

    def _has_cars(self, stream: Stream) -> bool:
        return any(other.open_to_cars for other in self.lanes[stream.lane])

    def _split(self, movement: Movement) -> Iterator[Stream]:
        phases = self._network.signals[movement.signal].phases
        slowness = max(0.0, 2 * (1 - movement.speed / FREE_SPEED)) if movement.direction != "s" else 0.0
        for lane in dict.fromkeys(connection.lane for connection in movement.connections):
            connections = [connection for connection in movement.connections if connection.lane == lane]
            indices = frozenset(connection.index for connection in connections)
            lights = [light(phase.state, indices) for phase in phases]
            worths = (
                self._gaps(movement, p.state) if shown == YIELD else shown == GREEN
                for p, shown in zip(phases, lights, strict=True)
            )
            kept = (1 - self._behaviour.turning * slowness) * (1 - self._starved.get(lane, 0.0))
            yield Stream(
                movement,
                lane,
                indices,
                phases=frozenset(index for index, shown in enumerate(lights) if shown != RED),
                green=sum(phase.duration * worth for phase, worth in zip(phases, worths, strict=True)),
                saturation=self._network.lanes[lane].saturation_flow * kept,
                open_to_cars=any(connection.cars for connection in connections),
            )

    def _gaps(self, movement: Movement, state: str) -> float:
        """The share of a yielding green in which the opposing cars leave a gap."""
        foes = (self._network.movements[name] for name in movement.yields_to if name in self._network.movements)
        going = (
            foe for foe in foes if foe.signal == movement.signal and any(state[c.index] == "G" for c in foe.connections)
        )
        return math.exp(-self._behaviour.yielding_gap * sum(foe.car_flow for foe in going))

    def _balance(self) -> None:
        choices = []
        for streams in self._streams.values():
            usable = [stream for stream in streams if stream.open_to_cars and stream.phases] or streams
            for stream in usable:
                stream.cars = stream.movement.car_flow / len(usable)
            if len(usable) > 1 and usable[0].cars > 0:
                choices.append(usable)
        contested = [streams for streams in choices if any(len(self.lanes[s.lane]) > 1 or s.buses for s in streams)]
        uneven = {streams[0].movement.signal for streams in contested}
        for _ in range(BALANCING_ROUNDS):
            contested, uneven = [streams for streams in contested if streams[0].movement.signal in uneven], set()
            for streams in contested:
                loads = [self._load(self.lanes[stream.lane]) for stream in streams]
                weights = [stream.cars / load for stream, load in zip(streams, loads, strict=True)]
                scale = streams[0].movement.car_flow / sum(weights)
                for stream, weight in zip(streams, weights, strict=True):
                    if abs(weight * scale - stream.cars) > EVEN * stream.movement.car_flow:
                        uneven.add(stream.movement.signal)
                    stream.cars = weight * scale

    def _sorts_itself(self, streams: Sequence[Stream]) -> bool:
        longest = max(streams, key=lambda stream: stream.green).phases
        shorter = [stream for stream in streams if stream.phases != longest]
        return bool(shorter) and all(len(self._streams[stream.movement.id]) > 1 for stream in shorter)

    def _load(self, streams: Sequence[Stream]) -> float:
        """A lane's degree of saturation under the existing greens, but for a factor of the cycle."""
        streams = [stream for stream in streams if stream.cars or stream.buses] or streams
        if all(stream.phases == streams[0].phases for stream in streams) or not self._sorts_itself(streams):
            return _need(streams) or 1e-9
        within = ([other for other in streams if other.phases <= stream.phases] for stream in streams)
        return max(sum(s.flow / s.saturation for s in part) / max(1.0, *(s.green for s in part)) for part in within)

    def _queues(self, streams: Sequence[Stream]) -> list[list[Stream]]:
        used = [stream for stream in streams if stream.buses or stream.cars > TRICKLE * stream.movement.car_flow]
        if not used or not self._sorts_itself(used):
            return [used] if used else []
        load, queues = self._load(used), defaultdict(list)
        for stream in used:
            queues[stream.phases].append(stream)
        for queue in queues.values():
            share = min(1.0, _need(queue) / load)
            for stream in queue:
                stream.saturation *= share
        return list(queues.values())


@lru_cache(maxsize=2**14)
def light(state: str, indices: frozenset[int]) -> int:
    """The best that any of the `indices` shows."""
    lights = [state[index] for index in indices if state[index] in GO]
    if not lights:
        return RED
    return YIELD if all(shown in YIELDING for shown in lights) else GREEN


def _need(streams: Sequence[Stream]) -> float:
    return sum(stream.flow / stream.saturation / max(stream.green, 1.0) for stream in streams)


def _standing_buses(network: Network) -> Iterator[tuple[Line, int, Call, Stop]]:
    """Each dwell in the way of traffic, with the index of its leg."""
    for line in network.lines:
        for index, leg in enumerate(line.legs):
            yield from ((line, index, call, stop) for call in leg.calls if not (stop := network.stops[call.stop]).bay)


def _stop_starvation(network: Network) -> dict[str, float]:
    """The share of its capacity that each lane loses to buses that stand in line with it near the stop line."""
    approaches: dict[str, set[str]] = defaultdict(set)
    for movement in network.movements.values():
        approaches[movement.from_edge or movement.id].update(connection.lane for connection in movement.connections)
    lost: dict[str, float] = defaultdict(float)
    for line, index, call, stop in _standing_buses(network):
        if index < len(line.passages):
            movement = network.movements[line.passages[index].movement]
            lanes = sorted(approaches[movement.from_edge or movement.id])
            in_line = min(lanes, key=lambda lane: (lane != stop.lane, abs(_from_kerb(lane) - _from_kerb(stop.lane))))
            nearness = min(1.0, STOP_REACH / max(line.legs[index].distance - call.distance, 1.0)) ** 2
            lost[in_line] += line.flow * call.dwell * nearness / 2
    return {lane: min(share, 0.5) for lane, share in lost.items()}


def _from_kerb(lane: str) -> int:
    number = lane.rpartition("_")[2]
    return int(number) if number.isdecimal() else 0


def stop_delays(network: Network) -> dict[str, float]:
    """The mean wait, for the cars of each movement, behind buses that stand where nobody can pass."""
    on_edge: dict[str, float] = defaultdict(float)
    for line, _, call, stop in _standing_buses(network):
        if stop.edge in network.edges and network.edges[stop.edge].lanes == 1:
            on_edge[stop.edge] += line.flow * (call.dwell**2 + call.dwell_sd**2) / 2
    delays = {name: on_edge[movement.from_edge] for name, movement in network.movements.items()}
    for link in network.links:
        if flow := network.movements[link.target].car_flow:
            delays[link.target] += link.car_flow / flow * sum(on_edge[edge] for edge in link.edges[:-1])
    return delays


def green_time(signal: Signal, stream: Stream) -> float:
    return sum(window.length for window in signal.greens(stream.indices))
