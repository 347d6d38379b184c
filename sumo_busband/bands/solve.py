"""The offsets that give the best bands."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from sumo_busband.bands.layout import Layout
from sumo_busband.bands.problem import TOLERANCE, Best, Part
from sumo_busband.bands.scoring import score
from sumo_busband.bands.search import search
from sumo_busband.budget import Budget
from sumo_busband.network import Network
from sumo_busband.plan import BandModel


@dataclass(frozen=True)
class Solution:
    """Whole-second `offsets` for the signals that bear on a band and are free to move.

    No such offsets with as few breaks have an objective above `bound`. `proven` says that none have fewer breaks,
    and that the bound is within `TOLERANCE` of this plan's objective.
    """

    offsets: Mapping[str, float]
    bound: float | None
    proven: bool


def solve_bands(
    network: Network, model: BandModel, reliability: float, budget: Budget, *, prove: bool = True
) -> Solution:
    """The offsets with the fewest breaks and, among those, the highest objective."""
    layout = Layout(network, model, reliability)
    offsets: dict[str, float] = {}
    bound = gap = 0.0
    for part in layout.parts():
        best = Best(part.existing, score(part, part.existing), part.ceiling)
        if part.movable:
            best = search(part, best, 30 * part.size * (8 if prove else 1), budget)
        offsets |= {layout.signals[signal].id: float(best.offsets[signal]) for signal in part.movable}
        bound += _objective_bound(part, best)
        gap += best.bound - best.score
    return Solution(offsets, bound, gap <= TOLERANCE)


def _objective_bound(part: Part, best: Best) -> float:
    breaks = -math.floor((best.score + 1e-6) / part.penalty)
    return min(part.ceiling, best.bound + breaks * part.penalty)
