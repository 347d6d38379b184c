"""What buses that stand at a stop, in the way of traffic, cost the cars."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sumo_busband.network import Call, Line, Network, Stop


class Blockage(NamedTuple):
    """How much of a lane's capacity a standing bus takes."""

    reach: float = 75.0
    """Metres before a stop line within which it starves the lane fully (Highway Capacity Manual).

    Further back, its effect falls with the square of the distance.
    """
    share_of_dwell: float = 0.5
    """The share of its dwell for which the lane is lost."""
    most: float = 0.5
    """The largest share of its capacity that a lane loses to all buses."""


BLOCKAGE = Blockage()


class _Dwell(NamedTuple):
    """A line's call at a stop with no bay, on its leg with the index `leg`."""

    line: Line
    leg: int
    call: Call
    stop: Stop


def capacity_losses(network: Network) -> dict[str, float]:
    """The share of its capacity that each lane loses to buses that stand in line with it near the stop line."""
    approach_lanes: dict[str, set[str]] = defaultdict(set)
    for movement in network.movements.values():
        approach_lanes[movement.from_edge or movement.id].update(each.lane for each in movement.connections)
    lost: dict[str, float] = defaultdict(float)
    for line, leg, call, stop in _dwells_in_traffic(network):
        if leg >= len(line.passages):
            continue
        movement = network.movements[line.passages[leg].movement]
        lane = _lane_in_line(stop, approach_lanes[movement.from_edge or movement.id])
        to_stop_line = max(line.legs[leg].distance - call.distance, 1.0)
        nearness = min(1.0, BLOCKAGE.reach / to_stop_line) ** 2
        lost[lane] += line.flow * call.dwell * nearness * BLOCKAGE.share_of_dwell
    return {lane: min(share, BLOCKAGE.most) for lane, share in lost.items()}


def stop_delays(network: Network) -> dict[str, float]:
    """The mean wait in seconds, for the cars of each movement, behind buses that stand where nobody can pass."""
    on_edge: dict[str, float] = defaultdict(float)
    for line, _, call, stop in _dwells_in_traffic(network):
        if stop.edge in network.edges and network.edges[stop.edge].lanes == 1:
            on_edge[stop.edge] += line.flow * (call.dwell**2 + call.dwell_sd**2) / 2
    delays = {name: on_edge[movement.from_edge] for name, movement in network.movements.items()}
    for link in network.links:
        flow = network.movements[link.target].car_flow
        if flow:
            delays[link.target] += link.car_flow / flow * sum(on_edge[edge] for edge in link.edges[:-1])
    return delays


def _dwells_in_traffic(network: Network) -> Iterator[_Dwell]:
    for line in network.lines:
        for index, leg in enumerate(line.legs):
            for call in leg.calls:
                stop = network.stops[call.stop]
                if not stop.bay:
                    yield _Dwell(line, index, call, stop)


def _lane_in_line(stop: Stop, lanes: Collection[str]) -> str:
    """Of these lanes at a stop line, the stop's own, or else that which lies about as far from the kerb."""
    if stop.lane in lanes:
        return stop.lane
    return min(sorted(lanes), key=lambda lane: abs(_from_kerb(lane) - _from_kerb(stop.lane)))


def _from_kerb(lane: str) -> int:
    """SUMO ends a lane's id with that number."""
    number = lane.rpartition("_")[2]
    return int(number) if number.isdecimal() else 0
