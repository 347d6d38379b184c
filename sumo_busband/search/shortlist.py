"""What the models hand on: their best plan, and those that simulation may prefer."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.runtime.budget import Budget

WITHOUT_RETIMING = "without retiming"
"""The name of the plan that the model gives without --retime. Every shortlist has it, but under a cap for cars."""

Alternatives = Literal["none", "where unsure", "always"]
"""When --retime also makes the plans that may do better in SUMO than the flow model thinks."""


Reserves = Callable[[Budget], Iterator[tuple[str, Plan]]]
"""Gives further plans by their names, the likeliest first. Each is searched for only when it is asked for."""


def no_reserves(budget: Budget) -> Iterator[tuple[str, Plan]]:
    return iter(())


def car_cap_of_timings(options: Options) -> float | None:
    """The share of delay that timings may cost cars. Priority buys more bus time with it, and so gets it all."""
    if options.max_car_loss is None:
        return None
    return 0.0 if options.priority else options.max_car_loss / 100


@dataclass(frozen=True)
class ModelPlans:
    """Plans for one network by their names, the model's favourite first. None has switching rules."""

    plans: Mapping[str, Plan]
    needs_runs: bool = False
    """Whether SUMO is to choose among them."""
    retiming_gain: float | None = None
    """Where nothing changes, the seconds of person delay that a short search with --retime is predicted to save."""
    shortest_cycle: float = 0.0
    """The shortest cycle that --retime would choose."""
    reserves: Reserves = no_reserves
    """For where the plans here fail in traffic."""

    @property
    def favourite(self) -> Plan:
        return next(iter(self.plans.values()))
