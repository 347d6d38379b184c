"""Neighbourhood search for any network: lay the centre lines one by one, then climb on the exact score."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.problem import TICKS, Best, Part, StopLine, Stretch
from sumo_busband.bands.scoring import score, street_scores
from sumo_busband.runtime.budget import Budget

SKETCH_ROUNDS = 4
"""How often a sketch re-lays each centre line."""
MOST_SKETCHES = 8
"""How many sketches compete for one climb."""
SKETCH_BREAK = 3.0
"""What a break costs in a sketch, where a stop line of mean weight with a cycle's bandwidth gains one."""
CLIMB_COST = 4
"""The work of trying all offsets at one stop line, where laying a centre line through one stop line is 1."""
LONG_CYCLE = 200
"""Seconds. A step's time grows with the square of the cycle, so a longer one gets fewer steps."""


def search(part: Part, start: Best, work: float, budget: Budget) -> Best:
    """The best of many climbs from sketches and from the best plan so far, within `work`."""
    if part.proves(start) or budget.spent():
        return start
    climber, sketcher = _Climber(part, budget), _Sketcher(part, budget)
    random, work = np.random.default_rng(0), work * min(1.0, LONG_CYCLE / part.seconds) ** 2
    best, sketch_cost = start, part.size * (SKETCH_ROUNDS + 1)
    sketches = max(1, int(min(MOST_SKETCHES, work / 5 / sketch_cost)))
    climber.work = work
    attempt = 0
    while climber.work > 0 and not part.proves(best) and not budget.spent():
        if attempt % 2:
            offsets = best.offsets.copy()
            moved = random.choice(part.movable, min(len(part.movable), 2), replace=False)
            offsets[moved] = random.integers(part.seconds, size=len(moved))
        else:
            drafts = [sketcher.sketch(random) for _ in range(sketches) if budget.remaining > 0]
            drafts += [best.offsets] if attempt == 0 or not drafts else []
            offsets = drafts[int(street_scores(part.streets, np.array(drafts), part.penalty).sum(axis=0).argmax())]
            climber.work -= sketches * sketch_cost
        offsets = climber.climb(offsets)
        best = best.merged(Best(offsets, score(part, offsets), math.inf))
        attempt += 1
    return best


class _Sketcher:
    """Rough plans, from a score that adds up stop line by stop line and takes each queue as it comes on average.

    With the other lines' centres fixed, the best centre for one line and the offsets along it follow exactly.
    """

    def __init__(self, part: Part, budget: Budget) -> None:
        self._part, self._budget = part, budget
        seconds = np.arange(part.seconds)
        self._places = (seconds[:, None] - seconds) % part.seconds
        mean = sum(s.weight for s in part.stretches) / sum(len(s.links) for s in part.stretches) or 1.0
        self._gains = {
            stop_line: self._gain(stop_line, stretch.weight / len(stretch.links) / mean)
            for stretch in part.stretches
            for stop_line in stretch.stop_lines
        }

    def _gain(self, stop_line: StopLine, weight: float) -> Floats:
        """What a centre line gains at each second of the signal's program."""
        seconds = np.arange(self._part.seconds)
        bandwidth = stop_line.bandwidth(TICKS * seconds[:, None], seconds[:: max(1, len(seconds) // 12)])
        gain: Floats = np.where(bandwidth > 0, weight * np.sqrt(bandwidth / stop_line.cycle), -SKETCH_BREAK).mean(
            axis=1
        )
        return gain

    def sketch(self, random: np.random.Generator) -> Ints:
        part = self._part
        wishes = {signal: random.random(part.seconds) * 1e-3 for signal in part.signals}
        for signal in part.locked & wishes.keys():
            wishes[signal][np.arange(part.seconds) != part.existing[signal]] = -np.inf
        laid: dict[StopLine, Floats] = {}
        for _ in range(SKETCH_ROUNDS):
            for index in random.permutation(len(part.stretches)):
                if self._budget.remaining == 0:
                    break
                stretch = part.stretches[index]
                for stop_line in stretch.stop_lines:
                    wishes[stop_line.signal] -= laid.get(stop_line, 0.0)
                for stop_line, centre in zip(stretch.stop_lines, self._centres(stretch, wishes), strict=True):
                    laid[stop_line] = self._gains[stop_line][self._places[centre]]
                    wishes[stop_line.signal] += laid[stop_line]
        offsets = part.existing.copy()
        offsets[part.signals] = [wishes[signal].argmax() for signal in part.signals]
        return offsets

    def _centres(self, stretch: Stretch, wishes: dict[int, Floats]) -> list[int]:
        """The second of the centre line at each stop line, given what the other lines wish of each signal's offset."""
        totals: list[Floats] = []
        for stop_line in stretch.stop_lines:
            here = (self._gains[stop_line][self._places] + wishes[stop_line.signal]).max(axis=1)
            totals.append(here + np.maximum(totals[-1], totals[-1].max() - SKETCH_BREAK) if totals else here)
        centres = [int(totals[-1].argmax())]
        for total in reversed(totals[:-1]):
            centres.append(centres[-1] if total[centres[-1]] >= total.max() - SKETCH_BREAK else int(total.argmax()))
        return centres[::-1]


class _Climber:
    """Shifts one signal, or all up to some point of a line, by the seconds that raise the exact score most."""

    def __init__(self, part: Part, budget: Budget) -> None:
        self._part, self._budget = part, budget
        self.work = 0.0
        self._streets_at: dict[int, set[int]] = defaultdict(set)
        for index, street in enumerate(part.streets):
            for signal in street.signals:
                self._streets_at[signal].add(index)
        self._moves = list(dict.fromkeys(self._groups()))

    def _groups(self) -> Iterator[frozenset[int]]:
        part = self._part
        yield from (frozenset([signal]) for signal in part.movable)
        for stretch in part.stretches:
            signals = [stop_line.signal for stop_line in stretch.stop_lines]
            for count in range(2, len(signals) - part.floating):
                group = frozenset(signals[:count] if part.locked.isdisjoint(signals[:count]) else signals[count - 1 :])
                if not group & part.locked:
                    yield group

    def climb(self, offsets: Ints) -> Ints:
        """Offsets that no move improves, or the best so far when the work or the time runs out."""
        settled = turn = 0
        while settled < len(self._moves) and self.work > 0 and not self._budget.spent():
            shifted = self._best_shift(offsets, sorted(self._moves[turn % len(self._moves)]))
            settled = settled + 1 if shifted is None else 1
            offsets = offsets if shifted is None else shifted
            turn += 1
        return offsets

    def _best_shift(self, offsets: Ints, group: Sequence[int]) -> Ints | None:
        part = self._part
        streets = [part.streets[i] for i in sorted(set().union(*(self._streets_at[signal] for signal in group)))]
        self.work -= CLIMB_COST * sum(len(stretch.stop_lines) for street in streets for stretch in street.stretches)
        plans = np.tile(offsets, (part.seconds, 1))
        plans[:, group] = (plans[:, group] + np.arange(part.seconds)[:, None]) % part.seconds
        scores = street_scores(streets, plans, part.penalty).sum(axis=0)
        return plans[scores.argmax()] if scores.max() > scores[0] + 1e-9 else None
