"""Every signal's programs, from the files, and which of them runs and when, from SUMO."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from lxml import etree

from sumo_busband.errors import nearest
from sumo_busband.findings import Finding
from sumo_busband.network import NOT_SELECTED
from sumo_busband.scenario.params import CONTROLS, LOCK, read_params
from sumo_busband.scenario.roads import Roads
from sumo_busband.signals import Controls, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.config import Setup
from sumo_busband.sumo.lights import spells, watch
from sumo_busband.sumo.logics import ProgramSource, read_logic, running_order
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.plan_file import PROGRAM_ID

CONTROL_TAGS = frozenset({"tlLogic", "wautJunction"})
OFF = "off"


@dataclass
class _Controller:
    """`shifts` are the elements that give an existing program another offset."""

    programs: dict[str, xml.Element] = field(default_factory=dict)
    shifts: list[xml.Element] = field(default_factory=list)
    params: dict[str, float] = field(default_factory=dict)
    has_procedure: bool = False


class Controllers:
    """Every program of every signal. Give it the elements of `CONTROL_TAGS` in the order that SUMO loads them."""

    def __init__(self, setup: Setup, roads: Roads) -> None:
        self._setup, self._roads = setup, roads
        self._controllers: dict[str, _Controller] = {}
        for logic in roads.programs:
            self._controllers.setdefault(xml.required(logic, "id"), _Controller())
            self.add(logic)

    def add(self, element: xml.Element) -> None:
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
            self._controllers[name].has_procedure |= element.get("procedure", "JustSwitch") != "JustSwitch"

    def check(self) -> None:
        """Names a fault in any program by its line, which SUMO would not."""
        for name, controller in self._controllers.items():
            ways = self._roads.controlled.get(name, ())
            walks = (index for walk in self._roads.crosswalks(name) for index in walk.indices)
            needed = 1 + max((*walks, *(way.index for way in ways)), default=0)
            for logic in (logic for logic in controller.programs.values() if logic.find("phase") is not None):
                if (lights := len(read_logic(logic, 0.0, 1.0).phases[0].state)) < needed:
                    raise xml.fault(
                        logic, f"has {lights} lights, but {self._roads.path} needs {needed}; lengthen its states"
                    )

    def signals(
        self, streets: Bundle, begin: float, end: float, selected: Collection[str] | None
    ) -> tuple[dict[str, Signal], list[Finding]]:
        """The program that SUMO runs at each signal for most of that period. Those not `selected` are locked."""
        self.check()
        lights = watch(streets, end) if self._controllers else {}
        signals: dict[str, Signal] = {}
        findings: list[Finding] = []
        absent: defaultdict[str, list[str]] = defaultdict(list)
        for name in sorted(self._controllers.keys() | self._roads.controlled.keys()):
            controller = self._controllers.get(name, _Controller())
            seconds: dict[str, float] = defaultdict(float)
            for program, start, stop in spells(lights.get(name, ())):
                if (overlap := min(stop, end) - max(start, begin)) > 0:
                    seconds[program] += overlap
            program = max(seconds, key=seconds.__getitem__, default="")
            if reason := self._absence(name, controller.programs.get(program), program):
                absent[reason].append(name)
            else:
                signals[name] = self._signal(name, controller, program, lights[name], selected)
                findings += _remarks(signals[name], controller, program, seconds)
        return signals, [_left_out(names, reason) for reason, names in absent.items()] + findings

    def _add_program(self, controller: _Controller, logic: xml.Element) -> None:
        program = logic.get("programID", "<unknown>")
        controller.params |= read_params(logic)
        is_whole = logic.find("phase") is not None or program == OFF or logic.get("type", "").startswith((OFF, "rail"))
        if is_whole and program in controller.programs:
            raise xml.fault(logic, f"has a program '{program}' already; give this one another programID")
        if is_whole:
            controller.programs[program] = logic
        elif program in controller.programs:
            existing = controller.programs[program]
            for param in logic.findall("param"):
                existing[:] = [old for old in existing if old.tag != "param" or old.get("key") != param.get("key")]
                etree.SubElement(existing, "param", key=param.get("key", ""), value=param.get("value", ""))
            if logic.get("offset") == "begin" or xml.time(logic, "offset", None) is not None:
                controller.shifts.append(logic)
            if existing.get("type", "static") == "static":  # SUMO's coordinated programs keep their first offset
                existing.set("offset", logic.get("offset", "0"))
        else:
            hint = nearest(program, controller.programs)
            raise xml.fault(logic, f"has no phases, and no program '{program}' is loaded before it; {hint}")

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
        self, name: str, controller: _Controller, program: str, seen: Sequence[Switch], selected: Collection[str] | None
    ) -> Signal:
        logic, roads, setup = controller.programs[program], self._roads, self._setup
        signal = _as_shown(
            read_logic(logic, setup.begin, setup.step), logic, [s for s in seen if s.program == program], setup.step
        )
        junctions = [roads.junctions[junction] for junction in roads.junctions_of(name)]
        if adrift := _unforeseeable_start(controller, program, seen):  # so its offset is unknown too
            signal = replace(signal, control="actuated")
        locked = _ignored_by(setup) or signal.locked or adrift
        params = [*(junction.params for junction in junctions), controller.params]
        if any(each.get(LOCK) for each in params):
            locked = f"it is locked by the parameter {LOCK}"
        elif selected is not None and name not in selected:
            locked = NOT_SELECTED
        x, y = (round(sum(each.position[axis] for each in junctions) / (len(junctions) or 1), 2) for axis in (0, 1))
        names = (f"{PROGRAM_ID}{number if number > 1 else ''}" for number in count(1))
        source = ProgramSource(
            logic,
            setup.begin,
            setup.step,
            unused=next(name for name in names if name not in controller.programs),
            running=seen[0].program,
            spells=[(start, stop) for running, start, stop in spells(seen) if running == program],
            offset=signal.offset,
            placed=controller.has_procedure or "load-state" in setup.options,
            lanes=[key for param in logic.iter("param") if (key := param.get("key", "")) in roads.lanes],
        )
        return replace(
            signal,
            locked=locked,
            position=(x, y),
            crossings=frozenset(index for walk in roads.crosswalks(name) for index in walk.indices),
            crosswalks=roads.crosswalks(name),
            controls=Controls(**{CONTROLS[key]: each[key] for each in params for key in CONTROLS.keys() & each.keys()}),
            source=str(source),
            name=roads.streets_at(name),
        )


def _as_shown(signal: Signal, logic: xml.Element, seen: Sequence[Switch], step: float) -> Signal:
    """A fixed-time signal with the offset that its last switch shows, where that is not its file's."""
    order = running_order(logic.findall("phase")) if signal.is_fixed_time and not signal.rules else []
    if len(seen) < 2 or seen[-1].phase not in order or seen[-1].phase == seen[-2].phase:
        return signal
    place = order.index(seen[-1].phase)
    if signal.phases[place].state == signal.phases[place - 1].state:
        return signal
    offset = round((seen[-1].time - sum(signal.durations[:place])) % signal.cycle, 3)
    return (
        signal if abs(math.remainder(offset - signal.offset, signal.cycle)) < step else replace(signal, offset=offset)
    )


def _unforeseeable_start(controller: _Controller, program: str, seen: Sequence[Switch]) -> str | None:
    """A switching procedure waits for a point of the cycle, and traffic decides when an adaptive program is there."""
    ran = [name for name, *_ in spells(seen)]
    logics = (controller.programs.get(name) for name in ran)
    adapts = any(logic is not None and logic.get("type", "static") != "static" for logic in logics)
    if controller.has_procedure and program in ran[1:] and adapts:
        return "a WAUT's procedure starts its program at a time that depends on the traffic (begin after that, with -b)"
    return None


def _ignored_by(setup: Setup) -> str | None:
    """Why no timings have any effect, if so."""
    if setup.flag("mesosim") and setup.number("meso-tls-penalty", 0.0) > 0:
        return "under meso-tls-penalty the mesoscopic model ignores offsets (take that option out)"
    if setup.flag("mesosim") and not setup.flag("meso-junction-control"):
        return "the mesoscopic model ignores signals (add meso-junction-control to the configuration)"
    return None


def _left_out(names: Sequence[str], reason: str) -> Finding:
    if len(names) == 1:
        return Finding("left-alone", names[0], f"Signal '{names[0]}' is left out: it {reason}.")
    listed = ", ".join(f"'{name}'" for name in names)
    return Finding("left-alone", "", f"{len(names)} signals are left out, as each {reason}: {listed}.")


def _remarks(signal: Signal, controller: _Controller, program: str, seconds: Mapping[str, float]) -> Iterator[Finding]:
    name = signal.id
    if controller.programs[program].get("type") == "delay_based" and not signal.locked:
        message = (
            f"Signal '{name}' is delay-based, and SUMO holds no such program to a cycle: "
            "where a plan coordinates it, it becomes an actuated one."
        )
        yield Finding("assumed", name, message)
    if len(seconds) > 1:
        message = (
            f"Signal '{name}' switches programs within the period. '{program}', which runs for "
            f"{seconds[program]:.0f} s of {sum(seconds.values()):.0f} s, is planned; choose another with -b and -e."
        )
        yield Finding("warning", name, message)
    for shift in controller.shifts[-1:]:
        start = f"{xml.place(shift)}: the offset for signal '{name}' has no effect"
        if shift.get("programID") not in seconds:
            yield Finding("note", name, f"{start}: it is for program '{shift.get('programID')}', but '{program}' runs.")
        elif signal.adapts_within_cycle or signal.rules:
            yield Finding("note", name, f"{start}: SUMO shifts an actuated program only if it is given in full.")
