"""One cycle for the signals that bands run through, as the published models need it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from sumo_busband.network import Network
from sumo_busband.signals import LONGEST_CYCLE, Signal
from sumo_busband.timing.cycles import allows_cycle, coordinate, on_cycle


@dataclass(frozen=True)
class CycleSampling:
    """Which cycles of a range are tried."""

    spacings: tuple[int, ...] = (1, 2, 5, 10, 20, 50, 100)
    """Seconds between round cycles. The finest that keeps to `most_round` is taken."""
    most_round: int = 12
    """How many round cycles are tried, at most."""
    most_existing: int = 3
    """How many of the cycles that signals already run are tried, the most usual first."""


SAMPLING = CycleSampling()


def banded_signals(network: Network) -> list[Signal]:
    """The signals of the chosen lines that pass more than one."""
    banded = set()
    for route in _chosen_routes(network):
        if len(set(route)) > 1:
            banded.update(route)
    return [signal for signal in network.signals.values() if signal.id in banded]


def _chosen_routes(network: Network) -> Iterator[list[str]]:
    """For each chosen line, the ids of the signals that it passes, in order."""
    for line in network.lines:
        if line.chosen:
            yield [passage.signal for passage in line.passages]


def can_run(signal: Signal, cycle: float) -> bool:
    if signal.locked:
        return signal.cycle == cycle and signal.keeps_cycle
    return allows_cycle(signal, cycle)


def usual_cycle(network: Network) -> float:
    """The cycle that most signals can join. Among equals, one that exists, then the longest: it costs no capacity."""
    signals = banded_signals(network) or list(network.signals.values())
    existing = {signal.cycle for signal in signals if signal.cycle <= LONGEST_CYCLE} or {float(LONGEST_CYCLE)}
    between = range(int(min(existing)) + 1, int(max(existing)))

    def preference(cycle: float) -> tuple[int, bool, float]:
        joining = sum(can_run(signal, cycle) for signal in signals)
        return joining, cycle in existing, cycle

    return max([*existing, *between], key=preference)


def cycles_between(low: int, high: int, existing: Iterable[float] = ()) -> list[float]:
    """Cycles worth trying in a range: its ends, round numbers, and the most usual `existing` ones."""
    spacing = next(spacing for spacing in SAMPLING.spacings if (high - low) / spacing < SAMPLING.most_round)
    first_round = low + (-low) % spacing
    in_range = Counter(cycle for cycle in existing if low <= cycle <= high)
    usual = [cycle for cycle, _ in in_range.most_common(SAMPLING.most_existing)]
    return sorted({low, high, *range(first_round, high, spacing), *usual})


def on_common_cycle(network: Network, cycle: float, *, fixed_time: bool) -> Network:
    """The network with every banded signal that can join on `cycle`; the others stay as they are."""
    joined = []
    for signal in banded_signals(network):
        if signal.locked:
            continue
        if scaled := on_cycle(signal, cycle):
            joined.append(coordinate(network, scaled, fixed_time=fixed_time))
    return network.with_signals(joined)


def separate_neighbours(network: Network) -> list[tuple[Signal, Signal]]:
    """Planned signals that follow each other on a chosen line, and share neither a cycle nor its half."""
    pairs = {}
    for route in _chosen_routes(network):
        for one, other in pairwise(network.signals[name] for name in route):
            if _run_separate_cycles(one, other):
                pairs[frozenset((one.id, other.id))] = (one, other)
    return list(pairs.values())


def _run_separate_cycles(one: Signal, other: Signal) -> bool:
    if any(signal.locked or signal.runs_free for signal in (one, other)):
        return False
    shorter, longer = sorted((one.cycle, other.cycle))
    return longer / shorter not in (1, 2)
