"""Puts into words what was assumed where the files are silent, and why a scenario has nothing to plan."""

from collections.abc import Iterator, Sequence

from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options.values import spell
from sumo_busband.scenario.bus_run import BusRun
from sumo_busband.scenario.demand import Demand
from sumo_busband.scenario.derive.legs import TimedWay
from sumo_busband.scenario.journeys import Traffic, likewise
from sumo_busband.scenario.vehicle_types import TRANSIT
from sumo_busband.sumo.config import Setup

LONGEST_EVEN_PERIOD = 3.0
"""Hours beyond which one set of mean flows is unlikely to describe the traffic."""

UNMODELLED_TAGS = {
    "rerouter": "rerouters, which change routes",
    "calibrator": "calibrators, which add and remove vehicles",
    "variableSpeedSign": "variable speed signs",
}
_UNMODELLED_OPTIONS = {
    "load-state": "a saved state, with vehicles of its own",
    "mesosim": "the mesoscopic model, whose queues are not those that plans allow for",
    "weight-files": "edge weights for routing",
}


def assumptions(
    setup: Setup, network: Network, demand: Demand, traffic: Traffic, unmodelled: Sequence[str]
) -> Iterator[Finding]:
    """`unmodelled` are those of `UNMODELLED_TAGS` that the scenario has."""
    if (network.begin, network.end) != (setup.begin, setup.end):
        yield _assumed(f"Flows are averaged from {_span(network.begin, network.end)}, the time that has demand.")
    if (hours := (network.end - network.begin) / 3600) > LONGEST_EVEN_PERIOD:
        yield _assumed(f"One plan has to serve all {hours:.3g} hours; to plan for a peak, choose it with -b and -e.")
    if not traffic.cars:
        yield _assumed("There is no car demand in the period, so the plan allows for no queues.")
    elif network.lanes:
        low, high = (3600 * pick(lane.saturation_flow for lane in network.lanes.values()) for pick in (min, max))
        flows = f"{low:.0f}" if round(low) == round(high) else f"{low:.0f} to {high:.0f}"
        yield _assumed(f"Saturation flows, {flows} vehicles an hour of green a lane, follow from the vehicle types.")
    if network.lines:
        yield _assumed(
            "Running times and dwells are those of a run of the buses alone, plus an estimate for cars in their lanes."
        )
    if models := {kind.model for mix in {each.mix for each in traffic.cars} for kind, _ in mix} - {"Krauss"}:
        yield _assumed(f"Cars of the model {', '.join(sorted(models))} are timed as Krauss's; --calibrate measures.")
    if blocking := sum(car.vehicles for car in traffic.cars if any(not halt.parking for halt in car.halts)):
        yield _assumed(f"{blocking:.0f} vehicles other than buses stop on the road, and are counted as driving on.")
    features = [UNMODELLED_TAGS[tag] for tag in sorted(unmodelled)]
    features += [
        text for name, text in _UNMODELLED_OPTIONS.items() if setup.options.get(name, "0") not in ("0", "false")
    ]
    features += [
        "rerouting, by which cars may leave their routes (--calibrate measures where they go)"
    ] * demand.reroutes
    features += ["weights.random-factor, which scatters trips over routes"] * (
        setup.number("weights.random-factor", 1) > 1
    )
    features += ["person trips by car or taxi"] if demand.modes & {"car", "taxi"} else []
    for feature in features:
        yield Finding("warning", "", f"The scenario uses {feature}. The plan does not allow for that; validation does.")
    if demand.unsorted:
        message = (
            f"SUMO skips {len(demand.unsorted)} vehicles or flows that are listed after later ones, so they are not "
            f"counted; sort the file by departure. The first is {demand.unsorted[0]}."
        )
        yield Finding("note", "", message)
    if lookalike := next((car for car in traffic.cars if car.line and car.halts), None):
        message = (
            f"{lookalike.group.label} has a line and stops, but counts as a car with all of its class, "
            f"'{lookalike.vehicle_class}'; only the classes bus, coach and tram get bands."
        )
        yield Finding("note", "", message)
    if (apart := (network.bus_flow - sum(line.flow for line in network.lines)) * 3600) > 0.05 and network.lines:
        yield Finding("note", "", f"Buses that meet no signal, {apart:.3g} an hour, belong to no line.")


def obstacle(setup: Setup, network: Network, demand: Demand) -> str | None:
    """Why there is nothing to plan, with the file at fault and the way out. None if there is something."""
    if not network.signals:
        left_out = [finding.message for finding in network.findings if finding.kind == "left-alone"]
        cure = left_out[0].rstrip(".") if left_out else "add traffic lights in netedit, or with netconvert --tls.guess"
        return f"{setup.net_file}: has no signals to plan; {cure}"
    if network.lines:
        return None
    files = ", ".join(map(str, setup.route_files)) or str(setup.config or setup.net_file)
    if network.bus_flow:
        return f"{files}: none of the buses passes a signal; check their routes"
    missed = [span for name, span in demand.outside.items() if demand.types.has_class(name, TRANSIT)]
    if missed:
        period = f"from {spell(setup.begin)} s on" if setup.end is None else f"from {_span(setup.begin, setup.end)}"
        span = _span(min(first for first, _ in missed), max(last for _, last in missed))
        return f"{files}: no buses set off {period}; they run from {span}, so choose the period with -b and -e"
    if demand.unsorted:
        return f"{files}: no buses are left, as SUMO skips what is out of order ({demand.unsorted[0]}); sort the file"
    if not demand.groups and not demand.outside:
        return f"{files}: has no buses, nor any other vehicles; give the route files with -r"
    return f'{files}: has no buses, coaches or trams; give them a vType with vClass="bus", or add their file with -r'


def about_buses(network: Network, traffic: Traffic, run: BusRun, ways: Sequence[TimedWay]) -> Iterator[Finding]:
    """What the run of the buses showed that an engineer should know."""
    for line in network.lines:
        for name in dict.fromkeys(p.signal for p in line.passages if not network.signals[p.signal].greens(p.indices)):
            message = f"Line '{line.id}' never gets green at signal '{name}', so it is left out of the predicted delay"
            yield Finding("warning", line.id, f"{message}; mend that program or the route.")
    timed = {id(way.journey) for way in ways}
    if stuck := [journey for journey in traffic.transit if id(journey) not in timed]:
        message = f"{stuck[0].group.label} does not get through its first edge even in empty streets, and is left out"
        yield Finding("warning", "", f"{message}{likewise(len(stuck))}.")
    if run.rider_fault:
        yield Finding("warning", "", f"Dwell leaves out boarding, since SUMO refuses the passengers: {run.rider_fault}")
    if cut := [way for way in ways if way.is_cut]:
        yield _assumed(
            f"{cut[0].journey.group.label} counts only as far as it gets within the period{likewise(len(cut))}."
        )
    visits = [visit for trip in run.trips for visit in trip.visits]
    for name in sorted({visit.stated.place.id for visit in visits if visit.stated.triggered}):
        yield Finding(
            "warning",
            name,
            f"Stop '{name}' waits for a trigger; its dwell is what the buses and their passengers alone gave.",
        )
    if passed := sorted({visit.stated.place.id for visit in visits} - network.stops.keys()):
        yield Finding(
            "note",
            "",
            f"No bus dwells at {len(passed)} of their stops ('{passed[0]}' first): they are waypoints, "
            "request stops that nobody uses, or reached after the period.",
        )
    calls = [call for line in network.lines for leg in line.legs for call in leg.calls]
    if any(call.until is not None for call in calls):
        yield _assumed("Under a timetable, dwell is that of a bus which no signal has held up.")
    if network.lines and not calls:
        yield _assumed("The buses make no stops, so they are planned without dwell.")
    if any(visit.stated.place.berths is None for way in ways for visit in way.served):
        yield _assumed("Berths follow from the lengths of stops and vehicles, where busband.berths does not give them.")


def _assumed(message: str) -> Finding:
    return Finding("assumed", "", message)


def _span(begin: float, end: float) -> str:
    return f"{spell(begin)} to {spell(end)} s"
