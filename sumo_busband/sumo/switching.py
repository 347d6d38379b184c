"""A signal's rules as SUMO's detectors and switching conditions. `rule_reader` goes the other way.

No id or expression holds anything of the user's: SUMO splits expressions at spaces and brackets. Nor does any divide,
or scale by a fraction: SUMO rounds each value in between to the user's `--precision`, which may be 0.
"""

import hashlib
import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import astuple

from lxml import etree

from sumo_busband.options.values import spell
from sumo_busband.rules import Detector, Rules
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.timing.cycles import end_ranges
from sumo_busband.timing.transitions import LATEST

RULES = "busband.rules"
"""The parameter from which a later run reads what the conditions mean."""
INCUMBENT = 3
"""How many times as much a bus counts that has the green: extension saves it a whole red, early green only a part."""
PATIENCE = 20
"""Seconds of waiting that double what a bus counts."""


def is_bus_zone(detector: str) -> bool:
    return bool(re.fullmatch(r"busband_[0-9a-f]{10}_bus\d+_\d+", detector))


def id_stem(signal: str, program: str) -> str:
    return f"busband_{hashlib.blake2b(json.dumps([signal, program]).encode(), digest_size=5).hexdigest()}"


def detector_elements(rules: Rules, stem: str) -> Iterator[xml.Element]:
    for number, detector in enumerate(rules.detectors):
        for name, (lanes, start, end) in zip(_ids(stem, number, detector), detector.spans, strict=True):
            where = {"lanes" if len(lanes) > 1 else "lane": " ".join(lanes), "pos": spell(start), "endPos": spell(end)}
            element = etree.Element("laneAreaDetector", {"id": name, **where}, friendlyPos="true", file="NUL")
            element.set("period", spell(LATEST))
            if detector.kind == "bus":
                element.set("vTypes", " ".join(detector.types))
                element.set("nextEdges", f"{detector.approach} {detector.exit} {detector.via}".strip())
            yield element


def add_rules(logic: xml.Element, phases: Sequence[xml.Element], signal: Signal, stem: str) -> None:
    """Makes a program whose `phases`, in running order, hold the signal's timings follow its rules."""
    writer = RuleWriter(signal, stem)
    for index, element in enumerate(phases):
        etree.strip_attributes(element, *writer.PHASE_ATTRIBUTES)
        for key, value in writer.phase_attributes(index).items():
            element.set(key, value)
    logic.set("type", "actuated")
    if signal.keeps_cycle:
        logic.set("offset", spell(signal.offset))
        etree.SubElement(logic, "param", key="coordinated", value="true")
        etree.SubElement(logic, "param", key="cycleTime", value=spell(writer.clock))
    passive = [astuple(phase)[2:] for phase in signal.phases]
    text = json.dumps([stem, signal.control, passive, astuple(writer.rules), signal.durations], separators=(",", ":"))
    etree.SubElement(logic, "param", key=RULES, value=text)
    logic.extend(writer.elements())


def remove_rules(logic: xml.Element) -> None:
    """Takes out of a program what `add_rules` put in, if anything."""
    if RULES in (params := xml.params(logic)):
        logic.remove(params[RULES])
        etree.strip_elements(logic, "condition", "assignment")
        etree.strip_attributes(logic, "earlyTarget")


def _ids(stem: str, number: int, detector: Detector) -> list[str]:
    return [f"{stem}_{detector.kind}{number}_{place}" for place in range(len(detector.spans))]


class RuleWriter:
    """The rule that ends a phase weighs its own buses against those that wait: `pull` is the difference.

    On a cycle, `past` is the time since the phase's planned end.
    """

    PHASE_ATTRIBUTES = ("minDur", "maxDur", "earliestEnd", "latestEnd", "earlyTarget")
    """Those that the rules set or replace."""

    def __init__(self, signal: Signal, stem: str) -> None:
        assert signal.rules
        self.signal, self.rules, self._stem = signal, signal.rules, stem
        self._kept, self.longest = zip(*self.rules.limits, strict=True)
        self.adjustable = [i for i, floor in enumerate(self.rules.floors) if floor < self.longest[i]]
        self.clock = signal.cycle * (math.ceil(LATEST / signal.cycle) if self.rules.active else 1)
        self._zones = [(number, d) for number, d in enumerate(self.rules.detectors) if d.kind == "bus"]
        self.latest = max(map(self._extension, self.adjustable), default=0.0)
        self._gaps = [round(late - early) for early, late in end_ranges(signal)]
        self._earliest = max(self._gaps) + max(map(self._truncation, self.adjustable), default=0.0)

    def phase_attributes(self, index: int) -> dict[str, str]:
        """The rule that ends a green stands on the phase after it."""
        attributes = {}
        if index in self.adjustable:
            attributes = {"minDur": spell(self.shortest(index)), "maxDur": spell(self.longest[index])}
        before = (index - 1) % len(self.signal.phases)
        if before in self.adjustable:
            attributes["earlyTarget"] = f"end{before}"
        return attributes

    def elements(self) -> list[xml.Element]:
        """Each operator costs SUMO microseconds in every second, so buses are weighed only while there are any."""
        conditions = dict(self._conditions())
        pulls = {name: value for name, value in conditions.items() if name.startswith("pull")}
        assigned = [("calls", "1", " + ".join(f"bus{number}" for number, _ in self._zones))] * bool(pulls)
        assigned += [(name, f"calls or {name}", value) for name, value in pulls.items()]
        conditions |= {name: "0" for name, *_ in assigned}
        return [
            *(etree.Element("condition", id=name, value=value) for name, value in conditions.items()),
            *(etree.Element("assignment", id=name, check=check, value=value) for name, check, value in assigned),
        ]

    def _conditions(self) -> Iterator[tuple[str, str]]:
        late = self.rules.late
        for number, zone in self._zones:
            ids = _ids(self._stem, number, zone)
            yield f"bus{number}", " + ".join(f"a:{i}" if late is None else f"( d:{i} >= {spell(late)} )" for i in ids)
            waiting = " + ".join(f"w:{name}" for name in ids)
            yield f"worth{number}", f"{max(1, round(zone.load))} * bus{number} * ( {PATIENCE} + {waiting} )"
        if self.rules.active:
            start, stop = (spell(time - self.signal.offset) for time in self.rules.active)
            yield "active", f"c: >= {start} and c: < {stop}"
        for index in self.adjustable:
            yield from self._free(index) if self.signal.runs_free else self._on_plan(index)

    def shortest(self, index: int) -> float:
        """minDur. On a cycle it also keeps the rule from being tried so early that the phase would seem late."""
        if self._elapsed(index) is None and not self._may_gap_out(index):
            return float(self._kept[index])
        if self.signal.runs_free:
            return self.rules.floors[index]
        duration = self.signal.durations[index]
        unmistakable = duration + self._earliest + self.latest + 1 - self.signal.cycle
        return max(self.rules.floors[index], min(math.ceil(unmistakable), duration))

    def _free(self, index: int) -> Iterator[tuple[str, str]]:
        elapsed, unused = self._elapsed(index), self._unused(index) or "1"
        is_over = f"{unused} or {elapsed} >= {spell(self.rules.usual[index])}" if elapsed else unused
        own = [(n, zone, "") for n, zone in self._own(index) if zone.lead < self.rules.extension]
        if not (pull := self._pull(own, self._rivals(index) if self.rules.truncation else [])):
            yield f"end{index}", is_over
            return
        yield f"pull{index}", pull
        yield f"over{index}", is_over
        ready = f"( over{index} or {elapsed} >= {spell(self._kept[index])} ) and " if elapsed else ""
        yield f"end{index}", f"{ready}pull{index} < over{index}"

    def _on_plan(self, index: int) -> Iterator[tuple[str, str]]:
        cycle, past, end = self.signal.cycle, f"past{index}", round(end_ranges(self.signal)[index][1], 1)
        before = min(self.signal.durations[index] + self._earliest - self.shortest(index), cycle - self.latest - 1)
        yield past, f"( ( c: + {spell((before - end) % cycle + cycle)} ) % {spell(cycle)} ) - {spell(before)}"
        extension, truncation = self._extension(index), self._truncation(index)
        own = [
            (n, zone, f"{past} < {spell(extension - zone.lead * (zone.near >= 20))}") for n, zone in self._own(index)
        ]
        pull = self._pull(own, self._rivals(index))
        elapsed, unused = self._elapsed(index), self._unused(index)
        ready = (
            f"{elapsed} >= {spell(self._kept[index])} and "
            if elapsed and self._kept[index] > self.shortest(index)
            else ""
        )
        ways = [f"{past} >= {spell(self.latest)}"]
        active = "active * " if self.rules.active else ""
        if pull:
            yield f"pull{index}", f"{active}( {pull} )" if active else pull
            ways.append(f"( {ready}{past} >= {spell(-truncation)} and pull{index} < ( {past} >= 0 ) )")
        else:
            ways.append(f"( {ready}{past} >= 0 )")
        if self._may_gap_out(index):
            idle = [unused, *["active"] * bool(active), *[f"pull{index} <= 0"] * bool(own)]
            ways.append(f"( {' and '.join([f'{past} >= {-self._gaps[index]}', *filter(None, idle)])} )")
        yield f"end{index}", " or ".join(ways)

    def _pull(self, own: Sequence[tuple[int, Detector, str]], rivals: Sequence[tuple[int, Detector]]) -> str:
        gains = (f"{INCUMBENT} * worth{n}" + f" * ( {when} )" * bool(when) for n, zone, when in own)
        losses = "".join(f" - worth{n}" for n, _ in rivals)
        return (" + ".join(gains) or "0" * bool(losses)) + losses

    def _own(self, index: int) -> list[tuple[int, Detector]]:
        """The zones whose green ends with this phase, or with fixed ones after it."""
        count = len(self.signal.phases)
        following = next(
            (index + step) % count for step in range(1, count + 1) if (index + step) % count in self.adjustable
        )
        between = {(index + step) % count for step in range(1, (following - index) % count + 1)}
        return [(n, zone) for n, zone in self._zones if index in zone.phases and not between <= {*zone.phases}]

    def _rivals(self, index: int) -> list[tuple[int, Detector]]:
        return [(number, zone) for number, zone in self._zones if index not in zone.phases]

    def _extension(self, index: int) -> float:
        durations = self.signal.durations
        spare = sum(durations[other] - self._kept[other] for other in self.adjustable)
        return (
            float(min(self.rules.extension, spare, self.longest[index] - durations[index])) if self._own(index) else 0.0
        )

    def _truncation(self, index: int) -> float:
        room = sum(self.longest[other] - self.signal.durations[other] for other in self.adjustable)
        return float(min(self.rules.truncation, room)) if self._rivals(index) else 0.0

    def _may_gap_out(self, index: int) -> bool:
        return self.signal.runs_free or self._gaps[index] >= 1

    def _unused(self, index: int) -> str:
        """Nobody is in the phase's zones, or they stand although they have green, as behind a full exit."""
        zones = ((n, d) for n, d in enumerate(self.rules.detectors) if d.kind == "traffic" and index in d.phases)
        return " and ".join(
            f"a:{name} <= w:{name}" for number, zone in zones for name in _ids(self._stem, number, zone)
        )

    def _elapsed(self, index: int) -> str | None:
        """SUMO tells only how long a link has been green or red, so one is needed that changed a fixed time ago."""
        phases, lead = self.signal.phases, 0.0
        colours = [
            ["g" if light in "Gg" else "r" if light in "ru" else "" for light in phase.state] for phase in phases
        ]
        for start in range(index, index - len(phases), -1):
            for link, colour in enumerate(colours[index]):
                if (
                    colour
                    and colours[start - 1][link] != colour
                    and all(colours[i][link] == colour for i in range(start, index))
                ):
                    return f"{colour}:{link}" + f" - {spell(lead)}" * bool(lead)
            if (start - 1) % len(phases) in self.adjustable:
                break
            lead += phases[start - 1].duration
        return None
