"""One job from start to end, inside a worker: unpack it, simulate it, and measure."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from sumo_busband.errors import SimulationError
from sumo_busband.simulation.approaches import StopLineLog
from sumo_busband.simulation.arrivals import Arrivals, Journey, MovementDelay
from sumo_busband.simulation.buses import Bus, Itineraries, Observer
from sumo_busband.simulation.demand import light_rail_types, release_buses
from sumo_busband.simulation.interventions import Intervention, interventions
from sumo_busband.simulation.job import Job, Result, Survey
from sumo_busband.sumo import binaries, outputs
from sumo_busband.sumo.bundle import Kind
from sumo_busband.sumo.engine import OnStart, advance, simulation
from sumo_busband.sumo.outputs import Stay, Trip


def run_job(job: Job, folder: Path, on_start: OnStart, beat: Callable[[], None]) -> Result:
    """`folder` is empty, and is the working directory. `beat` is called whenever SUMO has made progress."""
    bundle = job.bundle
    bundle.unpack(folder)
    if job.releases:
        for name in bundle.demand:
            release_buses(folder / name, job.releases, bundle.kinds, (bundle.begin, job.stop), job.seed)
    all_routes = bool(job.record & {"survey", "approaches", "movements"})
    options = outputs.output_options(job.seed, job.stop, positions=_follows_buses(job), all_routes=all_routes)
    with simulation(bundle.configure(folder, options), job.conditions.engine, job.conditions.gui, on_start) as sumo:
        found = binaries.versions(binaries.release(sumo.getVersion()[1]))
        if found != job.versions:
            raise SimulationError(binaries.mismatch("a worker", found, job.versions))
        stopped_at = advance(sumo, job.stop, beat)
        present = sumo.vehicle.getLoadedIDList()
    return _RunLog(job, folder, stopped_at).result(present)


def _follows_buses(job: Job) -> bool:
    return bool(job.record & {"buses", "traces"})


class _RunLog:
    """What SUMO wrote, read once and then counted for the whole run and for each of its periods."""

    def __init__(self, job: Job, folder: Path, stopped_at: float) -> None:
        step = job.bundle.step_length
        self._job = job
        self._folder = folder
        self._stopped_at = stopped_at
        self._trips = outputs.read_trips(folder, stopped_at, job.bundle.kinds)
        self._routes = outputs.read_routes(folder, step, job.bundle.kinds)
        self._switches = outputs.read_switches(folder)
        self._crossings = outputs.read_crossings(folder, step)
        self._itineraries = Itineraries(job.itineraries, self._routes)
        self._light_rail = light_rail_types(itinerary.line for itinerary in job.itineraries)

        self._stays: list[Stay] = []
        if _follows_buses(job) or "movements" in job.record:
            self._stays = outputs.read_stays(folder, step, stopped_at)

        self._buses: list[Bus] = []
        self._interventions: list[Intervention] = []
        self._walks: list[tuple[float, float]] = []
        if _follows_buses(job):
            positions = outputs.read_positions(folder, step)
            observer = Observer(self._routes, positions, self._stays)
            self._buses = [
                observer.follow(trip, self._itineraries.of(trip.vehicle), "traces" in job.record)
                for trip in self._of_kind("bus")
            ]
            self._interventions = list(interventions(job.priority, self._switches, self._routes, positions))
            self._walks = outputs.read_walks(folder)

        self._stop_lines = None
        if job.network and "approaches" in job.record:
            journeys = self._journeys(-math.inf, math.inf)
            self._stop_lines = StopLineLog(job.network, journeys, self._crossings, self._switches, stopped_at)

    def result(self, present: Sequence[str]) -> Result:
        """`present` are the vehicles that were loaded and had not left when the run ended."""
        job = self._job
        first, last = job.counted
        just_after_last = math.nextafter(last, math.inf)
        whole = self._between(first, just_after_last, last_switch=math.inf)

        counts = outputs.read_statistics(self._folder)
        waiting_to_enter = len(present) - counts["running"]
        discarded = max(counts["loaded"] - counts["inserted"] - waiting_to_enter, 0)
        measures = {
            **whole.measures,
            "teleports": counts["total"],
            "loaded": counts["loaded"],
            "uncounted": counts["loaded"] - discarded - whole.measures["buses"] - whole.measures["cars"],
            "discarded": discarded,
        }
        lights = {name: self._lights_of(name) for name in sorted(job.adaptive)}
        periods = (self._between(max(begin, first), min(end, last), last_switch=end) for begin, end in job.periods)
        return replace(
            whole,
            measures=measures,
            survey=self._survey(),
            lights=lights,
            periods=tuple(replace(period, lights=lights) for period in periods),
            movements=self._movement_delays(first, just_after_last),
        )

    def _lights_of(self, signal: str) -> tuple[tuple[float, str], ...]:
        return tuple((switch.time, switch.state) for switch in self._switches.get(signal, ()))

    def _of_kind(self, kind: str, begin: float = -math.inf, end: float = math.inf) -> list[Trip]:
        return [trip for trip in self._trips if begin <= trip.due < end and self._kind_of(trip) == kind]

    def _kind_of(self, trip: Trip) -> Kind:
        """Light rail is transit only on a line, and other trains may share its type."""
        if trip.type in self._light_rail and self._itineraries.of(trip.vehicle) is None:
            return "car"
        return self._job.bundle.kinds.get(trip.type, "car")

    def _passengers(self, bus: Trip) -> float:
        itinerary = self._itineraries.of(bus.vehicle)
        if itinerary is None or itinerary.line.load is None:
            return self._job.loads.bus
        return itinerary.line.load

    def _journeys(self, begin: float, end: float) -> Iterator[Journey]:
        """Of the buses and the cars that were due to leave between these times, and got into the network."""
        stays = defaultdict(list)
        for stay in self._stays:
            stays[stay.vehicle].append(stay)
        for bus in self._of_kind("bus", begin, end):
            if route := self._routes.get(bus.vehicle):
                itinerary = self._itineraries.of(bus.vehicle)
                line = itinerary.line if itinerary else None
                passengers = self._passengers(bus)
                yield Journey(bus, route, is_bus=True, passengers=passengers, line=line, stays=stays[bus.vehicle])
        for car in self._of_kind("car", begin, end):
            if route := self._routes.get(car.vehicle):
                yield Journey(car, route, passengers=self._job.loads.car)

    def _between(self, begin: float, end: float, last_switch: float) -> Result:
        """Of those who were due to leave between these times, and of the signals until `last_switch`."""
        buses = self._of_kind("bus", begin, end)
        cars = self._of_kind("car", begin, end)
        measures = self._delays(buses, cars)
        if walks := [lost for depart, lost in self._walks if begin <= depart < end]:
            measures |= {"pedestrians": len(walks), "pedestrian_delay": fmean(walks)}
        if _follows_buses(self._job) and (rides := self._of_kind("other", begin, end)):
            measures |= {"bicycles": len(rides), "bicycle_delay": fmean(ride.delay for ride in rides)}
        result = Result(
            measures,
            tuple(bus for bus in self._buses if begin <= bus.trip.due < end),
            interventions=tuple(event for event in self._interventions if begin <= event.time < last_switch),
            persons=sum(map(self._passengers, buses)) + self._job.loads.car * len(cars),
        )
        network = self._job.network
        if network is None or self._stop_lines is None:
            return result
        begin = max(begin, network.begin)
        end = min(end, network.end)
        if begin >= end:
            return result
        return replace(result, approaches=tuple(self._stop_lines.measures(begin, end)))

    def _delays(self, buses: Sequence[Trip], cars: Sequence[Trip]) -> dict[str, float]:
        """Delay is time lost on the way plus the wait to enter, so that no plan gains by keeping vehicles out."""
        people = [(self._passengers(bus), bus.delay) for bus in buses]
        people += [(self._job.loads.car, car.delay) for car in cars]
        persons = sum(passengers for passengers, _ in people)
        person_seconds = sum(passengers * delay for passengers, delay in people)
        return {
            "buses": len(buses),
            "cars": len(cars),
            "bus_delay": mean(bus.delay for bus in buses),
            "car_delay": mean(car.delay for car in cars),
            "person_delay": person_seconds / persons if persons else 0.0,
            "bus_halts": mean(bus.halts for bus in buses),
            "unfinished": sum(not trip.arrived for trip in (*buses, *cars)),
        }

    def _movement_delays(self, begin: float, end: float) -> dict[str, MovementDelay]:
        if self._job.network is None or "movements" not in self._job.record:
            return {}
        return Arrivals(self._job.network).delays(self._journeys(begin, end), self._stopped_at)

    def _survey(self) -> Survey | None:
        if "survey" not in self._job.record:
            return None
        if "stop lines" in self._job.record:
            return Survey(self._routes, self._crossings, self._switches)
        return Survey(self._routes)


def mean(values: Iterable[float]) -> float:
    """Zero for no values."""
    return fmean(list(values) or [0.0])
