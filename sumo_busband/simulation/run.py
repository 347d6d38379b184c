"""One job from start to end, inside a worker: unpack it, simulate it, and measure."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

from sumo_busband.errors import SimulationError
from sumo_busband.simulation.approaches import StopLineLog
from sumo_busband.simulation.buses import Bus, Itineraries, Observer
from sumo_busband.simulation.demand import release_buses
from sumo_busband.simulation.interventions import Intervention, interventions
from sumo_busband.simulation.job import Job, Pace, Result, Survey
from sumo_busband.sumo import binaries, outputs
from sumo_busband.sumo.engine import OnStart, advance, simulation
from sumo_busband.sumo.outputs import Trip

LOOK = 37.0
"""Seconds between two looks at a run's pace. No usual cycle is in step with them."""


def run_job(job: Job, folder: Path, on_start: OnStart, beat: Callable[[], None]) -> Result:
    """`folder` is empty, and is the working directory. `beat` is called whenever SUMO has made progress."""
    bundle, conditions = job.bundle, job.conditions
    bundle.unpack(folder)
    for name in bundle.demand if job.releases else ():
        release_buses(folder / name, job.releases, bundle.kinds, (bundle.begin, job.stop), job.seed)
    options = outputs.output_options(
        job.seed, job.stop, positions=_follows_buses(job), all_routes=bool(job.record & {"survey", "approaches"})
    )
    with simulation(bundle.configure(folder, options), conditions.engine, conditions.gui, on_start) as sumo:
        if (found := binaries.versions(binaries.release(sumo.getVersion()[1]))) != job.versions:
            raise SimulationError(binaries.mismatch("a worker", found, job.versions))
        scores: list[float] = []
        if job.pace and not _keeps_pace(sumo, job, job.pace, beat, scores):
            return Result({}, scores=tuple(scores))
        stopped_at = sumo.simulation.getTime() if job.pace else advance(sumo, job.stop, beat)
        present = sumo.vehicle.getLoadedIDList()
    return replace(_RunLog(job, folder, stopped_at).result(present), scores=tuple(scores))


def _keeps_pace(sumo: Any, job: Job, pace: Pace, beat: Callable[[], None], scores: list[float]) -> bool:
    """Simulate to the end, unless the time spent in the network and waiting to enter it passes the bar."""
    buses = {name for itinerary in job.itineraries for name in itinerary.line.vehicles}
    now = sumo.simulation.getTime()
    while now < job.stop and (not scores or sumo.simulation.getMinExpectedNumber()):
        now = advance(sumo, min(now + LOOK, job.stop), beat)
        present = *sumo.vehicle.getIDList(), *sumo.simulation.getPendingVehicles()
        riding = sum(name in buses or name.rpartition(".")[0] in buses for name in present)
        gained = LOOK * (pace.weights[0] * riding + pace.weights[1] * (len(present) - riding))
        scores.append(gained + (scores[-1] if scores else 0.0))
        if len(scores) <= len(pace.bar) and scores[-1] > pace.bar[len(scores) - 1]:
            return False
    return True


def _follows_buses(job: Job) -> bool:
    return bool(job.record & {"buses", "traces"})


class _RunLog:
    """What SUMO wrote, read once and then counted for the whole run and for each of its periods."""

    def __init__(self, job: Job, folder: Path, stopped_at: float) -> None:
        self._job, self._folder, self._step = job, folder, job.bundle.step_length
        self._trips, self._routes = outputs.read_trips(folder, stopped_at), outputs.read_routes(folder, self._step)
        self._itineraries = Itineraries(job.itineraries, self._routes)
        self._switches, self._crossings = outputs.read_switches(folder), outputs.read_crossings(folder, self._step)
        self._buses: list[Bus] = []
        self._interventions: list[Intervention] = []
        self._walks: list[tuple[float, float]] = []
        self._stop_lines = None
        if _follows_buses(job):
            positions = outputs.read_positions(folder, self._step)
            observer = Observer(self._routes, positions, outputs.read_stays(folder, self._step, stopped_at))
            self._buses = [
                observer.follow(trip, self._itineraries.of(trip.vehicle), "traces" in job.record)
                for trip in self._of_kind("bus")
            ]
            self._interventions = list(interventions(job.priority, self._switches, self._routes, positions))
            self._walks = outputs.read_walks(folder)
        if job.network:
            vehicles = *self._of_kind("bus"), *self._of_kind("car")
            logs = self._routes, self._crossings, self._switches
            self._stop_lines = StopLineLog(job.network, vehicles, self._buses, *logs, stopped_at)

    def result(self, present: Sequence[str]) -> Result:
        """`present` are the vehicles that were loaded and had not left when the run ended."""
        job, (first, last), counts = self._job, self._job.counted, outputs.read_statistics(self._folder)
        whole = self._between(first, math.nextafter(last, math.inf), math.inf)
        discarded = max(counts["loaded"] - counts["inserted"] - (len(present) - counts["running"]), 0)
        measures = {
            **whole.measures,
            "teleports": counts["total"],
            "loaded": counts["loaded"],
            "uncounted": counts["loaded"] - discarded - whole.measures["buses"] - whole.measures["cars"],
            "discarded": discarded,
        }
        lights = {name: tuple(each[:2] for each in self._switches.get(name, ())) for name in sorted(job.adaptive)}
        periods = (self._between(max(begin, first), min(end, last), end) for begin, end in job.periods)
        return replace(
            whole,
            measures=measures,
            survey=self._survey() if "survey" in job.record else None,
            lights=lights,
            periods=tuple(replace(period, lights=lights) for period in periods),
        )

    def _of_kind(self, kind: str, begin: float = -math.inf, end: float = math.inf) -> list[Trip]:
        kinds = self._job.bundle.kinds
        return [trip for trip in self._trips if begin <= trip.due < end and kinds.get(trip.type, "car") == kind]

    def _between(self, begin: float, end: float, last_switch: float) -> Result:
        """Of those who were due to leave between these times, and of the signals until `last_switch`."""
        job, network = self._job, self._job.network
        measures = _delays(job, self._of_kind("bus", begin, end), self._of_kind("car", begin, end), self._itineraries)
        if walks := [lost for depart, lost in self._walks if begin <= depart < end]:
            measures |= {"pedestrians": len(walks), "pedestrian_delay": fmean(walks)}
        others = self._of_kind("other", begin, end) if _follows_buses(job) else []
        if rides := [trip.delay for trip in others]:
            measures |= {"bicycles": len(rides), "bicycle_delay": fmean(rides)}
        result = Result(
            measures,
            tuple(bus for bus in self._buses if begin <= bus.trip.due < end),
            interventions=tuple(event for event in self._interventions if begin <= event.time < last_switch),
        )
        if network and self._stop_lines and (begin := max(begin, network.begin)) < (end := min(end, network.end)):
            return replace(result, approaches=tuple(self._stop_lines.measures(begin, end)))
        return result

    def _survey(self) -> Survey:
        first, last = self._job.counted
        entry_loss: dict[str, float] = defaultdict(float)
        for car in self._of_kind("car", first, math.nextafter(last, math.inf)):
            entry_loss[car.first_edge] += car.depart_delay
        logs = (self._crossings, self._switches) if "stop lines" in self._job.record else ()
        return Survey(self._routes, entry_loss, *logs)


def _delays(job: Job, buses: Sequence[Trip], cars: Sequence[Trip], itineraries: Itineraries) -> dict[str, float]:
    """Delay is time lost on the way plus the wait to enter, so that a plan gains nothing by keeping vehicles out."""

    def load(bus: Trip) -> float:
        itinerary = itineraries.of(bus.vehicle)
        return job.loads[0] if itinerary is None or itinerary.line.load is None else itinerary.line.load

    people = [(load(bus), bus.delay) for bus in buses] + [(job.loads[1], car.delay) for car in cars]
    return {
        "buses": len(buses),
        "cars": len(cars),
        "bus_delay": mean(bus.delay for bus in buses),
        "car_delay": mean(car.delay for car in cars),
        "person_delay": sum(count * delay for count, delay in people) / (sum(count for count, _ in people) or 1),
        "bus_halts": mean(bus.halts for bus in buses),
        "unfinished": sum(not trip.arrived for trip in (*buses, *cars)),
    }


def mean(values: Iterable[float]) -> float:
    """Zero for no values."""
    return fmean(list(values) or [0.0])
