"""The lights that SUMO shows in empty streets, with its detectors as they are or forced by TraCI."""

import math
import random
import subprocess
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from sumo_busband.errors import SimulationError
from sumo_busband.options.values import spell
from sumo_busband.sumo import binaries, outputs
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


def spells(switches: Sequence[Switch]) -> list[ProgramSpell]:
    """Each program that ran, in order of time. The last has no end."""
    firsts = [next(own) for _, own in groupby(switches, lambda switch: switch.program)]
    times = [*(first.time for first in firsts), math.inf]
    return [
        ProgramSpell(first.program, start, stop) for first, (start, stop) in zip(firsts, pairwise(times), strict=True)
    ]
