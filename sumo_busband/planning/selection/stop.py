"""How many runs and seeds a choice may take, and how sure it must be."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from sumo_busband.runtime.budget import Budget


@dataclass(frozen=True, kw_only=True)
class Stop:
    """When a choice ends. It also ends once the proposer has no more to offer and the leader is clear."""

    seeds: Sequence[int]
    """The seeds that may be used, in their order. No candidate runs more."""
    first_seeds: int = 1
    """Every candidate runs so many before it can be dropped."""
    fewest_seeds: int = 2
    """A candidate takes the base's place only after both have run so many."""
    most_runs: float = math.inf
    """Never more runs than these. Those that an earlier choice made do not count."""
    enough_runs: float = math.inf
    """The rounds after the first end when there have been so many runs."""
    budget: Budget = field(default_factory=Budget)
    """Runs under way are abandoned when its time is up, and on Ctrl-C."""
    may_overrun: bool = False
    """Whether the `first_seeds` are run even when the time is up."""
    doubt: float = 1.5
    """A difference is clear when it is so many standard errors."""
    rules_out: float = math.inf
    """A candidate wins only if it is clear that none of its losses is over this share."""
    worthwhile: float = 0.01
    """The gain in score that is worth further runs."""
    usual_noise: float = 0.05
    """The deviation between seeds of a difference in score. It counts as one observation beside those of the runs.

    On real cities it lies between 0.02 and 0.2, and most often near this.
    """
    noise_of_one_bus: float = 0.5
    """The same for the delay of a single bus trip. It falls with the root of their number, to `usual_noise`."""
