"""How busy each signal is under a plan: the green that its phases can spare, and the queues that buses meet."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sumo_busband.flow.lanes import Stream
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.signals import Signal
from sumo_busband.timing.limits import Limits

PRACTICAL_SATURATION = 0.92
"""Priority leaves each lane the green that it needs for this degree of saturation."""


class LaneLoad(NamedTuple):
    streams: Sequence[Stream]
    saturation: float


class SignalLoad(NamedTuple):
    """`durations` are those planned, or the mean ones of a free-running signal."""

    durations: Sequence[float]
    lanes: Sequence[LaneLoad]

    @property
    def saturation(self) -> float:
        return max((lane.saturation for lane in self.lanes), default=0.0)

    def spare(self, limits: Limits) -> list[float]:
        """The seconds of each phase that no lane needs. A lane that has several shares them out."""
        room = [max(0.0, duration - low) for duration, (low, _) in zip(self.durations, limits, strict=True)]
        spare = [math.inf] * len(room)
        for streams, saturation in self.lanes:
            phases = max(streams, key=lambda stream: stream.flow).phases
            unused = sum(self.durations[i] for i in phases) * max(0.0, 1 - saturation / PRACTICAL_SATURATION)
            for index in phases:
                spare[index] = min(spare[index], unused * room[index] / (sum(room[i] for i in phases) or 1.0))
        return spare

    def reaction(self, movement: str, limits: Limits) -> float:
        """The seconds from a call until a bus can cross: the other phases at their shortest, and then its queue."""
        own = [(lane, s) for lane in self.lanes for s in lane.streams if s.movement.id == movement and s.buses]
        times = [0.0]
        for lane, stream in own:
            red = [index for index in range(len(limits)) if index not in stream.phases]
            arrivals = sum(each.flow for each in lane.streams) * sum(self.durations[index] for index in red)
            times.append(sum(limits[index][0] for index in red) + arrivals / stream.saturation)
        return max(times)


def signal_loads(network: Network) -> dict[str, SignalLoad]:
    model = FlowModel(network)
    signals: list[Signal] = list(network.signals.values())
    lanes = defaultdict(list)
    saturations = model.state(signals).lanes["saturation"] * model.tables.lanes["crowding"]
    for streams, saturation in zip(model.layout.lanes, saturations.tolist(), strict=True):
        lanes[streams[0].movement.signal].append(LaneLoad(streams, saturation))
    return {s.id: SignalLoad(model.layout.mean_durations(s), lanes[s.id]) for s in signals}
