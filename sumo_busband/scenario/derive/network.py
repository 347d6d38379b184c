"""Puts the derived parts together. Nothing here reads a file, so any routed traffic will do."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sumo_busband.network import Network
from sumo_busband.scenario.bus_run import BusTrip
from sumo_busband.scenario.derive.cars import derive_links
from sumo_busband.scenario.derive.courses import Surveyor
from sumo_busband.scenario.derive.legs import TimedWay, timed_ways
from sumo_busband.scenario.derive.lines import derive_lines, derive_stops
from sumo_busband.scenario.derive.movements import (
    Loads,
    derive_edges,
    derive_lane_map,
    derive_lanes,
    derive_movements,
    signalised_turns,
)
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
    seconds = end - begin
    cars = Loads(traffic.cars, CLASS_DEFAULTS["passenger"])
    buses = Loads(traffic.transit, CLASS_DEFAULTS["bus"])
    turns = signalised_turns(roads, signals)
    movements = derive_movements(roads, turns, cars, flow_profiles(traffic.cars, turns, begin, end), seconds)
    edges = derive_edges(roads, cars, seconds)
    surveyor = Surveyor(roads, signals, edges, setup.options.get("default.departspeed", "avg"))
    car_turns = {turn for turn, movement in zip(turns, movements.values(), strict=True) if movement.car_flow}
    cycles = (signal.cycle for signal in signals.values() if signal.cycle <= LONGEST_CYCLE)
    platoons = entering_platoons(traffic.cars, car_turns, cycles)
    ways = list(timed_ways(trips, surveyor, end))
    network = Network(
        signals=signals,
        movements=movements,
        lanes=derive_lanes(roads, movements, cars, buses, setup.step),
        lines=derive_lines(setup, ways, movements, seconds),
        links=derive_links(traffic.cars, car_turns, platoons, cars, surveyor, setup, seconds),
        stops=derive_stops(ways),
        edges=edges,
        begin=begin,
        end=end,
        car_flow=cars.total / seconds,
        bus_flow=buses.total / seconds,
        step=setup.step,
        car_spacing=round(cars.typical.length + cars.typical.gap, 3),
    )
    paths = [*(leg.edges for line in network.lines for leg in line.legs), *(link.edges for link in network.links)]
    return replace(network, lane_map=derive_lane_map(roads, paths)), ways
