"""What reading a scenario finds: about its files, its signals, its traffic and its buses.

A value called `vehicle` is the place and name of a vehicle or flow, as in "buses.rou.xml:14: flow '7'". Where a finding
stands for several `cases`, that is the first of them.
"""

from typing import Literal

from sumo_busband.wording.catalogue import Names, finding

Absence = Literal["switched-off", "no-program", "rail-crossing", "rail-signal"]
"""Why a signal of the network has no program to plan."""

_ABSENCES: dict[Absence, str] = {
    "switched-off": "is switched off",
    "no-program": "has no program",
    "rail-crossing": "is a rail crossing, which follows the trains and has no program",
    "rail-signal": "is a rail signal, which follows the trains and has no program",
}

_FEATURES = {
    "rerouter": "rerouters, which change routes",
    "calibrator": "calibrators, which add and remove vehicles",
    "variableSpeedSign": "variable speed signs",
    "load-state": "a saved state, with vehicles of its own",
    "mesosim": "the mesoscopic model, whose queues are not those that plans allow for",
    "weight-files": "edge weights for routing",
    "device.rerouting": "rerouting, by which cars may leave their routes (--calibrate measures where they go)",
    "weights.random-factor": "weights.random-factor, which scatters trips over routes",
    "personTrip": "person trips by car or taxi",
}
"""What the prediction of delay leaves out, by SUMO's name of the element or option."""


def _and_more(cases: int) -> str:
    """Ends a sentence about the first of so many cases."""
    return f" (and {cases - 1:,} more like it)" if cases > 1 else ""


# Files


@finding("note")
def nothing_to_plan(names: Names, reason: str) -> str:
    return f"There is nothing to plan: {reason}."


@finding("warning")
def file_refused(names: Names, file: str, cause: str) -> str:
    return f"{file} is left out: SUMO refuses it ({cause})."


@finding("warning")
def feature_not_modelled(names: Names, feature: str) -> str:
    return f"The scenario uses {_FEATURES[feature]}. The plan does not allow for that; validation does."


# Signals


@finding("left-alone", about="signal")
def signal_without_program(names: Names, signal: str, reason: Absence) -> str:
    return f"Signal {names.signal(signal)} is left out: it {_ABSENCES[reason]}."


@finding("left-alone")
def signals_without_program(names: Names, signals: tuple[str, ...], reason: Absence) -> str:
    listed = ", ".join(names.signal(signal) for signal in signals)
    return f"{len(signals)} signals are left out, as each {_ABSENCES[reason]}: {listed}."


@finding("assumed", about="signal")
def delay_based_signal(names: Names, signal: str) -> str:
    return (
        f"Signal {names.signal(signal)} is delay-based, and SUMO holds no such program to a cycle: "
        "where a plan coordinates it, it becomes an actuated one."
    )


@finding("warning", about="signal")
def signal_switches_programs(names: Names, signal: str, program: str, seconds: float, period: float) -> str:
    return (
        f"Signal {names.signal(signal)} switches programs within the period. '{program}', which runs for "
        f"{seconds:.0f} s of {period:.0f} s, is planned; choose another with -b and -e."
    )


@finding("note", about="signal")
def offset_of_idle_program(names: Names, signal: str, place: str, program: str | None, running: str) -> str:
    return (
        f"{place}: the offset for signal {names.signal(signal)} has no effect: "
        f"it is for program '{program}', but '{running}' runs."
    )


@finding("note", about="signal")
def offset_of_actuated_program(names: Names, signal: str, place: str) -> str:
    return (
        f"{place}: the offset for signal {names.signal(signal)} has no effect: "
        "SUMO shifts an actuated program only if it is given in full."
    )


# The period and its cars


@finding("assumed")
def period_cut_to_demand(names: Names, begin: float, end: float) -> str:
    return f"Flows are averaged from {round(begin, 3):.12g} to {round(end, 3):.12g} s, the time that has demand."


@finding("assumed")
def one_plan_for_many_hours(names: Names, hours: float) -> str:
    return f"One plan has to serve all {hours:.3g} hours; to plan for a peak, choose it with -b and -e."


@finding("assumed")
def no_car_demand(names: Names) -> str:
    return "There is no car demand in the period, so the plan allows for no queues."


@finding("assumed")
def saturation_flows_from_types(names: Names, lowest: float, highest: float) -> str:
    """The flows are in vehicles per hour of green."""
    flows = f"{lowest:.0f}" if round(lowest) == round(highest) else f"{lowest:.0f} to {highest:.0f}"
    return f"Saturation flows, {flows} vehicles per lane and hour of green, follow from the vehicle types."


@finding("assumed")
def other_car_following_models(names: Names, models: tuple[str, ...]) -> str:
    return (
        f"Cars that follow the model {', '.join(models)} get the travel times of SUMO's default model, Krauss; "
        "--calibrate measures their own."
    )


@finding("assumed")
def cars_stop_on_road(names: Names, vehicles: float) -> str:
    return f"{vehicles:.0f} vehicles other than buses stop on the road, and are counted as driving on."


@finding("warning", about="lane")
def bicycles_share_lane(names: Names, lane: str, edge: str, signal: str, bicycles: float) -> str:
    return (
        f"{bicycles:.0f} bicycles an hour share lane '{lane}' of {names.edge(edge)} with other traffic at signal "
        f"{names.signal(signal)}. They count against its green, but their own delay is not weighed."
    )


@finding("note")
def departures_out_of_order(names: Names, vehicle: str, cases: int) -> str:
    return (
        f"SUMO skips {cases} vehicles or flows that are listed after later ones, so they are not "
        f"counted; sort the file by departure. The first is {vehicle}."
    )


# Routes


@finding("assumed")
def fastest_routes_assumed(names: Names, vehicles: float) -> str:
    return (
        f"{vehicles:.0f} vehicles have no given route, and are taken to use the fastest on empty streets. "
        "SUMO routes them as they set off; --calibrate measures the routes that they take."
    )


@finding("warning")
def route_with_gap(names: Names, vehicle: str, cases: int) -> str:
    return (
        f"{vehicle} has a route with a gap, at which SUMO lets it wait and then teleports it{_and_more(cases)}; "
        "mend the route."
    )


@finding("note")
def vehicle_without_route(names: Names, vehicle: str, cases: int) -> str:
    return f"{vehicle} has no route and is left out, as in SUMO{_and_more(cases)}."


@finding("assumed")
def laps_cut_to_period(names: Names, vehicle: str, repeats: int, laps: int) -> str:
    return f"{vehicle} repeats its route {repeats} times; the period has time for {laps} laps."


# Buses


@finding("assumed")
def bus_times_from_empty_streets(names: Names) -> str:
    return "Running times and dwells are those of a run of the buses alone, plus an estimate for cars in their lanes."


@finding("note")
def line_counted_as_cars(names: Names, vehicle: str, vehicle_class: str) -> str:
    return (
        f"{vehicle} has a line and stops, but counts as a car, since its class is '{vehicle_class}'; "
        "only the classes bus, coach and tram get bands, and rail_urban where it runs through traffic lights."
    )


@finding("note")
def buses_meet_no_signal(names: Names, buses_per_hour: float) -> str:
    return f"Buses that meet no signal, {buses_per_hour:.3g} an hour, belong to no line."


@finding("warning", about="line")
def line_never_gets_green(names: Names, line: str, signal: str) -> str:
    return (
        f"Line {names.line(line)} never gets green at signal {names.signal(signal)}, "
        "so it is left out of the predicted delay; mend that program or the route."
    )


@finding("warning")
def bus_stuck_at_start(names: Names, vehicle: str, cases: int) -> str:
    return f"{vehicle} does not get through its first edge even in empty streets, and is left out{_and_more(cases)}."


@finding("assumed")
def bus_route_cut_to_period(names: Names, vehicle: str, cases: int) -> str:
    return f"{vehicle} counts only as far as it gets within the period{_and_more(cases)}."


# Stops


@finding("note", about="stop")
def stop_undefined(names: Names, stop: str) -> str:
    return f"No file defines the stop {names.stop(stop)}, so it is skipped, as in SUMO."


@finding("note", about="stop")
def stop_off_route(names: Names, stop: str, edge: str, vehicle: str) -> str:
    return (
        f"{vehicle} stops at {names.stop(stop)} on edge {names.edge(edge)}, which is not on its route, "
        "so that stop is skipped, as in SUMO."
    )


@finding("warning", about="stop")
def stop_waits_for_trigger(names: Names, stop: str) -> str:
    return (
        f"Stop {names.stop(stop)} waits for a trigger; "
        "its dwell is that of a run with only the buses and their passengers."
    )


@finding("note")
def stops_without_dwell(names: Names, stops: tuple[str, ...]) -> str:
    return (
        f"No bus dwells at {len(stops)} of the stops on their routes ({names.stop(stops[0])} first): "
        "they are waypoints, request stops that nobody uses, or reached after the period."
    )


@finding("warning")
def passengers_refused(names: Names, cause: str) -> str:
    return f"Dwell leaves out boarding, since SUMO refuses the passengers: {cause}"


@finding("assumed")
def dwell_under_timetable(names: Names) -> str:
    return "Under a timetable, dwell is that of a bus which no signal has held up."


@finding("assumed")
def buses_make_no_stops(names: Names) -> str:
    return "The buses make no stops, so they are planned without dwell."


@finding("assumed")
def berths_from_lengths(names: Names) -> str:
    return "Berths follow from the lengths of stops and vehicles, where busband.berths does not give them."
