"""Saturation flows from the queues that a run discharged, and the mean phases that its actuated signals showed."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise
from statistics import fmean
from typing import NamedTuple

from sumo_busband.network import Movement, Network
from sumo_busband.signals import GO, YIELDING, Signal
from sumo_busband.simulation.job import Survey
from sumo_busband.sumo.bundle import Kind
from sumo_busband.sumo.outputs import DrivenRoute, StopLineEvent, Switch

Switches = Sequence[Switch]

FEWEST_CYCLES = 2
"""An actuated signal must run this many for its mean phase durations to count."""


class Discharge:
    """What counts as a queue that discharges unhindered, and how many it takes to measure a lane."""

    LONGEST_HEADWAY = 5.0
    """Seconds between two cars, or from the start of green to the first, beyond which they are not one queue."""
    STANDING_START = 5.0
    """The first car of a queue crosses the stop line below this speed, in m/s."""
    BLOCKED = 0.6
    """A queue is blocked from downstream when its speed at the stop line falls to this share of its best so far."""
    SLOW_DRIVER = 1.2
    """The time that an unhindered car may take, as a multiple of that at the speed limit."""
    SETTLING_CARS = 2
    """The first cars of a queue, whose headways include their start-up lost time."""
    FEWEST_QUEUES = 5
    """A lane with fewer queues keeps its derived saturation flow, which is then the better estimate."""
    FEWEST_HEADWAYS = 30
    """So does one with fewer headways in all its queues together."""


def saturation_flows(network: Network, survey: Survey, kinds: Mapping[str, Kind]) -> dict[str, float]:
    """Cars a second of green, for the lanes that discharged enough queues with right of way and a free exit."""
    arrivals = _Arrivals(network, survey.routes, kinds)
    flows = {}
    for lane, links in _links_by_lane(network).items():
        stop_line = _StopLine(lane, links, survey, arrivals)
        by_queue = [_straight_headways(queue) for queue in stop_line.queues()]
        queues = sum(1 for headways in by_queue if headways)
        headways = list(chain.from_iterable(by_queue))
        if queues >= Discharge.FEWEST_QUEUES and len(headways) >= Discharge.FEWEST_HEADWAYS:
            flows[lane] = 1 / fmean(headways)
    return flows


def _links_by_lane(network: Network) -> dict[str, dict[int, Movement]]:
    """For each lane, the movement that is shown at each index of its signal's states."""
    by_lane: dict[str, dict[int, Movement]] = defaultdict(dict)
    for movement in network.movements.values():
        for connection in movement.connections:
            by_lane[connection.lane][connection.index] = movement
    return by_lane


class _Departure(NamedTuple):
    """A queued car as it crosses the stop line."""

    time: float
    straight: bool


def _straight_headways(queue: Sequence[_Departure]) -> list[float]:
    """A lane's saturation flow is that of cars going straight; the models allow for turning themselves."""
    pairs = pairwise(queue[Discharge.SETTLING_CARS - 1 :])
    return [car.time - ahead.time for ahead, car in pairs if ahead.straight and car.straight]


class _Arrival(NamedTuple):
    """A car bound for the edge `toward`. If it crosses later than it is `due`, it has queued on the way."""

    due: float
    toward: str


class _Arrivals:
    """What the vehicles' routes say about their way up to a stop line."""

    def __init__(self, network: Network, routes: Mapping[str, DrivenRoute], kinds: Mapping[str, Kind]) -> None:
        self._edges = network.edges
        self._routes = routes
        self._kinds = kinds
        self._signalled = {(movement.from_edge, movement.to_edge) for movement in network.movements.values()}

    def kind(self, vehicle: str) -> Kind:
        if vehicle not in self._routes:
            return "other"
        return self._kinds.get(self._routes[vehicle].type, "car")

    def of(self, crossing: StopLineEvent, edge: str) -> _Arrival | None:
        """Timed from the signal before, or from its departure. None for a bus, and a car whose route does not say."""
        route = self._routes[crossing.vehicle]
        visits = [place for place, name in enumerate(route.edges_left) if name == edge]
        if not visits or self.kind(crossing.vehicle) != "car":
            return None
        last = min(visits, key=lambda place: abs(route.exits[place] - crossing.time))
        first = last
        while first > 0 and (route.edges[first - 1], route.edges[first]) not in self._signalled:
            first -= 1
        set_off = route.exits[first - 1] if first > 0 else route.depart
        way = [self._edges[name] for name in route.edges[first : last + 1] if name in self._edges]
        at_speed_limit = sum(edge.length / edge.speed for edge in way)
        slow_drive = Discharge.SLOW_DRIVER * at_speed_limit + Discharge.LONGEST_HEADWAY
        return _Arrival(due=set_off + slow_drive, toward=route.edges[last + 1])


class _StopLine:
    """One lane's lights during the run, and the cars and buses that crossed its stop line."""

    def __init__(self, lane: str, links: Mapping[int, Movement], survey: Survey, arrivals: _Arrivals) -> None:
        movement = next(iter(links.values()))
        self._edge = movement.from_edge
        self._switches: Switches = survey.switches.get(movement.signal, ())
        self._links = links
        self._arrivals = arrivals
        self._crossings = [each for each in survey.crossings.get(lane, ()) if arrivals.kind(each.vehicle) != "other"]

    def queues(self) -> Iterator[list[_Departure]]:
        """The queue of each green. The state in which the run starts is skipped, since nobody has queued yet."""
        start = None
        for switch in self._switches[1:]:
            is_green = any(switch.state[index] in GO for index in self._links)
            if is_green and start is None:
                start = switch.time
            elif not is_green and start is not None:
                yield self._queue(start, switch.time)
                start = None

    def _queue(self, start: float, end: float) -> list[_Departure]:
        """When the cars of the queue at this green crossed, up to the first that had not queued or had to give way.

        A queue that slowed down, or stopped moving while cars still waited in it, was blocked, and gives nothing.
        """
        queue: list[_Departure] = []
        best_speed = 0.0
        first = bisect_left(self._crossings, start, key=lambda crossing: crossing.time)
        for crossing in self._crossings[first:]:
            car = self._arrivals.of(crossing, self._edge)
            if car is None or crossing.time <= car.due:
                break
            if not queue and crossing.speed > Discharge.STANDING_START:
                break
            previous = queue[-1].time if queue else start
            if min(crossing.time, end) - previous > Discharge.LONGEST_HEADWAY:
                was_waiting = car.due < previous
                return [] if was_waiting else queue
            if crossing.time >= end or not self._has_right_of_way(crossing.time, car.toward):
                break
            if crossing.speed < Discharge.BLOCKED * best_speed:
                return []
            queue.append(_Departure(crossing.time, self._leads_straight(car.toward)))
            best_speed = max(best_speed, crossing.speed)
        return queue

    def _has_right_of_way(self, time: float, toward: str) -> bool:
        latest = bisect_right(self._switches, time, key=lambda switch: switch.time) - 1
        state = self._switches[latest].state
        lights = {state[index] for index, movement in self._links.items() if movement.to_edge == toward}
        return bool(lights) and lights.isdisjoint(YIELDING)

    def _leads_straight(self, toward: str) -> bool:
        return any(movement.to_edge == toward and movement.direction == "s" for movement in self._links.values())


def observed_durations(signal: Signal, switches: Switches, begin: float, end: float) -> tuple[float, ...] | None:
    """Each phase's seconds in a mean cycle, or None if the signal ran too few cycles between these times.

    SUMO logs states, not phases. So phases that show the same state share its time as their durations do.
    """
    lengths: dict[str, list[float]] = defaultdict(list)
    for switch, following in pairwise(switches):
        if begin <= switch.time < end:
            lengths[switch.state].append(following.time - switch.time)
    starts = _starts_per_cycle(signal)
    cycles = max((len(lengths[state]) / count for state, count in starts.items()), default=0)
    if cycles < FEWEST_CYCLES:
        return None

    durations = []
    for phase in signal.phases:
        seen = lengths[phase.state]
        is_never_skipped = len(seen) >= (cycles - 1) * starts[phase.state]
        per_cycle = fmean(seen) * starts[phase.state] if is_never_skipped else sum(seen) / cycles
        planned = sum(other.duration for other in signal.phases if other.state == phase.state)
        durations.append(round(per_cycle * phase.duration / planned, 2))
    return tuple(durations)


def _starts_per_cycle(signal: Signal) -> Counter[str]:
    """How often in a cycle the lights change to each state."""
    states = [phase.state for phase in signal.phases]
    return Counter(state for index, state in enumerate(states) if state != states[index - 1])
