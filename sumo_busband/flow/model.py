"""The predicted delay of any timings."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.actuation import runs_free
from sumo_busband.flow.approaches import approach_measures
from sumo_busband.flow.arrays import Array, Profiles, State
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.kernel import COST, Scratch, SearchLimits, try_moves
from sumo_busband.flow.layout import FlowLayout
from sumo_busband.flow.samples import SAMPLING, BusSampler
from sumo_busband.flow.tables import tabulate
from sumo_busband.network import Connection, Network
from sumo_busband.plan import Prediction
from sumo_busband.runtime.compiling import Loader
from sumo_busband.signals import GO, Phase, Signal

TIE_SOFTENING = 20
"""Seconds that are added to the travel time between two signals, so that very near ones are not tied without bound."""


def use_kernel() -> None:
    """Work out the smallest network, which compiles the kernel or loads it from disk."""
    signal = Signal("", (Phase(1.0, "G"),))
    FlowModel(Network(signals={signal.id: signal}, movements={}, lanes={}, lines=())).state([signal])


KERNEL = Loader(try_moves, use_kernel)


def predict(network: Network, like: "FlowModel | None" = None) -> Prediction:
    """`like` is a model of the same streets and traffic, which may spare laying them out again."""
    signals = list(network.signals.values())
    model = like.under(signals) if like else FlowModel(network)
    state = model.state(signals)
    approaches = approach_measures(model.layout, model.tables.lanes, state)
    return replace(model.prediction(state), approaches=tuple(approaches))


class ApproachCosts(NamedTuple):
    """The seconds that people in `cars`, and in `buses`, lose a second at each approach; and the search's `penalty`."""

    cars: Array
    buses: Array
    penalty: float


class FlowModel:
    """The streets and traffic of one network, ready to be tried under many timings of its signals.

    Lane use and berth queues follow the greens, so it holds exactly for those of its network, at any offsets.
    It shares what does not depend on the greens with a model that it is `like`: one of the same streets and traffic.
    Timings are always given in the order of the network's signals.
    """

    def __init__(self, network: Network, behaviour: Behaviour | None = None, like: "FlowModel | None" = None) -> None:
        self.network = _served(network)
        self.layout = FlowLayout(self.network, behaviour or Behaviour())
        self._sampler: BusSampler = like._sampler if like else BusSampler(self.network, self.layout.behaviour)
        self.tables, self._run_lines = tabulate(self.layout, self._sampler)
        self.coupling: list[dict[int, float]] = like.coupling if like else _coupling(self.network, self.layout.signals)
        """For each signal, how strongly each neighbour is tied to it."""
        self._by_greens: dict[Hashable, FlowModel] = like._by_greens if like else {}
        self._by_greens[_greens(self.network.signals.values())] = self

    def under(self, signals: Iterable[Signal]) -> "FlowModel":
        """The model that is laid out on these timings."""
        signals = list(signals)
        known = self._by_greens.get(_greens(signals))
        return known or FlowModel(self.network.with_signals(signals), self.layout.behaviour, like=self)

    def with_saturation_limits(self, limits: Mapping[str, float]) -> "FlowModel":
        """The same model, with a steep cost for driving these lanes beyond their limits, and others beyond 1."""
        lanes = self.tables.lanes.copy()
        lanes["limit"] = [limits.get(streams[0].lane, 1.0) for streams in self.layout.lanes]
        limited = copy(self)
        limited.tables = self.tables._replace(lanes=lanes)
        return limited

    def state(self, signals: Sequence[Signal], like: State | None = None) -> State:
        """All that follows from these timings. Given a state much `like` it, only what differs is worked out."""
        state = self._blank_state(signals)
        if like is None:
            changed = np.arange(len(signals))
        else:
            _copy_results(like, state)
            retimed = np.logical_or.reduceat(state.durations != like.durations, self.tables.signals["phase0"])
            changed = np.flatnonzero(retimed | (state.timings != like.timings))
        self._work_out(state, changed)
        return state

    def _blank_state(self, signals: Sequence[Signal]) -> State:
        """These timings, with even flows and no delay."""
        tables = self.tables
        durations = [self.layout.mean_durations(signal) for signal in signals]
        cycles = [round(sum(phases), 3) for phases in durations]
        timings = [
            arrays.TimingRow(self._period(index, cycles), runs_free(signal), signal.offset, cycles[index])
            for index, signal in enumerate(signals)
        ]
        longest_period = max(timing.period for timing in timings)
        streams_with_buses = np.count_nonzero(tables.streams["wait_row"] != arrays.NO_BUSES)
        return State(
            timings=np.array(timings, arrays.TIMING),
            durations=np.array([duration for phases in durations for duration in phases], np.float64),
            outflow=np.ones((len(tables.movements), longest_period)),
            waits=np.zeros((streams_with_buses, longest_period)),
            lanes=np.zeros(len(tables.lanes), arrays.LANE_RESULT),
            run_delays=np.zeros(len(tables.runs)),
            totals=np.zeros(2),
        )

    def _period(self, signal: int, cycles: Sequence[float]) -> int:
        """The seconds after which a signal's traffic repeats: two cycles, where it runs half a neighbour's."""
        period = cycles[signal]
        if any(cycles[other] == 2 * period for other in self.coupling[signal]):
            period *= 2
        return max(1, round(period))

    def _work_out(self, state: State, changed: Array) -> Scratch:
        """Bring the state up to date for new timings at the `changed` signals."""
        renewal = arrays.MoveRow(member0=0, member1=len(changed), kind=arrays.RENEW, threshold=np.inf)
        limits = SearchLimits(state.durations, state.durations, bus_cap=np.inf)
        scratch = self.scratch(state)
        try_moves(self.tables, state, state, scratch, limits, np.array([renewal], arrays.MOVE), changed)
        return scratch

    def scratch(self, state: State) -> Scratch:
        """The kernel's working memory for this state. Each thread needs its own."""
        tables = self.tables
        most_movements = int(np.max(tables.approaches["movement1"] - tables.approaches["movement0"], initial=0))
        length = max(state.outflow.shape[1], SAMPLING.per_line)
        work = Profiles(
            shown=np.zeros(length, arrays.SHOWN),
            rate=np.zeros(length),
            blocked=np.zeros(length),
            opens=np.zeros(length),
            arriving=np.zeros(length),
            queue=np.zeros(length),
            served=np.zeros(length),
            spare=np.zeros(length),
            arrivals=np.zeros((most_movements, length)),
            departures=np.zeros((most_movements, length)),
        )
        return Scratch(
            work=work,
            next_to=np.zeros(len(tables.approaches), np.bool_),
            stale=np.zeros(len(tables.approaches), np.bool_),
            touched=np.zeros(len(tables.approaches), np.bool_),
            moved=np.zeros(len(tables.signals), np.bool_),
            ridden=np.zeros(len(tables.runs), np.int8),
            step_delays=np.zeros(len(tables.steps)),
        )

    def saturations(self, signals: Sequence[Signal]) -> dict[str, float]:
        """Each lane's degree of saturation under these timings, in the busiest of its queues."""
        queues = zip(self.layout.lanes, self.state(signals).lanes["saturation"].tolist(), strict=True)
        busiest: dict[str, float] = {}
        for streams, saturation in queues:
            lane = streams[0].lane
            busiest[lane] = max(saturation, busiest.get(lane, 0.0))
        return busiest

    def approach_costs(self, signals: Sequence[Signal]) -> ApproachCosts:
        tables = self.tables
        state = self._blank_state(signals)
        step_delays = self._work_out(state, changed=np.arange(len(signals))).step_delays
        count = len(tables.approaches)
        approach_of_lane = np.repeat(np.arange(count), self._lane_counts())
        people_at_step = np.repeat(tables.runs["people"], self._step_counts())
        cars = np.bincount(approach_of_lane, tables.car_load * self._car_time(state), count)
        buses = np.bincount(approach_of_lane[tables.steps["lane"]], people_at_step * step_delays, count)
        return ApproachCosts(cars, buses, penalty=float(state.totals[COST] - cars.sum() - buses.sum()))

    def signal_costs(self, state: State) -> Array:
        """The person delay that arises at each signal. A run's is shared equally among its signals."""
        tables = self.tables
        count = len(tables.signals)
        signal_of_lane = np.repeat(tables.approaches["signal"], self._lane_counts())
        steps = self._step_counts()
        cost_of_step = np.repeat(tables.runs["people"] * state.run_delays / steps, steps)
        cars = np.bincount(signal_of_lane, tables.car_load * self._car_time(state), count)
        return cars + np.bincount(tables.steps["signal"], cost_of_step, count)

    def _lane_counts(self) -> Array:
        """Those of each approach."""
        return np.asarray(self.tables.approaches["lane1"] - self.tables.approaches["lane0"])

    def _step_counts(self) -> Array:
        """Those of each run."""
        return np.asarray(self.tables.runs["step1"] - self.tables.runs["step0"])

    def _car_time(self, state: State) -> Array:
        """The seconds that cars lose each second, by the lane that causes it."""
        return np.asarray(self.tables.lanes["cars"] * state.lanes["delay"] + state.lanes["blocking"])

    def prediction(self, state: State) -> Prediction:
        """The state's delays in seconds a trip. Vehicles that meet no signal count among the trips."""
        network = self.network
        runs = self.tables.runs
        line_flow = sum(line.flow for line in network.lines)
        buses = max(network.bus_flow, line_flow)
        cars = network.car_flow or float(self.tables.movements["steady"].sum())
        people = network.car_load * cars + network.bus_load * (buses - line_flow)
        people += sum(line.flow * (network.bus_load if line.load is None else line.load) for line in network.lines)
        car_time = float(self._car_time(state).sum())
        person_time = float(network.car_load * car_time + runs["people"] @ state.run_delays)
        return Prediction(
            bus_delay=float(runs["flow"] @ state.run_delays / buses) if buses else 0.0,
            car_delay=car_time / cars if cars else 0.0,
            person_delay=person_time / (people or 1.0),
            line_delay=self._line_delays(state),
            movement_delay=self._movement_delays(state),
            saturation=self._movement_saturations(state),
        )

    def _line_delays(self, state: State) -> dict[str, float]:
        delays = {line.id: 0.0 for line in self.network.lines}
        for line, delay in zip(self._run_lines, state.run_delays.tolist(), strict=True):
            delays[line] += delay
        return delays

    def _movement_delays(self, state: State) -> dict[str, float]:
        """The mean over each movement's cars."""
        delays = dict.fromkeys(self.network.movements, 0.0)
        for streams, delay in zip(self.layout.lanes, state.lanes["delay"].tolist(), strict=True):
            for stream in streams:
                if stream.cars:
                    delays[stream.movement.id] += delay * stream.cars / stream.movement.car_flow
        return delays

    def _movement_saturations(self, state: State) -> dict[str, float]:
        """That of each movement's busiest lane."""
        busiest = dict.fromkeys(self.network.movements, 0.0)
        for streams, saturation in zip(self.layout.lanes, state.lanes["saturation"].tolist(), strict=True):
            for stream in streams:
                busiest[stream.movement.id] = max(busiest[stream.movement.id], saturation)
        return busiest


def _copy_results(source: State, target: State) -> None:
    """All but the timings, and of the profiles as many seconds as both have."""
    seconds = min(source.outflow.shape[1], target.outflow.shape[1])
    target.outflow[:, :seconds] = source.outflow[:, :seconds]
    target.waits[:, :seconds] = source.waits[:, :seconds]
    target.lanes[:] = source.lanes
    target.run_delays[:] = source.run_delays
    target.totals[:] = source.totals


def _greens(signals: Iterable[Signal]) -> Hashable:
    """What a layout depends on, of these timings."""
    greens = []
    for signal in signals:
        states = tuple(phase.state for phase in signal.phases)
        greens.append((runs_free(signal), signal.durations, states))
    return tuple(greens)


def _served(network: Network) -> Network:
    """Without the lines and the cars that never get green, whose delay has no end and is no fault of any timings."""

    def gets_green(signal: str, connections: Sequence[Connection]) -> bool:
        return any(phase.state[each.index] in GO for each in connections for phase in network.signals[signal].phases)

    stuck = {}
    for name, movement in network.movements.items():
        if not gets_green(movement.signal, movement.connections):
            stuck[name] = replace(movement, car_flow=0.0, bicycle_flow=0.0, bicycle_lanes=())
    lines = []
    for line in network.lines:
        if all(gets_green(passage.signal, passage.connections) for passage in line.passages):
            lines.append(line)
    links = tuple(link for link in network.links if link.target not in stuck)
    return replace(network, movements={**network.movements, **stuck}, lines=tuple(lines), links=links)


def _coupling(network: Network, rows: Mapping[str, int]) -> list[dict[int, float]]:
    """For each signal, how strongly each neighbour is tied to it: people between them, fading with travel time."""
    coupling: list[dict[int, float]] = [defaultdict(float) for _ in rows]

    def tie(one: str, other: str, people: float, travel_time: float) -> None:
        if one != other:
            strength = people / (travel_time + TIE_SOFTENING)
            coupling[rows[one]][rows[other]] += strength
            coupling[rows[other]][rows[one]] += strength

    for link in network.links:
        if link.source is not None:
            upstream = network.movements[link.source].signal
            downstream = network.movements[link.target].signal
            tie(upstream, downstream, link.car_flow * network.car_load, link.travel_time)
    for line in network.lines:
        for here, there, leg in zip(line.passages, line.passages[1:], line.legs[1:], strict=False):
            tie(here.signal, there.signal, line.flow * network.bus_load, leg.travel_time)
    return [dict(neighbours) for neighbours in coupling]
