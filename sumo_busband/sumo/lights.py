"""The lights that SUMO shows in empty streets, with its detectors as they are or forced by TraCI."""

import math
import random
import re
import subprocess
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from sumo_busband.errors import SimulationError
from sumo_busband.options.values import spell
from sumo_busband.sumo import binaries, outputs, xml
from sumo_busband.sumo.bundle import Bundle, RefusalError
from sumo_busband.sumo.engine import over_socket
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.switching import is_bus_zone


class ForcedBuses:
    """How the bus detectors are set while priority is checked."""

    SEED = 0
    """Fixed, so that a check always ends the same way."""
    SPELL = (20, 70)
    """The fewest and the most seconds for which the detectors stay as they are."""
    FIRST_SPELL_FACTOR = 3
    """The first spell, with a bus in every zone, lasts this many times as long: enough to reach each green's limit."""
    SHARES = (0.05, 0.15, 0.4)
    """In each later spell, one of these is the chance that a zone has a bus."""


class ForcedTraffic:
    """How the detectors are set for controllers that choose their phases by who calls."""

    SPELL = (4, 40)
    """The fewest and the most seconds for which the detectors stay as they are."""
    SHARES = (0.1, 0.3, 0.6)
    """In each spell, one of these is the chance that a lane has traffic."""


_BUS_DELAY = re.compile(r"(?<![^\s(])d:([^\s()]+)")
"""In a condition, how late the bus on a detector is."""
VERY_LATE = 86400
"""Seconds by which a forced bus is behind its timetable."""
NOT_FORCED = -1
"""Gives a detector back its own readings."""
DEFAULT_PRECISION = 2
"""The decimals that SUMO writes."""


class ProgramSpell(NamedTuple):
    """A program, and the times from and to which SUMO ran it."""

    program: str
    start: float
    stop: float


Lights = Mapping[str, list[Switch]]
"""Each signal's switches, in order of time."""

Forcing = Callable[[Any, float], None]
"""Steps a running SUMO on to a time, and sets its detectors on the way."""


def watch(streets: Bundle, end: float, forcing: Forcing | None = None) -> Lights:
    """The lights of a run until `end`. Raises RefusalError if SUMO will not run the files."""
    bundle = streets.with_additional(outputs.stop_line_meters((), switches=True))
    with bundle.unpacked() as folder:
        if forcing is None:
            bundle.run(folder, {"end": spell(end)})
            return outputs.read_switches(folder)
        command = [binaries.binary("sumo"), *bundle.configure(folder, {"end": spell(end)})]
        try:
            with (
                (folder / outputs.LOG).open("wb") as log,
                over_socket(command, lambda _: None, cwd=folder, stdout=subprocess.DEVNULL, stderr=log) as sumo,
            ):
                forcing(sumo, end)
        except SimulationError as error:
            raise RefusalError(bundle.with_real_names(outputs.error_messages(folder) or str(error))) from None
        return outputs.read_switches(folder)


def as_the_user_runs_it(bundle: Bundle) -> Bundle:
    """With the user's `precision`, which is otherwise left out."""
    return replace(bundle, options={**bundle.options, "precision": bundle.precision})


def time_resolution(bundle: Bundle) -> float:
    """The seconds by which the logged length of a light may be off: a step, and more where times are rounded."""
    step = bundle.step_length
    last_digit = 10.0 ** -int(bundle.precision or DEFAULT_PRECISION)
    is_exact = math.isclose(step / last_digit, round(step / last_digit))
    return step if is_exact else step + last_digit


def with_late_buses(bundle: Bundle) -> Bundle:
    """With rules that take every bus for late. A forced detector has no vehicle whose timetable SUMO could ask."""
    for name, root in bundle.documents(bundle.files, "condition"):
        for element in root.iter("condition", "assignment"):
            element.set("value", _BUS_DELAY.sub(rf"( a:\1 * {VERY_LATE} - 1 )", element.get("value", "")))
        bundle = bundle.with_file(name, xml.serialize(root, indent=False))
    return bundle


def all_occupied(sumo: Any, end: float) -> None:
    """Keeps every detector occupied, except the zones of buses, which may move a planned green."""
    for name in sumo.inductionloop.getIDList():
        sumo.inductionloop.overrideTimeSinceDetection(name, 0)
    for name in sumo.lanearea.getIDList():
        sumo.lanearea.overrideVehicleNumber(name, 0 if is_bus_zone(name) else 1)
    sumo.simulationStep(float(end))


def buses_come_and_go(sumo: Any, end: float) -> None:
    """Puts a bus in every zone at once, and then in some zones at random."""
    zones = sorted(filter(is_bus_zone, sumo.lanearea.getIDList()))
    draw = random.Random(ForcedBuses.SEED)
    share = 1.0
    factor = ForcedBuses.FIRST_SPELL_FACTOR
    while (now := sumo.simulation.getTime()) < end:
        for name in zones:
            buses = 1 if draw.random() < share else 0
            sumo.lanearea.overrideVehicleNumber(name, buses)
        seconds = factor * draw.randint(*ForcedBuses.SPELL)
        sumo.simulationStep(min(now + seconds, float(end)))
        share = draw.choice(ForcedBuses.SHARES)
        factor = 1


def traffic_comes_and_goes(sumo: Any, end: float) -> None:
    """Occupies the detectors of some lanes at random. A lane has the same traffic whatever program watches it."""
    loops = {name: sumo.inductionloop.getLaneID(name) for name in sumo.inductionloop.getIDList()}
    areas = {name: sumo.lanearea.getLaneID(name) for name in sumo.lanearea.getIDList()}
    draws = {lane: random.Random(lane) for lane in (*loops.values(), *areas.values())}
    clock = random.Random(0)
    occupied: set[str] = set()
    while (now := sumo.simulation.getTime()) < end:
        share = clock.choice(ForcedTraffic.SHARES)
        changing = occupied ^ {lane for lane, draw in draws.items() if draw.random() < share}
        occupied ^= changing
        for name, lane in loops.items():
            if lane in changing:
                sumo.inductionloop.overrideTimeSinceDetection(name, 0 if lane in occupied else NOT_FORCED)
        for name, lane in areas.items():
            if lane in changing:
                sumo.lanearea.overrideVehicleNumber(name, 1 if lane in occupied else NOT_FORCED)
        sumo.simulationStep(min(now + clock.randint(*ForcedTraffic.SPELL), float(end)))


def spells(switches: Sequence[Switch]) -> list[ProgramSpell]:
    """Each program that ran, in order of time. The last has no end."""
    firsts = [next(own) for _, own in groupby(switches, lambda switch: switch.program)]
    times = [*(first.time for first in firsts), math.inf]
    return [
        ProgramSpell(first.program, start, stop) for first, (start, stop) in zip(firsts, pairwise(times), strict=True)
    ]
