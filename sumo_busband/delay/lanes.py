"""Which lanes the traffic uses, and how much each can carry and hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sumo_busband.delay.arrays import GREEN, RED, YIELD
from sumo_busband.network import Movement, Network, Passage
from sumo_busband.signals import GO, YIELDING, Signal

FREE_SPEED = 13.9
"""The speed through a junction from which on a turn costs no capacity."""
STOP_REACH = 75.0
"""Metres before a stop line within which a standing bus starves the lane (Highway Capacity Manual)."""
BUS_GAP = 2.5
YIELDING_WORTH = 0.6
"""What a second of yielding green is worth to a driver who chooses a lane."""
SHUNNED = 1.5
"""How many times busier than another a lane must be for buses to leave it."""
BALANCING_ROUNDS = 25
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

    def __init__(self, network: Network, turning: float) -> None:
        self._network, self._turning = network, turning
        self._starved = _stop_starvation(network)
        self._streams = {movement.id: list(self._split(movement)) for movement in network.movements.values()}
        self._lanes: dict[str, list[Stream]] = defaultdict(list)
        for stream in (stream for streams in self._streams.values() for stream in streams):
            self._lanes[stream.lane].append(stream)
        self._balance()
        passages = (passage for line in network.lines for passage in line.passages)
        self.bus_streams = {passage: self._bus_stream(passage) for passage in passages}
        for line in network.lines:
            worth = max(1.0, (line.vehicle_length + BUS_GAP) / network.car_spacing)
            for stream in (self.bus_streams[passage] for passage in line.passages):
                stream.buses += line.flow * (worth if self._has_cars(stream) else 1.0)
        self._balance()
        self.queues = {name: self._queues(streams) for name, streams in self._lanes.items()}

    def _bus_stream(self, passage: Passage) -> Stream:
        """Buses take a lane of their own where there is one, else the nearest to the kerb that is not much busier."""
        allowed = [connection.lane for connection in passage.connections]
        streams = [stream for stream in self._streams[passage.movement] if stream.lane in allowed]
        loads = {stream: self._load(self._lanes[stream.lane]) for stream in streams}
        return min(streams, key=lambda stream: (self._has_cars(stream), loads[stream] > SHUNNED * min(loads.values())))

    def _has_cars(self, stream: Stream) -> bool:
        return any(other.open_to_cars for other in self._lanes[stream.lane])

    def _split(self, movement: Movement) -> Iterator[Stream]:
        phases = self._network.signals[movement.signal].phases
        slowness = max(0.0, 2 * (1 - movement.speed / FREE_SPEED)) if movement.direction != "s" else 0.0
        for lane in dict.fromkeys(connection.lane for connection in movement.connections):
            connections = [connection for connection in movement.connections if connection.lane == lane]
            indices = frozenset(connection.index for connection in connections)
            lights = [light(phase.state, indices) for phase in phases]
            worth = {RED: 0.0, YIELD: YIELDING_WORTH if movement.yields_to else 1.0, GREEN: 1.0}
            kept = (1 - self._turning * slowness) * (1 - self._starved.get(lane, 0.0))
            yield Stream(
                movement,
                lane,
                indices,
                phases=frozenset(index for index, shown in enumerate(lights) if shown != RED),
                green=sum(phase.duration * worth[shown] for phase, shown in zip(phases, lights, strict=True)),
                saturation=self._network.lanes[lane].saturation_flow * kept,
                open_to_cars=any(connection.cars for connection in connections),
            )

    def _balance(self) -> None:
        choices = []
        for streams in self._streams.values():
            usable = [stream for stream in streams if stream.open_to_cars and stream.phases] or streams
            for stream in usable:
                stream.cars = stream.movement.car_flow / len(usable)
            if len(usable) > 1 and usable[0].cars > 0:
                choices.append(usable)
        contested = [streams for streams in choices if any(len(self._lanes[s.lane]) > 1 or s.buses for s in streams)]
        for _ in range(BALANCING_ROUNDS):
            for streams in contested:
                weights = [stream.cars / self._load(self._lanes[stream.lane]) for stream in streams]
                for stream, weight in zip(streams, weights, strict=True):
                    stream.cars = stream.movement.car_flow * weight / sum(weights)

    def _sorts_itself(self, streams: Sequence[Stream]) -> bool:
        longest = max(streams, key=lambda stream: stream.green).phases
        shorter = [stream for stream in streams if stream.phases != longest]
        return bool(shorter) and all(len(self._streams[stream.movement.id]) > 1 for stream in shorter)

    def _load(self, streams: Sequence[Stream]) -> float:
        """A lane's degree of saturation under the existing greens, but for a factor of the cycle."""
        streams = [stream for stream in streams if stream.flow > 0] or streams
        if not self._sorts_itself(streams):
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


def light(state: str, indices: frozenset[int]) -> int:
    """The best that any of the `indices` shows."""
    lights = [state[index] for index in indices if state[index] in GO]
    if not lights:
        return RED
    return YIELD if all(shown in YIELDING for shown in lights) else GREEN


def _need(streams: Sequence[Stream]) -> float:
    return sum(stream.flow / stream.saturation / max(stream.green, 1.0) for stream in streams)


def _stop_starvation(network: Network) -> dict[str, float]:
    """The share of its capacity that each lane loses to buses standing in it near the stop line."""
    lost: dict[str, float] = defaultdict(float)
    for line in network.lines:
        for leg, passage in zip(line.legs, line.passages, strict=False):
            for call in leg.calls:
                if not network.stops[call.stop].bay:
                    nearness = min(1.0, STOP_REACH / max(leg.distance - call.distance, 1.0)) ** 2
                    lost[passage.connections[0].lane] += line.flow * call.dwell * nearness / 2
    return {lane: min(share, 0.5) for lane, share in lost.items()}


def stop_delays(network: Network) -> dict[str, float]:
    """The mean wait, for the cars of each lane, behind buses that stand where nobody can pass."""
    delays: dict[str, float] = defaultdict(float)
    for line in network.lines:
        for leg, passage in zip(line.legs, line.passages, strict=False):
            for call in leg.calls:
                stop = network.stops[call.stop]
                if not stop.bay and stop.edge in network.edges and network.edges[stop.edge].lanes == 1:
                    delays[passage.connections[0].lane] += line.flow * (call.dwell**2 + call.dwell_sd**2) / 2
    return delays


def green_time(signal: Signal, stream: Stream) -> float:
    return sum(window.length for window in signal.greens(stream.indices))
