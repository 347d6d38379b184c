"""From a network to a band problem: stop lines, the breaks that no offsets can mend, weights and independent parts."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from sumo_busband.bands.arrays import Ints
from sumo_busband.bands.cars import car_paths, flow_ratios
from sumo_busband.bands.objective import BandLink
from sumo_busband.bands.problem import NARROWEST, TICKS, TOLERANCE, Part, StopLine, Street, Stretch
from sumo_busband.bands.queues import CarArrivals, clearance_table
from sumo_busband.bands.stops import berth_capacity
from sumo_busband.flow.corridors import banded_lines
from sumo_busband.flow.opposites import opposition
from sumo_busband.network import Line, Network, Passage
from sumo_busband.plan import BandModel
from sumo_busband.signals import LONGEST_CYCLE, Signal, Window
from sumo_busband.timing.cycles import certain_greens

PassageKey = tuple[int, int]
"""A line's index and that of one of its passages."""


class BandLayout:
    """One band model of one network.

    `closed` says why no band can pass a place, and `saturation` is the degree of saturation where a queue is why.
    `offsets` are whole seconds, and each signal keeps its offset's fraction, where the simulation's steps show it.
    A passage that is always green holds no band up, and is neither a stop line nor closed.
    Among the `lines` are the `corridors`, which stand for the `pooled` lines.
    """

    def __init__(self, network: Network, model: BandModel, reliability: float) -> None:
        self.network, self.model, self.reliability = network, model, reliability
        self.signals = list(network.signals.values())
        self.index = {signal.id: index for index, signal in enumerate(self.signals)}
        running = [network.in_steps(s.offset) % (s.cycle or 1) for s in self.signals]
        self.offsets = np.array(running, dtype=np.intp)
        self.fractions = {signal.id: offset % 1 for signal, offset in zip(self.signals, running, strict=True)}
        own, corridors, self.pooled = banded_lines(network)
        self.lines, self.corridors = [*own, *corridors], {corridor.id for corridor in corridors}
        if model in ("maxband", "multiband"):
            self.lines, self.pooled = car_paths(network, self.lines), car_paths(network, self.pooled)
        self.closed: dict[PassageKey, str] = {}
        self.saturation: dict[PassageKey, float] = {}
        self.stop_flow: dict[str, float] = defaultdict(float)
        for line in network.lines:
            for call in (call for leg in line.legs for call in leg.calls):
                self.stop_flow[call.stop] += line.flow
        self._traffic = CarArrivals(network, self.greens)
        self.streets = _pair_opposites(self._weighted_stretches(), self.lines)

    def greens(self, signal: Signal, indices: Collection[int]) -> tuple[Window, ...]:
        """A signal's certain greens, counted from the whole second of its offset."""
        return tuple(
            Window(start + self.fractions[signal.id], length) for start, length in certain_greens(signal, indices)
        )

    def title(self, line: Line) -> str:
        return f"{'corridor' if line.id in self.corridors else 'line'} '{line.id}'"

    def parts(self) -> list[Part]:
        """The groups of streets that can be solved one by one. A lone stop line has no progression to solve for."""
        streets, joined = (
            [street for street in self.streets if street.stretches[0].links],
            DisjointSet(self.index.values()),
        )
        for one, other in (pair for street in streets for pair in pairwise(street.signals)):
            joined.merge(one, other)
        groups = [own for part in joined.subsets() if (own := tuple(s for s in streets if s.signals <= part))]
        kept = (signal for signal in self.signals if signal.locked is not None or signal.id == self.network.reference)
        locked = frozenset(self.index[signal.id] for signal in kept)
        return [Part(own, self.offsets, locked, TOLERANCE / len(groups), tuple(self.index)) for own in groups]

    def named(self, offsets: Ints, signals: Iterable[int]) -> dict[str, float]:
        """These signals' offsets by id, each with the fraction that it keeps."""
        names = {signal: self.signals[signal].id for signal in signals}
        return {name: round(float(offsets[signal]) + self.fractions[name], 3) for signal, name in names.items()}

    def tightest_stop(self, line: Line, first: int, last: int, green: float) -> tuple[float, str]:
        """The widest band that the stops between two passages hold, and the stop that sets it (Eqs. 11-13)."""
        cycle = self.network.signals[line.passages[first].signal].cycle
        caps = [
            (berth_capacity(self.network.stops[stop].berths, self.reliability) * green / (flow * cycle), stop)
            for leg in line.legs[first + 1 : last + 1]
            for stop, flow in ((call.stop, self.stop_flow[call.stop]) for call in leg.calls)
            if flow > 0
        ]
        return min(caps, default=(math.inf, ""))

    def _weighted_stretches(self) -> list[Stretch]:
        """One width counts by its line's flow over the busiest's (Eq. 1); link weights add up to one (Eqs. 30-31).

        A bus with a stated load counts as that many passengers' worth of ordinary buses.
        """
        uniform, usual = self.model in ("m1", "maxband"), self.network.bus_load
        flows = [line.flow * (1.0 if line.load is None else line.load / usual) for line in self.lines]
        busiest = max(flows, default=0.0)
        flows = [flow / busiest if busiest else 1.0 for flow in flows]
        ratios = flow_ratios(self.network, self.lines) if self.model == "multiband" and busiest else None
        runs = [(number, stop_lines) for number in range(len(self.lines)) for stop_lines in self._runs(number)]
        weights = [
            [ratios[number][stop_line.passage - 1] if ratios else flows[number] for stop_line in stop_lines[1:]]
            for number, stop_lines in runs
        ]
        total = sum(map(sum, weights)) or 1.0
        link_count = Counter(number for number, stop_lines in runs for _ in stop_lines[1:])
        stretches = []
        for (number, stop_lines), shares in zip(runs, weights, strict=True):
            links = (
                self._link(self.lines[number], *ends, share / (link_count[number] if uniform else total))
                for ends, share in zip(pairwise(stop_lines), shares, strict=True)
            )
            stretches.append(Stretch(number, flows[number], stop_lines, tuple(links), uniform))
        return stretches

    def _link(self, line: Line, before: StopLine, after: StopLine, weight: float) -> BandLink:
        legs = line.legs[before.passage + 1 : after.passage + 1]
        if self.model == "m2" and any(leg.calls for leg in legs):
            return BandLink(
                float(weight), True, math.hypot(*(sd for leg in legs for sd in (leg.dwell_sd, leg.running_sd)))
            )
        return BandLink(float(weight), self.model == "multiband")

    def _runs(self, number: int) -> Iterator[tuple[StopLine, ...]]:
        """A line's stop lines, cut at closed passages and where the cycle changes."""
        line = self.lines[number]
        signalled = [index for index, passage in enumerate(line.passages) if not self._always_green(passage)]
        run: list[StopLine] = []
        upstream = None
        for index, following in pairwise([*signalled, len(line.passages)]):
            stop_line = self._stop_line(number, index, following, upstream)
            upstream = self.network.signals[line.passages[index].signal]
            if run and (stop_line is None or stop_line.cycle != run[-1].cycle):
                yield tuple(run)
                run = []
            if stop_line is not None:
                legs = line.legs[run[-1].passage + 1 : index + 1] if run else ()
                run.append(
                    replace(stop_line, time=run[-1].time + sum(leg.band_time for leg in legs)) if run else stop_line
                )
        if run:
            yield tuple(run)

    def _always_green(self, passage: Passage) -> bool:
        signal = self.network.signals[passage.signal]
        return sum(green.length for green in signal.greens(passage.indices)) >= signal.cycle - 1e-3

    def _stop_line(self, number: int, index: int, following: int, upstream: Signal | None) -> StopLine | None:
        line = self.lines[number]
        passage = line.passages[index]
        signal = self.network.signals[passage.signal]
        greens = self.greens(signal, passage.indices)
        needed = NARROWEST + 1 / TICKS
        if signal.runs_free:
            self.closed[number, index] = f"signal '{signal.id}' is actuated and runs free"
            return None
        if signal.cycle > LONGEST_CYCLE:
            self.closed[number, index] = f"the cycle of signal '{signal.id}' is longer than {LONGEST_CYCLE} s"
            return None
        if max((green.length for green in greens), default=0.0) < needed:
            lack = "too short a" if greens else "no certain" if signal.rings else "no"
            self.closed[number, index] = f"signal '{signal.id}' gives it {lack} green"
            return None
        if upstream is not None and (upstream.runs_free or upstream.cycle != signal.cycle):
            upstream = None
        approach = self._traffic.approach(passage, upstream)
        clearance = clearance_table(approach, upstream is not signal)
        all_green, greens = sum(green.length for green in greens), tuple(greens[each] for each in approach.usable)
        lengths = np.array([[green.length] for green in greens])
        if approach.saturation >= 1 or (lengths - clearance).max(axis=0).min() < needed:
            self.closed[number, index] = f"the queue at signal '{signal.id}' does not clear"
            self.saturation[number, index] = approach.saturation
            return None
        cap, _ = self.tightest_stop(line, index, following, all_green)
        feeder = upstream if upstream is not None and approach.platoons else signal
        cap = max(cap, NARROWEST + 2 / TICKS)
        visit = sum(earlier.signal == signal.id for earlier in line.passages[: index + 1])
        name = line.id, signal.id if visit == 1 else f"{signal.id}#{visit}"
        own, feeding = self.index[signal.id], self.index[feeder.id]
        return StopLine(index, own, feeding, signal.cycle, 0.0, greens, clearance, cap, name)


def _pair_opposites(stretches: Sequence[Stretch], lines: Sequence[Line]) -> list[Street]:
    """Two stretches are opposite if each drives most of the other's links backwards. The best matches pair first."""
    ways = [[lines[s.line].passages[stop_line.passage] for stop_line in s.stop_lines] for s in stretches]
    matches = []
    for i, j in combinations(range(len(stretches)), 2):
        overlap = opposition(ways[i], ways[j])
        if overlap > 0.5 and stretches[i].line != stretches[j].line:
            flows = sorted((stretches[i].flow, stretches[j].flow))
            times = sorted((stretches[i].stop_lines[-1].time, stretches[j].stop_lines[-1].time))
            matches.append(((-overlap, -flows[0], flows[1], *times), i, j))
    streets, single = [], set(range(len(stretches)))
    for _, i, j in sorted(matches):
        if {i, j} <= single:
            single -= {i, j}
            streets.append(Street(tuple(sorted((stretches[i], stretches[j]), key=lambda stretch: -stretch.flow))))
    return streets + [Street((stretches[i],)) for i in sorted(single)]
