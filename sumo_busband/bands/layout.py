"""From a network to a band problem: stop lines, the breaks that no offsets can mend, weights and independent parts."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from sumo_busband.bands.arrays import Ints
from sumo_busband.bands.cars import car_paths, flow_ratios
from sumo_busband.bands.objective import BandLink
from sumo_busband.bands.problem import NARROWEST, TICKS, TOLERANCE, Part, StopLine, StopLineName, Stretch
from sumo_busband.bands.queues import CarArrivals, clearance_table
from sumo_busband.bands.stops import berth_capacity
from sumo_busband.bands.streets import pair_opposites
from sumo_busband.flow.corridors import banded_lines
from sumo_busband.network import Leg, Line, Network, Passage
from sumo_busband.plan import BandModel
from sumo_busband.signals import LONGEST_CYCLE, Signal, Window
from sumo_busband.timing.cycles import certain_greens
from sumo_busband.wording.bands import BreakCause

CAR_MODELS = ("maxband", "multiband")
"""The models whose bands are for cars."""
UNIFORM_MODELS = ("m1", "maxband")
"""The models that give a line one width throughout."""

LEAST_GREEN = NARROWEST + 1 / TICKS
"""Seconds of green behind the queue that hold the narrowest band wherever the ticks fall."""
LEAST_CAP = NARROWEST + 2 / TICKS
"""Seconds of band that even the smallest stop is granted, so that some centre line always passes."""
MILLISECOND = 1e-3
"""SUMO's times are no finer than this."""


class PassageKey(NamedTuple):
    """A line's index in the layout, and the index of one of its passages."""

    line: int
    passage: int


class _Run(NamedTuple):
    """The stop lines of a stretch before its links are weighted. `line` is an index into the layout's lines."""

    line: int
    stop_lines: tuple[StopLine, ...]


class BandLayout:
    """One band model of one network.

    Each passage of a line is one of three things: always green, so that it holds no band up; closed, so that no
    offsets let a band through; or a stop line of a stretch in one of the `streets`.
    """

    def __init__(self, network: Network, model: BandModel, reliability: float) -> None:
        self.network = network
        self.model = model
        self.reliability = reliability
        self.signals = list(network.signals.values())
        self.index = {signal.id: index for index, signal in enumerate(self.signals)}

        running = [_running_offset(network, signal) for signal in self.signals]
        self.offsets = np.array(running, dtype=np.intp)
        """The whole seconds of the existing offsets. A plan changes only these."""
        self.fractions = {signal.id: offset % 1 for signal, offset in zip(self.signals, running, strict=True)}
        """The fraction of a second that each signal's offset keeps."""

        banded = banded_lines(network)
        self.lines = [*banded.own, *banded.corridors]
        """All that gets a band: lines, and the corridors that stand for the pooled ones."""
        self.pooled = banded.pooled
        """The lines with too few buses for a band of their own."""
        self.corridors = {corridor.id for corridor in banded.corridors}
        if model in CAR_MODELS:
            self.lines = car_paths(network, self.lines)
            self.pooled = car_paths(network, self.pooled)

        self.closed: dict[PassageKey, BreakCause] = {}
        """Why no band can pass these passages."""
        self.saturation: dict[PassageKey, float] = {}
        """The v/c of those that are closed by their queue."""
        self.stop_flow = _stop_flows(network)
        self._cars = CarArrivals(network, self.greens)
        self.streets = pair_opposites(self._stretches(), self.lines)

    def greens(self, signal: Signal, indices: Collection[int]) -> tuple[Window, ...]:
        """The greens that a signal shows whatever its detectors say, counted from the whole second of its offset."""
        fraction = self.fractions[signal.id]
        return tuple(Window(green.start + fraction, green.length) for green in certain_greens(signal, indices))

    def signal_at(self, passage: Passage) -> Signal:
        return self.network.signals[passage.signal]

    def parts(self) -> list[Part]:
        """The groups of streets that can be solved one by one. A lone stop line has no progression to solve for."""
        streets = [street for street in self.streets if street.stretches[0].links]
        joined = DisjointSet(self.index.values())
        for street in streets:
            for one, other in pairwise(street.signals):
                joined.merge(one, other)
        groups = []
        for signals in joined.subsets():
            group = tuple(street for street in streets if street.signals <= signals)
            if group:
                groups.append(group)
        locked = frozenset(self.index[signal.id] for signal in self.signals if self._keeps_offset(signal))
        return [
            Part(group, self.offsets, locked, tolerance=TOLERANCE / len(groups), names=tuple(self.index))
            for group in groups
        ]

    def named(self, offsets: Ints, signals: Iterable[int]) -> dict[str, float]:
        """These signals' offsets by id, each with the fraction that it keeps."""
        by_id = {}
        for signal in signals:
            name = self.signals[signal].id
            by_id[name] = round(float(offsets[signal]) + self.fractions[name], ndigits=3)
        return by_id

    def _keeps_offset(self, signal: Signal) -> bool:
        return signal.locked is not None or signal.id == self.network.reference

    def _stretches(self) -> list[Stretch]:
        """All stretches, with the weights of their links.

        The links of a uniform line share its flow over the busiest line's (Eq. 1). In the other models the weights
        of all links add up to one (Eqs. 30-31).
        """
        uniform = self.model in UNIFORM_MODELS
        runs = [run for number in range(len(self.lines)) for run in self._runs(number)]
        flows = self._relative_flows()
        importance = self._link_importance(runs, flows)
        total = sum(sum(shares) for shares in importance)
        if total == 0:
            total = 1.0
        link_count: Counter[int] = Counter()
        for run in runs:
            link_count[run.line] += len(run.stop_lines) - 1

        stretches = []
        for run, shares in zip(runs, importance, strict=True):
            divisor = link_count[run.line] if uniform else total
            links = tuple(
                self._link(self.lines[run.line], before, after, weight=float(share / divisor))
                for (before, after), share in zip(pairwise(run.stop_lines), shares, strict=True)
            )
            stretches.append(Stretch(run.line, flows[run.line], run.stop_lines, links, uniform))
        return stretches

    def _relative_flows(self) -> list[float]:
        """Each line's flow over the busiest line's. A bus with twice the usual load counts as two."""
        flows = []
        for line in self.lines:
            load_factor = 1.0 if line.load is None else line.load / self.network.bus_load
            flows.append(line.flow * load_factor)
        busiest = max(flows, default=0.0)
        if busiest == 0:
            return [1.0] * len(flows)
        return [flow / busiest for flow in flows]

    def _link_importance(self, runs: Sequence[_Run], flows: Sequence[float]) -> list[list[float]]:
        """For each link of each run: its line's flow, or in MULTIBAND its cars' flow over their saturation flow."""
        if self.model != "multiband" or not any(line.flow for line in self.lines):
            return [[flows[run.line]] * (len(run.stop_lines) - 1) for run in runs]
        ratios = flow_ratios(self.network, self.lines)
        importance = []
        for run in runs:
            importance.append([ratios[run.line][stop_line.passage - 1] for stop_line in run.stop_lines[1:]])
        return importance

    def _link(self, line: Line, before: StopLine, after: StopLine, weight: float) -> BandLink:
        legs = legs_between(line, before.passage, after.passage)
        if self.model == "m2" and any(leg.calls for leg in legs):
            deviations = [sd for leg in legs for sd in (leg.dwell_sd, leg.running_sd)]
            return BandLink(weight, free=True, sd=math.hypot(*deviations))
        return BandLink(weight, free=self.model == "multiband")

    def _runs(self, number: int) -> Iterator[_Run]:
        """A line's stop lines, cut at closed passages and where the cycle changes."""
        line = self.lines[number]
        signalled = [index for index, passage in enumerate(line.passages) if not self._is_always_green(passage)]
        run: list[StopLine] = []
        upstream = None
        for index, following in pairwise([*signalled, len(line.passages)]):
            stop_line = self._stop_line(PassageKey(number, index), following, upstream)
            upstream = self.signal_at(line.passages[index])
            if run and (stop_line is None or stop_line.cycle != run[-1].cycle):
                yield _Run(number, tuple(run))
                run = []
            if stop_line is None:
                continue
            if run:
                travel_time = sum(leg.band_time for leg in legs_between(line, run[-1].passage, index))
                stop_line = replace(stop_line, time=run[-1].time + travel_time)
            run.append(stop_line)
        if run:
            yield _Run(number, tuple(run))

    def _is_always_green(self, passage: Passage) -> bool:
        signal = self.signal_at(passage)
        green_time = sum(green.length for green in signal.greens(passage.indices))
        return green_time >= signal.cycle - MILLISECOND

    def _stop_line(self, key: PassageKey, following: int, upstream: Signal | None) -> StopLine | None:
        """The stop line of a passage, or None if it is closed, with the cause noted in `closed`.

        `upstream` is the signal that the line passed last, and `following` the next passage that is not always green.
        """
        line = self.lines[key.line]
        passage = line.passages[key.passage]
        signal = self.signal_at(passage)
        cause = _closed_by_program(signal, self.greens(signal, passage.indices))
        if cause is not None:
            self.closed[key] = cause
            return None

        if upstream is not None and (upstream.runs_free or upstream.cycle != signal.cycle):
            upstream = None  # its platoons come at no fixed time of this signal's cycle
        approach = self._cars.approach(passage, upstream)
        clearance = clearance_table(approach, lag_varies=upstream is not signal)
        greens = tuple(approach.greens[index] for index in approach.usable)
        behind_queue = np.array([[green.length] for green in greens]) - clearance
        at_worst_lag = behind_queue.max(axis=0).min()
        if approach.saturation >= 1 or at_worst_lag < LEAST_GREEN:
            self.closed[key] = BreakCause("saturated", signal.id)
            self.saturation[key] = approach.saturation
            return None

        feeder = upstream if upstream is not None and approach.platoons else signal
        cap = self._stop_capacity(legs_between(line, key.passage, following), signal.cycle, approach.green_time)
        return StopLine(
            name=_name(line, key.passage),
            passage=key.passage,
            signal=self.index[signal.id],
            feeder=self.index[feeder.id],
            cycle=signal.cycle,
            greens=greens,
            clearance=clearance,
            cap=max(cap, LEAST_CAP),
        )

    def _stop_capacity(self, legs: Sequence[Leg], cycle: float, green_time: float) -> float:
        """The widest band whose buses find a berth at every stop of these legs (Eqs. 11-13).

        The signal before them packs all the buses of a cycle into its green.
        """
        widest = math.inf
        for leg in legs:
            for call in leg.calls:
                flow = self.stop_flow[call.stop]
                if flow > 0:
                    buses = berth_capacity(self.network.stops[call.stop].berths, self.reliability)
                    widest = min(widest, buses * green_time / (flow * cycle))
        return widest


def legs_between(line: Line, first: int, last: int) -> tuple[Leg, ...]:
    """The line's way from one of its passages to a later one."""
    return line.legs[first + 1 : last + 1]


def _running_offset(network: Network, signal: Signal) -> float:
    """The offset as the simulation's steps show it, within the cycle."""
    if signal.cycle == 0:
        return network.in_steps(signal.offset) % 1
    return network.in_steps(signal.offset) % signal.cycle


def _stop_flows(network: Network) -> dict[str, float]:
    """The buses a second that call at each stop, with those of the lines that get no band."""
    flows: dict[str, float] = defaultdict(float)
    for line in network.lines:
        for leg in line.legs:
            for call in leg.calls:
                flows[call.stop] += line.flow
    return flows


def _closed_by_program(signal: Signal, greens: Sequence[Window]) -> BreakCause | None:
    """Why no band could pass these greens even with no queue, or None."""
    if signal.runs_free:
        return BreakCause("runs-free", signal.id)
    if signal.cycle > LONGEST_CYCLE:
        return BreakCause("long-cycle", signal.id)
    if not greens:
        return BreakCause("no-certain-green" if signal.skips_phases else "no-green", signal.id)
    if max(green.length for green in greens) < LEAST_GREEN:
        return BreakCause("short-green", signal.id)
    return None


def _name(line: Line, index: int) -> StopLineName:
    signal = line.passages[index].signal
    visit = [passage.signal for passage in line.passages[: index + 1]].count(signal)
    if visit == 1:
        return StopLineName(line.id, signal)
    return StopLineName(line.id, f"{signal}#{visit}")
