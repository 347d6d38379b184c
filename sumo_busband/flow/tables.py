"""Fills the flow model's tables from a network's layout. `arrays.py` says what each field means."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.actuation import headroom, reserve, runs_free
from sumo_busband.flow.arrays import Array, JamRow, Tables
from sumo_busband.flow.berths import berth_waits
from sumo_busband.flow.lanes import FREE_SPEED, Queue, Stream, light
from sumo_busband.flow.layout import Approach, FlowLayout
from sumo_busband.flow.roads import ApproachRoad
from sumo_busband.flow.samples import BusSampler, Run
from sumo_busband.flow.stops import stop_delays
from sumo_busband.flow.surges import crowding, lane_profiles, surge_delays
from sumo_busband.network import Line, Link, Movement, Passage

NO_FLOW = 1e-6
"""Vehicles a second that are only a rounding error."""


class Tabled(NamedTuple):
    """The `tables`, and the id of the line behind each row of their runs."""

    tables: Tables
    run_lines: list[str]


class _Feed(NamedTuple):
    """A `link` that brings platoons from the row `source`, which is a movement at the row `signal` or else outside."""

    source: int
    signal: int
    link: Link


class _BusQueue(NamedTuple):
    """Where a stream's buses wait: its row of the table of lanes, and of a state's waits."""

    lane: int
    wait_row: int


def tabulate(layout: FlowLayout, sampler: BusSampler) -> Tabled:
    return _Builder(layout, sampler).build()


class _Builder:
    """Collects the rows of each table under its name in `Tables`. It builds once."""

    def __init__(self, layout: FlowLayout, sampler: BusSampler) -> None:
        self._layout = layout
        self._sampler = sampler
        self._network = layout.network
        self._behaviour = layout.behaviour
        self._movements = [self._network.movements[name] for name in layout.movements]
        self._links_to: dict[str, list[Link]] = defaultdict(list)
        self._links_to_edge: dict[str, list[Link]] = defaultdict(list)
        for link in self._network.links:
            self._links_to[link.target].append(link)
            self._links_to_edge[self._network.movements[link.target].from_edge].append(link)
        self._period = float(max(self._network.end - self._network.begin, 1.0))
        self._profiles = lane_profiles(layout.lanes, self._period)
        self._crowding = crowding(self._profiles)
        self._stop_delays = stop_delays(self._network)

        self._rows: dict[str, list[Any]] = defaultdict(list)
        self._bus_queues: dict[Stream, _BusQueue] = {}
        self._jams_on_edge: dict[str, list[JamRow]] = defaultdict(list)
        self._riders: dict[int, set[int]] = defaultdict(set)
        self._run_lines: list[str] = []

    def build(self) -> Tabled:
        """Runs need the lanes and their jams, and approaches need the runs."""
        followers = self._followers()
        for movement in self._movements:
            self._add_movement(movement, followers[movement.id])
        jams = []
        for row, approach in enumerate(self._layout.approaches):
            links = [link for movement in approach.movements for link in self._links_to[movement.id]]
            road = ApproachRoad(self._network, approach.queues, links, self._behaviour)
            jams.append(self._add_jams(row, road))
            for queue in approach.queues:
                self._add_lane(approach, queue, road)
        waits = berth_waits(self._network, self._sampler.size, self._behaviour)
        for line in self._network.lines:
            if line.flow > 0:
                for run in self._sampler.runs(line, waits):
                    self._add_run(line, run)
        self._add_approaches(jams)
        self._add_signals()
        return Tabled(self._as_arrays(), self._run_lines)

    def _extend(self, table: str, rows: Iterable[Any]) -> range:
        """Add rows to a table, and give their places."""
        start = len(self._rows[table])
        self._rows[table].extend(rows)
        return range(start, len(self._rows[table]))

    def _as_arrays(self) -> Tables:
        rows = self._rows
        cycles = [len(flows) for flows in rows["platoons"]]
        beats = [arrays.TimingRow(period=cycle, free=False, offset=0.0, cycle=cycle) for cycle in cycles]
        platoons = np.zeros((len(cycles), max(cycles, default=1)))
        for row, flows in zip(platoons, rows["platoons"], strict=True):
            row[: len(flows)] = flows
        return Tables(
            signals=np.array(rows["signals"], arrays.SIGNAL),
            approaches=np.array(rows["approaches"], arrays.APPROACH),
            movements=np.array(rows["movements"], arrays.MOVEMENT),
            links=np.array(rows["links"], arrays.LINK),
            beats=np.array(beats, arrays.TIMING),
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
            travel=np.array(rows["travel"], np.float64).reshape(-1, self._sampler.size),
            earliest=np.array(rows["earliest"], np.float64).reshape(-1, self._sampler.size),
            period=self._period,
            car_load=float(self._network.car_load),
            behaviour=np.array([self._behaviour], arrays.BEHAVIOUR),
        )

    def _foes(self, movement: Movement) -> list[str]:
        """The movements with cars at its own signal that it yields to."""
        foes = (self._network.movements[name] for name in movement.yields_to if name in self._layout.movements)
        return [foe.id for foe in foes if foe.signal == movement.signal and foe.car_flow > 0]

    def _from_signals(self, movement: Movement) -> list[tuple[str, Link]]:
        """The links that bring it cars from another movement, each after that movement's id."""
        links = self._links_to[movement.id]
        return [(link.source, link) for link in links if link.source in self._layout.movements and link.car_flow > 0]

    def _followers(self) -> dict[str, set[int]]:
        """For each movement, the approaches whose cars yield to it or come from it."""
        followers: dict[str, set[int]] = defaultdict(set)
        for movement in self._movements:
            leaders = [source for source, _ in self._from_signals(movement)]
            if movement.car_flow > 0:
                leaders += self._foes(movement)
            for name in leaders:
                followers[name].add(self._layout.approach_of[movement.id])
        return followers

    def _add_feeds(self, movement: Movement) -> list[_Feed]:
        """Gives all its feeds, and adds the platoons of those from outside the network."""
        feeds = []
        for source, link in self._from_signals(movement):
            signal = self._network.movements[source].signal
            feeds.append(_Feed(self._layout.movements[source], self._layout.signals[signal], link))
        for link in self._links_to[movement.id]:
            if link.platoons and link.car_flow > 0:
                feeds.append(_Feed(self._extend("platoons", [link.platoons]).start, arrays.OUTSIDE, link))
        return feeds

    def _add_movement(self, movement: Movement, followers: Iterable[int]) -> None:
        behaviour = self._behaviour
        feeds = self._add_feeds(movement)
        in_platoons = sum(feed.link.car_flow for feed in feeds)
        flow = max(in_platoons, movement.car_flow)
        mean_travel_time = 0.0
        if feeds:
            mean_travel_time = sum(feed.link.car_flow * feed.link.travel_time for feed in feeds) / in_platoons
        tail = behaviour.spread * mean_travel_time
        link_rows = [
            arrays.LinkRow(source, signal, link.car_flow, lag=behaviour.pace * link.travel_time - tail)
            for source, signal, link in feeds
        ]
        links = self._extend("links", link_rows)
        foes = self._extend("foes", [self._layout.movements[name] for name in self._foes(movement)])
        following = self._extend("followers", sorted(followers))
        room_in_junction = movement.waiting_room / self._network.car_spacing
        row = arrays.MovementRow(
            link0=links.start,
            link1=links.stop,
            foe0=foes.start,
            foe1=foes.stop,
            follower0=following.start,
            follower1=following.stop,
            flow=flow,
            steady=flow - in_platoons,
            tail=tail,
            sneakers=behaviour.sneakers + behaviour.packing * room_in_junction,
        )
        self._rows["movements"].append(row)

    def _add_jams(self, approach: int, road: ApproachRoad) -> range:
        """Add those in which the approach's queue holds up other cars, and note them all for the buses."""
        has_queue = bool(self._layout.approaches[approach].queues)
        sections = road.sections(self._links_to_edge) if has_queue else ()
        for_cars = []
        for section in sections:
            jam = JamRow(approach, section.near, section.far, weight=section.caught)
            self._jams_on_edge[section.edge].append(jam)
            if section.others > NO_FLOW:
                for_cars.append(jam._replace(weight=section.caught * section.others))
        return self._extend("jams", for_cars)

    def _add_lane(self, approach: Approach, queue: Queue, road: ApproachRoad) -> None:
        signal = self._network.signals[approach.signal]
        lane = len(self._rows["lanes"])
        streams = self._extend("streams", [self._stream_row(stream, lane) for stream in queue])
        cars = sum(stream.cars for stream in queue)
        lost_at_stops = sum(stream.cars * self._stop_delays[stream.movement.id] for stream in queue)
        durations = self._layout.mean_durations(signal)
        pocket = road.pocket(queue)
        throat = road.throat(queue)
        row = arrays.LaneRow(
            stream0=streams.start,
            stream1=streams.stop,
            flow=sum(stream.flow for stream in queue),
            cars=cars,
            crowding=self._crowding[lane],
            randomness=road.randomness(queue),
            headroom=headroom(signal, durations, queue, self._behaviour) if runs_free(signal) else 1.0,
            reserve=reserve(signal, queue, self._behaviour),
            responding=self._behaviour.skipping if signal.skips_phases else self._behaviour.responding,
            pocket=pocket.storage,
            neighbours=pocket.neighbours,
            front_storage=throat.storage,
            refill=throat.refill,
            storage=road.storage,
            cut_off=road.cut_off(queue),
            length=road.length,
            stop_delay=lost_at_stops / cars if cars else 0.0,
            limit=math.inf,
        )
        self._rows["lanes"].append(row)

    def _stream_row(self, stream: Stream, lane: int) -> arrays.StreamRow:
        wait_row = arrays.NO_BUSES
        if stream.buses:
            wait_row = len(self._bus_queues)
            self._bus_queues[stream] = _BusQueue(lane, wait_row)
        phases = self._network.signals[stream.movement.signal].phases
        lights = self._extend("lights", [light(phase.state, stream.indices) for phase in phases])
        movement = self._layout.movements[stream.movement.id]
        others = stream.buses + stream.bicycles
        saturation = stream.saturation * stream.lane_share
        return arrays.StreamRow(movement, lights.start, wait_row, stream.cars, others, saturation)

    def _add_run(self, line: Line, run: Run) -> None:
        passages = line.passages[run.first : run.end]
        steps = self._extend("steps", [self._step_row(line, passage) for passage in passages])
        self._extend("travel", run.travel)
        self._extend("earliest", run.earliest)
        jam_rows = self._jams_on(line, run)
        jams = self._extend("jams", jam_rows)
        approaches = [self._layout.approach_of[passage.movement] for passage in passages]
        approaches += [jam.approach for jam in jam_rows]
        for approach in approaches:
            self._riders[approach].add(len(self._rows["runs"]))
        usual_load = self._network.bus_load
        row = arrays.RunRow(
            step0=steps.start,
            step1=steps.stop,
            jam0=jams.start,
            jam1=jams.stop,
            counted=steps.start + run.counted - run.first,
            scheduled=run.scheduled,
            flow=line.flow,
            people=line.flow * (usual_load if line.load is None else line.load),
            chosen=line.flow * usual_load if line.chosen else 0.0,
        )
        self._rows["runs"].append(row)
        self._run_lines.append(line.id)

    def _step_row(self, line: Line, passage: Passage) -> arrays.StepRow:
        speed = min(self._network.movements[passage.movement].speed, FREE_SPEED)
        restart = max(0.0, speed / (2 * line.acceleration) - self._behaviour.green_lag)
        queue = self._bus_queues[self._layout.lane_use.bus_streams[passage]]
        return arrays.StepRow(self._layout.signals[passage.signal], queue.lane, queue.wait_row, restart)

    def _jams_on(self, line: Line, run: Run) -> list[JamRow]:
        """The parts of other approaches' queues on the run's way. A line's last run goes on beyond its last signal."""
        own = {self._layout.approach_of[passage.movement] for passage in line.passages}
        end = run.end + 1 if run.end == len(line.passages) else run.end
        jams = []
        for leg in line.legs[run.counted : end]:
            for edge in leg.edges:
                jams += [jam for jam in self._jams_on_edge[edge] if jam.approach not in own]
        return jams

    def _add_approaches(self, jams: Sequence[range]) -> None:
        first_lane = 0
        for index, approach in enumerate(self._layout.approaches):
            first_movement = self._layout.movements[approach.movements[0].id]
            riders = self._extend("riders", sorted(self._riders[index]))
            row = arrays.ApproachRow(
                signal=self._layout.signals[approach.signal],
                movement0=first_movement,
                movement1=first_movement + len(approach.movements),
                lane0=first_lane,
                lane1=first_lane + len(approach.queues),
                rider0=riders.start,
                rider1=riders.stop,
                jam0=jams[index].start,
                jam1=jams[index].stop,
            )
            self._rows["approaches"].append(row)
            first_lane = row.lane1

    def _add_signals(self) -> None:
        approach_counts = Counter(approach.signal for approach in self._layout.approaches)
        row = arrays.SignalRow(phase0=0, phase1=0, approach0=0, approach1=0)
        for name, signal in self._network.signals.items():
            row = arrays.SignalRow(
                phase0=row.phase1,
                phase1=row.phase1 + len(signal.phases),
                approach0=row.approach1,
                approach1=row.approach1 + approach_counts[name],
            )
            self._rows["signals"].append(row)

    def _upstream_first(self) -> Array:
        """Approaches in the order of the traffic: next is always the one with the least inflow still unknown."""
        approach_of = self._layout.approach_of
        unknown = [0.0] * len(self._layout.approaches)
        onward: dict[int, list[Link]] = defaultdict(list)
        for movement in self._movements:
            for source, link in self._from_signals(movement):
                unknown[approach_of[movement.id]] += link.car_flow
                onward[approach_of[source]].append(link)
        heap = sorted((flow, index) for index, flow in enumerate(unknown))
        order: dict[int, None] = {}
        while heap:
            _, index = heapq.heappop(heap)
            if index not in order:
                order[index] = None
                for link in onward[index]:
                    target = approach_of[link.target]
                    unknown[target] -= link.car_flow
                    heapq.heappush(heap, (unknown[target], target))
        return np.array(list(order), np.int64)
