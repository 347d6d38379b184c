"""Works out which program each signal runs, loading programs and time-of-day switches in SUMO's order."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from sumo_busband.errors import nearest
from sumo_busband.network import Finding
from sumo_busband.scenario.params import LOCK, read_params
from sumo_busband.scenario.roads import Roads
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup
from sumo_busband.sumo.logics import ProgramSource, read_logic

CONTROL_TAGS = frozenset({"tlLogic", "WAUT", "wautJunction"})
PROGRAM_ID = "busband"
OFF = "off"


@dataclass
class _Controller:
    """`running` is the program at the start, and `switches` are the later changes, by their time.

    `shifts` are the elements that give an existing program another offset.
    """

    programs: dict[str, xml.Element] = field(default_factory=dict)
    running: str = ""
    switches: list[tuple[float, str]] = field(default_factory=list)
    shifts: list[xml.Element] = field(default_factory=list)
    locked: bool = False

    def spells(self, begin: float, end: float) -> dict[str, float]:
        """For how many seconds between `begin` and `end` each program runs."""
        seconds: defaultdict[str, float] = defaultdict(float)
        changes = [(-math.inf, self.running), *sorted(self.switches, key=lambda switch: switch[0])]
        for (start, program), (stop, _) in zip(changes, [*changes[1:], (math.inf, "")], strict=True):
            if (overlap := min(stop, end) - max(start, begin)) > 0:
                seconds[program] += overlap
        return seconds


class Controllers:
    """Every program of every signal. Give it the elements of `CONTROL_TAGS` in the order that SUMO loads them."""

    def __init__(self, setup: Setup, roads: Roads) -> None:
        self._setup, self._roads = setup, roads
        self._controllers: dict[str, _Controller] = {}
        self._schedules: dict[str, xml.Element] = {}
        for logic in roads.programs:
            self._controllers.setdefault(xml.required(logic, "id"), _Controller())
            self.add(logic)

    def add(self, element: xml.Element) -> None:
        if element.tag == "WAUT":
            self._schedules[xml.required(element, "id")] = element
            return
        name = xml.required(element, "id" if element.tag == "tlLogic" else "junctionID")
        if name not in self._controllers:
            if name in self._roads.controlled:  # a rail signal, which may be given parameters
                return
            raise xml.fault(
                element,
                f"is for '{name}', which is no signal of {self._roads.path}; {nearest(name, self._controllers)}",
            )
        if element.tag == "tlLogic":
            self._add_program(self._controllers[name], element)
        else:
            self._add_schedule(self._controllers[name], element)

    def signals(
        self, begin: float, end: float, selected: Collection[str] | None
    ) -> tuple[dict[str, Signal], list[Finding]]:
        """The program that each signal runs for most of that period. Those not `selected` are locked."""
        signals: dict[str, Signal] = {}
        findings: list[Finding] = []
        absent: defaultdict[str, list[str]] = defaultdict(list)
        for name in sorted(self._controllers.keys() | self._roads.controlled.keys()):
            controller = self._controllers.get(name, _Controller())
            spells = controller.spells(begin, end)
            program = max(spells, key=spells.__getitem__)
            if reason := self._absence(name, controller.programs.get(program), program):
                absent[reason].append(name)
            else:
                signals[name] = self._signal(name, controller, program, selected, end)
                findings += _remarks(signals[name], controller, program, spells)
        return signals, [_left_out(names, reason) for reason, names in absent.items()] + findings

    def _add_program(self, controller: _Controller, logic: xml.Element) -> None:
        program = logic.get("programID", "<unknown>")
        controller.locked = bool(read_params(logic).get(LOCK, controller.locked))
        is_whole = logic.find("phase") is not None or program == OFF or logic.get("type", "").startswith((OFF, "rail"))
        if is_whole and program in controller.programs:
            raise xml.fault(logic, f"has a program '{program}' already; give this one another programID")
        if is_whole:
            controller.programs[program], controller.running = logic, program
        elif program in controller.programs:
            existing = controller.programs[program]
            if logic.get("offset") == "begin" or xml.time(logic, "offset", None) is not None:
                controller.shifts.append(logic)
            if existing.get("type", "static") == "static":  # SUMO's coordinated programs keep their first offset
                existing.set("offset", logic.get("offset", "0"))
        else:
            hint = nearest(program, controller.programs)
            raise xml.fault(logic, f"has no phases, and no program '{program}' is loaded before it; {hint}")

    def _add_schedule(self, controller: _Controller, link: xml.Element) -> None:
        schedule = self._schedules.get(link.get("wautID", ""))
        if schedule is None:
            raise xml.fault(link, f"names the WAUT '{link.get('wautID')}', which is not defined before it; add it")
        begin, reference = self._setup.begin, xml.time(schedule, "refTime", 0.0)
        period = xml.time(schedule, "period", 0.0)
        switches = [
            (reference + xml.time(switch, "time", 0.0), xml.required(switch, "to"))
            for switch in schedule.iterchildren("wautSwitch")
        ]
        controller.running = xml.required(schedule, "startProg")
        if period > 0:
            horizon = begin + 86400.0 if self._setup.end is None else self._setup.end
            laps = range(int(begin // period), min(int(horizon // period), int(begin // period) + 1000) + 1)
            switches = [(time % period + lap * period, program) for lap in laps for time, program in switches]
        due = {program for time, program in switches if self._setup.end is None or time < self._setup.end}
        if missing := ({controller.running} | due) - {OFF, *controller.programs}:
            signal = link.get("junctionID")
            raise xml.fault(schedule, f"switches '{signal}' to '{min(missing)}', which is not loaded; add that program")
        for time, program in sorted(switches, key=lambda switch: switch[0]):
            if time <= begin:
                controller.running = program
            else:
                controller.switches.append((time, program))

    def _absence(self, name: str, logic: xml.Element | None, program: str) -> str | None:
        """Why there is no program to show, if there is none."""
        if program == OFF or (logic is not None and (logic.get("type") == OFF or self._setup.flag("tls.all-off"))):
            return "is switched off"
        if logic is not None and logic.find("phase") is not None:
            return None
        kinds = {self._roads.junctions[junction].kind for junction in self._roads.junctions_of(name)}
        if not kinds & {"rail_crossing", "rail_signal"}:
            return "has no program"
        return f"is a {min(kinds).replace('_', ' ')}, which follows the trains and has no program"

    def _signal(
        self, name: str, controller: _Controller, program: str, selected: Collection[str] | None, end: float
    ) -> Signal:
        logic, roads = controller.programs[program], self._roads
        signal = read_logic(logic, self._setup.begin, self._setup.step)
        crossings = frozenset(roads.crossings.get(name, ()))
        needed = 1 + max((*crossings, *(way.index for way in roads.controlled.get(name, ()))), default=0)
        if len(signal.phases[0].state) < needed:
            raise xml.fault(
                logic, f"has {len(signal.phases[0].state)} lights, but {roads.path} needs {needed}; lengthen its states"
            )
        junctions = [roads.junctions[junction] for junction in roads.junctions_of(name)]
        locked = signal.locked
        if controller.locked or any(junction.locked for junction in junctions):
            locked = f"it is locked by the parameter {LOCK}"
        elif selected is not None and name not in selected:
            locked = "it is not in the selection"
        x, y = (round(sum(each.position[axis] for each in junctions) / (len(junctions) or 1), 2) for axis in (0, 1))
        source = self._source(controller, program, end)
        return replace(signal, locked=locked, position=(x, y), crossings=crossings, source=source)

    def _source(self, controller: _Controller, program: str, end: float) -> str:
        names = (f"{PROGRAM_ID}{number if number > 1 else ''}" for number in count(1))
        unused = next(name for name in names if name not in controller.programs)
        switches = sorted(time for time, target in controller.switches if target == program and time < end)
        logic, setup = controller.programs[program], self._setup
        return str(ProgramSource(logic, setup.begin, setup.step, unused, controller.running, switches))


def _left_out(names: Sequence[str], reason: str) -> Finding:
    if len(names) == 1:
        return Finding("left-alone", names[0], f"Signal '{names[0]}' is left out: it {reason}.")
    listed = ", ".join(f"'{name}'" for name in names)
    return Finding("left-alone", "", f"{len(names)} signals are left out, as each {reason}: {listed}.")


def _remarks(signal: Signal, controller: _Controller, program: str, spells: Mapping[str, float]) -> Iterator[Finding]:
    name = signal.id
    if controller.programs[program].get("type") == "delay_based" and not signal.locked:
        message = (
            f"Signal '{name}' is delay-based, and SUMO holds no such program to a cycle: "
            "where a plan coordinates it, it becomes an actuated one."
        )
        yield Finding("assumed", name, message)
    if len(spells) > 1:
        message = (
            f"Signal '{name}' switches programs within the period. '{program}', which runs for "
            f"{spells[program]:.0f} s of {sum(spells.values()):.0f} s, is planned; choose another with -b and -e."
        )
        yield Finding("assumed", name, message)
    for shift in controller.shifts[-1:]:
        start = f"{xml.place(shift)}: the offset for signal '{name}' has no effect"
        if shift.get("programID") not in spells:
            yield Finding("note", name, f"{start}: it is for program '{shift.get('programID')}', but '{program}' runs.")
        elif signal.control == "coordinated":
            yield Finding("note", name, f"{start}: SUMO shifts an actuated program only if it is given in full.")
