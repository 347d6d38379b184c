"""Finds what was assumed where the files are silent, and why a scenario has nothing to plan."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from sumo_busband.findings import Finding
from sumo_busband.network import Movement, Network
from sumo_busband.options.values import spell
from sumo_busband.scenario.bus_run import BusRun
from sumo_busband.scenario.demand import Demand
from sumo_busband.scenario.departures import HOUR
from sumo_busband.scenario.derive.legs import TimedWay
from sumo_busband.scenario.journeys import Traffic
from sumo_busband.scenario.vehicle_types import TRANSIT
from sumo_busband.sumo.config import Setup
from sumo_busband.wording import reading

LONGEST_EVEN_PERIOD = 3.0
"""Hours beyond which one set of mean flows is unlikely to describe the traffic."""
NEGLIGIBLE_BUSES = 0.05
"""Buses an hour up to which a difference between two counts is put down to rounding."""
FEW_BICYCLES = 20
"""Bicycles an hour below which an approach is not named for them, though they count all the same."""

UNMODELLED_TAGS = frozenset({"rerouter", "calibrator", "variableSpeedSign"})
"""Elements of additional files that SUMO obeys, and that the prediction of delay leaves out."""
_UNMODELLED_OPTIONS = ("load-state", "mesosim", "weight-files")


def assumptions(
    setup: Setup, network: Network, demand: Demand, traffic: Traffic, unmodelled_tags: Collection[str]
) -> Iterator[Finding]:
    """`unmodelled_tags` are those of `UNMODELLED_TAGS` that the scenario has."""
    yield from _about_the_period(setup, network)
    yield from _about_the_estimates(network, traffic)
    yield from _about_bicycles(network)
    for feature in _unmodelled_features(setup, demand, unmodelled_tags):
        yield reading.feature_not_modelled(feature=feature)
    yield from _about_uncounted_vehicles(network, demand, traffic)


def _about_the_period(setup: Setup, network: Network) -> Iterator[Finding]:
    if (network.begin, network.end) != (setup.begin, setup.end):
        yield reading.period_cut_to_demand(begin=network.begin, end=network.end)
    hours = (network.end - network.begin) / HOUR
    if hours > LONGEST_EVEN_PERIOD:
        yield reading.one_plan_for_many_hours(hours=hours)


def _about_the_estimates(network: Network, traffic: Traffic) -> Iterator[Finding]:
    if not traffic.cars:
        yield reading.no_car_demand()
    elif network.lanes:
        flows = [HOUR * lane.saturation_flow for lane in network.lanes.values()]
        yield reading.saturation_flows_from_types(lowest=min(flows), highest=max(flows))
    if network.lines:
        yield reading.bus_times_from_empty_streets()

    mixes = {car.mix for car in traffic.cars}
    other_models = {kind.model for mix in mixes for kind, _ in mix} - {"Krauss"}
    if other_models:
        yield reading.other_car_following_models(models=tuple(sorted(other_models)))
    stopping = sum(car.vehicles for car in traffic.cars if car.stops_on_road)
    if stopping:
        yield reading.cars_stop_on_road(vehicles=stopping)


def _about_bicycles(network: Network) -> Iterator[Finding]:
    """One finding for each approach, about the first of the lanes that its bicycles share."""
    approaches: dict[str, list[Movement]] = defaultdict(list)
    for movement in network.movements.values():
        if movement.bicycle_flow:
            approaches[movement.from_edge].append(movement)
    for edge, movements in approaches.items():
        bicycles = HOUR * sum(movement.bicycle_flow for movement in movements)
        if bicycles >= FEW_BICYCLES:
            lane = min(lane for movement in movements for lane in movement.bicycle_lanes)
            yield reading.bicycles_share_lane(lane=lane, edge=edge, signal=movements[0].signal, bicycles=bicycles)


def _unmodelled_features(setup: Setup, demand: Demand, unmodelled_tags: Collection[str]) -> Iterator[str]:
    """Each by SUMO's name of its element or option."""
    yield from sorted(unmodelled_tags)
    for option in _UNMODELLED_OPTIONS:
        if setup.options.get(option, "0") not in ("0", "false"):
            yield option
    if demand.reroutes:
        yield "device.rerouting"
    if setup.number("weights.random-factor", default=1) > 1:
        yield "weights.random-factor"
    if demand.modes & {"car", "taxi"}:
        yield "personTrip"


def _about_uncounted_vehicles(network: Network, demand: Demand, traffic: Traffic) -> Iterator[Finding]:
    """Vehicles that the user may expect in the demand or on a line, and that are not there."""
    if demand.unsorted:
        yield reading.departures_out_of_order(vehicle=demand.unsorted[0], cases=len(demand.unsorted))
    like_a_bus = next((car for car in traffic.cars if car.line and car.halts), None)
    if like_a_bus:
        yield reading.line_counted_as_cars(vehicle=like_a_bus.group.label, vehicle_class=like_a_bus.vehicle_class)
    on_no_line = (network.bus_flow - sum(line.flow for line in network.lines)) * HOUR
    if network.lines and on_no_line > NEGLIGIBLE_BUSES:
        yield reading.buses_meet_no_signal(buses_per_hour=on_no_line)


def about_buses(network: Network, traffic: Traffic, run: BusRun, ways: Sequence[TimedWay]) -> Iterator[Finding]:
    """What the run of the buses showed that an engineer should know."""
    for line in network.lines:
        always_red = [each.signal for each in line.passages if not network.signals[each.signal].greens(each.indices)]
        for signal in dict.fromkeys(always_red):
            yield reading.line_never_gets_green(line=line.id, signal=signal)
    timed = {id(way.journey) for way in ways}
    if stuck := [journey for journey in traffic.transit if id(journey) not in timed]:
        yield reading.bus_stuck_at_start(vehicle=stuck[0].group.label, cases=len(stuck))
    if run.rider_fault:
        yield reading.passengers_refused(cause=run.rider_fault)
    if cut := [way for way in ways if way.is_cut]:
        yield reading.bus_route_cut_to_period(vehicle=cut[0].journey.group.label, cases=len(cut))
    yield from _about_stops(network, run, ways)


def _about_stops(network: Network, run: BusRun, ways: Sequence[TimedWay]) -> Iterator[Finding]:
    reached = [visit.stated for trip in run.trips for visit in trip.visits]
    for name in sorted({stop.place.id for stop in reached if stop.triggered}):
        yield reading.stop_waits_for_trigger(stop=name)
    if passed := {stop.place.id for stop in reached} - network.stops.keys():
        yield reading.stops_without_dwell(stops=tuple(sorted(passed)))

    legs = [leg for line in network.lines for leg in line.legs]
    calls = [call for leg in legs for call in leg.calls]
    if any(call.until is not None for call in calls):
        yield reading.dwell_under_timetable()
    if network.lines and not calls:
        yield reading.buses_make_no_stops()
    if any(visit.stated.place.berths is None for way in ways for visit in way.served):
        yield reading.berths_from_lengths()


def why_nothing_to_plan(setup: Setup, network: Network, demand: Demand) -> str | None:
    """The file at fault, the cause and the way out. None if there are signals and buses that pass them."""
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
        period = _from_to(setup.begin, setup.end)
        service = _from_to(min(span.first for span in missed), max(span.last for span in missed))
        return f"{files}: no buses set off {period}; they run {service}, so choose the period with -b and -e"
    if demand.unsorted:
        return f"{files}: no buses are left, as SUMO skips what is out of order ({demand.unsorted[0]}); sort the file"
    if not demand.groups and not demand.outside:
        return f"{files}: has no buses, nor any other vehicles; give the route files with -r"
    return f'{files}: has no buses, coaches or trams; give them a vType with vClass="bus", or add their file with -r'


def _from_to(begin: float, end: float | None) -> str:
    if end is None:
        return f"from {spell(begin)} s on"
    return f"from {spell(begin)} to {spell(end)} s"
