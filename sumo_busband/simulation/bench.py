"""A scenario made ready for many runs."""

import math
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from sumo_busband.errors import InputError
from sumo_busband.evaluation import AS_IS
from sumo_busband.export.programs import plan_xml
from sumo_busband.network import Network
from sumo_busband.options import Conditions
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.buses import Itinerary
from sumo_busband.simulation.job import Job, Record
from sumo_busband.simulation.packing import pack
from sumo_busband.simulation.windows import Windows, releases
from sumo_busband.sumo import binaries
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.engine import version_of
from sumo_busband.sumo.outputs import stop_line_meters

DRAIN = 1800.0
"""Seconds that a run may go on after the period, so that its last vehicles count with their whole delay."""
OPEN_ENDED_RUN = 4 * 3600.0


@dataclass(frozen=True)
class Variant:
    """Timings to try: the scenario's files with the plan's loaded last, and the bands that they promise."""

    name: str
    bundle: Bundle
    windows: Windows = field(default_factory=dict)


class Bench:
    """Packs a scenario once, and makes a job of it for any timings and seed."""

    def __init__(self, scenario: Scenario, conditions: Conditions | None = None) -> None:
        self.conditions = conditions = conditions or Conditions()
        self.network = network = replace(conditions, dwell_sd=None).applied_to(scenario.network)
        self.versions = binaries.versions(version_of("traci" if conditions.gui else conditions.engine))
        check_warmup(network, conditions.warmup)
        self.bundle = pack(scenario, dwell_sd=conditions.dwell_sd, car_scale=conditions.car_scale * scenario.car_scale)
        self._itineraries = tuple(Itinerary.of(line, network) for line in network.lines)
        first = network.begin + conditions.warmup if conditions.warmup else -math.inf
        if scenario.end is None:
            self._counted, self._stop = (first, math.inf), max(self.bundle.begin + OPEN_ENDED_RUN, network.end + DRAIN)
        else:
            self._counted, self._stop = (first, scenario.end), scenario.end + DRAIN

    def variant(self, signals: Iterable[Signal] = (), name: str = AS_IS, windows: Windows | None = None) -> Variant:
        """The scenario with these signals' timings in place of the existing ones."""
        changed = [signal for signal in signals if signal != self.network.signals[signal.id]]
        return Variant(name, self.bundle.with_additional(plan_xml(changed)) if changed else self.bundle, windows or {})

    def variant_from_files(self, paths: Iterable[Path], name: str, windows: Windows | None = None) -> Variant:
        return Variant(name, self.bundle.with_additional_files(paths), windows or {})

    def job(self, variant: Variant, seed: int, record: Collection[Record] = (), key: Hashable = None) -> Job:
        """With nothing to `record`, the run is as fast as plain SUMO."""
        bundle, in_band = variant.bundle, self.conditions.release_in_band
        if "stop lines" in record:
            bundle = bundle.with_additional(stop_line_meters(self.network.lanes, switches=True))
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
        )


def check_warmup(network: Network, warmup: float) -> None:
    if warmup >= (period := network.end - network.begin):
        raise InputError(f"a warm-up of {warmup:g} s leaves nothing of the {period:g} s of demand")
