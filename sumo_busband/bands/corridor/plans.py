"""The partial plans of the corridor's dynamic programme, and the rule by which one makes another needless.

A *plan* is a row of numbers: offsets up to one signal, with its bands so far. One plan may *absorb* another in the
same state. It then takes on *slack*, the most by which the other could still have overtaken it, so that the best
finished plan plus its slack bounds every plan that there is. `chain` explains states, places and steps.

The functions here are compiled into the loops of `kernels`.
"""

import math
from typing import NamedTuple

from sumo_busband.bands.arrays import Floats
from sumo_busband.bands.corridor.chain import Scoring, WidthTerms
from sumo_busband.bands.objective import (
    Tally,
    across,
    balanced,
    broken,
    effective_width,
    folded_mean,
    narrowed,
    weighted,
)
from sumo_busband.runtime.compiling import also_inlined, inlined

also_inlined(folded_mean, effective_width, across, broken, narrowed, balanced, weighted)

TALLY_COLUMNS = len(Tally._fields)
WIDTH = Tally._fields.index("width")

# The columns of a plan.
SCORE = 0  # its score so far
SLACK = 1
LOST = 2  # its penalty for breaks
PARENT = 3  # the row of the plan at the signal before, which it extends
STEP = 4  # the step from that signal
OUT = 5  # the first column of the outbound band's tally
BACK = OUT + TALLY_COLUMNS  # the same for the inbound band
COLUMNS = BACK + TALLY_COLUMNS

MOST_PLANS = 200
"""The most plans kept in one state. Beyond that the worst is absorbed, whatever slack that takes."""
SPARE_ROWS = 2
"""Rows that `admit` needs after the last plan: one for the newcomer, and one to hold it while others move."""


class Outlook(NamedTuple):
    """What all plans in one state have ahead of them, and the most slack that absorbing one may cost."""

    scoring: Scoring
    out: WidthTerms
    back: WidthTerms
    out_least: float
    back_least: float
    allowed_slack: float


@inlined
def band_of(plans: Floats, row: int, side: int) -> Tally:
    """A plan's band in one direction. `side` is `OUT` or `BACK`."""
    return Tally(
        plans[row, side], plans[row, side + 1], plans[row, side + 2], plans[row, side + 3], plans[row, side + 4]
    )


@inlined
def uniform_value(scoring: Scoring, out_width: float, back_width: float) -> float:
    """What two uniform bands are worth once the directional ratio is kept."""
    return float(weighted(scoring.weights, balanced(scoring.ratio, out_width, back_width)))


@inlined
def write(plans: Floats, row: int, scoring: Scoring, slack: float, lost: float, out: Tally, back: Tally) -> None:
    """Fill in all of a plan but its parent and its step."""
    if scoring.uniform:
        plans[row, SCORE] = uniform_value(scoring, out.width, back.width) - lost
    else:
        plans[row, SCORE] = out.worth + back.worth - lost
    plans[row, SLACK] = slack
    plans[row, LOST] = lost
    for column in range(TALLY_COLUMNS):
        plans[row, OUT + column] = out[column]
        plans[row, BACK + column] = back[column]


@inlined
def admit(plans: Floats, first: int, end: int, outlook: Outlook) -> int:
    """Let the newcomer in row `end` join its state's plans, and return the row after their last.

    They start at row `first`, and are sorted with the best score first.
    Where any slack is allowed only the best plan stays, and no account of slack is kept.
    """
    if outlook.allowed_slack == math.inf:
        if end == first or plans[end, SCORE] > plans[first, SCORE]:
            _copy(plans, end, first)
        return first + 1

    # A better plan may absorb the newcomer.
    rank = first
    while rank < end and plans[rank, SCORE] >= plans[end, SCORE]:
        slack = _slack(plans, end, rank, outlook)
        if slack <= outlook.allowed_slack:
            plans[rank, SLACK] = max(plans[rank, SLACK], slack)
            return end
        rank += 1

    # The newcomer may absorb worse plans. Those that are left close ranks.
    last = rank
    for row in range(rank, end):
        slack = _slack(plans, row, end, outlook)
        if slack <= outlook.allowed_slack:
            plans[end, SLACK] = max(plans[end, SLACK], slack)
        else:
            _copy(plans, row, last)
            last += 1

    # They move down one row, and the newcomer takes its rank.
    spare = end + 1
    _copy(plans, end, spare)
    for row in range(last, rank, -1):
        _copy(plans, row - 1, row)
    _copy(plans, spare, rank)
    if last - first < MOST_PLANS:
        return last + 1

    # The state is full, so the plan that takes on the least slack absorbs the worst one.
    least_slack = math.inf
    absorber = first
    for row in range(first, last):
        slack = _slack(plans, last, row, outlook)
        if slack < least_slack:
            least_slack = slack
            absorber = row
    plans[absorber, SLACK] = max(plans[absorber, SLACK], least_slack)
    return last


@inlined
def _copy(plans: Floats, source: int, target: int) -> None:
    for column in range(COLUMNS):
        plans[target, column] = plans[source, column]


@inlined
def _slack(plans: Floats, row: int, absorber: int, outlook: Outlook) -> float:
    """The slack that the plan `absorber` would take on by absorbing the plan in `row`."""
    scoring = outlook.scoring
    out = band_of(plans, row, OUT)
    back = band_of(plans, row, BACK)
    other_out = band_of(plans, absorber, OUT)
    other_back = band_of(plans, absorber, BACK)
    if scoring.uniform:
        out_width, back_width = balanced(scoring.ratio, out.width, back.width)
        other_out_width, other_back_width = balanced(scoring.ratio, other_out.width, other_back.width)
        out_lead = max(out_width - other_out_width, 0.0)
        back_lead = max(back_width - other_back_width, 0.0)
        lead = weighted(scoring.weights, (out_lead, back_lead))
    else:
        out_lead = _lead(out, other_out, outlook.out, outlook.out_least)
        back_lead = _lead(back, other_back, outlook.back, outlook.back_least)
        lead = out_lead + back_lead
    return float(plans[row, SLACK] + lead + plans[absorber, LOST] - plans[row, LOST])


@inlined
def _lead(band: Tally, other: Tally, terms: WidthTerms, least: float) -> float:
    """The most by which `band` can end ahead of `other` when both go the same way from here.

    Either nothing narrows them, and the links ahead pay for the extra width. Or a later stop line narrows both to one
    width, which is no less than `least`. Each term of their difference then rises or falls steadily with that width,
    and so is greatest at one end of its range.
    """
    lead_as_they_are = band.worth - other.worth + terms.weight_ahead * max(band.width - other.width, 0.0)
    if least >= max(band.width, other.width):
        return float(lead_as_they_are)

    widest = min(band.width, other.width)
    narrowest = min(least, widest)
    width = widest if band.span > other.span else narrowest
    lead_if_narrowed = band.banked - other.banked + (band.span - other.span) * width

    width = widest if band.before > other.before else narrowest
    if band.before != other.before and width > 0:
        sd = terms.entry.sd
        kept_more = effective_width(band.before, width, sd) - effective_width(other.before, width, sd)
        lead_if_narrowed += terms.entry.weight * kept_more
    return float(max(lead_as_they_are, lead_if_narrowed))
