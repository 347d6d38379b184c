"""A network laid out as the flow model's tables."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.actuation import headroom, reserve, running_durations, runs_free
from sumo_busband.flow.arrays import Array, Tables
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.berths import berth_waits
from sumo_busband.flow.lanes import LaneUse, Stream, light, stop_delays
from sumo_busband.flow.roads import ApproachRoad
from sumo_busband.flow.samples import Run, sample_runs, sample_size
from sumo_busband.flow.surges import crowding, lane_profiles, surge_delays
from sumo_busband.network import Line, Link, Movement, Network
from sumo_busband.signals import Signal

Jam = tuple[int, float, float, float]


class FlowLayout:
    """The tables of a network, and the names behind their rows. It may be `like` one under other timings."""

    def __init__(self, network: Network, behaviour: Behaviour, like: "FlowLayout | None" = None) -> None:
        self._runs: dict[str, list[Run]] = like._runs if like else {}
        self.network, self.behaviour = network, behaviour
        self._samples = sample_size(network)
        self._use = LaneUse(network, behaviour)
        self.signals = {name: index for index, name in enumerate(network.signals)}
        self._approaches = self._group_approaches()
        self._movements = [movement for movements in self._approaches for movement in movements]
        self.movements = {movement.id: index for index, movement in enumerate(self._movements)}
        self.approach_of = {m.id: index for index, movements in enumerate(self._approaches) for m in movements}
        self._links: dict[str, list[Link]] = defaultdict(list)
        self._edge_links: dict[str, list[Link]] = defaultdict(list)
        for link in network.links:
            self._links[link.target].append(link)
            self._edge_links[network.movements[link.target].from_edge].append(link)
        self._approach_lanes = [self._lanes_of(movements) for movements in self._approaches]
        self.lanes = [streams for lanes in self._approach_lanes for streams in lanes]
        self._period = float(max(network.end - network.begin, 1.0))
        self._profiles = lane_profiles(self.lanes, self._period)
        self._crowding = crowding(self._profiles)
        self._signal_lanes: dict[str, list[list[Stream]]] = defaultdict(list)
        for streams in self.lanes:
            self._signal_lanes[streams[0].movement.signal].append(streams)
        self._means: dict[str, tuple[float, ...]] = {}
        self._rows: dict[str, list[Any]] = defaultdict(list)
        self._wait_rows: dict[tuple[str, str], tuple[int, int]] = {}
        self._jams: dict[str, list[Jam]] = defaultdict(list)
        self._blocked: list[tuple[int, int]] = []
        self.run_lines: list[str] = []
        self.tables = self._build()

    def mean_durations(self, signal: Signal) -> tuple[float, ...]:
        """How long its phases last, also where it runs free although it was laid out on a cycle."""
        if not runs_free(signal):
            return signal.durations
        if signal.id not in self._means:
            self._means[signal.id] = running_durations(signal, self._signal_lanes[signal.id], self.behaviour)
        return self._means[signal.id]

    @property
    def wait_rows(self) -> int:
        return len(self._wait_rows)

    def _group_approaches(self) -> list[list[Movement]]:
        groups: dict[tuple[int, str], list[Movement]] = defaultdict(list)
        for movement in self.network.movements.values():
            if movement.connections:
                groups[self.signals[movement.signal], movement.from_edge or movement.connections[0].lane].append(
                    movement
                )
        return [groups[key] for key in sorted(groups, key=lambda key: key[0])]

    def _lanes_of(self, movements: Sequence[Movement]) -> list[list[Stream]]:
        names = dict.fromkeys(connection.lane for movement in movements for connection in movement.connections)
        ids = {movement.id for movement in movements}
        lanes = ([s for s in queue if s.movement.id in ids] for name in names for queue in self._use.queues[name])
        return [streams for streams in lanes if streams]

    def _extend(self, table: str, rows: Iterable[Any]) -> tuple[int, int]:
        start = len(self._rows[table])
        self._rows[table].extend(rows)
        return start, len(self._rows[table])

    def _build(self) -> Tables:
        followers = self._followers()
        self._add_movements(followers)
        delays = stop_delays(self.network)
        for movements, lanes in zip(self._approaches, self._approach_lanes, strict=True):
            self._add_lanes(movements, lanes, delays)
        self._add_approaches(self._add_runs())
        rows = self._rows
        platoons = np.zeros((len(rows["platoons"]), max(map(len, rows["platoons"]), default=1)))
        for row, flows in zip(platoons, rows["platoons"], strict=True):
            row[: len(flows)] = flows
        return Tables(
            signals=np.array(rows["signals"], arrays.SIGNAL),
            approaches=np.array(rows["approaches"], arrays.APPROACH),
            movements=np.array(rows["movements"], arrays.MOVEMENT),
            links=np.array(rows["links"], arrays.LINK),
            beats=np.array([(len(flows), False, 0.0, len(flows)) for flows in rows["platoons"]], arrays.TIMING),
            platoons=platoons,
            lanes=np.array(rows["lanes"], arrays.LANE),
            surges=surge_delays(self._profiles, self._period),
            streams=np.array(rows["streams"], arrays.STREAM),
            lights=np.array(rows["lights"], np.int8),
            foes=np.array(rows["foes"], np.int64),
            followers=np.array(rows["followers"], np.int64),
            riders=np.array(rows["riders"], np.int64),
            order=self._upstream_first(),
            runs=np.array(rows["runs"], arrays.RUN),
            steps=np.array(rows["steps"], arrays.STEP),
            jams=np.array(rows["jams"], arrays.JAM),
            travel=np.array(rows["travel"], np.float64).reshape(-1, self._samples),
            earliest=np.array(rows["earliest"], np.float64).reshape(-1, self._samples),
            period=self._period,
            car_load=float(self.network.car_load),
            behaviour=np.array([tuple(self.behaviour)], arrays.BEHAVIOUR),
        )

    def _foes(self, movement: Movement) -> list[str]:
        foes = (self.network.movements[name] for name in movement.yields_to if name in self.movements)
        return [foe.id for foe in foes if foe.signal == movement.signal and foe.car_flow > 0]

    def _feeds(self, movement: Movement) -> list[tuple[str, Link]]:
        links = self._links[movement.id]
        return [(link.source, link) for link in links if link.source in self.movements and link.car_flow > 0]

    def _followers(self) -> dict[str, set[int]]:
        followers: dict[str, set[int]] = defaultdict(set)
        for movement in self._movements:
            yields = self._foes(movement) if movement.car_flow > 0 else []
            for name in (*yields, *(source for source, _ in self._feeds(movement))):
                followers[name].add(self.approach_of[movement.id])
        return followers

    def _add_movements(self, followers: dict[str, set[int]]) -> None:
        for movement in self._movements:
            feeds = [
                ((self.movements[source], self.signals[self.network.movements[source].signal]), link)
                for source, link in self._feeds(movement)
            ]
            entering = (link for link in self._links[movement.id] if link.platoons and link.car_flow > 0)
            feeds += [((self._extend("platoons", [link.platoons])[0], arrays.OUTSIDE), link) for link in entering]
            fed = sum(link.car_flow for _, link in feeds)
            flow = max(fed, movement.car_flow)
            mean_time = sum(link.car_flow * link.travel_time for _, link in feeds) / fed if fed else 0.0
            tail = self.behaviour.spread * mean_time
            waiting = movement.waiting_room / self.network.car_spacing
            links = ((*source, link.car_flow, self.behaviour.pace * link.travel_time - tail) for source, link in feeds)
            self._rows["movements"].append(
                (
                    *self._extend("links", links),
                    *self._extend("foes", (self.movements[name] for name in self._foes(movement))),
                    *self._extend("followers", sorted(followers[movement.id])),
                    *(flow, flow - fed, tail, self.behaviour.sneakers + self.behaviour.packing * waiting),
                )
            )

    def _add_lanes(self, movements: Sequence[Movement], queues: list[list[Stream]], delays: dict[str, float]) -> None:
        signal = self.network.signals[movements[0].signal]
        road = ApproachRoad(
            self.network, queues, [link for m in movements for link in self._links[m.id]], self.behaviour
        )
        approach, stretches = (
            self.approach_of[movements[0].id],
            list(road.stretches(self._edge_links)) if queues else [],
        )
        for stretch in stretches:
            self._jams[stretch.edge].append((approach, stretch.near, stretch.far, stretch.caught))
        blocked = ((approach, s.near, s.far, s.caught * s.others) for s in stretches if s.others > 1e-6)
        self._blocked.append(self._extend("jams", blocked))
        free = self.mean_durations(signal) if runs_free(signal) else None
        for streams in queues:
            self._rows["lanes"].append(
                (
                    *self._extend("streams", [self._stream_row(stream) for stream in streams]),
                    sum(stream.flow for stream in streams),
                    sum(stream.cars for stream in streams),
                    self._crowding[len(self._rows["lanes"])],
                    road.randomness(streams),
                    headroom(signal, free, streams) if free else 1.0,
                    reserve(signal, streams),
                    *road.pocket(streams),
                    *road.throat(streams),
                    road.storage,
                    road.cut_off(streams),
                    road.length,
                    sum(s.cars * delays[s.movement.id] for s in streams) / (sum(s.cars for s in streams) or 1.0),
                    math.inf,
                )
            )

    def _stream_row(self, stream: Stream) -> tuple[Any, ...]:
        wait_row = -1
        if stream.buses:
            wait_row = len(self._wait_rows)
            self._wait_rows[stream.movement.id, stream.lane] = len(self._rows["lanes"]), wait_row
        phases = self.network.signals[stream.movement.signal].phases
        light0, _ = self._extend("lights", (light(phase.state, stream.indices) for phase in phases))
        return self.movements[stream.movement.id], light0, wait_row, stream.cars, stream.buses, stream.saturation

    def _add_runs(self) -> dict[int, set[int]]:
        riders: dict[int, set[int]] = defaultdict(set)
        waits = berth_waits(self.network, self._samples, self.behaviour)
        for line in (line for line in self.network.lines if line.flow > 0):
            people = line.flow * (self.network.bus_load if line.load is None else line.load)
            for run in self._sampled(line, waits):
                steps = []
                for passage in line.passages[run.first : run.end]:
                    riders[self.approach_of[passage.movement]].add(len(self.run_lines))
                    speed = min(self.network.movements[passage.movement].speed, 13.9)
                    restart = max(0.0, speed / (2 * line.acceleration) - self.behaviour.green_lag)
                    lane, wait_row = self._wait_rows[passage.movement, self._use.bus_streams[passage].lane]
                    steps.append((self.signals[passage.signal], lane, wait_row, restart))
                start, end = self._extend("steps", steps)
                self._extend("travel", run.travel)
                self._extend("earliest", run.earliest)
                chosen = line.flow * self.network.bus_load * line.chosen
                counted = start + run.counted - run.first
                jams = self._jams_on(line, run.counted, run.end)
                for approach, *_ in jams:
                    riders[approach].add(len(self.run_lines))
                slices = start, end, *self._extend("jams", jams)
                self._rows["runs"].append((*slices, counted, run.scheduled, line.flow, people, chosen))
                self.run_lines.append(line.id)
        return riders

    def _sampled(self, line: Line, waits: Mapping[str, Array]) -> list[Run]:
        """Only the waits for a berth differ between layouts."""
        if any(call.stop in waits for leg in line.legs for call in leg.calls):
            return list(sample_runs(line, self._samples, waits, self.behaviour))
        if line.id not in self._runs:
            self._runs[line.id] = list(sample_runs(line, self._samples, waits, self.behaviour))
        return self._runs[line.id]

    def _jams_on(self, line: Line, first: int, end: int) -> list[Jam]:
        """The stretches of other approaches' queues that lie on the legs to these passages."""
        own = {self.approach_of[passage.movement] for passage in line.passages}
        legs = line.legs[first : end + (end == len(line.passages))]
        return [jam for leg in legs for edge in leg.edges for jam in self._jams[edge] if jam[0] not in own]

    def _add_approaches(self, riders: dict[int, set[int]]) -> None:
        counts: dict[str, int] = defaultdict(int)
        lane = 0
        for index, (movements, lanes) in enumerate(zip(self._approaches, self._approach_lanes, strict=True)):
            first, signal = self.movements[movements[0].id], movements[0].signal
            slices = (first, first + len(movements), lane, lane + len(lanes))
            self._rows["approaches"].append(
                (self.signals[signal], *slices, *self._extend("riders", sorted(riders[index])), *self._blocked[index])
            )
            counts[signal] += 1
            lane += len(lanes)
        phase = approach = 0
        for name, program in self.network.signals.items():
            self._rows["signals"].append((phase, phase + len(program.phases), approach, approach + counts[name]))
            phase, approach = phase + len(program.phases), approach + counts[name]

    def _upstream_first(self) -> Array:
        """Approaches in the order of the traffic: next is always the one with the least inflow still unknown."""
        unknown = [0.0] * len(self._approaches)
        onward: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for movement in self._movements:
            for source, link in self._feeds(movement):
                unknown[self.approach_of[movement.id]] += link.car_flow
                onward[self.approach_of[source]].append((self.approach_of[movement.id], link.car_flow))
        heap = sorted((flow, index) for index, flow in enumerate(unknown))
        order: dict[int, None] = {}
        while heap:
            _, index = heapq.heappop(heap)
            if index not in order:
                order[index] = None
                for target, flow in onward[index]:
                    unknown[target] -= flow
                    heapq.heappush(heap, (unknown[target], target))
        return np.array(list(order), np.int64)
