"""When in its signal's cycle the cars of a movement arrive, from when they left the signals upstream. Compiled."""

import math

from sumo_busband.flow.arrays import OUTSIDE, Array, MovementRow, TimingRow
from sumo_busband.flow.profiles import add_shifted, disperse, fill, total_of
from sumo_busband.runtime.compiling import inlined

Sources = tuple[Array, Array]
"""Timings, and the profiles of the departures under them."""


@inlined
def fill_arrivals(
    movement: MovementRow, links: Array, inside: Sources, outside: Sources, own: TimingRow, out: Array, spare: Array
) -> None:
    """Upstream departures, shifted by the travel time and spread as Robertson's platoons; over the movement's flow.

    They come from signals `inside` the network or from `outside` it, and are written to `out` for the timing `own`.
    Of two different cycles only the common period is passed on, and nothing where they drift.
    """
    period = own.period
    steady = movement.steady
    has_platoons = False
    fill(out, 0, period, 0.0)
    for index in range(movement.link0, movement.link1):
        link = links[index]
        if link.signal == OUTSIDE:
            timings, outflow = outside
            upstream = timings[link.source]
        else:
            timings, outflow = inside
            upstream = timings[link.signal]
        profile = outflow[link.source]
        common = period if upstream.period == period else math.gcd(upstream.period, period)
        if common == 1 or _drift_apart(upstream, own):
            steady += link.flow * total_of(profile, 0, upstream.period) / upstream.period
            continue
        has_platoons = True
        if common < upstream.period:
            # Fold the upstream period into the common one, as the mean of its parts.
            fill(spare, 0, common, 0.0)
            for first in range(0, upstream.period, common):
                add_shifted(spare, 0, common, profile, first, factor=common / upstream.period, level=0.0)
            profile = spare
        # The cars that arrive in this signal's second 0 left in the upstream second `start`.
        start = -round(upstream.offset + link.lag - own.offset) % common
        for first in range(0, period, common):
            wrap = first + common - start
            add_shifted(out, first, wrap, profile, start, factor=link.flow, level=0.0)
            add_shifted(out, wrap, first + common, profile, 0, factor=link.flow, level=0.0)
    if has_platoons:
        disperse(out, period, movement.tail, steady, movement.flow)
    else:
        fill(out, 0, period, steady / movement.flow if movement.flow > 0 else 1.0)


@inlined
def _drift_apart(one: TimingRow, other: TimingRow) -> bool:
    """Whether either signal runs free, or their cycles differ and are not both whole seconds."""
    if one.free or other.free:
        return True
    return one.cycle != other.cycle and (one.cycle != int(one.cycle) or other.cycle != int(other.cycle))
