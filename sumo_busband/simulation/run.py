"""One job from start to end, inside a worker: unpack it, simulate it, and measure."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import fmean

from sumo_busband.errors import SimulationError
from sumo_busband.simulation.buses import Itineraries, Observer
from sumo_busband.simulation.demand import release_buses
from sumo_busband.simulation.job import Job, Result, Survey
from sumo_busband.sumo import binaries, outputs
from sumo_busband.sumo.engine import OnStart, advance, simulation
from sumo_busband.sumo.outputs import Trip


def run_job(job: Job, folder: Path, on_start: OnStart, beat: Callable[[], None]) -> Result:
    """`folder` is empty, and is the working directory. `beat` is called whenever SUMO has made progress."""
    bundle, conditions = job.bundle, job.conditions
    bundle.unpack(folder)
    for name in bundle.demand if job.releases else ():
        release_buses(folder / name, job.releases, bundle.kinds, (bundle.begin, job.stop), job.seed)
    options = outputs.output_options(
        job.seed, job.stop, positions=_follows_buses(job), all_routes="survey" in job.record
    )
    with simulation(bundle.configure(folder, options), conditions.engine, conditions.gui, on_start) as sumo:
        if (found := binaries.versions(binaries.release(sumo.getVersion()[1]))) != job.versions:
            raise SimulationError(binaries.mismatch("a worker", found, job.versions))
        stopped_at = advance(sumo, job.stop, beat)
        present = sumo.vehicle.getLoadedIDList()
    return _measure(job, folder, stopped_at, present)


def _follows_buses(job: Job) -> bool:
    return bool(job.record & {"buses", "traces"})


def _measure(job: Job, folder: Path, stopped_at: float, present: Sequence[str]) -> Result:
    """`present` are the vehicles that were loaded and had not left when the run ended."""
    step, (first, last) = job.bundle.step_length, job.counted
    everyone, counts = outputs.read_trips(folder, stopped_at), outputs.read_statistics(folder)
    trips = [trip for trip in everyone if first <= trip.due <= last]
    buses = [trip for trip in trips if job.bundle.kinds.get(trip.type) == "bus"]
    cars = [trip for trip in trips if job.bundle.kinds.get(trip.type, "car") == "car"]
    routes = outputs.read_routes(folder, step)
    itineraries = Itineraries(job.itineraries, routes)
    measures = _delays(job, buses, cars, itineraries) | {"teleports": counts["total"], "loaded": counts["loaded"]}
    known = len({*present, *(trip.vehicle for trip in everyone)})
    measures |= {"uncounted": known - len(buses) - len(cars), "discarded": max(counts["loaded"] - known, 0)}
    followed, survey = [], None
    if _follows_buses(job):
        observer = Observer(routes, outputs.read_positions(folder, step), outputs.read_stays(folder, step, stopped_at))
        followed = [observer.follow(trip, itineraries.of(trip.vehicle), "traces" in job.record) for trip in buses]
    if "survey" in job.record:
        entry_loss: dict[str, float] = defaultdict(float)
        for car in cars:
            entry_loss[car.first_edge] += car.depart_delay
        logs = (
            (outputs.read_crossings(folder, step), outputs.read_switches(folder)) if "stop lines" in job.record else ()
        )
        survey = Survey(routes, entry_loss, *logs)
    return Result(measures, tuple(followed), survey)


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
