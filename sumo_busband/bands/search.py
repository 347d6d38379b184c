"""Neighbourhood search for the offsets of any network.

It takes turns between two ways to start: a *sketch*, which lays the lines' centre lines one by one on a rough score,
and the best plan so far with a few offsets drawn anew. From each start it *climbs* on the exact score.

Effort is counted as *work*, not as time, so that the result repeats on any machine. One unit of work is laying a
centre line through one stop line.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.problem import ROUNDING, TICKS, Best, Part, StopLine, Stretch
from sumo_busband.bands.scoring import scored, shifted_plans, street_scores
from sumo_busband.runtime.budget import Budget


class Sketching:
    """How rough plans are made."""

    ROUNDS = 4
    """How often a sketch lays each centre line."""
    MOST = 8
    """How many sketches compete for one climb."""
    WORK_DIVISOR = 5
    """The sketches for one climb take at most the search's work divided by this."""
    BREAK_COST = 3.0
    """What a break costs, where a stop line of mean weight with a whole cycle of bandwidth gains 1."""
    LAGS = 12
    """The queue at a stop line is averaged over about so many lags to the signal before it."""
    NOISE = 1e-3
    """The size of the random gains that settle ties between offsets, and so make sketches differ."""


class Climbing:
    """How plans are improved."""

    COST = 4
    """The work of trying all offsets at one stop line."""
    REDRAWN_SIGNALS = 2
    """How many offsets of the best plan are drawn anew, to start a climb away from it."""
    LONG_CYCLE = 200
    """Seconds. A step's time grows with the square of the cycle, so a longer cycle than this gets less work."""


def search(part: Part, start: Best, work: float, budget: Budget) -> Best:
    """The best of many climbs from sketches and from the best plan so far, within `work`."""
    if part.proves(start) or budget.spent():
        return start
    work *= min(1.0, Climbing.LONG_CYCLE / part.seconds) ** 2
    climber = _Climber(part, work, budget)
    sketcher = _Sketcher(part, budget)
    random = np.random.default_rng(seed=0)
    sketch_cost = part.size * (Sketching.ROUNDS + 1)
    affordable = work / Sketching.WORK_DIVISOR / sketch_cost
    sketches = max(1, int(min(Sketching.MOST, affordable)))

    best = start
    attempt = 0
    while climber.work_left > 0 and not part.proves(best) and not budget.spent():
        if attempt % 2 == 0:
            drafts = [sketcher.sketch(random) for _ in range(sketches) if budget.remaining > 0]
            if attempt == 0 or not drafts:
                drafts.append(best.offsets)
            offsets = _best_of(part, drafts)
            climber.work_left -= sketches * sketch_cost
        else:
            offsets = _partly_redrawn(part, best.offsets, random)
        best = best.merged(scored(part, climber.climb(offsets)))
        attempt += 1
    return best


def _best_of(part: Part, plans: Sequence[Ints]) -> Ints:
    scores = street_scores(part.streets, np.array(plans), part.penalty).sum(axis=0)
    return plans[int(scores.argmax())]


def _partly_redrawn(part: Part, offsets: Ints, random: np.random.Generator) -> Ints:
    count = min(len(part.movable), Climbing.REDRAWN_SIGNALS)
    signals = random.choice(part.movable, count, replace=False)
    redrawn = offsets.copy()
    redrawn[signals] = random.integers(part.seconds, size=count)
    return redrawn


class _Sketcher:
    """Rough plans, from a score that adds up stop line by stop line and takes each queue as it comes on average.

    With the other lines' centre lines fixed, the best centre line for one line and the offsets along it follow exactly.
    A signal's *wishes* are what all centre lines that are laid through it would gain at each of its offsets.
    """

    def __init__(self, part: Part, budget: Budget) -> None:
        self._part = part
        self._budget = budget
        seconds = np.arange(part.seconds)
        self._second_of_program = (seconds[:, np.newaxis] - seconds) % part.seconds
        """[centre line, offset]: when in its program a signal meets the centre line."""
        link_count = sum(len(stretch.links) for stretch in part.stretches)
        mean_weight = sum(stretch.weight for stretch in part.stretches) / link_count
        if mean_weight == 0:
            mean_weight = 1.0
        self._gains: dict[StopLine, Floats] = {}
        for stretch in part.stretches:
            weight = stretch.weight / len(stretch.links) / mean_weight
            for stop_line in stretch.stop_lines:
                self._gains[stop_line] = self._gain(stop_line, weight)

    def sketch(self, random: np.random.Generator) -> Ints:
        """Offsets for which each line's centre line, in a random order, was laid to suit those of the others."""
        part = self._part
        wishes = self._first_wishes(random)
        laid: dict[StopLine, Floats] = {}
        for _ in range(Sketching.ROUNDS):
            for index in random.permutation(len(part.stretches)):
                if self._budget.remaining == 0:
                    break
                self._lay_anew(part.stretches[index], wishes, laid)
        offsets = part.existing.copy()
        offsets[part.signals] = [wishes[signal].argmax() for signal in part.signals]
        return offsets

    def _gain(self, stop_line: StopLine, weight: float) -> Floats:
        """What a centre line gains at each second of the signal's program."""
        seconds = np.arange(self._part.seconds)
        lags = seconds[:: max(1, len(seconds) // Sketching.LAGS)]
        bandwidth = stop_line.bandwidth(TICKS * seconds[:, np.newaxis], lags)
        by_lag = np.where(bandwidth > 0, weight * np.sqrt(bandwidth / stop_line.cycle), -Sketching.BREAK_COST)
        gain: Floats = by_lag.mean(axis=1)
        return gain

    def _first_wishes(self, random: np.random.Generator) -> dict[int, Floats]:
        """Before any centre line is laid, all offsets are about alike. A locked signal has only its own."""
        part = self._part
        wishes = {signal: random.random(part.seconds) * Sketching.NOISE for signal in part.signals}
        for signal in part.locked & wishes.keys():
            is_another_offset = np.arange(part.seconds) != part.existing[signal]
            wishes[signal][is_another_offset] = -np.inf
        return wishes

    def _lay_anew(self, stretch: Stretch, wishes: dict[int, Floats], laid: dict[StopLine, Floats]) -> None:
        """Take the stretch's centre line out of the `wishes`, and put its best one in. `laid` is each one's share."""
        for stop_line in stretch.stop_lines:
            if stop_line in laid:
                wishes[stop_line.signal] -= laid[stop_line]
        for stop_line, centre in zip(stretch.stop_lines, self._centres(stretch, wishes), strict=True):
            laid[stop_line] = self._gains[stop_line][self._second_of_program[centre]]
            wishes[stop_line.signal] += laid[stop_line]

    def _centres(self, stretch: Stretch, wishes: dict[int, Floats]) -> list[int]:
        """The second of the best centre line at each stop line. It changes only where that is worth a break."""
        totals: list[Floats] = []  # for each stop line and centre line, the most that can be gained up to there
        for stop_line in stretch.stop_lines:
            by_offset = self._gains[stop_line][self._second_of_program] + wishes[stop_line.signal]
            total = by_offset.max(axis=1)
            if totals:
                with_break = totals[-1].max() - Sketching.BREAK_COST
                total = total + np.maximum(totals[-1], with_break)
            totals.append(total)

        centre = int(totals[-1].argmax())
        centres = [centre]
        for total in reversed(totals[:-1]):
            if total[centre] < total.max() - Sketching.BREAK_COST:
                centre = int(total.argmax())
            centres.append(centre)
        return centres[::-1]


class _Climber:
    """Shifts one signal, or all up to some point of a line, by the seconds that raise the exact score most."""

    def __init__(self, part: Part, work: float, budget: Budget) -> None:
        self._part = part
        self._budget = budget
        self.work_left = work
        self._streets_at: dict[int, set[int]] = defaultdict(set)
        for index, street in enumerate(part.streets):
            for signal in street.signals:
                self._streets_at[signal].add(index)
        self._groups = [sorted(group) for group in dict.fromkeys(_movable_groups(part))]

    def climb(self, offsets: Ints) -> Ints:
        """Offsets that no shift improves, or the best so far when the work or the time runs out."""
        settled = 0  # groups in a row that are at their best shift
        turn = 0
        while settled < len(self._groups) and self.work_left > 0 and not self._budget.spent():
            shifted = self._best_shift(offsets, self._groups[turn % len(self._groups)])
            if shifted is None:
                settled += 1
            else:
                offsets = shifted
                settled = 1
            turn += 1
        return offsets

    def _best_shift(self, offsets: Ints, group: Sequence[int]) -> Ints | None:
        """The offsets with this group of signals at its best shift, or None if no shift is better than none."""
        part = self._part
        affected = {index for signal in group for index in self._streets_at[signal]}
        streets = [part.streets[index] for index in sorted(affected)]
        self.work_left -= Climbing.COST * sum(street.size for street in streets)
        plans = shifted_plans(part, offsets, group)
        scores = street_scores(streets, plans, part.penalty).sum(axis=0)
        if scores.max() <= scores[0] + ROUNDING:
            return None
        best: Ints = plans[scores.argmax()]
        return best


def _movable_groups(part: Part) -> Iterator[frozenset[int]]:
    """Each signal alone, and the first few of each stretch together; or its last few, if one of those is locked."""
    for signal in part.movable:
        yield frozenset([signal])
    for stretch in part.stretches:
        route = stretch.route
        most = len(route) - 1
        if part.floating:
            most -= 1  # to shift all but the last signal is the same as to shift the last alone
        for count in range(2, most + 1):
            group = frozenset(route[:count])
            if group & part.locked:
                group = frozenset(route[count - 1 :])
            if not group & part.locked:
                yield group
