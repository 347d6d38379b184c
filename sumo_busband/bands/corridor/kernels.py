"""The compiled inner loops of the corridor's dynamic programme. `chain` explains states, places and steps.

A *plan* is a row of numbers: offsets up to one signal, with its bands so far. One plan may absorb another in the
same state. It then takes on `SLACK`, the most by which the other could still have overtaken it, so that the best
finished plan plus its slack bounds every plan that there is.
"""

import math
from typing import NamedTuple

import numpy as np

from sumo_busband.bands import objective
from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.corridor.chain import LinkTables, Scoring, Terms
from sumo_busband.bands.objective import Tally, across, balanced, broken, effective_width, narrowed, weighted
from sumo_busband.runtime.compiling import also_inlined, compiled, inlined

MERIT, SLACK, LOST, PARENT, STEP, OUT, BACK, COLUMNS = 0, 1, 2, 3, 4, 5, 10, 15
"""A plan's columns: its score so far, its slack, its penalty for breaks, the plan that it extends, and its bands."""
MOST_RIVALS = 200
"""The most plans kept in one state; beyond that the worst is absorbed, whatever the slack."""
also_inlined(objective.folded_mean, effective_width, across, broken, narrowed, balanced, weighted)


class Layer(NamedTuple):
    """The plans at one signal; by state, the rows that they span; and by state, their greatest merit plus slack."""

    plans: Floats
    spans: Ints
    tops: Floats


class Aim(NamedTuple):
    """An outbound `place`, what is still `to_go` by inbound place, the score to beat, and the slack allowed."""

    place: int
    to_go: Floats
    best_to_go: float
    floor: float
    allowed: float


class Outset(NamedTuple):
    """What plans in one state face: both directions' terms and least widths, and the slack allowed."""

    rules: Scoring
    out: Terms
    back: Terms
    out_least: float
    back_least: float
    allowed: float


@inlined
def _band(plans: Floats, row: int, side: int) -> Tally:
    return Tally(
        plans[row, side], plans[row, side + 1], plans[row, side + 2], plans[row, side + 3], plans[row, side + 4]
    )


@inlined
def _narrowed(band: Tally, terms: Terms, bandwidth: float) -> Tally:
    return band if band.width <= bandwidth else narrowed(band, terms.entry, bandwidth)


@inlined
def _uniform_value(rules: Scoring, out: float, back: float) -> float:
    return float(weighted(rules.weights, balanced(rules.ratio, out, back)))


@inlined
def _for_breaks(rules: Scoring, score: float) -> float:
    """The part of a score that is the penalty for breaks."""
    return float(np.floor((score + 1e-6) / rules.penalty) * rules.penalty)


@inlined
def _capped(rules: Scoring, to_go: float, out: float, back: float) -> float:
    """The bound to go through a signal with this bandwidth in the two directions."""
    if out == 0 or back == 0:
        return -math.inf
    return min(to_go, _for_breaks(rules, to_go) + _uniform_value(rules, out, back)) if rules.uniform else to_go


@inlined
def _lead(band: Tally, other: Tally, terms: Terms, least: float) -> float:
    """The most by which `band` can end ahead of `other` when both go the same way from here.

    Narrowed alike, their difference changes one way up to the smaller width and one way beyond it, so it is
    greatest at an end. The coming links gain no faster than the width grows.
    """
    lead = band.worth - other.worth + terms.stake * max(band.width - other.width, 0.0)
    if least >= max(band.width, other.width):
        return float(lead)
    high = min(band.width, other.width)
    low = min(least, high)
    alike = band.banked - other.banked + (band.span - other.span) * (high if band.span > other.span else low)
    width, (weight, _, sd) = high if band.before > other.before else low, terms.entry
    if band.before != other.before and width > 0:
        alike += weight * (effective_width(band.before, width, sd) - effective_width(other.before, width, sd))
    return float(max(lead, alike))


@inlined
def _slack(plans: Floats, row: int, other: int, outset: Outset) -> float:
    """The slack that plan `other` would take on by absorbing plan `row`."""
    rules, out_terms, back_terms, out_least, back_least, _ = outset
    out, back = _band(plans, row, OUT), _band(plans, row, BACK)
    other_out, other_back = _band(plans, other, OUT), _band(plans, other, BACK)
    if rules.uniform:
        own, others = (
            balanced(rules.ratio, out.width, back.width),
            balanced(rules.ratio, other_out.width, other_back.width),
        )
        lead = weighted(rules.weights, (max(own[0] - others[0], 0.0), max(own[1] - others[1], 0.0)))
    else:
        lead = _lead(out, other_out, out_terms, out_least) + _lead(back, other_back, back_terms, back_least)
    return float(plans[row, SLACK] + lead + plans[other, LOST] - plans[row, LOST])


@inlined
def _copy(source: Floats, row: int, target: Floats, to: int) -> None:
    for column in range(COLUMNS):
        target[to, column] = source[row, column]


@inlined
def _write(plans: Floats, row: int, rules: Scoring, slack: float, lost: float, out: Tally, back: Tally) -> None:
    plans[row, MERIT] = (
        _uniform_value(rules, out.width, back.width) if rules.uniform else out.worth + back.worth
    ) - lost
    plans[row, SLACK], plans[row, LOST] = slack, lost
    for column in range(5):
        plans[row, OUT + column], plans[row, BACK + column] = out[column], back[column]


@inlined
def _admit(plans: Floats, first: int, end: int, outset: Outset) -> int:
    """Let the plan in row `end` join its state's plans, which start at `first` with the best; return their new end.

    Where any slack is allowed only the best plan stays, and no account of slack is kept.
    """
    allowed = outset.allowed
    if allowed == math.inf:
        if end == first or plans[end, MERIT] > plans[first, MERIT]:
            _copy(plans, end, plans, first)
        return first + 1
    rank = first
    while rank < end and plans[rank, MERIT] >= plans[end, MERIT]:
        slack = _slack(plans, end, rank, outset)
        if slack <= allowed:
            plans[rank, SLACK] = max(plans[rank, SLACK], slack)
            return end
        rank += 1
    kept = rank
    for row in range(rank, end):
        slack = _slack(plans, row, end, outset)
        if slack <= allowed:
            plans[end, SLACK] = max(plans[end, SLACK], slack)
        else:
            _copy(plans, row, plans, kept)
            kept += 1
    _copy(plans, end, plans, end + 1)
    for row in range(kept, rank, -1):
        _copy(plans, row - 1, plans, row)
    _copy(plans, end + 1, plans, rank)
    if kept - first < MOST_RIVALS:
        return kept + 1
    slack, nearest = math.inf, first
    for row in range(first, kept):
        own = _slack(plans, kept, row, outset)
        if own < slack:
            slack, nearest = own, row
    plans[nearest, SLACK] = max(plans[nearest, SLACK], slack)
    return kept


@compiled
def look_back(
    rules: Scoring, out: LinkTables, back: LinkTables, ahead: Floats, steps: Ints, scratch: Floats, to_go: Floats
) -> None:
    """Raise `to_go`, a bound on the score still to come in each state, to what these steps to `ahead` give.

    Each link counts as if it alone set its bands' widths. For uniform bands the narrowest signal counts, not the sum.
    """
    out_broken, back_broken = 0, 1
    for step in steps:
        both = -math.inf
        for q in range(ahead.shape[1]):
            scratch[out_broken, q] = -math.inf
        for p in range(ahead.shape[0]):
            best = -math.inf
            for q in range(ahead.shape[1] if out.there[step, p] else 0):
                score = _capped(rules, ahead[p, q], out.there[step, p], back.there[step, q])
                scratch[out_broken, q], best = max(scratch[out_broken, q], score), max(best, score)
            scratch[back_broken, p], both = best, max(both, best - 2 * rules.penalty)
        for u in range(to_go.shape[0]):
            p = out.onward[step, u]
            least = both if p < 0 else max(both, scratch[back_broken, p] + out.gain[step, p] - rules.penalty)
            for v in range(to_go.shape[1] if out.here[step, u] else 0):
                q, score = back.onward[step, v], least
                if q >= 0:
                    score = max(score, scratch[out_broken, q] + back.gain[step, q] - rules.penalty)
                    if p >= 0:
                        through = _capped(rules, ahead[p, q], out.there[step, p], back.there[step, q])
                        score = max(score, through + out.gain[step, p] + back.gain[step, q])
                if score > to_go[u, v]:
                    to_go[u, v] = max(to_go[u, v], _capped(rules, score, out.here[step, u], back.here[step, v]))


@compiled
def break_out(rules: Scoring, back: Terms, old: Layer, allowed: float, new: Floats, counts: Ints) -> None:
    """Write to `new` the plans whose outbound band breaks at this signal, and their `counts` by inbound place."""
    plans, spans, _ = old
    outset, end = Outset(rules, back, back, math.inf, 0.0, allowed), len(new) * 0
    for v in range(spans.shape[1]):
        first = end
        for u in range(spans.shape[0]):
            for row in range(spans[u, v, 0], spans[u, v, 1]):
                out, lost = broken(_band(plans, row, OUT), rules.uniform), plans[row, LOST] + rules.penalty
                _write(new, end, rules, plans[row, SLACK], lost, out, _band(plans, row, BACK))
                new[end, PARENT], new[end, STEP] = plans[row, PARENT], plans[row, STEP]
                end = _admit(new, first, end, outset)
        counts[v] = end - first


@compiled
def advance(
    rules: Scoring, out: LinkTables, back: LinkTables, old: Layer, aim: Aim, new: Floats, counts: Ints
) -> tuple[int, int]:
    """Write to `new` the hopeful plans that reach one outbound place, and their `counts` by inbound place.

    The last outbound place of `old` stands for a broken band. The plans whose inbound band breaks are gathered first,
    as place -1, and then offered to every other. Returns the rows of `new` that hold the rest.
    """
    (plans, spans, tops), (p, to_go, best_to_go, floor, allowed) = old, aim
    loose, end, gathered = len(spans) - 1, len(new) * 0, len(new) * 0
    for q in range(-1, len(to_go)):
        first = end
        ahead = to_go[q] if q >= 0 else best_to_go - rules.penalty
        needed = floor - (_for_breaks(rules, ahead) if rules.uniform else ahead)
        if rules.uniform and q >= 0 and ahead + needed - floor <= floor - _for_breaks(rules, floor):
            continue
        outset = Outset(rules, out.far, back.far, out.least[p], back.least[q] if q >= 0 else math.inf, allowed)
        for option in range(2 * len(out.there)):
            step = option >> 1
            u = loose if option & 1 else out.source[step, p]
            if u < 0 or out.there[step, p] == 0 or (q >= 0 and back.source[step, q] < 0):
                continue
            if allowed == math.inf and end > first:
                needed = new[first, MERIT]
            short = needed - (back.gain[step, q] if q >= 0 else 0.0) - (out.gain[step, p] if u != loose else 0.0)
            low, high = (back.source[step, q], back.source[step, q] + 1) if q >= 0 else (0, tops.shape[1])
            for v in range(low, high):
                if tops[u, v] <= short or back.here[step, v] == 0:
                    continue
                for row in range(spans[u, v, 0], spans[u, v, 1]):
                    if plans[row, MERIT] + plans[row, SLACK] <= short:
                        continue
                    a, b = _band(plans, row, OUT), _narrowed(_band(plans, row, BACK), back.near, back.here[step, v])
                    a = _narrowed(a if u == loose else across(a, out.link), out.far, out.there[step, p])
                    b = (
                        broken(b, rules.uniform)
                        if q < 0
                        else _narrowed(across(b, back.link), back.far, back.there[step, q])
                    )
                    _write(new, end, rules, plans[row, SLACK], plans[row, LOST], a, b)
                    if new[end, MERIT] + new[end, SLACK] > needed:
                        new[end, PARENT], new[end, STEP] = row, step
                        end = _admit(new, first, end, outset)
        for row in range(gathered):
            b = _narrowed(_band(new, row, BACK), back.far, back.there[int(new[row, STEP]), q])
            _write(new, end, rules, new[row, SLACK], new[row, LOST] + rules.penalty, _band(new, row, OUT), b)
            if new[end, MERIT] + new[end, SLACK] > needed:
                new[end, PARENT], new[end, STEP] = new[row, PARENT], new[row, STEP]
                end = _admit(new, first, end, outset)
        if q < 0:
            gathered = end
        else:
            counts[q] = end - first
    return gathered, end
