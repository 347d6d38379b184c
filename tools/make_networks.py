"""Write the example scenarios in networks/.

python -m tools.make_networks [FOLDER]
"""

import argparse
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from tools.scenarios import Corridor, Junction, Stop
from tools.streets import Node, Program, Street, Streets, write_xml
from tools.traffic import BusLine, BusStop, turning_flows, write_buses, write_config, write_scenario, write_stops

NETWORKS = Path(__file__).resolve().parents[1] / "networks"

# Published in section 4.1 of Chang, Kim and Cheng (2017).
CYCLE = 150
GREENS = {"I": 70, "II": 120, "III": 105, "IV": 55, "V": 108}
DWELL_DEVIATIONS = (12, 15)
WARM_UP, PERIOD = 900, 3600
INPUTS = {
    1: (900, 900, 50, 100, 200, 50, 50, 200, 100, 50, 120),
    2: (1200, 1200, 60, 120, 250, 60, 60, 250, 120, 60, 150),
    3: (1800, 1800, 80, 150, 400, 80, 80, 400, 200, 80, 250),
    4: (2100, 2100, 100, 200, 500, 100, 100, 500, 300, 100, 300),
    5: (2300, 2300, 200, 200, 600, 200, 200, 600, 300, 200, 400),
}

# Assumed. The lanes are the fewest that carry demand 5 through signal IV. The busiest inputs get the longest greens.
SPACINGS = (420, 310, 480, 350)
LANES, SIDE_LANES = 4, 2
SIDE_INPUTS = {"I": (5, 9), "II": (3, None), "III": (4, 6), "IV": (8, 11), "V": (7, 10)}
LEFT_GREENS = {"I": 15, "IV": 20}
STOP_LINKS, DWELLS = (0, 2), (30, 35)


def dongzhimenwai(level: int) -> Corridor:
    """The stand-in for the report's road at one of its five demand levels, with all offsets 0."""
    volumes: dict[int | None, float] = dict(enumerate(INPUTS[level], 1))
    junctions = [
        Junction(green, left=LEFT_GREENS.get(name, 0), side_cars=tuple(map(volumes.get, SIDE_INPUTS[name])), id=name)
        for name, green in GREENS.items()
    ]
    stops = {link: Stop(*dwell) for link, *dwell in zip(STOP_LINKS, DWELLS, DWELL_DEVIATIONS, strict=True)}
    return Corridor(
        CYCLE,
        junctions,
        SPACINGS,
        stops,
        cars=volumes[1],
        buses=60,
        regular=False,
        turns=True,
        lanes=LANES,
        side_lanes=SIDE_LANES,
        end=WARM_UP + PERIOD,
    )


def write_dongzhimenwai(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    road = dongzhimenwai(1)
    streets, stops = road.streets(), road.bus_stops()
    net, stops_file = streets.write(folder / "dongzhimenwai.net.xml"), write_stops(folder / "stops.add.xml", stops)
    for suffix, buses in (("", 60), ("-12-buses", 12)):
        lines = replace(road, buses=buses).bus_lines()
        bus_file = write_buses(folder / f"buses{buses}.rou.xml", streets, lines, stops, road.end)
        for level in INPUTS:
            cars = write_xml(folder / f"cars{level}.rou.xml", "routes", dongzhimenwai(level).car_flows(unit=2))
            write_config(folder / f"demand{level}{suffix}.sumocfg", net, [bus_file, cars], stops_file, road.end)


def write_crossing(folder: Path) -> Path:
    """Two streets of three signals that cross at C. Line 1 runs along one, 2 along the other, and 3 turns at C.

    Headways and dwells are plain numbers, since netedit does not save distributions faithfully.
    """
    across, up = ["W", "A", "C", "B", "E"], ["S", "D", "C", "F", "N"]
    greens = {"A": 48, "C": 34, "B": 50, "D": 26, "F": 24}
    places = {"W": (-620, 0), "A": (-380, 0), "C": (0, 0), "B": (310, 0), "E": (560, 0)}
    places |= {"S": (0, -590), "D": (0, -340), "F": (0, 420), "N": (0, 660)}
    streets = [Street(*way, lanes=2, pocket=50) for nodes in (across, up) for way in pairwise(nodes)]
    for name in "ABDF":
        x, y = places[name]
        arms = {"n": (x, 150), "s": (x, -150)} if name in across else {"w": (-150, y), "e": (150, y)}
        places |= {name + arm: place for arm, place in arms.items()}
        streets += [Street(name + arm, name, speed=11.11) for arm in arms]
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
