"""Every signal's programs, from the files, and which of them runs and when, from SUMO."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from lxml import etree

from sumo_busband.errors import nearest
from sumo_busband.findings import Finding
from sumo_busband.network import NOT_SELECTED, Point
from sumo_busband.scenario.edited_programs import as_it_is_held, ignored_edits
from sumo_busband.scenario.params import CONTROLS, LOCK, read_params
from sumo_busband.scenario.roads import Junction, Roads
from sumo_busband.scenario.schedules import open_to_a_plan, with_next_switch
from sumo_busband.signals import Controls, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.config import Setup
from sumo_busband.sumo.lights import ProgramSpell, spells, watch
from sumo_busband.sumo.logics import ProgramSource, read_logic, running_order
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.plan_file import PROGRAM_ID
from sumo_busband.wording import reading

CONTROL_TAGS = frozenset({"tlLogic", "WAUT", "wautJunction"})
OFF = "off"
"""SUMO's name both of the program and of the type of a signal that is switched off."""


@dataclass
class _Controller:
    """All that the files say of one signal.

    `last_shift` is the last element that gives an existing program another offset. With `has_procedure`, a WAUT (SUMO's
    time-of-day schedule) does not change programs at once, but by a procedure that waits for a point of the cycle.
    """

    programs: dict[str, xml.Element] = field(default_factory=dict)
    last_shift: xml.Element | None = None
    params: dict[str, float] = field(default_factory=dict)
    wauts: list[xml.Element] = field(default_factory=list)
    has_procedure: bool = False


class Controllers:
    """Every program of every signal. Give it the elements of `CONTROL_TAGS` in the order that SUMO loads them."""

    def __init__(self, setup: Setup, roads: Roads) -> None:
        self._setup = setup
        self._roads = roads
        self._controllers: dict[str, _Controller] = {}
        self._wauts: dict[str, xml.Element] = {}
        for logic in roads.programs:
            self._controllers.setdefault(xml.required(logic, "id"), _Controller())
            self.add(logic)

    def add(self, element: xml.Element) -> None:
        if element.tag == "WAUT":
            self._wauts[element.get("id", "")] = element
            return
        name = xml.required(element, "id" if element.tag == "tlLogic" else "junctionID")
        if name not in self._controllers:
            if name in self._roads.controlled:  # a rail signal, which may be given parameters
                return
            raise xml.fault(
                element,
                f"is for '{name}', which is no signal of {self._roads.path}; {nearest(name, self._controllers)}",
            )
        controller = self._controllers[name]
        if element.tag == "tlLogic":
            _add_program(controller, element)
        elif (waut := self._wauts.get(element.get("wautID", ""))) is not None:
            controller.wauts.append(waut)
            controller.has_procedure |= element.get("procedure", "JustSwitch") != "JustSwitch"

    def check(self) -> None:
        """Raises InputError for a fault in any program. It names the line, which SUMO's own message would not."""
        for name, controller in self._controllers.items():
            indices = [way.index for way in self._roads.controlled.get(name, ())]
            needed = 1 + max([*indices, *self._crossing_indices(name)], default=0)
            for logic in controller.programs.values():
                if not _has_phases(logic):
                    continue
                lights = len(read_logic(logic, begin=0.0, step=1.0).phases[0].state)
                if lights < needed:
                    raise xml.fault(
                        logic, f"has {lights} lights, but {self._roads.path} needs {needed}; lengthen its states"
                    )

    def signals(
        self, streets: Bundle, begin: float, end: float, selected: Collection[str] | None
    ) -> tuple[dict[str, Signal], list[Finding]]:
        """The program that SUMO runs at each signal for most of that period. Those not `selected` are locked."""
        self.check()
        switches = watch(streets, end) if self._controllers else {}
        signals: dict[str, Signal] = {}
        remarks: list[Finding] = []
        absent: defaultdict[reading.Absence, list[str]] = defaultdict(list)
        for name in sorted(self._controllers.keys() | self._roads.controlled.keys()):
            controller = self._controllers.get(name, _Controller())
            seconds = _seconds_by_program(switches.get(name, ()), begin, end)
            program = max(seconds, key=seconds.__getitem__, default="")
            if reason := self._absence(name, controller.programs.get(program), program):
                absent[reason].append(name)
            else:
                is_selected = selected is None or name in selected
                signals[name] = self._signal(name, program, switches[name], end, is_selected)
                remarks += _remarks(signals[name], controller, program, seconds)
        left_out = [_left_out(names, reason) for reason, names in absent.items()]
        return signals, left_out + remarks

    def _crossing_indices(self, name: str) -> Iterator[int]:
        for crosswalk in self._roads.crosswalks(name):
            yield from crosswalk.indices

    def _absence(self, name: str, logic: xml.Element | None, program: str) -> reading.Absence | None:
        """Why the signal has no program to plan, or None if it has one."""
        if program == OFF:
            return "switched-off"
        if logic is not None:
            if logic.get("type") == OFF or self._setup.flag("tls.all-off"):
                return "switched-off"
            if _has_phases(logic):
                return None
        kinds = {self._roads.junctions[junction].kind for junction in self._roads.junctions_of(name)}
        if "rail_crossing" in kinds:
            return "rail-crossing"
        if "rail_signal" in kinds:
            return "rail-signal"
        return "no-program"

    def _signal(self, name: str, program: str, seen: Sequence[Switch], end: float, is_selected: bool) -> Signal:
        """The signal under this `program`. `seen` are its switches in a run of the empty streets until `end`."""
        controller = self._controllers[name]
        logic = controller.programs[program]
        signal = read_logic(logic, self._setup.begin, self._setup.step)
        own_switches = [switch for switch in seen if switch.program == program]
        signal = _with_offset_as_shown(signal, logic, own_switches, self._setup.step)
        signal = as_it_is_held(signal, logic, controller.programs.values())
        unknown_start = _why_start_is_unknown(controller, program, seen)
        if unknown_start:  # then its offset is unknown too, as that of a signal which runs free
            signal = replace(signal, control="actuated")

        ran = with_next_switch(spells(seen), controller.wauts, end)
        junctions = [self._roads.junctions[junction] for junction in self._roads.junctions_of(name)]
        params = [junction.params for junction in junctions] + [controller.params]
        locked: str | None
        if any(each.get(LOCK) for each in params):
            locked = f"it is locked by the parameter {LOCK}"
        elif not is_selected:
            locked = NOT_SELECTED
        else:
            locked = _why_timings_are_ignored(self._setup) or signal.locked or unknown_start
        return replace(
            signal,
            locked=locked,
            position=_centre(junctions),
            crossings=frozenset(self._crossing_indices(name)),
            crosswalks=self._roads.crosswalks(name),
            controls=_controls(params),
            source=str(self._source(controller, program, ran, signal)),
            name=self._roads.streets_at(name),
            switched=len(ran) > 1 or ran[0].stop < math.inf,
            blind=self._setup.flag("mesosim"),
        )

    def _source(
        self, controller: _Controller, program: str, ran: Sequence[ProgramSpell], signal: Signal
    ) -> ProgramSource:
        """What is needed to write a changed program back."""
        logic = controller.programs[program]
        own_spells = [spell for spell in ran if spell.program == program]
        param_keys = [param.get("key", "") for param in logic.iter("param")]
        return ProgramSource(
            logic,
            self._setup.begin,
            self._setup.step,
            unused=_unused_program_id(controller.programs),
            running=ran[0].program,
            spells=open_to_a_plan(own_spells, self._setup.begin, signal.cycle, controller.has_procedure),
            offset=signal.offset,
            placed=controller.has_procedure or "load-state" in self._setup.options,
            lanes=[key for key in param_keys if key in self._roads.lanes],
        )


def _has_phases(logic: xml.Element) -> bool:
    return logic.find("phase") is not None


def _is_static(logic: xml.Element) -> bool:
    return logic.get("type", "static") == "static"


def _add_program(controller: _Controller, logic: xml.Element) -> None:
    """A `<tlLogic>` either is a whole program, or amends one that was loaded before it."""
    program = logic.get("programID", "<unknown>")
    controller.params |= read_params(logic)
    needs_no_phases = program == OFF or logic.get("type", "").startswith((OFF, "rail"))
    if _has_phases(logic) or needs_no_phases:
        if program in controller.programs:
            raise xml.fault(logic, f"has a program '{program}' already; give this one another programID")
        controller.programs[program] = logic
    elif program in controller.programs:
        _amend(controller.programs[program], logic)
        if logic.get("offset") == "begin" or xml.time(logic, "offset", None) is not None:
            controller.last_shift = logic
    else:
        hint = nearest(program, controller.programs)
        raise xml.fault(logic, f"has no phases, and no program '{program}' is loaded before it; {hint}")


def _amend(program: xml.Element, amendment: xml.Element) -> None:
    """Gives the program the amendment's parameters and, on fixed time, its offset. SUMO shifts no other program."""
    for param in amendment.findall("param"):
        for old in program.findall("param"):
            if old.get("key") == param.get("key"):
                program.remove(old)
        etree.SubElement(program, "param", key=param.get("key", ""), value=param.get("value", ""))
    if _is_static(program):
        program.set("offset", amendment.get("offset", "0"))


def _seconds_by_program(switches: Sequence[Switch], begin: float, end: float) -> dict[str, float]:
    """How long each program ran between these times."""
    seconds: dict[str, float] = defaultdict(float)
    for program, start, stop in spells(switches):
        overlap = min(stop, end) - max(start, begin)
        if overlap > 0:
            seconds[program] += overlap
    return seconds


def _unused_program_id(used: Collection[str]) -> str:
    """The id that a plan can give its program: ours, with a number if the scenario already holds an earlier plan.

    The ids of a plan's periods and transitions begin with it and a dot.
    """
    stems = {program.partition(".")[0] for program in used}
    name = PROGRAM_ID
    number = 1
    while name in stems:
        number += 1
        name = f"{PROGRAM_ID}{number}"
    return name


def _centre(junctions: Sequence[Junction]) -> Point:
    if not junctions:
        return 0.0, 0.0
    x = sum(junction.position[0] for junction in junctions) / len(junctions)
    y = sum(junction.position[1] for junction in junctions) / len(junctions)
    return round(x, 2), round(y, 2)


def _controls(params: Sequence[Mapping[str, float]]) -> Controls:
    """Where several elements set the same parameter, the last holds."""
    values = {}
    for own in params:
        for key, name in CONTROLS.items():
            if key in own:
                values[name] = own[key]
    return Controls(**values)


def _with_offset_as_shown(signal: Signal, logic: xml.Element, seen: Sequence[Switch], step: float) -> Signal:
    """A fixed-time signal with the offset that its last switch shows, where that is not its file's."""
    if not signal.is_fixed_time or signal.rules:
        return signal
    order = running_order(logic.findall("phase"))
    if len(seen) < 2:
        return signal
    before, last = seen[-2:]
    if last.phase not in order or last.phase == before.phase:
        return signal
    place = order.index(last.phase)
    if signal.phases[place].state == signal.phases[place - 1].state:  # the lights do not show when this phase starts
        return signal
    shown = round((last.time - sum(signal.durations[:place])) % signal.cycle, 3)
    if abs(math.remainder(shown - signal.offset, signal.cycle)) < step:
        return signal
    return replace(signal, offset=shown)


def _why_start_is_unknown(controller: _Controller, program: str, seen: Sequence[Switch]) -> str | None:
    """A switching procedure waits for a point of the cycle, and traffic decides when an adaptive program is there."""
    ran = [name for name, _, _ in spells(seen)]
    any_adapts = any(not _is_static(controller.programs[name]) for name in ran if name in controller.programs)
    if controller.has_procedure and program in ran[1:] and any_adapts:
        return "a WAUT's procedure starts its program at a time that depends on the traffic (begin after that, with -b)"
    return None


def _why_timings_are_ignored(setup: Setup) -> str | None:
    if not setup.flag("mesosim"):
        return None
    if setup.number("meso-tls-penalty", default=0.0) > 0:
        return "under meso-tls-penalty the mesoscopic model ignores offsets (take that option out)"
    if not setup.flag("meso-junction-control"):
        return "the mesoscopic model ignores signals (add meso-junction-control to the configuration)"
    return None


def _left_out(names: Sequence[str], reason: reading.Absence) -> Finding:
    if len(names) == 1:
        return reading.signal_without_program(signal=names[0], reason=reason)
    return reading.signals_without_program(signals=tuple(names), reason=reason)


def _remarks(signal: Signal, controller: _Controller, program: str, seconds: Mapping[str, float]) -> Iterator[Finding]:
    """`seconds` says how long each of the signal's programs runs within the period."""
    if controller.programs[program].get("type") == "delay_based" and not signal.locked:
        yield reading.delay_based_signal(signal=signal.id)
    yield from ignored_edits(signal, controller.programs[program])
    if len(seconds) > 1:
        yield reading.signal_switches_programs(
            signal=signal.id, program=program, seconds=seconds[program], period=sum(seconds.values())
        )
    if controller.last_shift is not None:
        place = xml.place(controller.last_shift)
        shifted = controller.last_shift.get("programID")
        if shifted not in seconds:
            yield reading.offset_of_idle_program(signal=signal.id, place=place, program=shifted, running=program)
        elif signal.adapts_within_cycle or signal.rules:
            yield reading.offset_of_actuated_program(signal=signal.id, place=place)
