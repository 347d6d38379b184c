"""Generated corridors of coordinated NEMA controllers."""

from dataclasses import replace
from pathlib import Path

from lxml import etree

from tools.scenarios import draw_corridor

CYCLE, YELLOW, RED, LEFT = 100, 3, 2, 12
RINGS = {"ring1": "1,2,0,4", "ring2": "5,6,0,8", "barrierPhases": "4,8", "barrier2Phases": "2,6"}


def nema_corridor(folder: Path, seed: int = 1, signals: int = 5, end: float = 3600) -> Path:
    """900 cars and 20 buses an hour each way. The arterial has leading protected left turns, and all offsets are 0."""
    drawn = draw_corridor(signals, seed, cycle=CYCLE, cars=900, buses=20, dwell=20, dwell_sd=6, end=end)
    config = replace(drawn, junctions=[replace(each, left=0) for each in drawn.junctions]).write(folder)
    tree = etree.parse(net := next(folder.glob("*.net.xml")))
    places = {node.get("id"): (float(node.get("x")), float(node.get("y"))) for node in tree.iter("junction")}
    starts = {edge.get("id"): places.get(edge.get("from")) for edge in tree.iter("edge")}
    for logic in tree.findall("tlLogic"):
        (x, y), states = places[logic.get("id")], {name: {} for name in "125648"}
        for link in tree.findall(f"connection[@tl='{logic.get('id')}']"):
            (from_x, from_y), is_left = starts[link.get("from")], link.get("dir") == "l"
            if abs(from_x - x) < abs(from_y - y):
                name, light = "4" if from_y > y else "8", "g" if is_left else "G"
            else:
                name, light = ("25" if from_x < x else "61")[is_left], "G"
            states[name][int(link.get("linkIndex"))] = light
        size, main = len(logic[0].get("state")), round(float(logic[0].get("duration"))) - LEFT
        side = CYCLE - main - LEFT - 3 * (YELLOW + RED)
        logic[:] = []
        logic.attrib.update({"type": "NEMA", "offset": "0"})
        for name, lights in states.items():
            state, green = "".join(lights.get(i, "r") for i in range(size)), {1: LEFT, 2: main, 0: side}[int(name) % 4]
            times = {"duration": 99, "minDur": 5, "maxDur": green, "vehext": 2, "yellow": YELLOW, "red": RED}
            etree.SubElement(logic, "phase", {key: str(time) for key, time in times.items()}, name=name, state=state)
        for key, value in (
            RINGS | {"coordinate-mode": "true", "total-cycle-length": str(CYCLE), "minRecall": "2,6"}
        ).items():
            etree.SubElement(logic, "param", key=key, value=value)
    tree.write(net)
    return config
