"""From one set of timings to another with no light cut short."""

from dataclasses import replace

from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import fit_durations, green_limits

MOST_CYCLES = 3


def transition(old: Signal, new: Signal, start: float) -> tuple[Signal, float] | None:
    """A fixed-time program from `start`, when `old` begins a cycle, to a start of `new`'s cycle; and that time.

    It stretches or shrinks the greens within their limits for as few cycles as will do. None if three will not.
    """
    gap = (new.offset - start) % new.cycle
    for cycles in range(1, MOST_CYCLES + 1):
        spans = (gap + new.cycle * whole for whole in range(cycles - 1, cycles + 1))
        for span in sorted(spans, key=lambda span: abs(span - cycles * new.cycle)):
            if durations := fit_durations(new.durations * cycles, [*green_limits(old)] * cycles, span):
                leading = replace(old, phases=old.phases * cycles).with_durations(durations)
                return replace(leading, offset=start % leading.cycle), start + leading.cycle
    return None
