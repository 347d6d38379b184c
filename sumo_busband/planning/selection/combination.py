"""Puts the best candidate of each group of signals together.

Every run shows the delay at each signal. A candidate that lost as a whole, by jamming one junction, may still have
done best everywhere else. What the combination is worth is only an estimate, until it has been run itself.
"""

from collections.abc import Collection, Sequence

from sumo_busband.plan import Delays
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.history import Candidate, Measured, Run

NAME = "best of each group"
CLEAR_GAIN = 0.05
"""The share of a group's own part of the score that another candidate must save there. Less may be chance."""
WORTH_A_RUN = 0.01
"""The gain in score that the combination must promise in all."""

Group = Collection[str]
"""The ids of signals that bear on each other so much that they are taken from one candidate."""


def combination(
    leader: Measured, donors: Sequence[Measured], base: Delays, seed: int, groups: Sequence[Group], criterion: Criterion
) -> Candidate | None:
    """The leader, with each group from the donor that did clearly better there on this seed. None if little is won."""
    start = leader.runs[seed]
    expected = start.delays
    leaders = {signal.id: signal for signal in leader.signals}
    signals = dict(leaders)
    for group in groups:
        own = _delay_at(start, group)
        without = _less(expected, own)
        own_part = criterion.score(expected, base) - criterion.score(without, base)
        score_to_beat = criterion.score(expected, base) - CLEAR_GAIN * abs(own_part)
        for donor in donors:
            taken = {signal.id: signal for signal in donor.signals if signal.id in group}
            if all(signal == leaders[name] for name, signal in taken.items()):
                continue
            with_donor = _plus(without, _delay_at(donor.runs[seed], group))
            if criterion.score(with_donor, base) < score_to_beat and criterion.admits(with_donor, base):
                score_to_beat = criterion.score(with_donor, base)
                expected = with_donor
                signals |= taken
    if criterion.score(start.delays, base) - criterion.score(expected, base) < WORTH_A_RUN:
        return None
    return Candidate(NAME, tuple(signals.values()))


def _delay_at(run: Run, group: Group) -> Delays:
    total = Delays(bus=0.0, car=0.0, person=0.0)
    for name in group:
        if name in run.by_signal:
            total = _plus(total, run.by_signal[name])
    return total


def _plus(one: Delays, other: Delays) -> Delays:
    return Delays(one.bus + other.bus, one.car + other.car, one.person + other.person)


def _less(one: Delays, other: Delays) -> Delays:
    return Delays(one.bus - other.bus, one.car - other.car, one.person - other.person)
