"""One signal on a street, buses sent at chosen moments, and the greens that plain SUMO then shows."""

from itertools import groupby
from pathlib import Path

import sumo_busband
from tests import town

MAIN, SIDE = "rrrGGgrrrGGg", "GGgrrrGGgrrr"
MAIN_LINK, SIDE_LINK = 10, 1
SOUTH = "An_A A_As"
TYPES = town.BUS.replace("/>", ' sigma="0"/>')


def two_stages(main=44, side=30, signal="A", **attributes):
    """By default the main green runs from 0 to 44 and the side green from 47 to 77, in a cycle of 80."""
    yellow = str.maketrans("Gg", "yy")
    phases = f"{main} {MAIN}", f"3 {MAIN.translate(yellow)}", f"{side} {SIDE}", f"3 {SIDE.translate(yellow)}"
    return town.program(*phases, signal=signal, **attributes)


def bus(depart, route=town.EAST, more="", kind="bus", name=None):
    """From the west it reaches A about 21 s after it departs, and from the north about 14 s."""
    start = f'<vehicle id="{name or f"bus{depart}"}" type="{kind}" depart="{depart}" departSpeed="max">'
    return f'{start}<route edges="{route}"/>{more}</vehicle>'


def cars(route, hourly, begin=0, end=1200):
    name = f"{route.replace(' ', '.')}.{begin}"
    return f'<flow id="{name}" begin="{begin}" end="{end}" vehsPerHour="{hourly}"><route edges="{route}"/></flow>'


def scene(folder, *vehicles, additional=None, end=1200, net=None, types=TYPES):
    programs = (two_stages() if additional is None else additional) + town.program("80 G", signal="B")
    return town.write(folder, types + "".join(vehicles), programs, net, end=end)


def planned(config, **options):
    """The file of a plan that keeps A's offset and has the safest rules, and the plan."""
    network = sumo_busband.read_scenario(config).network
    plan = sumo_busband.optimize(network, "m1", **{"priority": True, "reference": "A", "lock": ["B"]} | options)
    sumo_busband.write_plan(plan, path := config.with_name("plan.add.xml"))
    return path, plan


def shown(config: Path, plan: Path, seconds=1200, signal="A"):
    return town.lights("-c", config, "-a", f"{config.with_name('town.add.xml')},{plan}", seconds=seconds)[signal]


def spells(states, link, colours="Gg"):
    """The start and end of each time that a link shows one of these colours, but for those cut off by the run."""
    runs = [(on, list(times)) for on, times in groupby(states, lambda time: states[time][link] in colours)]
    return [(times[0], times[-1] + 1) for on, times in runs[1:-1] if on]


def lengths(states, link, colours="Gg"):
    return [end - start for start, end in spells(states, link, colours)]
