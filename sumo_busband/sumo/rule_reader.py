"""Reads back the switching rules that `switching` wrote, and notices where their timings were edited since.

The rules hold the second at which each green ends, so SUMO takes no notice of a green's `duration`. It does obey an
edited offset, intergreen, minDur or maxDur.
"""

import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from sumo_busband.findings import Finding
from sumo_busband.rules import Detector, GreenLimits, LaneSpan, Rules
from sumo_busband.signals import Phase, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.switching import PATIENCE, RULES, RuleWriter
from sumo_busband.timing.cycles import LAPS_TO_SETTLE
from sumo_busband.wording.rules import free_signal_ignores_edit, rules_ignore_edit

_PAST = re.compile(r"\( \( c: \+ (?P<shift>\S+) \) % (?P<cycle>\S+) \) - (?P<before>\S+)")
_ACTIVE = re.compile(r"c: >= (\S+) and c: < (\S+)")
_FRACTIONAL_WORTH = re.compile(rf"\( 1 \+ \( (.*) \) / {PATIENCE} \)")


class RuledProgram(NamedTuple):
    """A program with our rules: as they were `written` for it, as its file `stated` it, and as SUMO is `running` it.

    All three are the same unless it was edited. An edit that keeps it from holding its cycle leaves `running` None.
    """

    written: Signal
    stated: Signal
    running: Signal | None

    @property
    def is_edited(self) -> bool:
        return not self.written == self.stated == self.running

    def ignored_edits(self, place: str) -> Iterator[Finding]:
        """Where the greens that the file states at this `place` are not those that SUMO runs."""
        stated = greens_of(self.stated)
        if self.stated.runs_free and stated != greens_of(self.written):
            yield free_signal_ignores_edit(self.stated.id, place, stated, written=greens_of(self.written))
        running = greens_of(self.running) if self.running else None
        if stated != running:
            yield rules_ignore_edit(self.stated.id, place, stated, running, held_by="switching rules")


def greens_of(signal: Signal) -> tuple[float, ...]:
    return tuple(phase.duration for phase in signal.phases if phase.is_green)


def read_rules(logic: xml.Element, phases: Sequence[xml.Element], signal: Signal) -> RuledProgram | None:
    """None if the program has no rules of ours, or the rules themselves were edited.

    `signal` is the program as any other would be read, and `phases` are its elements in running order.
    """
    try:
        written, stem = _as_written(logic, signal)
        writer = RuleWriter(written, stem)
        if not _is_intact(logic, phases, writer):
            return None
    except (ValueError, TypeError, LookupError):
        return None
    stated = _with_stated_limits(written.with_durations(signal.durations), signal.phases, writer)
    if written.keeps_cycle and not _has_clock(logic, writer.clock):
        return RuledProgram(written, stated, running=None)
    if stated == written or written.runs_free:
        return RuledProgram(written, stated, running=stated)
    return RuledProgram(written, stated, _as_run(stated, writer))


def _as_written(logic: xml.Element, signal: Signal) -> tuple[Signal, str]:
    """The signal that the parameter describes, and the stem of its detectors' ids."""
    stem, control, passive, (zones, *fields), *durations = _as_tuples(
        json.loads(xml.params(logic)[RULES].get("value", ""))
    )
    detectors = [Detector(*zone) for zone in zones]
    detectors = [replace(each, spans=tuple(LaneSpan(*span) for span in each.spans)) for each in detectors]
    rules = Rules(tuple(detectors), *fields)
    conditions = {each.get("id", ""): each.get("value", "") for each in logic.iterchildren("condition")}
    if active := _ACTIVE.fullmatch(conditions.get("active", "")):  # it moves with the offset
        start, stop = (round(float(time) + signal.offset, 3) for time in active.groups())
        rules = replace(rules, active=(start, stop))
    phases = tuple(Phase(old.duration, old.state, *limits) for old, limits in zip(signal.phases, passive, strict=True))
    read = replace(signal, phases=phases, control=control, rules=rules, locked=None)
    if durations:
        return read.with_durations(*durations), stem
    if _conditions(RuleWriter(read, stem).elements()) == _conditions(logic.findall("*")):
        return read, stem
    return read.with_durations(_durations_in(conditions, rules, signal.durations)), stem


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def _durations_in(conditions: dict[str, str], rules: Rules, stated: Sequence[float]) -> list[float]:
    """Up to version 0.8 the parameter held no durations. The conditions on the greens' ends tell them."""
    durations = [
        now if own.longest > floor else floor
        for now, own, floor in zip(stated, rules.limits, rules.floors, strict=True)
    ]
    for index in range(len(durations)):
        if past := _PAST.fullmatch(conditions.get(f"past{index}", "")):
            end = float(past["before"]) - float(past["shift"])
            durations[index] = round((end - sum(durations[:index])) % float(past["cycle"]), 3)
    return durations


def _conditions(elements: Sequence[xml.Element]) -> list[dict[str, str]]:
    """The attributes of each condition and assignment among the elements, as they would be written today."""
    found = []
    for element in elements:
        if element.tag in ("condition", "assignment"):
            attributes = {key: element.get(key, "") for key in ("id", "check", "value")}
            found.append(attributes | {"value": _in_whole_numbers(attributes["value"])})
    return found


def _in_whole_numbers(expression: str) -> str:
    """Up to version 0.8 the same rules were written with fractions."""
    return _FRACTIONAL_WORTH.sub(rf"( {PATIENCE} + \1 )", expression).replace(" * 0.5", "")


def _is_intact(logic: xml.Element, phases: Sequence[xml.Element], writer: RuleWriter) -> bool:
    """Whether the conditions, and the phases that they end, are still those that the `writer` gives."""
    for index, element in enumerate(phases):
        expected = writer.phase_attributes(index)
        present = {key for key in (*writer.PHASE_ATTRIBUTES, "finalTarget") if element.get(key)}
        if present != expected.keys() or element.get("earlyTarget") != expected.get("earlyTarget"):
            return False
    return _conditions(writer.elements()) == _conditions(logic.findall("*"))


def _has_clock(logic: xml.Element, seconds: float) -> bool:
    param = xml.params(logic).get("cycleTime")
    return param is not None and math.isclose(xml.time(param, "value", 0.0), seconds)


def _with_stated_limits(signal: Signal, in_file: Sequence[Phase], writer: RuleWriter) -> Signal:
    """The signal with each edited minDur, maxDur and fixed phase taken into its rules."""
    floors = list(writer.rules.floors)
    limits = list(writer.rules.limits)
    for index, phase in enumerate(in_file):
        if index not in writer.adjustable:
            floors[index] = phase.duration
            limits[index] = GreenLimits.exactly(phase.duration)
            continue
        if phase.min_duration is not None and not math.isclose(phase.min_duration, writer.shortest(index)):
            floors[index] = phase.min_duration
        longest = max(floors[index], phase.max_duration or math.inf)
        limits[index] = GreenLimits(GreenLimits(floors[index], longest).nearest(limits[index].shortest), longest)
    return replace(signal, rules=replace(writer.rules, floors=tuple(floors), limits=tuple(limits)))


def _as_run(stated: Signal, writer: RuleWriter) -> Signal | None:
    """With no bus about, each green ends as near to the second that the rules hold as its limits allow."""
    assert stated.rules
    written = writer.signal
    time = 0.0
    for lap in range(LAPS_TO_SETTLE):
        changes = [time]
        for index, end in enumerate(accumulate(written.durations)):
            due = lap * written.cycle + end
            limits = stated.rules.limits[index]
            held = min(max(due, time + limits.shortest), due + writer.latest)
            time += GreenLimits(stated.rules.floors[index], limits.longest).nearest(held - time)
            changes.append(time)
    running = stated.with_durations([round(end - start, 3) for start, end in pairwise(changes)])
    if running.cycle != written.cycle:
        return None
    return replace(running, offset=stated.offset + math.remainder(changes[0], written.cycle))
