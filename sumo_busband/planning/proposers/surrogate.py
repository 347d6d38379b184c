"""What runs have taught about each approach: by how much its delay in SUMO departs from the flow model's.

Every run shows all approaches at once, and each depends on few signals. So a run that varies many signals tries each
variation nearly on its own, and the best of several plans can be put together. The departure is a Gaussian process
for each approach, on the logarithm of simulated over predicted delay.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.arrays import Array
from sumo_busband.flow.model import FlowModel
from sumo_busband.signals import Signal

SMALL_DELAY = 25.0
"""Errors count in seconds below this delay, and as ratios above it."""
GREEN_SCALE, OFFSET_SCALE, UPSTREAM_SHARE = 6.0, 12.0, 0.25
"""The seconds of green, and of offset, by which timings must differ to behave differently; what a neighbour counts."""
LEVEL, LOCAL, OWN_SLOPE, ONWARD_SLOPE = 0.5, 0.12, 0.4, 0.25
"""Prior deviations: of the model's error overall and with the timings, and of its slope on the predicted delay here
and at the next approaches, whose queues may reach back."""
SEED_NOISE, RUN_NOISE, VEHICLE_NOISE = 0.04, 0.04, 0.4
"""Deviations between seeds, between runs, and between the vehicles of one run."""


class Observation(NamedTuple):
    """One run: a car's and a bus's mean delay at each movement."""

    signals: tuple[Signal, ...]
    seed: int
    cars: Mapping[str, float]
    buses: Mapping[str, float]


class _Features(NamedTuple):
    """A row for each set of timings. `lags` are between the signals of each link, in seconds on their `cycles`."""

    durations: Array
    free: Array
    lags: Array
    cycles: Array
    predicted: Array


class Surrogate:
    """The cost of any timings: people's delay at all approaches, with that in buses counted `bus_weight` times."""

    def __init__(self, model: FlowModel, seen: Sequence[Observation], bus_weight: float) -> None:
        self._model, self._bus_weight = model, bus_weight
        self._link_up()
        cars, buses, vehicles = self._traffic()
        people = self._by_approach(cars) + self._by_approach(buses)
        rows = [self._describe(each.signals)[0] for each in seen]
        self._seen = _Features(*map(np.concatenate, zip(*rows, strict=True)))
        simulated = np.array([self._weighed(each.cars, cars) + self._weighed(each.buses, buses) for each in seen])
        self._floor = SMALL_DELAY * people + 1e-9
        self._constant = np.maximum(0.0, np.median(simulated - self._seen.predicted, axis=0))
        self._logs = self._log(self._seen.predicted)
        self._centre = np.median(self._logs, axis=0)
        errors = np.log(np.maximum(simulated, 0.0) + self._floor) - self._logs
        seeds, count = np.array([each.seed for each in seen]), len(seen)
        covariance = np.array([self._covariance(row) for row in rows]).transpose(2, 0, 1)
        noise = RUN_NOISE**2 + VEHICLE_NOISE**2 / vehicles
        covariance += (SEED_NOISE**2 + noise / 2)[:, None, None] * (seeds[:, None] == seeds)
        covariance += noise[:, None, None] * np.eye(count)
        self._weights = np.linalg.solve(covariance, errors.T[..., None])[..., 0].T

    def cost(self, signals: Sequence[Signal]) -> float:
        row, penalty = self._describe(signals)
        error = (self._covariance(row) * self._weights).sum(axis=0)
        return float(np.exp(self._log(row.predicted[0]) + error).sum() + penalty)

    def _link_up(self) -> None:
        """What bears on each approach: signals, links, onward approaches and, by timetables or platoons, the clock."""
        network, layout, net = self._model.network, self._model.layout, self._model.tables
        count, clock = len(net.approaches), len(net.signals)
        steps = [(link.source, link.target) for link in network.links if link.source and link.car_flow > 0.01]
        steps += [(a.movement, b.movement) for line in network.lines for a, b in pairwise(line.passages)]
        ways = {(layout.approach_of[a], layout.approach_of[b]) for a, b in steps if {a, b} <= layout.approach_of.keys()}
        signal = net.approaches["signal"].tolist()
        links = {(signal[source], target) for source, target in ways if signal[source] != signal[target]}
        links |= {
            (clock, layout.approach_of[line.passages[0].movement])
            for line in network.lines
            if line.departures and line.passages
        }
        links |= {(clock, layout.approach_of[link.target]) for link in network.links if link.platoons}
        self._sources, self._targets = np.array(sorted(links), np.int64).reshape(-1, 2).T
        self._bearing, self._onward = np.zeros((clock + 1, count)), np.zeros((count, count))
        self._bearing[self._sources, self._targets] = UPSTREAM_SHARE
        self._bearing[signal, np.arange(count)] = 1.0
        self._entering = np.eye(count)[self._targets]
        for source, target in ways:
            self._onward[target, source] = ONWARD_SLOPE**2
        np.fill_diagonal(self._onward, OWN_SLOPE**2)

    def _traffic(self) -> tuple[dict[str, float], dict[str, float], Array]:
        """Each movement's weight of cars and of buses, and how many equal vehicles make up each approach's mean."""
        network = self._model.network
        cars = {name: network.car_load * movement.car_flow for name, movement in network.movements.items()}
        buses, squares = dict.fromkeys(cars, 0.0), {name: network.car_load * weight for name, weight in cars.items()}
        for line in network.lines:
            load = self._bus_weight * (network.bus_load if line.load is None else line.load)
            for passage in line.passages:
                buses[passage.movement] += line.flow * load
                squares[passage.movement] += line.flow * load**2
        people = self._by_approach(cars) + self._by_approach(buses)
        return (
            cars,
            buses,
            np.maximum(1.0, people**2 / (self._by_approach(squares) + 1e-12) * self._model.tables.period),
        )

    def _by_approach(self, values: Mapping[str, float]) -> Array:
        totals = np.zeros(len(self._model.tables.approaches))
        for name, index in self._model.layout.approach_of.items():
            totals[index] += values.get(name, 0.0)
        return totals

    def _weighed(self, delays: Mapping[str, float], weights: Mapping[str, float]) -> Array:
        return self._by_approach({name: delay * weights.get(name, 0.0) for name, delay in delays.items()})

    def _describe(self, signals: Sequence[Signal]) -> tuple[_Features, float]:
        cars, buses, penalty = self._model.approach_costs(signals)
        free = np.array([*(signal.runs_free for signal in signals), False])
        offsets, cycles = (np.array([*(getattr(s, name) for s in signals), 0.0]) for name in ("offset", "cycle"))
        own = self._model.tables.approaches["signal"][self._targets]
        common = np.gcd(cycles[own].astype(int), cycles[self._sources].astype(int)) * ~(free[own] | free[self._sources])
        durations = [duration for signal in signals for duration in signal.durations]
        row = (
            durations,
            free,
            offsets[own] - offsets[self._sources],
            np.maximum(common, 1),
            cars + self._bus_weight * buses,
        )
        return _Features(*(np.array([column], np.float64) for column in row)), penalty

    def _log(self, predicted: Array) -> Array:
        return np.asarray(np.log(predicted + self._constant + self._floor))

    def _covariance(self, row: _Features) -> Array:
        """With each run that was seen, at each approach."""
        seen, first_phases = self._seen, self._model.tables.signals["phase0"]
        apart = 4 * np.abs(seen.free - row.free)
        apart[:, :-1] += np.add.reduceat(((seen.durations - row.durations) / GREEN_SCALE) ** 2, first_phases, axis=1)
        angle, radius = 2 * np.pi * row.lags / row.cycles, row.cycles / (2 * np.pi * OFFSET_SCALE)
        angles, radii = 2 * np.pi * seen.lags / seen.cycles, seen.cycles / (2 * np.pi * OFFSET_SCALE)
        chords = radius**2 + radii**2 - 2 * radius * radii * np.cos(angles - angle)
        local = LOCAL**2 * np.exp(-(apart @ self._bearing + chords @ self._entering) / 2)
        slopes = ((self._logs - self._centre) * (self._log(row.predicted) - self._centre)) @ self._onward
        return np.asarray(LEVEL**2 + local + slopes)
