"""What a plan does to each signal, and to the approach that pays most, in words."""

from collections import defaultdict
from collections.abc import Iterator

from sumo_busband.network import Finding, Network
from sumo_busband.plan import Plan, Prediction
from sumo_busband.signals import Signal
from sumo_busband.timing.common_cycle import banded_signals
from sumo_busband.timing.cycles import green_limits

CONTROL = {"fixed": "runs on fixed time", "coordinated": "stays actuated, held to its cycle", "actuated": "runs free"}


def describe_changes(plan: Plan) -> Iterator[Finding]:
    existing, common = plan.existing.network, plan.cycle
    banded = {signal.id for signal in banded_signals(existing)}
    if plan.existing.prediction and plan.planned.prediction:
        yield from _worst_hit(existing, plan.existing.prediction, plan.planned.prediction)
    for before in existing.signals.values():
        after = plan.signals[before.id]
        if before.locked:
            yield Finding("left-alone", before.id, f"signal '{before.id}' stays as it is: {before.locked}")
        elif (before.durations, before.control) != (after.durations, after.control):
            yield Finding("changed", before.id, f"signal '{before.id}' {_difference(before, after)}")
        elif before.id in banded and (after.control == "actuated" or after.cycle != common):
            yield Finding("left-alone", before.id, f"signal '{before.id}' {_why_apart(before, common)}")


def _difference(before: Signal, after: Signal) -> str:
    pairs = enumerate(zip(before.durations, after.durations, strict=True))
    parts = [f"phase {index} from {old:g} to {new:g} s" for index, (old, new) in pairs if old != new]
    if before.cycle != after.cycle:
        parts.insert(0, f"its cycle from {before.cycle:g} to {after.cycle:g} s")
    clauses = [f"changes {', '.join(parts)}"] if parts else []
    if before.control != after.control:
        clauses.append(CONTROL[after.control])
    return "; it ".join(clauses)


def _why_apart(signal: Signal, common: float | None) -> str:
    stays = "keeps running free" if signal.control == "actuated" else f"keeps its {signal.cycle:g} s cycle"
    low, high = (sum(ends) for ends in zip(*green_limits(signal), strict=True))
    if common is not None and not low <= common <= high:
        limit = f"at least {low:g}" if common < low else f"at most {high:g}"
        return f"{stays}: its green limits allow {limit} s, so it cannot join the {common:g} s cycle"
    return f"{stays}: that serves better than the common cycle"


def _worst_hit(network: Network, before: Prediction, after: Prediction) -> Iterator[Finding]:
    totals: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    for movement in network.movements.values():
        if movement.car_flow > 0:
            total = totals[movement.signal, movement.from_edge or movement.id]
            for place, value in enumerate((1.0, before.movement_delay[movement.id], after.movement_delay[movement.id])):
                total[place] += movement.car_flow * value
    delays = {approach: (old / flow, new / flow) for approach, (flow, old, new) in totals.items()}
    for (signal, edge), (old, new) in sorted(delays.items(), key=lambda item: item[1][0] - item[1][1])[:1]:
        if new >= old + 0.5:
            message = f"the worst-hit approach is '{edge}' at signal '{signal}': predicted car delay rises"
            yield Finding("changed", signal, f"{message} from {old:.0f} to {new:.0f} s")
