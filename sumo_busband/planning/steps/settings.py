"""How many runs, which seeds and how much time each step takes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Choosing:
    """What the choices take without --refine."""

    most_runs: int = 16
    """For the timings and the rules together."""
    seeds: range = range(2001, 2007)
    """Apart from the seeds that anyone is likely to validate on."""
    platoon_reach: float = 45.0
    """Seconds of driving within which signals are so closely coordinated that they take their timings from one plan."""
    runs_for_rules: int = 7
    """So many of the runs are kept for the rules, where those are asked for."""


@dataclass(frozen=True)
class Refinement:
    """How --refine spends its time."""

    model_share: float = 0.15
    """The most that the models' own search takes."""
    rules_share: float = 0.4
    """Of the time for runs, what the switching rules get, where those are asked for."""
    confirming_share: float = 0.05
    """The least that is kept for the fresh seeds."""
    search_seeds: range = range(1000, 1008)
    fresh_seeds: range = range(500_000, 500_010)
    doubt: float = 1.0
    """Standard errors. A search has many more candidates to come, so it drops one sooner than a shortlist does."""
    usual_noise: float = 0.03
    """Its candidates are variations of the leader, so their differences scatter less than those of a shortlist."""
    drain: float = 900.0
    """Seconds after the period at which a run of the search for timings ends."""


CHOOSING = Choosing()
REFINEMENT = Refinement()
