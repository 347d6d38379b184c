"""What runs have taught about each approach: by how much its delay in SUMO departs from the flow model's.

Every run shows all approaches at once, and each depends on few signals. So a run that varies many signals tries each
variation nearly on its own. The departure is a Gaussian process for each approach, on the logarithm of simulated over
predicted delay. Timings that are alike at an approach, and upstream of it, are expected to depart alike.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.arrays import Array
from sumo_busband.flow.model import FlowModel
from sumo_busband.planning.proposers.ties import Ties
from sumo_busband.signals import Signal


@dataclass(frozen=True)
class Prior:
    """What is expected before any run. Deviations are of the logarithm, so 0.1 is about a tenth."""

    small_delay: float = 25.0
    """Errors count in seconds below this delay, and as ratios above it."""
    green_scale: float = 6.0
    """The seconds by which a green must differ for the approach to behave differently."""
    offset_scale: float = 12.0
    """The same for the offset between two signals."""
    running_free: float = 4.0
    """The squared distance, on those scales, between running free and keeping a cycle."""
    upstream_share: float = 0.25
    """What a difference at the signal upstream counts, beside one at the approach's own."""
    level: float = 0.5
    """The deviation of the model's error, whatever the timings."""
    local: float = 0.12
    """The deviation of the part of it that changes with the timings."""
    own_slope: float = 0.4
    """The deviation of its slope on the predicted delay at the approach."""
    onward_slope: float = 0.25
    """The same for the predicted delay at the next approaches, whose queues may reach back."""
    seed_noise: float = 0.04
    """The deviation between seeds."""
    run_noise: float = 0.04
    """The deviation between two runs on one seed."""
    vehicle_noise: float = 0.4
    """The deviation between the vehicles of one run."""


PRIOR = Prior()


class Observation(NamedTuple):
    """One run: a car's and a bus's mean delay at each movement."""

    signals: tuple[Signal, ...]
    seed: int
    cars: Mapping[str, float]
    buses: Mapping[str, float]


class _Features(NamedTuple):
    """Timings as numbers, with a row for each set of them."""

    durations: Array
    """Of every phase."""
    free: Array
    """For each signal, 1 if it runs free."""
    lags: Array
    """For each feed, the seconds between the offsets of its two signals."""
    cycles: Array
    """For each feed, the period that its two signals share, or 1 if they share none."""
    predicted: Array
    """The flow model's cost at each approach."""


class Surrogate:
    """The cost of any timings: people's delay at all approaches, with that in buses counted `bus_weight` times.

    With nothing `seen`, it is the flow model's.
    """

    def __init__(self, model: FlowModel, seen: Sequence[Observation], bus_weight: float) -> None:
        self._model = model
        self._bus_weight = bus_weight
        self._ties = Ties(model)
        self._has_learnt = bool(seen)
        if seen:
            self._lay_out()
            self._learn(seen)

    def cost(self, signals: Sequence[Signal]) -> float:
        row, penalty = self._describe(signals)
        if not self._has_learnt:
            return float(row.predicted.sum() + penalty)
        error = (self._covariance(row) * self._weights).sum(axis=0)
        return float(np.exp(self._log(row.predicted[0]) + error).sum() + penalty)

    def _lay_out(self) -> None:
        """Matrices that carry a difference at a signal, on a feed or at an approach to the approaches it bears on."""
        ties = self._ties
        approaches = len(ties.signal_of)
        self._from_signals = np.zeros((ties.clock + 1, approaches))
        self._from_signals[ties.feeding, ties.fed] = PRIOR.upstream_share
        self._from_signals[ties.signal_of, np.arange(approaches)] = 1.0
        self._from_feeds = np.eye(approaches)[ties.fed]
        self._from_approaches = np.zeros((approaches, approaches))
        for source, target in ties.ways:
            self._from_approaches[target, source] = PRIOR.onward_slope**2
        np.fill_diagonal(self._from_approaches, PRIOR.own_slope**2)

    def _learn(self, seen: Sequence[Observation]) -> None:
        in_cars, in_buses, vehicles = self._traffic()
        rows = [self._describe(each.signals)[0] for each in seen]
        self._seen = _Features(*map(np.concatenate, zip(*rows, strict=True)))
        simulated = np.array([self._weighed(run.cars, in_cars) + self._weighed(run.buses, in_buses) for run in seen])

        people = self._by_approach(in_cars) + self._by_approach(in_buses)
        self._floor = PRIOR.small_delay * people + 1e-9
        self._constant = np.maximum(0.0, np.median(simulated - self._seen.predicted, axis=0))
        """Delay that no timing changes, such as that of a junction without signals on the way."""
        self._logs = self._log(self._seen.predicted)
        self._centre = np.median(self._logs, axis=0)
        errors = np.log(np.maximum(simulated, 0.0) + self._floor) - self._logs

        seeds = np.array([each.seed for each in seen])
        same_seed = (seeds[:, None] == seeds).astype(float)
        noise = PRIOR.run_noise**2 + PRIOR.vehicle_noise**2 / vehicles
        covariance = np.array([self._covariance(row) for row in rows]).transpose(2, 0, 1)  # approach, run, run
        covariance += (PRIOR.seed_noise**2 + noise / 2)[:, None, None] * same_seed
        covariance += noise[:, None, None] * np.eye(len(seen))
        self._weights = np.linalg.solve(covariance, errors.T[..., None])[..., 0].T

    def _traffic(self) -> tuple[dict[str, float], dict[str, float], Array]:
        """Each movement's weight of cars and of buses, and how many equal vehicles make up each approach's mean."""
        network = self._model.network
        in_cars = {name: network.car_load * movement.car_flow for name, movement in network.movements.items()}
        in_buses = dict.fromkeys(in_cars, 0.0)
        squares = {name: network.car_load * weight for name, weight in in_cars.items()}
        for line in network.lines:
            load = self._bus_weight * (network.bus_load if line.load is None else line.load)
            for passage in line.passages:
                in_buses[passage.movement] += line.flow * load
                squares[passage.movement] += line.flow * load**2
        people = self._by_approach(in_cars) + self._by_approach(in_buses)
        vehicles = people**2 / (self._by_approach(squares) + 1e-12) * self._model.tables.period
        return in_cars, in_buses, np.maximum(1.0, vehicles)

    def _by_approach(self, values: Mapping[str, float]) -> Array:
        totals = np.zeros(len(self._model.tables.approaches))
        for name, index in self._model.layout.approach_of.items():
            totals[index] += values.get(name, 0.0)
        return totals

    def _weighed(self, delays: Mapping[str, float], weights: Mapping[str, float]) -> Array:
        return self._by_approach({name: delay * weights.get(name, 0.0) for name, delay in delays.items()})

    def _describe(self, signals: Sequence[Signal]) -> tuple[_Features, float]:
        """One row of features, and the flow model's penalty. The clock comes after the signals, with no cycle."""
        cars, buses, penalty = self._model.approach_costs(signals)
        free = np.array([*(signal.runs_free for signal in signals), False])
        offsets = np.array([*(signal.offset for signal in signals), 0.0])
        cycles = np.array([*(signal.cycle for signal in signals), 0.0]).astype(int)
        feeding = self._ties.feeding
        fed = self._model.tables.approaches["signal"][self._ties.fed]
        shared = np.where(free[fed] | free[feeding], 0, np.gcd(cycles[fed], cycles[feeding]))
        columns = (
            [duration for signal in signals for duration in signal.durations],
            free,
            offsets[fed] - offsets[feeding],
            np.maximum(shared, 1),
            cars + self._bus_weight * buses,
        )
        return _Features(*(np.array([column], np.float64) for column in columns)), penalty

    def _log(self, predicted: Array) -> Array:
        return np.asarray(np.log(predicted + self._constant + self._floor))

    def _covariance(self, row: _Features) -> Array:
        """With each run that was seen, at each approach."""
        distances = self._signal_distances(row) @ self._from_signals + self._feed_distances(row) @ self._from_feeds
        local = PRIOR.local**2 * np.exp(-distances / 2)
        slopes = ((self._logs - self._centre) * (self._log(row.predicted) - self._centre)) @ self._from_approaches
        return np.asarray(PRIOR.level**2 + local + slopes)

    def _signal_distances(self, row: _Features) -> Array:
        """Squared, from each run at each signal: by its greens, and by whether it runs free."""
        distances = PRIOR.running_free * np.abs(self._seen.free - row.free)
        by_phase = ((self._seen.durations - row.durations) / PRIOR.green_scale) ** 2
        distances[:, :-1] += np.add.reduceat(by_phase, self._model.tables.signals["phase0"], axis=1)
        return np.asarray(distances)

    def _feed_distances(self, row: _Features) -> Array:
        """Squared, from each run on each feed. A lag is a point on a circle whose circumference is the cycle."""
        angle, radius = _on_circle(row)
        angles, radii = _on_circle(self._seen)
        return np.asarray(radius**2 + radii**2 - 2 * radius * radii * np.cos(angles - angle))


def _on_circle(features: _Features) -> tuple[Array, Array]:
    angles = 2 * np.pi * features.lags / features.cycles
    radii = features.cycles / (2 * np.pi * PRIOR.offset_scale)
    return angles, radii
