"""One cycle for the signals that bands run through, as the published models need it."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from sumo_busband.network import Network
from sumo_busband.signals import LONGEST_CYCLE, Signal
from sumo_busband.timing.cycles import coordinate, on_cycle
from sumo_busband.timing.limits import cycle_limits

MOST_CYCLES = 12


def banded_signals(network: Network) -> list[Signal]:
    """The signals of the chosen lines that pass more than one."""
    routes = ({passage.signal for passage in line.passages} for line in network.lines if line.chosen)
    banded = {name for route in routes if len(route) > 1 for name in route}
    return [signal for signal in network.signals.values() if signal.id in banded]


def can_run(signal: Signal, cycle: float) -> bool:
    if signal.locked:
        return signal.cycle == cycle and signal.keeps_cycle
    low, high = cycle_limits(signal)
    return low <= cycle <= high


def usual_cycle(network: Network) -> float:
    """The cycle that most signals can join. Among equals, one that exists, then the longest: it costs no capacity."""
    signals = banded_signals(network) or list(network.signals.values())
    existing = {signal.cycle for signal in signals if signal.cycle <= LONGEST_CYCLE} or {float(LONGEST_CYCLE)}
    between = range(int(min(existing)) + 1, int(max(existing)))
    cycles: list[float] = [*existing, *between]
    return max(
        cycles,
        key=lambda cycle: (sum(can_run(signal, cycle) for signal in signals), cycle in existing, cycle),
    )


def cycles_between(low: int, high: int, existing: Iterable[float] = ()) -> list[float]:
    """Cycles worth trying in a range: its ends, round numbers, and the most usual `existing` ones."""
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100) if (high - low) / step < MOST_CYCLES)
    usual = [cycle for cycle, _ in Counter(cycle for cycle in existing if low <= cycle <= high).most_common(3)]
    return sorted({low, high, *range(low + -low % step, high, step), *usual})


def on_common_cycle(network: Network, cycle: float, *, fixed_time: bool) -> Network:
    """The network with every banded signal that can join on `cycle`; the others stay as they are."""
    joined = (on_cycle(signal, cycle) for signal in banded_signals(network) if not signal.locked)
    return network.with_signals(coordinate(network, signal, fixed_time=fixed_time) for signal in joined if signal)


def separate_neighbours(network: Network) -> list[tuple[Signal, Signal]]:
    """Planned signals that follow each other on a chosen line, and share neither a cycle nor its half."""
    routes = ([network.signals[passage.signal] for passage in line.passages] for line in network.lines if line.chosen)
    pairs = {
        frozenset((one.id, other.id)): (one, other)
        for route in routes
        for one, other in pairwise(route)
        if not any(signal.locked or signal.runs_free for signal in (one, other))
        and max(one.cycle, other.cycle) / min(one.cycle, other.cycle) not in (1, 2)
    }
    return list(pairs.values())
