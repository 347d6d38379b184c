"""Write the example scenarios in networks/.

python -m tools.make_networks [FOLDER]
"""

import argparse
from itertools import pairwise
from pathlib import Path

from sumo_busband.builder.elements import write_xml
from sumo_busband.builder.program import Program
from sumo_busband.builder.streets import Node, Roadway, Streets
from sumo_busband.builder.traffic import (
    BusLine,
    BusStop,
    turning_flows,
    write_buses,
    write_config,
    write_scenario,
    write_stops,
)
from tools.dongzhimenwai import INPUTS, PERIOD, STAND_IN, road

NETWORKS = Path(__file__).resolve().parents[1] / "networks"


def write_dongzhimenwai(folder: Path) -> None:
    """One network and one set of stops, with a file of cars for each demand level and two of buses."""
    folder.mkdir(parents=True, exist_ok=True)
    any_level = road(STAND_IN, 1, 0)
    streets, stops, end = any_level.streets, any_level.bus_stops(), any_level.duration
    net, stops_file = streets.write(folder / "dongzhimenwai.net.xml"), write_stops(folder / "stops.add.xml", stops)
    for suffix, buses in (("", 60), ("-12-buses", 12)):
        bus_file = write_buses(
            folder / f"buses{buses}.rou.xml", streets, road(STAND_IN, 1, buses).bus_lines(), stops, end
        )
        for level in INPUTS:
            cars = write_xml(folder / f"cars{level}.rou.xml", "routes", road(STAND_IN, level, buses).car_flows(unit=2))
            write_config(folder / f"demand{level}{suffix}.sumocfg", net, [bus_file, cars], stops_file, end)


def write_crossing(folder: Path) -> Path:
    """Two streets of three signals that cross at C. Line 1 runs along one, 2 along the other, and 3 turns at C.

    Headways and dwells are plain numbers, since netedit does not save distributions faithfully.
    """
    across, up = ["W", "A", "C", "B", "E"], ["S", "D", "C", "F", "N"]
    greens = {"A": 48, "C": 34, "B": 50, "D": 26, "F": 24}
    places = {"W": (-620, 0), "A": (-380, 0), "C": (0, 0), "B": (310, 0), "E": (560, 0)}
    places |= {"S": (0, -590), "D": (0, -340), "F": (0, 420), "N": (0, 660)}
    streets = [Roadway(*way, lanes=2, pocket=50) for nodes in (across, up) for way in pairwise(nodes)]
    for name in "ABDF":
        x, y = places[name]
        arms = {"n": (x, 150), "s": (x, -150)} if name in across else {"w": (-150, y), "e": (150, y)}
        places |= {name + arm: place for arm, place in arms.items()}
        streets += [Roadway(name + arm, name, speed=11.11) for arm in arms]
    programs = {name: Program(90, green, left=8 if name == "C" else 0) for name, green in greens.items()}
    town = Streets([Node(name, *place, programs.get(name)) for name, place in places.items()], streets)

    routes = {"1": (across, 13), "2": (up, 11), "3": (["W", "A", "C", "F", "N"], 7)}
    lines = [
        BusLine(name + way[-1], way, volume, regular=True)
        for name, (nodes, volume) in routes.items()
        for way in (nodes, nodes[::-1])
    ]
    stops = [BusStop(*way, 170, dwell=20) for name in "ADF" for way in ((name, "C"), ("C", name))]
    inputs = {name: 80 for name in places if len(name) == 2} | {"W": 550, "E": 550, "S": 350, "N": 350}
    shares = {way: {"r": 0.12, "s": 0.8, "l": 0.08} for way in town.streets}
    cars = turning_flows(town, inputs, shares, PERIOD, unit=7, regular=True)
    return write_scenario(folder, "crossing", town, lines, stops, cars, PERIOD)


def write_networks(folder: Path) -> None:
    write_dongzhimenwai(folder / "dongzhimenwai")
    write_crossing(folder / "crossing")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the example scenarios.")
    parser.add_argument("folder", type=Path, nargs="?", default=NETWORKS)
    write_networks(parser.parse_args().folder)
