"""Dongzhimenwai Road: what Chang, Kim and Cheng (2017) publish of it, and geometries to stand in for the rest.

python -m tools.dongzhimenwai    prints the twelve drawn geometries
"""

from collections.abc import Sequence
from itertools import accumulate
from random import Random
from typing import NamedTuple

from sumo_busband.builder.arterial import Arterial, ArterialStop, Carriageway, CrossStreet, SideArm
from sumo_busband.builder.program import Program
from tools.scenarios import ARTERIAL_TURNS, END_LENGTH, POCKET, SIDE_TURNS
from tools.tables import markdown

# Published in section 4.1.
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
LANES, SIDE_LANES, SPEED = 4, 2, 13.89
SIDE_INPUTS = {"I": (5, 9), "II": (3, None), "III": (4, 6), "IV": (8, 11), "V": (7, 10)}
LEFT_GREENS = {"I": 15, "IV": 20}

# The ranges that geometries are drawn from, each evenly.
GEOMETRIES = 12
SPACING, STOP_SHARE, DWELL, BERTHS = (250, 600), (0.25, 0.7), (25, 45), (2, 3)


class StopPair(NamedTuple):
    """The two stops on a link, each `distances` metres after the centre of the signal before it: eastbound first."""

    link: int
    distances: tuple[int, int]
    dwell: int
    berths: int


class Geometry(NamedTuple):
    spacings: Sequence[int]
    stops: Sequence[StopPair]


STAND_IN = Geometry((420, 310, 480, 350), (StopPair(0, (220, 220), 30, 2), StopPair(2, (250, 250), 35, 2)))
"""The one in networks/, which is none of the twelve."""


def draw_geometry(number: int) -> Geometry:
    random = Random(number)
    spacings = [random.randint(*SPACING) for _ in range(len(GREENS) - 1)]
    stops = []
    for link in sorted(random.sample(range(len(spacings)), len(DWELL_DEVIATIONS))):
        east, west = (round(spacings[link] * random.uniform(*STOP_SHARE)) for _ in range(2))
        stops.append(StopPair(link, (east, west), random.randint(*DWELL), random.randint(*BERTHS)))
    return Geometry(spacings, stops)


def road(geometry: Geometry, level: int, buses: float) -> Arterial:
    """The road at one of the five demand levels, with all offsets 0 and `buses` an hour each way at random."""
    volumes, places = dict(enumerate(INPUTS[level], 1)), [0, *accumulate(geometry.spacings)]
    ways = tuple(Carriageway(line, LANES, SPEED, False, volumes[n], buses) for n, line in ((1, "east"), (2, "west")))
    signals = [
        CrossStreet(
            name,
            place,
            Program(CYCLE, green, LEFT_GREENS.get(name, 0)),
            tuple(node and SideArm(volumes[node], SIDE_LANES, SIDE_TURNS) for node in SIDE_INPUTS[name]),
            (ARTERIAL_TURNS, ARTERIAL_TURNS),
            POCKET,
        )
        for (name, green), place in zip(GREENS.items(), places, strict=True)
    ]
    stops = [
        ArterialStop(inbound, position, dwell, deviation, berths)
        for (link, (east, west), dwell, berths), deviation in zip(geometry.stops, DWELL_DEVIATIONS, strict=True)
        for inbound, position in ((False, places[link] + east), (True, places[link + 1] - west))
    ]
    return Arterial(ways, signals, stops, -END_LENGTH, places[-1] + END_LENGTH, WARM_UP + PERIOD)


def geometry_table() -> str:
    names, rows = list(GREENS), []
    for number in range(1, GEOMETRIES + 1):
        spacings, stops = draw_geometry(number)
        cells = (
            f"{names[link]}-{names[link + 1]}: {east} / {west} m, {dwell} s, {berths} berths"
            for link, (east, west), dwell, berths in stops
        )
        rows.append([number, ", ".join(map(str, spacings)), *cells])
    return markdown(["street", "links, m", "stops with a deviation of 12 s", "of 15 s"], rows)


if __name__ == "__main__":
    print(geometry_table())
