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
    queue_reach: float = 20.0
    """The same for signals so close that the queue of one reaches the other."""
    runs_for_rules: int = 7
    """So many of the runs are kept for the rules, where those are asked for."""
    runs_under_a_cap: int = 32
    """For each choice under --max-car-loss, where a few per cent of car delay must be told apart."""


@dataclass(frozen=True)
class Confirming:
    """How a plan meets the existing timings."""

    seeds: range = range(500_000, 500_006)
    """No choice of timings or rules uses these."""
    first_seeds: int = 2
    rules_out: float = 0.03
    """A plan stands only if its runs rule out a rise in delay by this share."""
    doubt: float = 2.0
    """Standard errors. It is more than in other choices, since no later one would put a mistake right."""
    usual_noise: float = 0.07
    noise_of_one_bus: float = 0.7
    """These two are as in `Stop`, and were measured on generated networks, whose runs are short and scatter more."""
    clear_gain: float = 0.05
    """Where a plan lowers the score by less than this, others are tried too."""
    most_others: int = 4
    """So many of the model's other plans at most."""
    most_runs: int = 40
    most_passes: int = 4
    """How often a plan is confirmed, if the check of the lights changes it each time. It is then given up."""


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
    doubt: float = 1.0
    """Standard errors. A search has many more candidates to come, so it drops one sooner than a shortlist does."""
    usual_noise: float = 0.03
    """Its candidates are variations of the leader, so their differences scatter less than those of a shortlist."""
    drain: float = 900.0
    """Seconds after the period at which a run of the search for timings ends."""


CHOOSING = Choosing()
CONFIRMING = Confirming()
REFINEMENT = Refinement()
