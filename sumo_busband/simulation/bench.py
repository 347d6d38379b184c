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
from sumo_busband.scenario.reader import Scenario, check_car_scale
from sumo_busband.signals import Signal
from sumo_busband.simulation.buses import Itinerary
from sumo_busband.simulation.interventions import PrioritySignal
from sumo_busband.simulation.job import Job, Loads, Record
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
"""Seconds for which a scenario that states no end may run at least."""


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
        conditions = conditions or Conditions()
        network = replace(conditions, dwell_sd=None).applied_to(scenario.network)
        check_warmup(network, conditions.warmup)
        check_car_scale(scenario, conditions.car_scale)
        self.conditions = conditions
        self.network = network
        self.versions = binaries.versions(version_of("traci" if conditions.gui else conditions.engine))
        self.bundle = pack(scenario, dwell_sd=conditions.dwell_sd, car_scale=conditions.car_scale * scenario.car_scale)
        self._scenario = scenario
        self._itineraries = tuple(Itinerary.of(line, network) for line in network.lines)
        self._movements: dict[str, tuple[Movement, ...]] = defaultdict(tuple)
        for movement in network.movements.values():
            self._movements[movement.signal] += (movement,)

        first = network.begin + conditions.warmup if conditions.warmup else -math.inf
        if scenario.end is None:
            self._counted = (first, math.inf)
            self._stop = max(self.bundle.begin + OPEN_ENDED_RUN, network.end + DRAIN)
        else:
            self._counted = (first, scenario.end)
            self._stop = scenario.end + DRAIN

    def variant(self, signals: Iterable[Signal] = (), name: str = AS_IS, windows: Windows | None = None) -> Variant:
        """The scenario with these signals' timings in place of the existing ones."""
        changed = tuple(signal for signal in signals if signal != self.network.signals[signal.id])
        bundle = self.bundle.with_additional(plan_xml(changed)) if changed else self.bundle
        return Variant(name, bundle, windows or {}, changed)

    def variant_from_files(self, paths: Iterable[Path], name: str, windows: Windows | None = None) -> Variant:
        return Variant(name, self.bundle.with_additional_files(paths), windows or {})

    def variant_from_xml(self, content: bytes, name: str, windows: Windows | None = None) -> Variant:
        """The scenario with a plan's file loaded last, or as it stands if that is empty. Its rules are read back."""
        if not content:
            return Variant(name, self.bundle, windows or {})
        variant = Variant(name, self.bundle.with_additional(content), windows or {})
        may_have_rules = b"<laneAreaDetector" in content or any(each.rules for each in self.network.signals.values())
        if not may_have_rules:
            return variant
        with scratch_folder() as folder:
            path = folder / "plan.add.xml"
            path.write_bytes(content)
            return replace(variant, signals=tuple(apply_plan(self._scenario, [path]).signals.values()))

    def job(self, variant: Variant, seed: int, record: Collection[Record] = (), key: Hashable = None) -> Job:
        """With nothing to `record`, the run is as fast as plain SUMO."""
        record = frozenset(record)
        timings = list(self._timings(variant)) if record & {"buses", "traces"} else []
        priority = tuple(each for each in timings if each.signal.priority)
        adaptive = _adaptive(timings) if "traces" in record else frozenset()
        metered_lanes = self.network.lanes if record & {"stop lines", "approaches"} else ()
        bundle = variant.bundle
        if metered_lanes or priority or adaptive:
            bundle = bundle.with_additional(stop_line_meters(metered_lanes, switches=True))
        departures = {}
        if self.conditions.release_in_band:
            departures = releases(self.network.lines, variant.windows, self.bundle.step_length)
        return Job(
            bundle=bundle,
            seed=seed,
            name=variant.name,
            conditions=self.conditions,
            loads=Loads(bus=self.network.bus_load, car=self.network.car_load),
            versions=self.versions,
            counted=self._counted,
            stop=self._stop,
            itineraries=self._itineraries,
            record=record,
            releases=departures,
            key=key,
            periods=tuple((period.begin, period.end) for period in variant.periods),
            adaptive=adaptive,
            priority=priority,
            network=self.network if record & {"approaches", "movements"} else None,
        )

    def _timings(self, variant: Variant) -> Iterator[PrioritySignal]:
        """Each signal's timings in each period, and before and after them all."""
        periods = variant.periods
        if periods:
            spans = [(-math.inf, periods[0].begin, variant.signals), (periods[-1].end, math.inf, variant.signals)]
            spans += [(period.begin, period.end, period.signals) for period in periods]
        else:
            spans = [(-math.inf, math.inf, variant.signals)]
        for begin, end, signals in spans:
            for signal in self.network.with_signals(signals).signals.values():
                yield PrioritySignal(signal, self._movements[signal.id], begin, end)


def _adaptive(timings: Iterable[PrioritySignal]) -> frozenset[str]:
    """The signals whose lights cannot be known beforehand: they answer to traffic, or change their program."""
    programs = {each.signal for each in timings}
    program_count = Counter(signal.id for signal in programs)
    return frozenset(signal.id for signal in programs if signal.rules or signal.adapts or program_count[signal.id] > 1)


def check_warmup(network: Network, warmup: float) -> None:
    period = network.end - network.begin
    if warmup >= period:
        raise InputError(f"a warm-up of {warmup:g} s leaves nothing of the {period:g} s of demand")
