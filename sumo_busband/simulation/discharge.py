"""Saturation flows from the queues that a run discharged, and the mean phases that its actuated signals showed."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from sumo_busband.network import Movement, Network
from sumo_busband.signals import GO, YIELDING, Signal
from sumo_busband.simulation.job import Survey
from sumo_busband.sumo.bundle import Kind
from sumo_busband.sumo.outputs import DrivenRoute, StopLineEvent, Switch

Switches = Sequence[Switch]

LONGEST_HEADWAY = 5.0
"""Seconds between two cars, or from the start of green to the first, beyond which they are not one queue."""
STANDING_START = 5.0
"""The first car of a queue crosses the stop line below this speed, in m/s."""
BLOCKED = 0.6
"""A queue is blocked from downstream when its speed at the stop line falls to this share of its best so far."""
SLOW_DRIVER = 1.2
"""The time that an unhindered car may take, as a multiple of that at the speed limit."""
SETTLING_CARS = 2
"""The first cars of a queue, whose headways include their starting."""
FEWEST_QUEUES, FEWEST_HEADWAYS = 5, 30


def saturation_flows(network: Network, survey: Survey, kinds: Mapping[str, Kind]) -> dict[str, float]:
    """Cars a second of green, for the lanes that discharged enough queues with priority and a free exit."""
    approaches = _Approaches(network, survey.routes, kinds)
    by_lane: dict[str, list[Movement]] = defaultdict(list)
    for movement in network.movements.values():
        for lane in {connection.lane for connection in movement.connections}:
            by_lane[lane].append(movement)
    flows = {}
    for lane, movements in by_lane.items():
        crossings = [c for c in survey.crossings.get(lane, ()) if approaches.kind(c.vehicle) != "other"]
        switches = survey.switches.get(movements[0].signal, ())
        indices = {c.index: m for m in movements for c in m.connections if c.lane == lane}
        queues = [
            _queue(start, end, crossings, switches, indices, approaches) for start, end in _greens(switches, indices)
        ]
        settled = [headways for queue in queues if (headways := _straight_headways(queue))]
        headways = [headway for queue in settled for headway in queue]
        if len(settled) >= FEWEST_QUEUES and len(headways) >= FEWEST_HEADWAYS:
            flows[lane] = 1 / fmean(headways)
    return flows


class _Departure(NamedTuple):
    time: float
    straight: bool


def _straight_headways(queue: Sequence[_Departure]) -> list[float]:
    """A lane's saturation flow is that of cars going straight; the models allow for turning themselves."""
    pairs = pairwise(queue[SETTLING_CARS - 1 :])
    return [car.time - ahead.time for ahead, car in pairs if ahead.straight and car.straight]


class _Approach(NamedTuple):
    """A car that crosses later than it is `due` has queued since the signal before."""

    due: float
    toward: str


class _Approaches:
    """What the vehicles' routes say about their way up to a stop line."""

    def __init__(self, network: Network, routes: Mapping[str, DrivenRoute], kinds: Mapping[str, Kind]) -> None:
        self._edges, self._routes, self._kinds = network.edges, routes, kinds
        self._signalled = {(movement.from_edge, movement.to_edge) for movement in network.movements.values()}

    def kind(self, vehicle: str) -> Kind:
        return self._kinds.get(self._routes[vehicle].type, "car") if vehicle in self._routes else "other"

    def approach(self, crossing: StopLineEvent, edge: str) -> _Approach | None:
        """None for a bus, and for a car whose route does not say."""
        route = self._routes[crossing.vehicle]
        visits = [at for at, name in enumerate(route.edges[:-1][: len(route.exits)]) if name == edge]
        if not visits or self.kind(crossing.vehicle) != "car":
            return None
        last = first = min(visits, key=lambda at: abs(route.exits[at] - crossing.time))
        while first > 0 and (route.edges[first - 1], route.edges[first]) not in self._signalled:
            first -= 1
        way = (self._edges[name] for name in route.edges[first : last + 1] if name in self._edges)
        slow_drive = SLOW_DRIVER * sum(edge.length / edge.speed for edge in way) + LONGEST_HEADWAY
        return _Approach((route.exits[first - 1] if first else route.depart) + slow_drive, route.edges[last + 1])


def _greens(switches: Switches, indices: Mapping[int, Movement]) -> Iterator[tuple[float, float]]:
    start = None
    for time, state, *_ in switches[1:]:
        green = any(state[index] in GO for index in indices)
        if green and start is None:
            start = time
        elif not green and start is not None:
            yield start, time
            start = None


def _queue(
    start: float,
    end: float,
    crossings: Sequence[StopLineEvent],
    switches: Switches,
    indices: Mapping[int, Movement],
    approaches: _Approaches,
) -> list[_Departure]:
    """When the cars of the queue at this green crossed, up to the first that had not queued or had to give way.

    A queue that slowed down, or stopped moving while cars still waited in it, was blocked, and gives nothing.
    """
    edge = next(iter(indices.values())).from_edge
    queue: list[_Departure] = []
    best_speed = 0.0
    for crossing in crossings[bisect_left(crossings, start, key=lambda crossing: crossing.time) :]:
        car, previous = approaches.approach(crossing, edge), queue[-1].time if queue else start
        if car is None or crossing.time <= car.due or (not queue and crossing.speed > STANDING_START):
            break
        if min(crossing.time, end) - previous > LONGEST_HEADWAY:
            return [] if car.due < previous else queue
        state = switches[bisect_right(switches, crossing.time, key=lambda switch: switch[0]) - 1][1]
        lights = {state[index] for index, movement in indices.items() if movement.to_edge == car.toward}
        if crossing.time >= end or not lights or lights & set(YIELDING):
            break
        if crossing.speed < BLOCKED * best_speed:
            return []
        straight = any(m.to_edge == car.toward and m.direction == "s" for m in indices.values())
        queue.append(_Departure(crossing.time, straight))
        best_speed = max(best_speed, crossing.speed)
    return queue


def observed_durations(signal: Signal, switches: Switches, begin: float, end: float) -> tuple[float, ...] | None:
    """Each phase's time in a mean cycle. Phases that show the same state share its time as their durations do."""
    shown: dict[str, list[float]] = defaultdict(list)
    for (time, state, *_), (later, *_) in pairwise(switches):
        if begin <= time < end:
            shown[state].append(later - time)
    states = [phase.state for phase in signal.phases]
    spells = Counter(state for state, before in zip(states, states[-1:] + states[:-1], strict=True) if state != before)
    cycles = max((len(shown[state]) / count for state, count in spells.items()), default=0)
    if cycles < 2:
        return None
    planned = {state: sum(phase.duration for phase in signal.phases if phase.state == state) for state in states}
    durations = []
    for phase in signal.phases:
        times, per_cycle = shown[phase.state], spells[phase.state]
        every_cycle = len(times) >= (cycles - 1) * per_cycle
        total = fmean(times) * per_cycle if every_cycle else sum(times) / cycles
        durations.append(round(total * phase.duration / planned[phase.state], 2))
    return tuple(durations)
