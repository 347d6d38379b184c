"""The lights that SUMO shows in empty streets, with its detectors as they are or forced by TraCI."""

import math
import random
import subprocess
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any

from sumo_busband.errors import SimulationError
from sumo_busband.options.values import spell
from sumo_busband.sumo import binaries, outputs
from sumo_busband.sumo.bundle import Bundle, RefusalError
from sumo_busband.sumo.engine import over_socket
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.switching import is_bus_zone

BUS_SPELL = 20, 70
"""The seconds for which forced buses stay as they are."""

Lights = Mapping[str, list[Switch]]
"""Each signal's switches, in order of time."""

Forcing = Callable[[Any, float], None]
"""Steps a running SUMO on to a time, and sets its detectors on the way."""


def watch(streets: Bundle, end: float, forcing: Forcing | None = None) -> Lights:
    """Raises RefusalError if SUMO will not run the files."""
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
    """But for the zones of buses, which may move a planned green."""
    for name in sumo.inductionloop.getIDList():
        sumo.inductionloop.overrideTimeSinceDetection(name, 0)
    for name in sumo.lanearea.getIDList():
        sumo.lanearea.overrideVehicleNumber(name, 0 if is_bus_zone(name) else 1)
    sumo.simulationStep(float(end))


def buses_come_and_go(sumo: Any, end: float) -> None:
    """First in every zone at once, and then in some at random."""
    zones, draw, share = sorted(filter(is_bus_zone, sumo.lanearea.getIDList())), random.Random(0), 1.0
    while (now := sumo.simulation.getTime()) < end:
        for name in zones:
            sumo.lanearea.overrideVehicleNumber(name, int(draw.random() < share))
        sumo.simulationStep(min(now + draw.randint(*BUS_SPELL) * (3 if share == 1 else 1), float(end)))
        share = draw.choice((0.05, 0.15, 0.4))


def spells(switches: Sequence[Switch]) -> list[tuple[str, float, float]]:
    """Each program that ran, with the times from and to which it did. The last has no end."""
    starts = [(program, next(own).time) for program, own in groupby(switches, lambda switch: switch.program)]
    return [(program, start, stop) for (program, start), (_, stop) in pairwise([*starts, ("", math.inf)])]
