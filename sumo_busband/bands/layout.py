"""From a network to a band problem: gates, the breaks that no offsets can mend, weights and independent parts."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from sumo_busband.bands.cars import car_paths, flow_ratios
from sumo_busband.bands.problem import NARROWEST, TICKS, TOLERANCE, Gate, Hop, Part, Street, Stretch
from sumo_busband.bands.queues import Traffic, clearance_table
from sumo_busband.bands.stops import buses_held
from sumo_busband.network import Line, Network, Passage
from sumo_busband.plan import BandModel
from sumo_busband.signals import LONGEST_CYCLE, Signal

Place = tuple[int, int]
"""A line's index and that of one of its passages."""


class Layout:
    """One band model of one network.

    `closed` says why no band can pass a place, and `saturation` is the degree of saturation where a queue is why.
    A passage that is always green holds no band up, and is neither a gate nor closed.
    """

    def __init__(self, network: Network, model: BandModel, reliability: float) -> None:
        self.network, self.model, self.reliability = network, model, reliability
        self.signals = list(network.signals.values())
        self.index = {signal.id: index for index, signal in enumerate(self.signals)}
        # SUMO drops an offset's fraction.
        self.offsets = np.array([math.floor(s.offset) % s.cycle if s.cycle else 0 for s in self.signals], dtype=np.intp)
        self.lines = [line for line in network.lines if line.chosen]
        if model in ("maxband", "multiband"):
            self.lines = car_paths(network, self.lines)
        self.closed: dict[Place, str] = {}
        self.saturation: dict[Place, float] = {}
        self.stop_flow: dict[str, float] = defaultdict(float)
        for line in network.lines:
            for call in (call for leg in line.legs for call in leg.calls):
                self.stop_flow[call.stop] += line.flow
        self._traffic = Traffic(network)
        self.streets = _pair_opposites(self._weighted_stretches())

    def parts(self) -> list[Part]:
        """The groups of streets that can be solved one by one. A lone gate has no progression to solve for."""
        groups: list[tuple[frozenset[int], list[Street]]] = []
        for street in (street for street in self.streets if street.stretches[0].hops):
            met = [group for group in groups if group[0] & street.signals]
            groups = [group for group in groups if not group[0] & street.signals]
            signals = street.signals.union(*(group[0] for group in met))
            groups.append((signals, [*(other for group in met for other in group[1]), street]))
        locked = frozenset(index for index, signal in enumerate(self.signals) if signal.locked is not None)
        return [Part(tuple(streets), self.offsets, locked, TOLERANCE / len(groups)) for _, streets in groups]

    def tightest_stop(self, line: Line, first: int, last: int, green: float) -> tuple[float, str]:
        """The widest band that the stops between two passages hold, and the stop that sets it (Eqs. 11-13)."""
        cycle = self.network.signals[line.passages[first].signal].cycle
        caps = [
            (buses_held(self.network.stops[stop].berths, self.reliability) * green / (flow * cycle), stop)
            for leg in line.legs[first + 1 : last + 1]
            for stop, flow in ((call.stop, self.stop_flow[call.stop]) for call in leg.calls)
            if flow > 0
        ]
        return min(caps, default=(math.inf, ""))

    def _weighted_stretches(self) -> list[Stretch]:
        """One width counts by its line's flow over the busiest's (Eq. 1); link weights add up to one (Eqs. 30-31)."""
        uniform = self.model in ("m1", "maxband")
        busiest = max((line.flow for line in self.lines), default=0.0)
        flows = [line.flow / busiest if busiest else 1.0 for line in self.lines]
        ratios = flow_ratios(self.network, self.lines) if self.model == "multiband" and busiest else None
        runs = [(number, gates) for number in range(len(self.lines)) for gates in self._runs(number)]
        weights = [
            [ratios[number][gate.passage - 1] if ratios else flows[number] for gate in gates[1:]]
            for number, gates in runs
        ]
        total = sum(map(sum, weights)) or 1.0
        hop_count = Counter(number for number, gates in runs for _ in gates[1:])
        stretches = []
        for (number, gates), shares in zip(runs, weights, strict=True):
            hops = (
                self._hop(self.lines[number], *ends, share / (hop_count[number] if uniform else total))
                for ends, share in zip(pairwise(gates), shares, strict=True)
            )
            stretches.append(Stretch(number, flows[number], gates, tuple(hops), uniform))
        return stretches

    def _hop(self, line: Line, before: Gate, after: Gate, weight: float) -> Hop:
        legs = line.legs[before.passage + 1 : after.passage + 1]
        if self.model == "m2" and any(leg.calls for leg in legs):
            return Hop(weight, True, math.hypot(*(sd for leg in legs for sd in (leg.dwell_sd, leg.running_sd))))
        return Hop(weight, self.model == "multiband")

    def _runs(self, number: int) -> Iterator[tuple[Gate, ...]]:
        """A line's gates, cut at closed passages and where the cycle changes."""
        line = self.lines[number]
        held = [index for index, passage in enumerate(line.passages) if not self._always_green(passage)]
        run: list[Gate] = []
        upstream = None
        for index, following in pairwise([*held, len(line.passages)]):
            gate = self._gate(number, index, following, upstream)
            upstream = self.network.signals[line.passages[index].signal]
            if run and (gate is None or gate.cycle != run[-1].cycle):
                yield tuple(run)
                run = []
            if gate is not None:
                legs = line.legs[run[-1].passage + 1 : index + 1] if run else ()
                run.append(replace(gate, time=run[-1].time + sum(leg.band_time for leg in legs)) if run else gate)
        if run:
            yield tuple(run)

    def _always_green(self, passage: Passage) -> bool:
        signal = self.network.signals[passage.signal]
        return sum(green.length for green in signal.greens(passage.indices)) >= signal.cycle - 1e-3

    def _gate(self, number: int, index: int, following: int, upstream: Signal | None) -> Gate | None:
        line = self.lines[number]
        passage = line.passages[index]
        signal = self.network.signals[passage.signal]
        greens = signal.greens(passage.indices)
        lengths = np.array([[green.length] for green in greens])
        needed = NARROWEST + 1 / TICKS
        if signal.control == "actuated":
            self.closed[number, index] = f"signal '{signal.id}' is actuated and runs free"
            return None
        if signal.cycle > LONGEST_CYCLE:
            self.closed[number, index] = f"the cycle of signal '{signal.id}' is longer than {LONGEST_CYCLE} s"
            return None
        if not greens or lengths.max() < needed:
            self.closed[number, index] = f"signal '{signal.id}' gives it {'too short a' if greens else 'no'} green"
            return None
        if upstream is not None and (upstream.control == "actuated" or upstream.cycle != signal.cycle):
            upstream = None
        approach = self._traffic.approach(passage, upstream)
        clearance = clearance_table(approach, upstream is not signal)
        if approach.saturation >= 1 or (lengths - clearance).max(axis=0).min() < needed:
            self.closed[number, index] = f"the queue at signal '{signal.id}' does not clear"
            self.saturation[number, index] = approach.saturation
            return None
        cap, _ = self.tightest_stop(line, index, following, float(lengths.sum()))
        feeder = upstream if upstream is not None and approach.platoons else signal
        cap = max(cap, NARROWEST + 2 / TICKS)
        return Gate(index, self.index[signal.id], self.index[feeder.id], signal.cycle, 0.0, greens, clearance, cap)


def _pair_opposites(stretches: Sequence[Stretch]) -> list[Street]:
    """Two stretches are opposite if each drives most of the other's links backwards. The best matches pair first."""
    links = [{(a.signal, b.signal) for a, b in pairwise(s.gates) if a.signal != b.signal} for s in stretches]
    backwards = [{(b, a) for a, b in own} for own in links]
    matches = []
    for i, j in combinations(range(len(stretches)), 2):
        overlap = len(links[i] & backwards[j]) / max(len(links[i]), len(links[j]), 1)
        if overlap > 0.5 and stretches[i].line != stretches[j].line:
            flows = sorted((stretches[i].flow, stretches[j].flow))
            times = sorted((stretches[i].gates[-1].time, stretches[j].gates[-1].time))
            matches.append(((-overlap, -flows[0], flows[1], *times), i, j))
    streets, single = [], set(range(len(stretches)))
    for _, i, j in sorted(matches):
        if {i, j} <= single:
            single -= {i, j}
            streets.append(Street(tuple(sorted((stretches[i], stretches[j]), key=lambda stretch: -stretch.flow))))
    return streets + [Street((stretches[i],)) for i in sorted(single)]
