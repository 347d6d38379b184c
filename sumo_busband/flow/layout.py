"""The order in which the flow model lists a network's signals, approaches, movements and queues."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sumo_busband.flow.actuation import running_durations, runs_free
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.gap_out import WatchedLane
from sumo_busband.flow.lanes import LaneUse, Stream
from sumo_busband.network import Movement, Network
from sumo_busband.signals import Signal


class Approach(NamedTuple):
    """The movements from one edge at a signal, and the queues in which their traffic waits."""

    movements: list[Movement]
    queues: list[list[Stream]]

    @property
    def signal(self) -> str:
        return self.movements[0].signal


class FlowLayout:
    """What the rows of the flow model's tables stand for. The use of lanes follows the network's own greens."""

    def __init__(self, network: Network, behaviour: Behaviour) -> None:
        self.network = network
        self.behaviour = behaviour
        self.lane_use = LaneUse(network, behaviour)
        self.signals = {name: row for row, name in enumerate(network.signals)}
        """Each signal's row."""
        self.approaches = [Approach(movements, self._queues_of(movements)) for movements in self._movements_by_edge()]
        self.movements: dict[str, int] = {}
        """Each movement's row."""
        self.approach_of: dict[str, int] = {}
        """The row of each movement's approach."""
        self.lanes: list[list[Stream]] = []
        """The queue behind each row of the table of lanes."""
        self._queues_at: dict[str, list[list[Stream]]] = defaultdict(list)
        for row, approach in enumerate(self.approaches):
            for movement in approach.movements:
                self.movements[movement.id] = len(self.movements)
                self.approach_of[movement.id] = row
            self.lanes += approach.queues
            self._queues_at[approach.signal] += approach.queues
        self._means: dict[str, tuple[float, ...]] = {}

    def mean_durations(self, signal: Signal) -> tuple[float, ...]:
        """How long its phases last, also where it runs free although it was laid out on a cycle."""
        if not runs_free(signal):
            return signal.durations
        if signal.id not in self._means:
            self._means[signal.id] = running_durations(signal, self.watched_lanes(signal))
        return self._means[signal.id]

    def watched_lanes(self, signal: Signal) -> list[WatchedLane]:
        """Those of its lanes that have traffic."""
        lanes = dict.fromkeys(queue[0].lane for queue in self._queues_at[signal.id])
        streams = (self.lane_use.lanes[lane] for lane in lanes)
        return [WatchedLane([each for each in own if each.movement.signal == signal.id]) for own in streams]

    def _movements_by_edge(self) -> list[list[Movement]]:
        """Those of one signal follow each other, in the order of the signals."""
        groups: dict[tuple[str, str], list[Movement]] = defaultdict(list)
        for movement in self.network.movements.values():
            if movement.connections:
                edge = movement.from_edge or movement.connections[0].lane
                groups[movement.signal, edge].append(movement)
        return sorted(groups.values(), key=lambda movements: self.signals[movements[0].signal])

    def _queues_of(self, movements: Sequence[Movement]) -> list[list[Stream]]:
        ids = {movement.id for movement in movements}
        lanes = dict.fromkeys(connection.lane for movement in movements for connection in movement.connections)
        queues = []
        for lane in lanes:
            for queue in self.lane_use.queues[lane]:
                own = [stream for stream in queue if stream.movement.id in ids]
                if own:
                    queues.append(own)
        return queues
