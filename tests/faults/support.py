"""Towns with traffic on both lines, and plans for them judged by plain SUMO."""

import json
from itertools import pairwise
from pathlib import Path

from lxml import etree

from tests.town import BUS, EAST, STOP, WEST, program, run, write
from tools.lights_oracle import Observer

ROUTES = {"east": EAST.split(), "west": WEST.split()}
MAIN, SIDE = "rrrGGgrrrGGg", "GGgrrrGGgrrr"


def flow(name, edges, more="", stop="", begin=0, end=900):
    return f'<flow id="{name}" begin="{begin}" end="{end}" {more}><route edges="{edges}"/>{stop}</flow>\n'


def traffic(end=900, line="east"):
    """Eastbound buses dwell between the signals, so that equal offsets stop them."""
    stop = '<stop busStop="market" duration="20"/>'
    buses = flow("east", EAST, f'type="bus" line="{line}" period="70"', stop, end=end)
    buses += flow("west", WEST, 'type="bus" line="west" period="130"', end=end)
    ways = EAST, WEST, "An_A A_As", "Bn_B B_Bs"
    return BUS + buses + "".join(flow(f"cars{n}", way, 'period="14"', end=end) for n, way in enumerate(ways))


def crossroads(signal="B", main="42", side="42", yellow="3", **attributes):
    """Each of `main`, `side` and `yellow` is a duration and any further attributes of that phase."""
    states = (main, MAIN), (yellow, "rrryyyrrryyy"), (side, SIDE), (yellow, "yyyrrryyyrrr")
    phases = (f"{text.partition(' ')[0]} {state} {text.partition(' ')[2]}" for text, state in states)
    return program(*phases, signal=signal, **attributes)


def params(**values):
    return "".join(f'<param key="{key}" value="{value}"/>' for key, value in values.items())


def town(folder, additional="", routes=None, **options):
    return write(folder / "town", routes or traffic(), STOP + additional, **{"end": 900} | options)


def saved_state(config, time):
    """Saves the town's state at that time, and has its configuration start from there."""
    run("sumo", "-c", config, "-e", time + 1, "--save-state.times", time, "--save-state.files", config.parent / "s.xml")
    start = f'<load-state value="s.xml"/><begin value="{time}"/></configuration>'
    config.write_text(config.read_text().replace("</configuration>", start))
    return config


class Planned:
    """What the planning command made of a town. Making one asserts that plain SUMO finds no fault in it."""

    def __init__(self, busband, config, *options):
        status, self.out, self.err = busband(config, "--no-confirm", *options, "--json", "plan.json")
        assert status == 0, self.err
        self.results, self.file = json.loads(Path("plan.json").read_bytes()), Path("busband.add.xml").resolve()
        self.signals = {signal["id"]: signal for signal in self.results["signals"]}
        self.observer = Observer(config)
        faults = self.observer.faults(self.file, self.results, ROUTES)
        assert not faults, faults
        self.lights = self.observer.lights(self.file)

    def lengths(self, signal, state):
        """For how long that state shows each time, after the first."""
        seen = self.lights[signal][1:]
        return [then.time - now.time for now, then in pairwise(seen) if now.state == state]


def sumo_output(config, kind, tag, *options):
    """The elements of one of plain SUMO's outputs."""
    path = config.with_name("output.xml")
    run("sumo", "-c", config, f"--{kind}-output", path, *options)
    return [dict(element.attrib) for element in etree.parse(path).iter(tag)]
