"""The predicted delay of any timings."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.actuation import runs_free
from sumo_busband.flow.approaches import approach_measures
from sumo_busband.flow.arrays import Array, Profiles, State, Tables
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.kernel import COST, Scratch, SearchLimits, try_moves
from sumo_busband.flow.samples import SAMPLES
from sumo_busband.flow.tables import FlowLayout
from sumo_busband.network import Connection, Network
from sumo_busband.plan import Prediction
from sumo_busband.runtime.compiling import Loader
from sumo_busband.signals import GO, Phase, Signal


def use_kernel() -> None:
    model = FlowModel(Network({"": Signal("", (Phase(1.0, "G"),))}, {}, {}, ()))
    model.state(list(model.network.signals.values()))


KERNEL = Loader(try_moves, use_kernel)


def predict(network: Network, like: "FlowModel | None" = None) -> Prediction:
    """`like` is a model of the same streets and traffic, which may spare laying them out again."""
    model = like.under(network.signals.values()) if like else FlowModel(network)
    state = model.state(list(network.signals.values()))
    return replace(model.prediction(state), approaches=tuple(approach_measures(model.layout, state)))


class FlowModel:
    """The streets and traffic of one network, ready to be tried under many timings of its signals.

    Lane use and berth queues follow the greens, so it holds exactly for those of its network, at any offsets.
    """

    def __init__(self, network: Network, behaviour: Behaviour | None = None, like: "FlowModel | None" = None) -> None:
        self.network = network = _served(network)
        self.layout: FlowLayout = FlowLayout(network, behaviour or Behaviour(), like.layout if like else None)
        self.tables = self.layout.tables
        self.coupling: list[dict[int, float]] = like.coupling if like else _coupling(network, self.layout.signals)
        self._relatives: dict[Hashable, FlowModel] = like._relatives if like else {}
        self._relatives[_greens(network.signals.values())] = self

    def under(self, signals: Iterable[Signal]) -> "FlowModel":
        """The model that is laid out on these timings, given in the order of the network's signals."""
        signals = list(signals)
        known = self._relatives.get(_greens(signals))
        return known or FlowModel(self.network.with_signals(signals), self.layout.behaviour, self)

    def state(self, signals: Sequence[Signal], like: State | None = None) -> State:
        """All that follows from these timings, given in the order of the network's signals.

        Given a state that is much `like` the new one, only what differs is worked out.
        """
        return self._settled(signals, like)[0]

    def approach_costs(self, signals: Sequence[Signal]) -> tuple[Array, Array, float]:
        """The seconds that people in cars, and in buses, lose a second at each approach; and the search's penalty."""
        (state, scratch), net = self._settled(signals, None), self.tables
        count, steps = len(net.approaches), net.runs["step1"] - net.runs["step0"]
        at = np.repeat(np.arange(count), net.approaches["lane1"] - net.approaches["lane0"])
        cars = np.bincount(at, net.car_load * _car_time(net, state), count)
        buses = np.bincount(at[net.steps["lane"]], np.repeat(net.runs["people"], steps) * scratch.step_delays, count)
        return cars, buses, float(state.totals[COST] - cars.sum() - buses.sum())

    def _settled(self, signals: Sequence[Signal], like: State | None) -> tuple[State, Scratch]:
        net = self.tables
        durations = [self.layout.mean_durations(signal) for signal in signals]
        cycles = [round(sum(phases), 3) for phases in durations]
        timings, used = [], set(cycles)
        for index, (signal, cycle) in enumerate(zip(signals, cycles, strict=True)):
            halved = 2 * cycle in used and any(cycles[other] == 2 * cycle for other in self.coupling[index])
            timings.append((max(1, round(cycle * (1 + halved))), runs_free(signal), signal.offset, cycle))
        width = max(period for period, *_ in timings)
        state = State(
            timings=np.array(timings, arrays.TIMING),
            durations=np.array([duration for phases in durations for duration in phases], np.float64),
            outflow=np.ones((len(net.movements), width)),
            waits=np.zeros((self.layout.wait_rows, width)),
            lanes=np.zeros(len(net.lanes), arrays.LANE_RESULT),
            run_delays=np.zeros(len(net.runs)),
            totals=np.zeros(2),
        )
        changed = np.arange(len(signals))
        if like is not None:
            shared = min(width, like.outflow.shape[1])
            state.outflow[:, :shared], state.waits[:, :shared] = like.outflow[:, :shared], like.waits[:, :shared]
            state.lanes[:], state.run_delays[:], state.totals[:] = like.lanes, like.run_delays, like.totals
            retimed = np.logical_or.reduceat(state.durations != like.durations, net.signals["phase0"])
            changed = np.flatnonzero(retimed | (state.timings != like.timings))
        renew = np.array([(0, len(changed), 0, 0, arrays.RENEW, 0.0, 0.0, np.inf)], arrays.MOVE)
        rules = SearchLimits(state.durations, state.durations, np.inf)
        try_moves(net, state, state, scratch := self.scratch(state), rules, renew, changed)
        return state, scratch

    def saturations(self, signals: Sequence[Signal]) -> dict[str, float]:
        """Each lane's degree of saturation under these timings, in the busiest of its queues."""
        queues = zip(self.state(signals).lanes["saturation"].tolist(), self.layout.lanes, strict=True)
        return {streams[0].lane: busy for busy, streams in sorted(queues, key=lambda queue: queue[0])}

    def with_saturation_limits(self, limits: Mapping[str, float]) -> "FlowModel":
        """The same model, with a steep cost for driving these lanes beyond their limits."""
        lanes = self.tables.lanes.copy()
        lanes["limit"] = [limits.get(streams[0].lane, 1.0) for streams in self.layout.lanes]
        limited = copy(self)
        limited.tables = self.tables._replace(lanes=lanes)
        return limited

    def scratch(self, state: State) -> Scratch:
        net = self.tables
        widest = int(np.max(net.approaches["movement1"] - net.approaches["movement0"], initial=0))
        length = max(state.outflow.shape[1], SAMPLES)
        work = Profiles(np.zeros(length, arrays.SHOWN), *np.zeros((7, length)), *np.zeros((2, widest, length)))
        next_to, stale, touched = np.zeros((3, len(net.approaches)), np.bool_)
        moved, ridden = np.zeros(len(net.signals), np.bool_), np.zeros(len(net.runs), np.int8)
        return Scratch(work, next_to, stale, touched, moved, ridden, np.zeros(len(net.steps)))

    def signal_costs(self, state: State) -> Array:
        """The person delay that arises at each signal. A run's is shared equally among its signals."""
        net = self.tables
        at = np.repeat(net.approaches["signal"], net.approaches["lane1"] - net.approaches["lane0"])
        costs = np.bincount(at, net.car_load * _car_time(net, state), len(net.signals))
        steps = net.runs["step1"] - net.runs["step0"]
        shares = np.repeat(net.runs["people"] * state.run_delays / steps, steps)
        return costs + np.bincount(net.steps["signal"], shares, len(net.signals))

    def prediction(self, state: State) -> Prediction:
        network, net = self.network, self.tables
        movement_delay, saturation = dict.fromkeys(network.movements, 0.0), dict.fromkeys(network.movements, 0.0)
        for streams, (delay, _, busy, *_) in zip(self.layout.lanes, state.lanes.tolist(), strict=True):
            for stream in streams:
                movement = stream.movement
                movement_delay[movement.id] += delay * stream.cars / movement.car_flow if stream.cars else 0.0
                saturation[movement.id] = max(saturation[movement.id], busy)
        line_delay = dict.fromkeys((line.id for line in network.lines), 0.0)
        for line, delay in zip(self.layout.run_lines, state.run_delays.tolist(), strict=True):
            line_delay[line] += delay
        line_flow = sum(line.flow for line in network.lines)
        buses = max(network.bus_flow, line_flow)
        cars = network.car_flow or float(net.movements["steady"].sum())
        people = network.car_load * cars + network.bus_load * (buses - line_flow)
        people += sum(line.flow * (network.bus_load if line.load is None else line.load) for line in network.lines)
        car_time = float(_car_time(net, state).sum())
        return Prediction(
            bus_delay=float(net.runs["flow"] @ state.run_delays / buses) if buses else 0.0,
            car_delay=car_time / cars if cars else 0.0,
            person_delay=float(network.car_load * car_time + net.runs["people"] @ state.run_delays) / (people or 1.0),
            line_delay=line_delay,
            movement_delay=movement_delay,
            saturation=saturation,
        )


def _greens(signals: Iterable[Signal]) -> Hashable:
    return tuple((runs_free(signal), *((phase.duration, phase.state) for phase in signal.phases)) for signal in signals)


def _served(network: Network) -> Network:
    """Without the lines and the cars that never get green, whose delay has no end and is no fault of any timings."""

    def moves(signal: str, connections: Sequence[Connection]) -> bool:
        return any(phase.state[each.index] in GO for each in connections for phase in network.signals[signal].phases)

    stuck = {
        name: replace(m, car_flow=0.0) for name, m in network.movements.items() if not moves(m.signal, m.connections)
    }
    lines = tuple(line for line in network.lines if all(moves(each.signal, each.connections) for each in line.passages))
    links = tuple(link for link in network.links if link.target not in stuck)
    return replace(network, movements={**network.movements, **stuck}, lines=lines, links=links)


def _car_time(net: Tables, state: State) -> Array:
    """The seconds that cars lose each second, by the lane that causes it."""
    return np.asarray(net.lanes["cars"] * state.lanes["delay"] + state.lanes["blocking"])


def _coupling(network: Network, signals: Mapping[str, int]) -> list[dict[int, float]]:
    """For each signal, how strongly each neighbour is tied to it: people between them, fading with travel time."""
    at = {name: movement.signal for name, movement in network.movements.items()}
    ties = [
        (at[link.source], at[link.target], link.car_flow * network.car_load, link.travel_time)
        for link in network.links
        if link.source is not None
    ]
    for line in network.lines:
        for here, there, leg in zip(line.passages, line.passages[1:], line.legs[1:], strict=False):
            ties.append((here.signal, there.signal, line.flow * network.bus_load, leg.travel_time))
    coupling: list[dict[int, float]] = [defaultdict(float) for _ in signals]
    for one, other, flow, time in ties:
        if one != other:
            coupling[signals[one]][signals[other]] += flow / (time + 20)
            coupling[signals[other]][signals[one]] += flow / (time + 20)
    return [dict(neighbours) for neighbours in coupling]
