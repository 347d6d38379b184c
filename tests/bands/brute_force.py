"""The band models by exhaustive enumeration, for `streets.corridor`. It shares no code with the product.

Queues are stepped through time, effective widths integrated, and every offset, break and centre line tried.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np
from scipy.optimize import brentq
from scipy.stats import norm, poisson

from sumo_busband.network import Line, Network

STEP = 0.002
NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(24)


def stepped_clearance(cycle, green, saturation, rate_at) -> float:
    """Seconds of green until the queue that formed since the start of red is gone."""
    times = np.arange(green - cycle + STEP / 2, green, STEP)
    queue = np.cumsum(rate_at(times) - saturation * (times > 0)) * STEP
    return float(times[(times > 0) & (queue <= 0)][0])


def integrated_width(arriving, departing, sd):
    """Equation 35 by quadrature."""
    if sd == 0:
        return np.minimum(arriving, departing)
    a, b = arriving[..., None] / 2, departing[..., None] / 2
    return (a * NODE_WEIGHTS * (norm.cdf((b - a * NODES) / sd) - norm.cdf((-b - a * NODES) / sd))).sum(axis=-1)


@cache
def mean_count(berths: int) -> float:
    return brentq(lambda mean: poisson.cdf(berths, mean) - 0.9, 1e-6, 100)


class BruteForce:
    """`ranks[offsets]` is (-breaks, objective) for all whole-second offsets, the first signal's being zero."""

    def __init__(self, network: Network, model: str) -> None:
        self.network, self.model = network, model
        self.cycle = int(network.signals["S0"].cycle)
        self.plans = np.array([(0, *rest) for rest in product(range(self.cycle), repeat=len(network.signals) - 1)])
        lines = sorted(network.lines, key=lambda line: -line.flow)
        breaks, worths = zip(*(self.best_band(line) for line in lines), strict=True)
        k = lines[-1].flow / lines[0].flow
        if model == "m2":
            objective = sum(line.flow * worth for line, worth in zip(lines, worths, strict=True))
            objective /= sum(line.flow * (len(line.passages) - 1) for line in lines)
        elif len(lines) == 1:
            objective = worths[0]
        else:
            objective = 2 * np.minimum(*worths) if k == 1 else np.minimum(worths[0], worths[1] / k) + k * worths[1]
        self.ranks = {tuple(p): (-b, o) for p, b, o in zip(self.plans.tolist(), sum(breaks), objective, strict=True)}
        self.best = max(self.ranks.values())

    def green(self, signal: str) -> float:
        return self.network.signals[signal].phases[0].duration

    def clearance(self, line: Line, index: int, lag: int) -> float:
        passage, cycle = line.passages[index], self.cycle
        feeding = [link for link in self.network.links if link.target == passage.movement]

        def rate_at(times):
            if not feeding:
                return np.full_like(times, self.network.movements[passage.movement].car_flow)
            through, turning = feeding
            green = self.green(line.passages[index - 1].signal)
            in_platoon = (times - lag - through.travel_time) % cycle < green
            return np.where(in_platoon, through.car_flow * cycle / green, turning.car_flow * cycle / (cycle - green))

        return stepped_clearance(cycle, self.green(passage.signal), 0.5, rate_at)

    def rooms(self, line: Line) -> list[np.ndarray]:
        """For each passage [plan, centre line]: the widest band about it, or NaN."""
        rooms, time, cycle = [], 0.0, self.cycle
        offsets = self.plans[:, [int(passage.signal[1:]) for passage in line.passages]]
        for index, (passage, leg) in enumerate(zip(line.passages, line.legs[1:], strict=True)):
            green = self.green(passage.signal)
            queues = np.array([self.clearance(line, index, lag) for lag in range(cycle)])
            queue = queues[(offsets[:, index - 1] - offsets[:, index]) % cycle, None]
            w = (np.arange(0, cycle, 0.5) + time - offsets[:, [index]]) % cycle
            room = 2 * np.minimum(w - queue, green - w)
            for call in leg.calls:
                widest = mean_count(self.network.stops[call.stop].berths) / (line.flow * cycle / green)
                room[(w > widest / 2) & (w < green - widest / 2)] = 0
            rooms.append(np.where(room >= 2, room, np.nan))
            time += leg.travel_time
        return rooms

    def best_band(self, line: Line) -> tuple[np.ndarray, np.ndarray]:
        rooms, count = self.rooms(line), len(line.passages)
        breaks, worth = np.full(len(self.plans), count), np.zeros(len(self.plans))
        piece = cache(lambda first, end: self.best_piece(line, rooms, first, end))
        for pattern in product((False, True), repeat=count - 1):
            cuts = [0, *(index + 1 for index, broken in enumerate(pattern) if broken), count]
            pieces = [piece(first, end) for first, end in pairwise(cuts)]
            own = np.sum(pieces, axis=0) if self.model == "m2" else np.min(pieces, axis=0)
            better = ~np.isnan(own) & ((sum(pattern) < breaks) | ((sum(pattern) == breaks) & (own > worth)))
            breaks[better], worth[better] = sum(pattern), own[better]
        return breaks, worth

    def best_piece(self, line: Line, rooms, first: int, end: int) -> np.ndarray:
        worth = np.min(rooms[first:end], axis=0)
        if self.model == "m2":
            open_ = ~np.isnan(worth)
            stops_before = np.cumsum([bool(leg.calls) for leg in line.legs])
            widths = {
                i: np.min([rooms[j][open_] for j in range(first, end) if stops_before[j] == stops_before[i]], axis=0)
                for i in range(first, end)
            }
            links = range(first, end - 1)
            worth[open_] = sum(integrated_width(widths[i], widths[i + 1], line.legs[i + 1].dwell_sd) for i in links)
        return np.fmax.reduce(worth, axis=1)
