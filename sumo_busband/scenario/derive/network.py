"""Puts the derived parts together. Nothing here reads a file, so any routed traffic will do."""

from collections.abc import Mapping, Sequence

from sumo_busband.network import Network
from sumo_busband.scenario.bus_run import BusTrip
from sumo_busband.scenario.derive.bicycles import Bicycles
from sumo_busband.scenario.derive.cars import derive_links
from sumo_busband.scenario.derive.courses import Surveyor
from sumo_busband.scenario.derive.lanes import derive_lane_map, derive_lanes
from sumo_busband.scenario.derive.legs import TimedWay, timed_ways
from sumo_busband.scenario.derive.lines import derive_lines, derive_stops
from sumo_busband.scenario.derive.loads import Loads
from sumo_busband.scenario.derive.movements import derive_edges, derive_movements, signalised_turns
from sumo_busband.scenario.derive.profiles import entering_platoons, flow_profiles
from sumo_busband.scenario.journeys import Traffic
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.vehicle_types import CLASS_DEFAULTS
from sumo_busband.signals import LONGEST_CYCLE, Signal
from sumo_busband.sumo.config import Setup


def derive_network(
    setup: Setup,
    roads: Roads,
    signals: Mapping[str, Signal],
    traffic: Traffic,
    trips: Sequence[BusTrip],
    begin: float,
    end: float,
) -> tuple[Network, list[TimedWay]]:
    """The network, and the timed ways that its lines were made from. `trips` are those of the run of the buses."""
    seconds = end - begin
    cars = Loads(traffic.cars, fallback=CLASS_DEFAULTS["passenger"])
    buses = Loads(traffic.transit, fallback=CLASS_DEFAULTS["bus"])
    bicycles = Bicycles(roads, traffic.bicycles, begin, end, abreast=setup.number("lateral-resolution", default=-1) > 0)

    turns = signalised_turns(roads, signals)
    profiles = flow_profiles(traffic.cars, turns, begin, end)
    movements = bicycles.added_to(derive_movements(roads, turns, cars, profiles, seconds))
    edges = derive_edges(roads, cars, seconds)
    surveyor = Surveyor(roads, signals, edges, bicycles, default_speed=setup.options.get("default.departspeed", "avg"))

    turns_with_cars = {(each.from_edge, each.to_edge) for each in movements.values() if each.car_flow}
    cycles = [signal.cycle for signal in signals.values() if signal.cycle <= LONGEST_CYCLE]
    platoons = entering_platoons(traffic.cars, turns_with_cars, cycles)
    links = derive_links(traffic.cars, turns_with_cars, platoons, cars, surveyor, setup.step, seconds)

    ways = list(timed_ways(trips, surveyor, end))
    lines = derive_lines(setup, ways, movements, seconds)

    bus_paths = [leg.edges for line in lines for leg in line.legs]
    car_paths = [link.edges for link in links]
    network = Network(
        signals=signals,
        movements=movements,
        lanes=derive_lanes(roads, movements, cars, buses, setup.step),
        lines=lines,
        links=links,
        stops=derive_stops(ways),
        edges=edges,
        begin=begin,
        end=end,
        car_flow=cars.total / seconds,
        bus_flow=buses.total / seconds,
        step=setup.step,
        car_spacing=round(cars.typical.length + cars.typical.gap, 3),
        lane_map=derive_lane_map(roads, bus_paths + car_paths),
        bicycles_abreast=bicycles.abreast,
    )
    return network, ways
