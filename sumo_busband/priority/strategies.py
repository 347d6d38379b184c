"""The few ways of equipping a network that are worth a run, and for each signal the reason for its strategy."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.priority.equip import Equipper, Strategy
from sumo_busband.priority.zones import shares_detection
from sumo_busband.signals import Signal
from sumo_busband.timing.groups import signal_groups
from sumo_busband.timing.limits import green_limits
from sumo_busband.wording import planning as say

CLOSE = 20.0
"""Seconds of driving within which the queue of one signal bears on the next, so that both need one strategy."""
QUEUES_CLEAR = 0.85
"""The degree of saturation below which a group is likely to do better running free."""

Choice = Mapping[str, Strategy]


class Strategist:
    """With `keep_cycles`, no signal that the plan has on a cycle is set free. The reference never is."""

    def __init__(self, existing: Network, planned: Network, options: Options, keep_cycles: bool = False) -> None:
        self._existing, self._planned, self._options = existing, planned, options
        self._equipper, self._keep_cycles = Equipper(existing, planned, options), keep_cycles
        self.groups = signal_groups(planned, within=CLOSE)
        loads = self._equipper.loads
        self._saturation = {
            name: max(loads[each].saturation for each in group) for group in self.groups for name in group
        }
        self._equipped: dict[tuple[str, Strategy], Signal] = {}

    def choices(self) -> dict[str, Choice]:
        """By name, and each with programs of its own. First comes the rule of thumb: free where queues clear."""
        bold, cautious, free = Strategy(gaps=True, bold=True), Strategy(), Strategy(free=True)
        mixed = {name: free if busy < QUEUES_CLEAR else bold for name, busy in self._saturation.items()}
        uniform = {"none set free": bold, "none set free, cautious": cautious, "all free": free}
        choices = {"free where queues clear": mixed}
        choices |= {name: dict.fromkeys(mixed, strategy) for name, strategy in uniform.items()}
        names: dict[tuple[Signal, ...], str] = {}
        for name in (*uniform, *choices):
            names.setdefault(self.signals(choices[name]), name)
        return {name: choice for name, choice in choices.items() if name in names.values()}

    def safest(self) -> Choice:
        """For where no run can decide: every signal keeps its cycle, and the green that it needs in each."""
        return dict.fromkeys(self._saturation, Strategy())

    def signals(self, choice: Choice) -> tuple[Signal, ...]:
        """In the network's order."""
        return tuple(self.signal(name, choice[name]) for name in self._planned.signals)

    def signal(self, name: str, strategy: Strategy) -> Signal:
        if strategy.free and (self._keep_cycles or name == self._planned.reference):
            strategy = Strategy(gaps=True, bold=True)
        if (name, strategy) not in self._equipped:
            self._equipped[name, strategy] = self._equipper.equipped(name, strategy)
        return self._equipped[name, strategy]

    def explained(self, signals: Sequence[Signal], simulated: Collection[Signal]) -> tuple[list[Signal], list[Finding]]:
        """The signals with their reasons, and what the engineer should know. `simulated` programs have had a run."""
        ran_free = {signal.id for signal in simulated if signal.runs_free}
        ran_priority = {signal.id for signal in simulated if signal.priority}
        reasons = {s.id: self._reason(s, s.id in ran_free, s.id in ran_priority) for s in signals if not s.locked}
        findings = [
            say.strategy(s.id, s.name, control=s.strategy, reason=reasons[s.id])
            for s in sorted(signals, key=lambda signal: signal.rules is None)
            if s.id in reasons
        ]
        told = [
            replace(s, rules=replace(s.rules, reason=reasons[s.id]))
            if s.rules and s != self._existing.signals[s.id]
            else s
            for s in signals
        ]
        return told, [*findings, *self._warnings(signals)]

    def _reason(self, signal: Signal, ran_free: bool, ran_priority: bool) -> str:
        before, busy = self._existing.signals[signal.id], self._saturation[signal.id]
        load = f"v/c {self._equipper.loads[signal.id].saturation:.2f}"
        if before.rules:
            return "it keeps the rules that it has"
        if before.blind:
            return "its detectors would see nothing in the mesoscopic model"
        if not before.can_take_rules:
            return "a NEMA controller cannot take switching rules, so --priority and --actuate leave it out"
        if signal.runs_free:
            why = f"its queues clear ({load})" if busy < QUEUES_CLEAR else f"it is busy ({load}), but did better free"
            why = "it runs free already" if before.runs_free else why
        elif not self._equipper.may_adapt(signal.id):
            why = f"it keeps its plan ({load})"
        elif busy >= QUEUES_CLEAR:
            why = f"it or a close neighbour is near saturation (v/c {busy:.2f}), so it keeps its cycle"
        else:
            why = f"it keeps its cycle ({load})"
            if ran_free:
                why += ", which did better in SUMO than running free"
        if signal.priority:
            return f"{why}, and buses take only spare green" if signal.keeps_cycle else why
        return f"{why}, and {self._why_no_priority(before, ran_priority)}" if self._options.priority else why

    def _why_no_priority(self, signal: Signal, ran_priority: bool) -> str:
        if not any(each.line.chosen for each in self._equipper.arrivals[signal.id]):
            return "no chosen line passes it"
        if not self._equipper.served(signal.id):
            return (
                "it cannot tell how late a bus is" if self._options.late is not None else "its limits on priority are 0"
            )
        if all(each.goes_in(phase) for each in self._equipper.served(signal.id) for phase in signal.phases):
            return "its buses always have green"
        if all(high - low < 1 for low, high in green_limits(signal)):
            return "none of its greens may change"
        if ran_priority:
            return "priority did not pay"
        if signal.crossings:
            return "it has no green to spare, its crossings may wait no longer, or its buses stop at the stop line"
        return "it has no green to spare, or its buses stop right at the stop line"

    def _warnings(self, signals: Sequence[Signal]) -> Iterator[Finding]:
        arrivals = {s.id: [a for a in self._equipper.arrivals[s.id] if a.line.chosen] for s in signals if not s.locked}
        blind = [name for name, own in arrivals.items() if not all(each.tells_lateness for each in own)]
        if self._options.late is not None and blind:
            yield say.lateness_unknown(tuple(blind))
        for signal in (signal for signal in signals if signal.rules and signal.priority and signal.id in arrivals):
            others = [other for other in self._equipper.arrivals[signal.id] if not other.line.chosen]
            exits = {zone.exit for zone in signal.rules.detectors if not zone.via} if signal.rules else set()
            if riding := [
                other.line.id
                for other in others
                if self._planned.movements[other.passage.movement].to_edge in exits
                and any(shares_detection(each, other) for each in arrivals[signal.id])
            ]:
                yield say.other_lines_get_priority(signal.id, signal.name, tuple(dict.fromkeys(riding)))
