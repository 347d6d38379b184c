"""A scenario made ready for many runs."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from sumo_busband.errors import InputError
from sumo_busband.evaluation import AS_IS
from sumo_busband.network import Movement, Network
from sumo_busband.options import Conditions
from sumo_busband.runtime.files.scratch import scratch_folder
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.buses import Itinerary
from sumo_busband.simulation.interventions import PrioritySignal
from sumo_busband.simulation.job import Job, Record
from sumo_busband.simulation.packing import pack
from sumo_busband.simulation.windows import PeriodTimings, Windows, releases
from sumo_busband.sumo import binaries
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.engine import version_of
from sumo_busband.sumo.outputs import stop_line_meters
from sumo_busband.sumo.plan_file import plan_xml

DRAIN = 1800.0
"""Seconds that a run may go on after the period, so that its last vehicles count with their whole delay."""
OPEN_ENDED_RUN = 4 * 3600.0


@dataclass(frozen=True)
class Variant:
    """Timings to try: the scenario's files with the plan's loaded last, and the bands that they promise.

    `signals` are those that differ from the scenario's. Where there are `periods`, each is also measured on its own,
    and its timings go before these.
    """

    name: str
    bundle: Bundle
    windows: Windows = field(default_factory=dict)
    signals: tuple[Signal, ...] = ()
    periods: tuple[PeriodTimings, ...] = ()


class Bench:
    """Packs a scenario once, and makes a job of it for any timings and seed."""

    def __init__(self, scenario: Scenario, conditions: Conditions | None = None) -> None:
        self.conditions = conditions = conditions or Conditions()
        self._scenario = scenario
        self.network = network = replace(conditions, dwell_sd=None).applied_to(scenario.network)
        self.versions = binaries.versions(version_of("traci" if conditions.gui else conditions.engine))
        check_warmup(network, conditions.warmup)
        self.bundle = pack(scenario, dwell_sd=conditions.dwell_sd, car_scale=conditions.car_scale * scenario.car_scale)
        self._itineraries = tuple(Itinerary.of(line, network) for line in network.lines)
        self._movements: dict[str, tuple[Movement, ...]] = defaultdict(tuple)
        for movement in network.movements.values():
            self._movements[movement.signal] += (movement,)
        first = network.begin + conditions.warmup if conditions.warmup else -math.inf
        if scenario.end is None:
            self._counted, self._stop = (first, math.inf), max(self.bundle.begin + OPEN_ENDED_RUN, network.end + DRAIN)
        else:
            self._counted, self._stop = (first, scenario.end), scenario.end + DRAIN

    def variant(self, signals: Iterable[Signal] = (), name: str = AS_IS, windows: Windows | None = None) -> Variant:
        """The scenario with these signals' timings in place of the existing ones."""
        changed = tuple(signal for signal in signals if signal != self.network.signals[signal.id])
        bundle = self.bundle.with_additional(plan_xml(changed)) if changed else self.bundle
        return Variant(name, bundle, windows or {}, changed)

    def variant_from_files(self, paths: Iterable[Path], name: str, windows: Windows | None = None) -> Variant:
        return Variant(name, self.bundle.with_additional_files(paths), windows or {})

    def variant_from_xml(self, content: bytes, name: str, windows: Windows | None = None) -> Variant:
        """The scenario with a plan's file loaded last, or as it stands if that is empty. Its rules are read back."""
        variant = Variant(name, self.bundle.with_additional(content) if content else self.bundle, windows or {})
        if not content or not (b"<laneAreaDetector" in content or any(s.rules for s in self.network.signals.values())):
            return variant
        with scratch_folder() as folder:
            (path := folder / "plan.add.xml").write_bytes(content)
            return replace(variant, signals=tuple(apply_plan(self._scenario, [path]).signals.values()))

    def job(self, variant: Variant, seed: int, record: Collection[Record] = (), key: Hashable = None) -> Job:
        """With nothing to `record`, the run is as fast as plain SUMO."""
        bundle, in_band = variant.bundle, self.conditions.release_in_band
        timings = list(self._timings(variant)) if {"buses", "traces"} & set(record) else []
        priority = tuple(each for each in timings if each.signal.priority)
        programs = {each.signal for each in timings if "traces" in record}
        uses = Counter(signal.id for signal in programs)
        adaptive = frozenset(s.id for s in programs if s.rules or s.adapts or uses[s.id] > 1)
        lanes = self.network.lanes if {"stop lines", "approaches"} & set(record) else ()
        if lanes or priority or adaptive:
            bundle = bundle.with_additional(stop_line_meters(lanes, switches=True))
        return Job(
            bundle=bundle,
            seed=seed,
            name=variant.name,
            conditions=self.conditions,
            loads=(self.network.bus_load, self.network.car_load),
            versions=self.versions,
            counted=self._counted,
            stop=self._stop,
            itineraries=self._itineraries,
            record=frozenset(record),
            releases=releases(self.network.lines, variant.windows, self.bundle.step_length) if in_band else {},
            key=key,
            periods=tuple(period[:2] for period in variant.periods),
            adaptive=adaptive,
            priority=priority,
            network=self.network if "approaches" in record else None,
        )

    def _timings(self, variant: Variant) -> Iterator[PrioritySignal]:
        """Each signal's timings in each period, and before and after them all."""
        spans = [(-math.inf, math.inf, variant.signals)]
        if periods := variant.periods:
            outside = (-math.inf, periods[0].begin, variant.signals), (periods[-1].end, math.inf, variant.signals)
            spans = [*outside, *(period[:3] for period in periods)]
        for begin, end, signals in spans:
            for signal in self.network.with_signals(signals).signals.values():
                yield PrioritySignal(signal, self._movements[signal.id], begin, end)


def check_warmup(network: Network, warmup: float) -> None:
    if warmup >= (period := network.end - network.begin):
        raise InputError(f"a warm-up of {warmup:g} s leaves nothing of the {period:g} s of demand")
