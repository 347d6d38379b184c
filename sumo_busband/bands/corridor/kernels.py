"""The compiled inner loops of the corridor's dynamic programme.

`chain` explains states, places and steps, and `plans` the rows that stand for partial plans. A state at the near end
of a link is the pair of places (near_out, near_back), and one at its far end is (far_out, far_back).
"""

import math
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.corridor.chain import LinkTables, Scoring, WidthTerms
from sumo_busband.bands.corridor.plans import (
    BACK,
    LOST,
    OUT,
    PARENT,
    SCORE,
    SLACK,
    STEP,
    Outlook,
    admit,
    band_of,
    uniform_value,
    write,
)
from sumo_busband.bands.objective import Tally, across, broken, narrowed
from sumo_busband.bands.problem import SUM_ROUNDING
from sumo_busband.runtime.compiling import compiled, inlined, merged

BREAKING = -1
"""In place of an inbound place at the far end of a link, for a band that breaks on the link."""

# The rows of `look_back`'s scratch table.
IF_OUT_BREAKS = 0  # by far_back: the best bound over all outbound places
IF_BACK_BREAKS = 1  # by far_out: the best bound over all inbound places
SCRATCH_ROWS = 2


class Layer(NamedTuple):
    """The plans at one signal, in the order of their states."""

    plans: Floats
    spans: Ints
    """[out, back]: the first row of the state's plans, and the row after its last."""
    tops: Floats
    """[out, back]: the greatest score plus slack among the state's plans."""


class Aim(NamedTuple):
    """An outbound place at the far end of a link, and what a plan that reaches it must offer to be kept."""

    far_out: int
    to_go: Floats
    """[far_back]: a bound on the score still to come."""
    best_to_go: float
    """The greatest of those."""
    floor: float
    """The final score to beat."""
    allowed_slack: float


@inlined
def _first_row(plans: Floats) -> int:
    """Zero, as an ordinary integer. For a literal 0, Numba would compile each function that gets it a second time."""
    return len(plans) * 0


@inlined
def _through(band: Tally, terms: WidthTerms, bandwidth: float) -> Tally:
    """The band after a stop line with room for this `bandwidth`."""
    if band.width <= bandwidth:
        return band
    return narrowed(band, terms.entry, bandwidth)


@inlined
def _for_breaks(scoring: Scoring, score: float) -> float:
    """The part of a score that is the penalty for breaks. It is zero or negative."""
    return float(np.floor((score + SUM_ROUNDING) / scoring.penalty) * scoring.penalty)


@inlined
def _capped(scoring: Scoring, to_go: float, out_width: float, back_width: float) -> float:
    """The bound `to_go`, for bands that must also pass a signal with these bandwidths."""
    if out_width == 0 or back_width == 0:
        return -math.inf
    if scoring.uniform:
        return min(to_go, _for_breaks(scoring, to_go) + uniform_value(scoring, out_width, back_width))
    return to_go


@compiled
def look_back(
    scoring: Scoring, out: LinkTables, back: LinkTables, ahead: Floats, steps: Ints, scratch: Floats, to_go: Floats
) -> None:
    """Raise `to_go`, a bound on the score still to come in each near state, to what these `steps` give.

    `ahead` is the same bound for the far states. Each link counts as if it alone set its bands' widths.
    For uniform bands the narrowest signal counts, not the sum.
    """
    for step in steps:
        # A band that breaks may start afresh at any far place, and so takes the best.
        if_both_break = -math.inf
        for far_back in range(ahead.shape[1]):
            scratch[IF_OUT_BREAKS, far_back] = -math.inf
        for far_out in range(ahead.shape[0]):
            best = -math.inf
            out_width = out.far_width[step, far_out]
            if out_width != 0:
                for far_back in range(ahead.shape[1]):
                    score = _capped(scoring, ahead[far_out, far_back], out_width, back.far_width[step, far_back])
                    scratch[IF_OUT_BREAKS, far_back] = max(scratch[IF_OUT_BREAKS, far_back], score)
                    best = max(best, score)
            scratch[IF_BACK_BREAKS, far_out] = best
            if_both_break = max(if_both_break, best - 2 * scoring.penalty)

        # Each near state takes the best of four ways: both bands break, one of them does, or neither.
        for near_out in range(to_go.shape[0]):
            out_width = out.near_width[step, near_out]
            if out_width == 0:
                continue
            far_out = out.onward[step, near_out]
            if_back_breaks = if_both_break
            if far_out >= 0:
                only_back = scratch[IF_BACK_BREAKS, far_out] + out.gain[step, far_out] - scoring.penalty
                if_back_breaks = max(if_both_break, only_back)
            for near_back in range(to_go.shape[1]):
                far_back = back.onward[step, near_back]
                score = if_back_breaks
                if far_back >= 0:
                    back_gain = back.gain[step, far_back]
                    score = max(score, scratch[IF_OUT_BREAKS, far_back] + back_gain - scoring.penalty)
                    if far_out >= 0:
                        beyond = _capped(
                            scoring,
                            ahead[far_out, far_back],
                            out.far_width[step, far_out],
                            back.far_width[step, far_back],
                        )
                        score = max(score, beyond + out.gain[step, far_out] + back_gain)
                if score > to_go[near_out, near_back]:
                    score = _capped(scoring, score, out_width, back.near_width[step, near_back])
                    to_go[near_out, near_back] = max(to_go[near_out, near_back], score)


@compiled
def break_out(scoring: Scoring, back: WidthTerms, old: Layer, allowed_slack: float, new: Floats, counts: Ints) -> None:
    """Write to `new` the plans whose outbound band breaks after this signal, and their `counts` by inbound place."""
    plans, spans, _ = old
    # Nothing narrows a band that has ended, so the outbound terms do not matter.
    outlook = Outlook(scoring, out=back, back=back, out_least=math.inf, back_least=0.0, allowed_slack=allowed_slack)
    end = _first_row(new)
    for near_back in range(spans.shape[1]):
        first = end
        for near_out in range(spans.shape[0]):
            for row in range(spans[near_out, near_back, 0], spans[near_out, near_back, 1]):
                out_band = broken(band_of(plans, row, OUT), scoring.uniform)
                lost = plans[row, LOST] + scoring.penalty
                write(new, end, scoring, plans[row, SLACK], lost, out_band, band_of(plans, row, BACK))
                new[end, PARENT] = plans[row, PARENT]
                new[end, STEP] = plans[row, STEP]
                end = admit(new, first, end, outlook)
        counts[near_back] = end - first


@compiled
def advance(
    scoring: Scoring, out: LinkTables, back: LinkTables, old: Layer, aim: Aim, new: Floats, counts: Ints
) -> tuple[int, int]:
    """Write to `new` the plans that reach one outbound place and may still beat the floor.

    `counts` gets their number by inbound place. Returns the first of their rows, and the row after the last.
    The rows before them hold the plans whose inbound band breaks, which are found once and offered to every place.
    """
    end = _first_row(new)
    breaking_end = end
    for far_back in range(BREAKING, len(aim.to_go)):
        if far_back == BREAKING:
            to_go = aim.best_to_go - scoring.penalty
            back_least = math.inf
        else:
            to_go = aim.to_go[far_back]
            back_least = back.least[far_back]

        # `needed` is the score so far that a plan must beat. Uniform bands gain nothing from the links ahead.
        if scoring.uniform:
            needed = aim.floor - _for_breaks(scoring, to_go)
            is_too_narrow_ahead = to_go + needed - aim.floor <= aim.floor - _for_breaks(scoring, aim.floor)
            if far_back != BREAKING and is_too_narrow_ahead:
                continue
        else:
            needed = aim.floor - to_go

        outlook = Outlook(scoring, out.far, back.far, out.least[aim.far_out], back_least, aim.allowed_slack)
        first = end
        end, needed = _extend(out, back, old, aim.far_out, far_back, outlook, needed, new, first)
        if far_back == BREAKING:
            breaking_end = end
        else:
            end = _restart_back(back, far_back, outlook, needed, new, breaking_end, first, end)
            counts[far_back] = end - first
    return breaking_end, end


@merged
def _extend(
    out: LinkTables,
    back: LinkTables,
    old: Layer,
    far_out: int,
    far_back: int,
    outlook: Outlook,
    needed: float,
    new: Floats,
    first: int,
) -> tuple[int, float]:
    """Carry the `old` plans across the link into one far state, by every step, to the rows of `new` from `first` on.

    Returns the row after the last plan, and the score that a further plan needs.
    The last outbound place of `old` holds the plans whose outbound band has broken, which may go on at any place.
    """
    plans, spans, tops = old
    scoring = outlook.scoring
    after_break = len(spans) - 1
    back_breaks = far_back == BREAKING
    end = first
    for step in range(len(out.far_width)):
        out_width = out.far_width[step, far_out]
        if out_width == 0:
            continue
        if back_breaks:
            near_backs = range(tops.shape[1])
            back_gain = 0.0
        else:
            source = back.source[step, far_back]
            if source < 0:
                continue
            near_backs = range(source, source + 1)
            back_gain = back.gain[step, far_back]

        for near_out in (out.source[step, far_out], after_break):
            if near_out < 0:
                continue
            if outlook.allowed_slack == math.inf and end > first:  # only the best plan is kept
                needed = new[first, SCORE]
            out_gain = 0.0 if near_out == after_break else out.gain[step, far_out]
            needed_before = needed - back_gain - out_gain
            for near_back in near_backs:
                if tops[near_out, near_back] <= needed_before or back.near_width[step, near_back] == 0:
                    continue
                for row in range(spans[near_out, near_back, 0], spans[near_out, near_back, 1]):
                    if plans[row, SCORE] + plans[row, SLACK] <= needed_before:
                        continue
                    out_band = band_of(plans, row, OUT)
                    if near_out != after_break:
                        out_band = across(out_band, out.link)
                    out_band = _through(out_band, out.far, out_width)

                    # Only now is the inbound queue at the near signal known, since it depends on this step.
                    back_band = _through(band_of(plans, row, BACK), back.near, back.near_width[step, near_back])
                    if back_breaks:
                        back_band = broken(back_band, scoring.uniform)
                    else:
                        back_band = _through(across(back_band, back.link), back.far, back.far_width[step, far_back])

                    write(new, end, scoring, plans[row, SLACK], plans[row, LOST], out_band, back_band)
                    if new[end, SCORE] + new[end, SLACK] > needed:
                        new[end, PARENT] = row
                        new[end, STEP] = step
                        end = admit(new, first, end, outlook)
    return end, needed


@merged
def _restart_back(
    back: LinkTables,
    far_back: int,
    outlook: Outlook,
    needed: float,
    new: Floats,
    breaking_end: int,
    first: int,
    end: int,
) -> int:
    """Offer the plans whose inbound band broke, in the rows up to `breaking_end`, a fresh start at `far_back`.

    That state's plans are in the rows from `first` to `end`. Returns their new end.
    """
    scoring = outlook.scoring
    for row in range(breaking_end):
        step = int(new[row, STEP])
        back_band = _through(band_of(new, row, BACK), back.far, back.far_width[step, far_back])
        lost = new[row, LOST] + scoring.penalty
        write(new, end, scoring, new[row, SLACK], lost, band_of(new, row, OUT), back_band)
        if new[end, SCORE] + new[end, SLACK] > needed:
            new[end, PARENT] = new[row, PARENT]
            new[end, STEP] = step
            end = admit(new, first, end, outlook)
    return end
