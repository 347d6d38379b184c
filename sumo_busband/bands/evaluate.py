"""The bands of any timings, whoever made them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sumo_busband.bands import findings
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.line_bands import LineBand, shared_bands
from sumo_busband.bands.objective import effective_width
from sumo_busband.bands.problem import StopLineName, Stretch
from sumo_busband.bands.scoring import LaidPiece, lay_piece, street_bands
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.plan import Band, BandModel, Timings


@dataclass(frozen=True)
class Progression:
    """The bands under one set of timings.

    `objective` is in seconds: for M-1 and MAXBAND the sum of the widths, each times its line's flow over the busiest
    line's; for M-2 and MULTIBAND the weighted mean of the links' effective widths. `breaks` counts the breaks that
    depend on the offsets. Timings are compared by `rank`, so that no width pays for a break.
    """

    bands: tuple[Band, ...]
    objective: float
    findings: tuple[Finding, ...]
    breaks: int = 0
    corridors: tuple[Band, ...] = ()

    def timings(self, network: Network) -> Timings:
        return Timings(network, self.bands, findings=self.findings, corridors=self.corridors)

    @property
    def rank(self) -> tuple[int, float]:
        """Higher is better: fewer breaks first, then the objective."""
        return -self.breaks, self.objective


def evaluate_bands(
    network: Network,
    model: BandModel,
    reliability: float = 0.9,
    given: Mapping[StopLineName, Sequence[LaidPiece]] | None = None,
) -> Progression:
    """The best bands that `model` finds in the network's timings as they stand, one for each line.

    Bands that are `given`, by the name of their stretch's first stop line, are taken as they are.
    """
    if given is None:
        given = {}
    layout = BandLayout(network, model, reliability)
    lines = [LineBand(layout, number) for number in range(len(layout.lines))]
    objective = 0.0
    breaks = 0
    limits = []
    for street in layout.streets:
        worths = []
        for best in street_bands(street, layout.offsets):
            stretch = best.stretch
            line = lines[stretch.line]
            pieces = given.get(stretch.stop_lines[0].name)
            if pieces:
                line.add(stretch, pieces)
                worths.append(_worth(stretch, pieces))
            else:
                pieces = [lay_piece(best, piece, layout.offsets) for piece in best.pieces]
                line.add(stretch, pieces)
                worths.append(best.worth)
                if stretch.links:
                    limits.append(findings.limit(layout, street, best, line.entries))
            breaks += len(pieces) - 1
        objective += float(street.total(worths))

    bands = [line.finish() for line in lines]
    found: list[Finding] = []
    for line, band in zip(lines, bands, strict=True):
        found += findings.breaks(layout, band, line.causes)
    found += [*limits, *findings.saturated(layout), *findings.overflowing(layout)]

    corridors = tuple(band for band in bands if band.line.id in layout.corridors)
    by_line = {band.line.id: band for band in (*bands, *shared_bands(layout, corridors))}
    chosen = tuple(by_line[line.id] for line in network.lines if line.chosen)
    return Progression(chosen, objective, tuple(dict.fromkeys(found)), breaks, corridors)


def _worth(stretch: Stretch, pieces: Sequence[LaidPiece]) -> float:
    """The worth of a band whose widths are given."""
    if stretch.uniform:
        return min(float(laid.widths.min()) for laid in pieces)
    worths = []
    for piece, widths in pieces:
        for link, (leaving, arriving) in zip(piece.links_of(stretch), pairwise(widths), strict=True):
            worths.append(link.weight * float(effective_width(leaving, arriving, link.sd)))
    return sum(worths)
