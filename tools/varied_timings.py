"""The existing timings of `tools.varied`: splits by the traffic of each stage, offsets, and NEMA controllers."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import Literal

from lxml import etree
from sumolib.net import Net
from sumolib.net.connection import Connection

from sumo_busband.builder.elements import element
from tools.varied_streets import Route, runs_east_west

Control = Literal["fixed", "actuated", "as imported", "free NEMA", "coordinated NEMA"]
LANE_CAPACITY = 1800
"""Cars that one lane discharges in an hour of green."""
SHORTEST_GREEN = 8
NEMA_YELLOW, NEMA_RED = 3, 2
TURN_WEIGHT = {"s": 1.0, "r": 1.25, "l": 1.15}
GIVING_WAY = 2.5
"""The straight-on cars that one left turn across oncoming traffic counts for."""


@dataclass(frozen=True)
class Timings:
    """`good` timings split the green by the traffic, and have offsets for a green wave. Others do so only roughly."""

    control: Control
    cycle: int
    good: bool
    mixed_cycles: bool = False

    def apply(self, path: Path, net: Net, traffic: Counter[Route], random: Random) -> float:
        """Rewrite the network's programs. Returns the v/c of the busiest stage, with `traffic` as cars an hour."""
        turns = Counter()
        for route, cars in traffic.items():
            for turn in pairwise(route):
                turns[turn] += cars
        links = defaultdict(list)
        for edge in net.getEdges():
            for connections in edge.getOutgoing().values():
                for link in connections:
                    links[link.getTLSID()].append(link)
        tree = etree.parse(path)
        time = self._time_nema if "NEMA" in self.control else self._time_stages
        busiest = max(time(logic, links[logic.get("id")], turns, random) for logic in tree.findall("tlLogic"))
        # Without netconvert's header, which holds the time, a seed always gives the same bytes.
        path.write_bytes(etree.tostring(tree.getroot()))
        return busiest

    def _time_stages(self, logic: etree._Element, links: list[Connection], turns: Counter, random: Random) -> float:
        phases = logic.findall("phase")
        # A green that follows a green is the clearance of a crossing, and keeps its length.
        greens = [phase for before, phase in pairwise([phases[-1], *phases]) if _is_green(phase) > _is_green(before)]
        greens = greens or phases[:1]
        ratios = _flow_ratios([phase.get("state") for phase in greens], links, turns)
        fixed = sum(int(phase.get("duration")) for phase in phases if phase not in greens)
        cycle = self.cycle + (random.choice([-15, 0, 10, 20]) if self.mixed_cycles else 0)
        cycle = max(cycle, fixed + (SHORTEST_GREEN + 1) * len(greens))
        durations = self._split(cycle - fixed, ratios, random)
        if self.control != "as imported":
            for phase, duration in zip(greens, durations, strict=True):
                phase.set("duration", str(duration))
                if self.control == "actuated":
                    phase.set("minDur", str(random.choice([5, SHORTEST_GREEN])))
                    phase.set("maxDur", str(round(1.4 * duration)))
            through = next(link for link in links if runs_east_west(link.getFrom()) and link.getDirection() == "s")
            main = next(i for i, phase in enumerate(phases) if phase.get("state")[through.getTLLinkIndex()] == "G")
            lead = sum(int(phase.get("duration")) for phase in phases[:main])
            logic.set("offset", str((self._main_green_start(through, random) - lead) % cycle))
        return max(ratio * cycle / duration for ratio, duration in zip(ratios, durations, strict=True))

    def _time_nema(self, logic: etree._Element, links: list[Connection], turns: Counter, random: Random) -> float:
        """Left turns lead where they have a lane of their own. Phases 2 and 6 are the main street's."""
        states = _nema_states(links, len(logic[0].get("state")), permissive=random.random() < 0.4)
        firsts = [number for number in (1, 2, 3, 4) if number in states]
        stages = ["".join(map(min, states[number], states[number + 4])) for number in firsts]
        ratios = _flow_ratios(stages, links, turns)
        greens = self._split(self.cycle - len(firsts) * (NEMA_YELLOW + NEMA_RED), ratios, random)
        coordinated = self.control == "coordinated NEMA"
        stretch = 1 if coordinated else random.choice([1.2, 1.5, 2])
        times = {"minDur": random.choice([5, 6, SHORTEST_GREEN]), "vehext": random.choice([2, 2, 3])}
        times |= {"duration": 99, "yellow": NEMA_YELLOW, "red": NEMA_RED}
        logic[:] = []
        for ring in (0, 4):
            for number, green in zip(firsts, greens, strict=True):
                name = number + ring
                logic.append(element("phase", name=name, state=states[name], maxDur=round(stretch * green), **times))
        params = {"barrierPhases": "4,8", "barrier2Phases": "2,6", "minRecall": "2,6"}
        for key, numbers in (("ring1", (1, 2, 3, 4)), ("ring2", (5, 6, 7, 8))):
            params[key] = ",".join(str(number if number in states else 0) for number in numbers)
        if coordinated:
            params |= {"coordinate-mode": "true", "total-cycle-length": self.cycle}
        logic.extend(element("param", key=key, value=value) for key, value in params.items())
        logic.set("type", "NEMA")
        logic.set("offset", str(self._main_green_start(links[0], random) % self.cycle if coordinated else 0))
        return max(ratio * self.cycle / green for ratio, green in zip(ratios, greens, strict=True))

    def _split(self, seconds: int, ratios: list[float], random: Random) -> list[int]:
        """Whole seconds for each stage: by its flow ratio, as far as the shortest green allows."""
        weights = [ratio + 1e-6 for ratio in ratios]
        if not self.good and self.control in ("fixed", "coordinated NEMA"):
            weights = [weight**0.7 * random.uniform(0.75, 1.25) for weight in weights]
        greens = [SHORTEST_GREEN] * len(weights)
        while sum(greens) < seconds:
            greens[max(range(len(greens)), key=lambda stage: weights[stage] / greens[stage])] += 1
        return greens

    def _main_green_start(self, link: Connection, random: Random) -> int:
        """Good offsets follow a car that drives east or north at 12 m/s."""
        if self.good:
            return round(sum(link.getJunction().getCoord()) / 12)
        return random.randrange(self.cycle)


def _is_green(phase: etree._Element) -> bool:
    return "y" not in phase.get("state") and "g" in phase.get("state").lower()


def _flow_ratios(stages: list[str], links: list[Connection], turns: Counter) -> list[float]:
    """Of each stage, the flow over the saturation flow of its busiest lane."""
    by_lane = defaultdict(list)
    for link in links:
        by_lane[link.getFromLane()].append(link)
    ratios = [0.0] * len(stages)
    for own in by_lane.values():
        lights = [[state[link.getTLLinkIndex()] for link in own] for state in stages]
        stage = max(range(len(stages)), key=lambda i: (-lights[i].count("r"), lights[i].count("G")))
        cars = 0.0
        for link, light in zip(own, lights[stage], strict=True):
            turn = link.getDirection().lower()
            weight = GIVING_WAY if turn == "l" and light == "g" else TURN_WEIGHT.get(turn, 1)
            cars += weight * turns[link.getFrom(), link.getTo()] / len(link.getFrom().getOutgoing()[link.getTo()])
        ratios[stage] = max(ratios[stage], cars / LANE_CAPACITY)
    return ratios


def _nema_states(links: list[Connection], size: int, permissive: bool) -> dict[int, str]:
    """The lights of each phase. With `permissive`, protected left turns may also go with their street, giving way."""
    lights = defaultdict(lambda: ["r"] * size)
    for link in links:
        (x0, y0), (x1, y1) = link.getFrom().getFromNode().getCoord(), link.getJunction().getCoord()
        if runs_east_west(link.getFrom()):
            through, left = (2, 5) if x0 < x1 else (6, 1)
        else:
            through, left = (4, 7) if y0 > y1 else (8, 3)
        index = link.getTLLinkIndex()
        if link.getDirection() != "l":
            lights[through][index] = "G"
            continue
        has_own_lane = len(link.getFromLane().getOutgoing()) == 1
        if has_own_lane:
            lights[left][index] = "G"
        if permissive or not has_own_lane:
            lights[through][index] = "g"
    return {number: "".join(state) for number, state in lights.items()}
