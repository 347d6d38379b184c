"""What bears on the delay at each approach: its own signal, those upstream, and the approaches that it feeds."""

from itertools import pairwise

import numpy as np

from sumo_busband.flow.model import FlowModel

THIN_FLOW = 0.01
"""Cars a second. A link with fewer ties no two approaches together."""


class Ties:
    """Signals and approaches go by their rows in the flow model's tables.

    One more row of signals stands for the clock, to which timetables and entering platoons are tied.
    """

    def __init__(self, model: FlowModel) -> None:
        network = model.network
        approach_of = model.layout.approach_of
        self.signal_of: list[int] = model.tables.approaches["signal"].tolist()
        self.clock = len(model.tables.signals)

        steps = [(link.source, link.target) for link in network.links if link.source and link.car_flow > THIN_FLOW]
        for line in network.lines:
            steps += [(here.movement, there.movement) for here, there in pairwise(line.passages)]
        self.ways = {
            (approach_of[one], approach_of[other]) for one, other in steps if {one, other} <= approach_of.keys()
        }
        """Each approach with one that its traffic reaches next."""

        feeds = {
            (self.signal_of[source], target)
            for source, target in self.ways
            if self.signal_of[source] != self.signal_of[target]
        }
        timetabled = (line for line in network.lines if line.departures and line.passages)
        feeds |= {(self.clock, approach_of[line.passages[0].movement]) for line in timetabled}
        feeds |= {(self.clock, approach_of[link.target]) for link in network.links if link.platoons}
        self.feeding, self.fed = np.array(sorted(feeds), np.int64).reshape(-1, 2).T
        """For each feed, the signal whose platoons arrive, and the approach at which they do."""
