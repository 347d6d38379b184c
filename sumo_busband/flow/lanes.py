"""Which lanes the traffic uses, and how much each can carry."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.stops import capacity_losses
from sumo_busband.network import Movement, Network, Passage
from sumo_busband.signals import GO, YIELDING, Phase

RED = 0
YIELD = 1
GREEN = 2

FREE_SPEED = 13.9
"""The speed through a junction, in m/s, from which on a turn costs no capacity."""
BUS_GAP = 2.5
"""Metres between a queueing bus and the vehicle ahead."""


class Cycling(NamedTuple):
    """What bicycles take of a green, as measured in standing queues in SUMO."""

    headway: float = 1.8
    """The seconds that one takes at the stop line."""
    headway_abreast: float = 0.85
    """The same where it can ride beside others. It then slows no car."""
    slowing: float = 1.15
    """The seconds that a car takes more when it leaves at a bicycle's pace."""
    half_slowed: float = 0.15
    """The bicycles' share of a queue at which half of its cars are behind one."""


CYCLING = Cycling()


class Balancing(NamedTuple):
    """How the cars of a movement are spread over its lanes."""

    rounds: int = 25
    """The most rounds in which they move to less busy lanes."""
    even: float = 0.001
    """A signal's lanes are balanced once no round moves more than this share of a movement."""
    trickle: float = 0.02
    """A lane with less than this share of a movement counts as unused by it."""


BALANCING = Balancing()


@dataclass(eq=False)
class Stream:
    """The part of a movement that uses one lane. Flows are in vehicles a second."""

    movement: Movement
    lane: str
    indices: frozenset[int]
    """Its places in the signal's states."""
    phases: frozenset[int]
    """Those in which it may go."""
    usable: tuple[float, ...]
    """The share of each phase in which it can go, which is less than 1 while it yields."""
    green: float
    """The seconds that those add up to."""
    saturation: float
    """The saturation flow."""
    open_to_cars: bool
    cars: float = 0.0
    buses: float = 0.0
    """Among cars, a bus counts as so many of them as it is long."""
    bicycles: float = 0.0
    """A bicycle counts as so many cars as would leave in its time."""
    lane_share: float = 1.0
    """The share of the lane's time that its queue gets, where the lane has several."""

    @property
    def flow(self) -> float:
        return self.cars + self.buses + self.bicycles


Queue = Sequence[Stream]
"""The streams that wait behind each other at a stop line."""


class LaneUse:
    """The queues that form at each lane's stop line. Cars spread over their lanes so that all are equally busy.

    A lane has one queue, in which a vehicle at a red light holds up those behind. But where that vehicle has another
    lane to wait in, drivers sort themselves, and the lane's time is shared out among one queue for each green.
    """

    def __init__(self, network: Network, behaviour: Behaviour) -> None:
        self._network = network
        self._behaviour = behaviour
        self._capacity_losses = capacity_losses(network)
        self._streams = {movement.id: list(self._split(movement)) for movement in network.movements.values()}
        self.lanes: dict[str, list[Stream]] = defaultdict(list)
        """All streams that may use each lane."""
        for streams in self._streams.values():
            for stream in streams:
                self.lanes[stream.lane].append(stream)

        self._add_bicycles()
        # Buses choose their lanes by where the cars are, and the cars then make room for them.
        self._balance()
        passages = (passage for line in network.lines for passage in line.passages)
        self.bus_streams = {passage: self._bus_stream(passage) for passage in passages}
        self._add_buses()
        self._balance()
        self.queues = {name: self._queues(streams) for name, streams in self.lanes.items()}

    def _split(self, movement: Movement) -> Iterator[Stream]:
        """A stream, as yet with no traffic, for each of the movement's lanes."""
        phases = self._network.signals[movement.signal].phases
        for lane in dict.fromkeys(connection.lane for connection in movement.connections):
            connections = [connection for connection in movement.connections if connection.lane == lane]
            indices = frozenset(connection.index for connection in connections)
            usable = tuple(self._usable_share(movement, indices, phase) for phase in phases)
            yield Stream(
                movement,
                lane,
                indices,
                phases=frozenset(index for index, phase in enumerate(phases) if light(phase.state, indices) != RED),
                usable=usable,
                green=sum(share * phase.duration for share, phase in zip(usable, phases, strict=True)),
                saturation=self._saturation_flow(movement, lane),
                open_to_cars=any(connection.cars for connection in connections),
            )

    def _saturation_flow(self, movement: Movement, lane: str) -> float:
        """The lane's, less what a slow turn and standing buses take. `slowness` is 1 at half the free speed."""
        slowness = 0.0 if movement.direction == "s" else max(0.0, 2 * (1 - movement.speed / FREE_SPEED))
        kept = (1 - self._behaviour.turning * slowness) * (1 - self._capacity_losses.get(lane, 0.0))
        return self._network.lanes[lane].saturation_flow * kept

    def _usable_share(self, movement: Movement, indices: frozenset[int], phase: Phase) -> float:
        """The share of a phase in which a stream can go: while it yields, that in which the opposing cars let it."""
        shown = light(phase.state, indices)
        if shown == RED:
            return 0.0
        if shown == GREEN:
            return 1.0
        opposing = sum(foe.car_flow for foe in self._foes_with_green(movement, phase))
        return math.exp(-self._behaviour.yielding_gap * opposing)

    def _foes_with_green(self, movement: Movement, phase: Phase) -> Iterator[Movement]:
        for name in movement.yields_to:
            foe = self._network.movements.get(name)
            if foe is None or foe.signal != movement.signal:
                continue
            if any(phase.state[connection.index] == "G" for connection in foe.connections):
                yield foe

    def _add_bicycles(self) -> None:
        """They spread evenly over their lanes, take up green, and slow the whole queue behind them."""
        abreast = self._network.bicycles_abreast
        headway = CYCLING.headway_abreast if abreast else CYCLING.headway
        for lane, streams in self.lanes.items():
            flows = {
                stream: stream.movement.bicycle_flow / len(stream.movement.bicycle_lanes)
                for stream in streams
                if lane in stream.movement.bicycle_lanes
            }
            if not flows:
                continue
            cars = sum(each.movement.car_flow / len(self._streams[each.movement.id]) for each in streams)
            share = sum(flows.values()) / (sum(flows.values()) + cars)
            slowing = 0.0 if abreast else CYCLING.slowing * share / (share + CYCLING.half_slowed)
            for stream in streams:
                stream.saturation = 1 / (1 / stream.saturation + slowing)
                stream.bicycles = flows.get(stream, 0.0) * headway * stream.saturation

    def _bus_stream(self, passage: Passage) -> Stream:
        """Buses take a lane of their own where there is one, else the nearest to the kerb that is not much busier."""
        allowed = [connection.lane for connection in passage.connections]
        streams = [stream for stream in self._streams[passage.movement] if stream.lane in allowed]
        loads = {stream: self._load(self.lanes[stream.lane]) for stream in streams}
        too_busy = self._behaviour.shunning * min(loads.values())
        return min(streams, key=lambda stream: (self._has_cars(stream.lane), loads[stream] > too_busy))

    def _add_buses(self) -> None:
        for line in self._network.lines:
            in_cars = max(1.0, (line.vehicle_length + BUS_GAP) / self._network.car_spacing)
            for passage in line.passages:
                stream = self.bus_streams[passage]
                stream.buses += line.flow * in_cars if self._has_cars(stream.lane) else line.flow

    def _has_cars(self, lane: str) -> bool:
        return any(stream.open_to_cars for stream in self.lanes[lane])

    def _balance(self) -> None:
        """Spread each movement's cars evenly, and then from busy lanes to others until no signal has more to move."""
        contested = []
        for streams in self._streams.values():
            usable = [stream for stream in streams if stream.open_to_cars and stream.phases] or streams
            for stream in usable:
                stream.cars = stream.movement.car_flow / len(usable)
            has_choice = len(usable) > 1 and usable[0].cars > 0
            if has_choice and any(self._is_shared(stream) for stream in usable):
                contested.append(usable)
        for _ in range(BALANCING.rounds):
            uneven_signals = set()
            for streams in contested:
                movement = streams[0].movement
                moved = self._move_to_quieter_lanes(streams)
                if moved > BALANCING.even * movement.car_flow:
                    uneven_signals.add(movement.signal)
            contested = [streams for streams in contested if streams[0].movement.signal in uneven_signals]

    def _is_shared(self, stream: Stream) -> bool:
        """Whether its cars meet other traffic in their lane."""
        return len(self.lanes[stream.lane]) > 1 or stream.flow > stream.cars

    def _move_to_quieter_lanes(self, streams: Sequence[Stream]) -> float:
        """One round for the streams of one movement. Gives the largest change in the flow of any."""
        weights = [stream.cars / self._load(self.lanes[stream.lane]) for stream in streams]
        scale = streams[0].movement.car_flow / sum(weights)
        largest_change = 0.0
        for stream, weight in zip(streams, weights, strict=True):
            cars = weight * scale
            largest_change = max(largest_change, abs(cars - stream.cars))
            stream.cars = cars
        return largest_change

    def _sorts_itself(self, streams: Sequence[Stream]) -> bool:
        """Whether some of a lane's streams have another green than the longest, and all those have another lane too.

        Nobody leaves a lane free for those who may only turn on red.
        """
        longest = max(streams, key=lambda stream: stream.green)
        others = [stream for stream in streams if stream.phases != longest.phases]
        if not others or any(len(self._streams[stream.movement.id]) == 1 for stream in others):
            return False
        phases = self._network.signals[longest.movement.signal].phases
        differing = {phase for stream in others for phase in longest.phases - stream.phases}
        return not differing or any(light(phases[phase].state, longest.indices) == GREEN for phase in differing)

    def _load(self, streams: Sequence[Stream]) -> float:
        """A lane's degree of saturation under the existing greens, divided by the cycle. It is never quite zero.

        Where drivers sort themselves, it is that of the fullest green, with the streams that can go only within it.
        """
        streams = [stream for stream in streams if stream.flow] or streams
        has_one_green = all(stream.phases == streams[0].phases for stream in streams)
        if has_one_green or not self._sorts_itself(streams):
            return _load_as_one_queue(streams) or 1e-9
        loads = []
        for stream in streams:
            within = [other for other in streams if other.phases <= stream.phases]
            flow_ratio = sum(other.flow / other.saturation for other in within)
            loads.append(flow_ratio / max(1.0, *(other.green for other in within)))
        return max(loads)

    def _queues(self, streams: Sequence[Stream]) -> list[list[Stream]]:
        """A lane's queues. Where it has several, each gets only its share of the time."""
        used = [each for each in streams if _is_used(each)]
        if not used:
            return []
        if not self._sorts_itself(used):
            return [used]
        load = self._load(used)
        by_green = defaultdict(list)
        for stream in used:
            by_green[stream.phases].append(stream)
        for queue in by_green.values():
            share = min(1.0, _load_as_one_queue(queue) / load)
            for stream in queue:
                stream.lane_share = share
        return list(by_green.values())


@lru_cache(maxsize=2**14)
def light(state: str, indices: frozenset[int]) -> int:
    """The best that any of the `indices` shows: `GREEN`, `YIELD` or `RED`."""
    lights = [state[index] for index in indices if state[index] in GO]
    if not lights:
        return RED
    return YIELD if all(shown in YIELDING for shown in lights) else GREEN


def _is_used(stream: Stream) -> bool:
    return bool(stream.buses or stream.bicycles) or stream.cars > BALANCING.trickle * stream.movement.car_flow


def _load_as_one_queue(queue: Queue) -> float:
    return sum(stream.flow / stream.saturation / max(stream.green, 1.0) for stream in queue)
