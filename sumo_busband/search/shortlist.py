"""What the models hand on: their best plan, and those that simulation may prefer."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sumo_busband.plan import Plan

WITHOUT_RETIMING = "without retiming"
"""The name of the plan that the model gives without --retime. Every shortlist has it."""

Alternatives = Literal["none", "where unsure", "always"]
"""When --retime also makes the plans that may do better in SUMO than the flow model thinks."""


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

    @property
    def favourite(self) -> Plan:
        return next(iter(self.plans.values()))
