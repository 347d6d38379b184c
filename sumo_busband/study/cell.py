"""One cell of a study's grid: a scenario at one demand level and dwell spread, with its plans and its runs."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.evaluation import AS_IS
from sumo_busband.network import Network
from sumo_busband.options import Conditions, Execution, Options
from sumo_busband.plan import BandModel, Timings
from sumo_busband.planning.pipeline import make_plan
from sumo_busband.runtime.files.scratch import scratch_folder
from sumo_busband.scenario.plan_reader import networks_by_period
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.demand import BandWindow
from sumo_busband.simulation.job import Job
from sumo_busband.simulation.validate import Span
from sumo_busband.simulation.windows import PeriodTimings, Windows, band_windows
from sumo_busband.study.file import Study, StudyScenario
from sumo_busband.study.store import Store
from sumo_busband.sumo.plan_file import plan_file

EXISTING_BANDS: BandModel = "m2"
"""The model by which bands are found in the timings that a scenario already has."""


@dataclass(frozen=True)
class StudyRun:
    """One run, with the `columns` that say where in the grid it lies."""

    columns: Mapping[str, Any]
    variant: Variant
    job: Job

    @property
    def name(self) -> str:
        """The run's name in the store."""
        return str(self.job.key)


@dataclass(frozen=True)
class _StoredPlan:
    """As much of a plan as its runs need. `xml` is its file, which is empty if it changes nothing.

    `periods` has the bands of each time of day. `windows` are the bands at all other times.
    """

    xml: str
    windows: Windows
    periods: Mapping[Span, Windows]

    def to_entry(self) -> dict[str, Any]:
        periods = [{"begin": begin, "end": end, "windows": windows} for (begin, end), windows in self.periods.items()]
        return {"xml": self.xml, "windows": self.windows, "periods": periods}

    @classmethod
    def from_entry(cls, entry: Mapping[str, Any]) -> "_StoredPlan":
        periods = {Span(each["begin"], each["end"]): _read_windows(each["windows"]) for each in entry["periods"]}
        return cls(entry["xml"], _read_windows(entry["windows"]), periods)


def _read_windows(stored: Mapping[str, Sequence[Sequence[float] | None]]) -> Windows:
    windows = {}
    for line, passages in stored.items():
        windows[line] = [BandWindow(*map(float, numbers)) if numbers else None for numbers in passages]
    return windows


class Cell:
    """One scenario at one demand level and dwell spread."""

    def __init__(self, study: Study, source: StudyScenario, scenario: Scenario, conditions: Conditions) -> None:
        self._study = study
        self._source = source
        self._scenario = scenario
        self._conditions = conditions
        self._bench = Bench(scenario, conditions)

    def variant(self, model: str, store: Store, execution: Execution) -> Variant:
        """The model's plan for this cell, made once for all seeds."""
        options = self._study.options_for(model)
        name = store.name("plan", self._identity, sorted(options.items()), _code_digest())
        entry = store.get(name)
        if entry is None:
            entry = self._plan(options, execution).to_entry()
            store.put(name, entry)
        plan = _StoredPlan.from_entry(entry)
        if not plan.periods:
            return self._bench.variant_from_xml(plan.xml.encode(), model, plan.windows)
        bundle = self._bench.bundle
        if plan.xml:
            bundle = bundle.with_additional(plan.xml.encode())
        return Variant(model, bundle, plan.windows, periods=self._timings_by_period(plan))

    def runs(self, variant: Variant) -> Iterator[StudyRun]:
        """One run for each of the study's seeds."""
        conditions = self._conditions
        columns = {
            "scenario": self._source.name,
            "demand": self._demand_label(),
            "car_scale": conditions.car_scale,
            "dwell_sd": AS_IS if conditions.dwell_sd is None else conditions.dwell_sd,
            "model": variant.name,
        }
        timings = [variant.bundle.digest(), sorted(variant.windows.items()), self._scenario.network.lines]
        timings += [(period.begin, period.end, sorted(period.windows.items())) for period in variant.periods]
        for seed in self._study.seeds:
            name = Store.name("run", self._identity, tuple(timings), variant.name, seed)
            job = self._bench.job(variant, seed, ["buses"], key=name)
            yield StudyRun(columns | {"seed": seed}, variant, job)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        """All that decides a run, but for its timings and its seed. The engine and the patience change no result."""
        conditions = replace(self._conditions, engine=Execution.engine, patience=Execution.patience)
        return self._bench.bundle.digest(), self._scenario.end, conditions, self._bench.versions

    def _demand_label(self) -> str:
        """The named demand level, the scale of cars, or both where the study varies both: "high x 1.2"."""
        level = self._source.level
        scale = f"{self._conditions.car_scale:g}"
        if not level:
            return scale
        if self._study.car_scales == (1,):
            return level
        return f"{level} x {scale}"

    def _plan(self, options: Mapping[str, Any], execution: Execution) -> _StoredPlan:
        scenario = self._scenario.with_car_scale(self._conditions.car_scale)
        options = {**options, "dwell_sd": self._conditions.dwell_sd}
        if options["model"] == AS_IS:
            return _existing_timings(scenario, options)
        if options.get("write_model"):
            options["write_model"] = self._model_file(options["write_model"], options["model"])
        plan = make_plan(scenario, **options, **vars(execution))
        if plan.cut_short == "interrupt":
            raise KeyboardInterrupt
        if plan.periods:
            periods = {Span(each.begin, each.end): _windows(each.plan.planned) for each in plan.periods}
            return _StoredPlan(plan_file(plan).decode(), _windows(plan.existing), periods)
        xml = plan_file(plan).decode() if plan.changed else ""
        return _StoredPlan(xml, _windows(plan.planned), periods={})

    def _model_file(self, asked: Path, model: str) -> Path:
        """Each plan's model gets a file of its own beside the study, with the cell in front of the name."""
        parts = self._source.name, self._source.level, self._conditions.car_scale, self._conditions.dwell_sd, model
        label = "-".join(str(part) for part in parts if part not in ("", None))
        prefix = re.sub(r"[^\w.-]+", "_", label)
        return self._study.path.parent / asked.with_name(f"{prefix}-{asked.name}")

    def _timings_by_period(self, plan: _StoredPlan) -> tuple[PeriodTimings, ...]:
        """The programs are read back from the plan's file, so that a run can count each period's bus priority."""
        with scratch_folder() as folder:
            path = folder / "plan.add.xml"
            path.write_bytes(plan.xml.encode())
            networks = networks_by_period(self._scenario, [path] if plan.xml else [], list(plan.periods))
        return tuple(
            PeriodTimings(span.begin, span.end, tuple(network.signals.values()), windows)
            for (span, windows), network in zip(plan.periods.items(), networks, strict=True)
        )


def _windows(timings: Timings) -> Windows:
    return band_windows(timings.network, timings.bands)


def _existing_timings(scenario: Scenario, options: Mapping[str, Any]) -> _StoredPlan:
    """The scenario as it stands. Its own schedule may run other programs, with other bands, in each period."""
    chosen = Options.among({**options, "model": EXISTING_BANDS})

    def windows_in(network: Network) -> Windows:
        bands = evaluate_bands(chosen.applied_to(network), EXISTING_BANDS, chosen.reliability).bands
        return band_windows(network, bands)

    asked = [Span(begin, end) for begin, end in pairwise(options.get("periods", ()))]
    spans = [span for span in asked if span.has_demand(scenario.network)]
    networks = networks_by_period(scenario, [], spans)
    periods = {span: windows_in(network) for span, network in zip(spans, networks, strict=True)}
    return _StoredPlan("", windows_in(scenario.network), periods)


@cache
def _code_digest() -> str:
    """A plan is reused only by the very code that made it. Runs are reused whenever the plan comes out the same."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
