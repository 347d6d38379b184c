"""What a plan does to each signal, and to the approach that pays most, in words."""

from collections import defaultdict
from collections.abc import Iterator

from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.plan import Plan, Prediction
from sumo_busband.signals import SHORTEST_ADJUSTABLE, Crosswalk, Signal, named
from sumo_busband.timing.common_cycle import banded_signals
from sumo_busband.timing.limits import LONGEST_RED, cycle_limits, green_limits, longest_red
from sumo_busband.wording.words import MODEL_NAMES, count

NOTICEABLE = 0.5
CONTROL = {"fixed": "runs on fixed time", "coordinated": "is actuated within its cycle", "actuated": "runs free"}


def describe_changes(plan: Plan) -> Iterator[Finding]:
    existing, common = plan.existing.network, plan.cycle
    banded = {signal.id for signal in banded_signals(existing)}
    if plan.existing.prediction and plan.planned.prediction:
        yield from _worst_hit(existing, plan.existing.prediction, plan.planned.prediction)
        yield from _harm(plan.model, plan.existing.prediction, plan.planned.prediction)
    for before in existing.signals.values():
        after = plan.signals[before.id]
        yield from _long_red(before, after)
        yield from _pedestrians(before, after)
        if before.locked:
            yield Finding("left-alone", before.id, f"signal {named(before)} stays as it is: {before.locked}")
        elif difference := _difference(before, after):
            yield Finding("changed", before.id, f"signal {named(before)} {difference}")
        elif before.id in banded and not after.rules and (after.runs_free or after.cycle != common):
            yield Finding("left-alone", before.id, f"signal {named(before)} {_why_apart(before, common)}")


def unmovable_greens(network: Network) -> Iterator[Finding]:
    """The signals at which retiming has nothing to work with."""
    signals = (signal for signal in network.signals.values() if not signal.locked)
    if stuck := [signal.id for signal in signals if all(low == high for low, high in green_limits(signal))]:
        yield Finding(
            "warning",
            stuck[0],
            f"--retime can move no green at {count(len(stuck), 'signal')} ('{stuck[0]}' first): each phase is under "
            f"{SHORTEST_ADJUSTABLE:g} s or has minDur equal to maxDur. Join phases that show the same lights, "
            "or give a green a minDur and a maxDur.",
        )


def unmet_options(network: Network, cycles: tuple[int, int] | None, fixed_time: bool) -> Iterator[Finding]:
    """What was asked for, and is beyond the signals that may change."""
    free = [signal for signal in network.signals.values() if not signal.locked]
    if fixed_time and (nema := [signal.id for signal in free if signal.rings]):
        message = f"--fixed-time leaves out {count(len(nema), 'NEMA controller')} ('{nema[0]}' first)."
        yield Finding("note", nema[0], f"{message} For fixed greens, list every phase in its maxRecall.")
    if not (cycles and free):
        return
    ranges = [cycle_limits(signal) for signal in free]
    if not any(low <= cycles[1] and cycles[0] <= high for low, high in ranges):
        nearest = min((end for ends in ranges for end in ends), key=lambda end: abs(end - sum(cycles) / 2))
        asked = " to ".join(map(str, sorted(set(cycles))))
        message = f"No signal can run a cycle of {asked} s: the nearest that green limits allow is {nearest:g} s."
        yield Finding("warning", "", message)


def _harm(model: str, before: Prediction, after: Prediction) -> Iterator[Finding]:
    rises = {who: getattr(after, f"{who}_delay") - getattr(before, f"{who}_delay") for who in ("bus", "person")}
    worse = [f"{who} delay by {rise:.1f} s" for who, rise in rises.items() if rise >= NOTICEABLE]
    if worse and model in MODEL_NAMES:
        message = f"{MODEL_NAMES[model]} looks only at bands, and is predicted to raise {' and '.join(worse)} per trip."
        yield Finding("warning", "", f"{message} The default model, auto, lowers delay: leave out --model.")


def _long_red(before: Signal, after: Signal) -> Iterator[Finding]:
    if after.cycle > LONGEST_RED and (red := longest_red(after)) > max(LONGEST_RED, 1.25 * longest_red(before)):
        yield Finding(
            "warning", after.id, f"Signal {named(after)} keeps a link red for {red:g} s; choose a shorter --cycle."
        )


def _pedestrians(before: Signal, after: Signal) -> Iterator[Finding]:
    """Under switching rules, the figures are the worst that buses or traffic can bring about."""
    parts = []
    for walk in before.crosswalks if after != before else ():
        (old_green, old_wait), (green, wait) = (_walk_times(signal, walk) for signal in (before, after))
        if (wait and green <= old_green - NOTICEABLE) or wait >= old_wait + NOTICEABLE:
            parts.append(f"'{walk.id}' green {old_green:g} to {green:g} s, longest wait {old_wait:g} to {wait:g} s")
    if parts:
        worst = " at worst" * bool(after.rules)
        yield Finding("pedestrians", after.id, f"signal {named(after)}{worst}: crossing {'; '.join(parts)}")


def _walk_times(signal: Signal, walk: Crosswalk) -> tuple[float, float]:
    """A crossing's green in a cycle, and the longest time between two."""
    shortest = longest = signal
    if rules := signal.rules:
        lows = rules.floors if rules.gap_control else [low for low, _ in rules.limits]
        shortest, longest = signal.with_durations(lows), signal.with_durations([high for _, high in rules.limits])
    wait = longest_red(longest, walk.indices)
    if rules and signal.is_fixed_time:
        wait = min(wait, longest_red(signal, walk.indices) + rules.extension + rules.truncation)
    return round(sum(green.length for green in shortest.greens(walk.indices)), 1), round(wait, 1)


def _difference(before: Signal, after: Signal) -> str:
    lengths = _phase_lengths(after)
    pairs = ((name, old, lengths[name]) for name, old in _phase_lengths(before).items())
    parts = [f"phase {name} from {old:g} to {new:g} s" for name, old, new in pairs if old != new]
    if before.cycle != after.cycle:
        parts.insert(0, f"its cycle from {before.cycle:g} to {after.cycle:g} s")
    clauses = [f"changes {', '.join(parts)}"] if parts else []
    if before.control != after.control:
        clauses.append(CONTROL[after.control])
    if recalled := sorted(after.on_max_recall - before.on_max_recall):
        clauses.append(f"has {'phases' if recalled[1:] else 'phase'} {' and '.join(recalled)} on maximum recall")
    return "; it ".join(clauses)


def _phase_lengths(signal: Signal) -> dict[str, float]:
    """By the numbers that the controller knows them by."""
    if signal.rings:
        return {phase.name: signal.ring_green(phase) for phase in sorted(signal.rings)}
    return {str(index): duration for index, duration in enumerate(signal.durations)}


def _why_apart(signal: Signal, common: float | None) -> str:
    stays = "keeps running free" if signal.runs_free else f"keeps its {signal.cycle:g} s cycle"
    low, high = cycle_limits(signal)
    if common is not None and not low <= common <= high:
        limit = f"at least {low:g}" if common < low else f"at most {high:g}"
        return f"{stays}: its green limits allow {limit} s, so it cannot join the {common:g} s cycle"
    return f"{stays}: the search found no gain in the common cycle"


def _worst_hit(network: Network, before: Prediction, after: Prediction) -> Iterator[Finding]:
    totals: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    for movement in network.movements.values():
        if movement.car_flow > 0:
            total = totals[movement.signal, movement.from_edge or movement.id]
            for place, value in enumerate((1.0, before.movement_delay[movement.id], after.movement_delay[movement.id])):
                total[place] += movement.car_flow * value
    delays = {approach: (old / flow, new / flow) for approach, (flow, old, new) in totals.items()}
    for (signal, edge), (old, new) in sorted(delays.items(), key=lambda item: item[1][0] - item[1][1])[:1]:
        if new >= old + NOTICEABLE:
            message = f"the worst-hit approach is '{edge}' at signal '{signal}': predicted car delay rises"
            yield Finding("changed", signal, f"{message} from {old:.0f} to {new:.0f} s")
