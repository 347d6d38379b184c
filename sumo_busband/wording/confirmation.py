"""What the plan did against the existing timings in traffic. Delays are seconds a trip, on the seeds that both ran."""

from sumo_busband.plan import Delays
from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import count, in_series, signed


@finding("verdict")
def confirmed(names: Names, seeds: int, planned: Delays, existing: Delays) -> str:
    return f"Confirmed in traffic, on {count(seeds, 'seed')}: {_from_to(planned, existing)}."


@finding("verdict")
def simulated(names: Names, seeds: int, planned: Delays, existing: Delays) -> str:
    """For a plan that lost, or whose confirmation was cut short."""
    return f"Not confirmed. In traffic, on {count(seeds, 'seed')}, {_from_to(planned, existing)}."


@finding("verdict")
def first_plan_replaced(names: Names, planned: Delays, existing: Delays, instead: str, is_final: bool) -> str:
    if is_final:
        return f"The first plan changed {_changes(planned, existing)}. This one, '{instead}', did better."
    return f"An earlier plan changed {_changes(planned, existing)}, so planning went on from '{instead}'."


@finding("verdict")
def existing_timings_kept(names: Names, plans: int, planned: Delays, existing: Delays, rejected: str | None) -> str:
    which = "the plan" if plans == 1 else f"the best of {plans} plans"
    fact = f"The existing timings are kept. In traffic, {which} changed {_changes(planned, existing)}"
    if rejected == "too-few-runs":
        return f"{fact}, which is too little to rule out a loss."
    if rejected == "worse-for-cars":
        return f"{fact}, which --max-car-loss does not allow."
    return f"{fact}."


@finding("verdict")
def no_plan_passes_both(names: Names) -> str:
    return "The existing timings are kept: the plan that stood in traffic could not be run safely as it was."


@finding("verdict")
def plan_fails_in_traffic(names: Names) -> str:
    return "The existing timings are kept: in traffic, SUMO failed under the plan."


@finding("verdict")
def plan_on_cycle_fails(names: Names) -> str:
    return (
        "In traffic, SUMO failed under this plan. It is written only because the options rule out the existing timings."
    )


@finding("verdict")
def unconfirmed(names: Names, cause: str) -> str:
    return f"Unconfirmed, because of {cause}: traffic has not shown that this plan is a gain. --validate measures it."


@finding("warning")
def traffic_fails(names: Names, error: str) -> str:
    return f"The plan is unconfirmed, since SUMO cannot run the traffic even under the existing timings: {error}"


@finding("warning")
def options_cost_delay(names: Names, has_cycle: bool, breaks_only_the_cap: bool) -> str:
    """For where --cycle, or else a minimum green, rules out the existing timings."""
    fault = "costs cars more than --max-car-loss" if breaks_only_the_cap else "does worse than the existing timings"
    if has_cycle:
        return f"On the cycle that was asked for, even the best plan {fault}; widen --cycle."
    return f"With the minimum green that was asked for, even the best plan {fault}."


@finding("verdict")
def cars_lose(names: Names, loss: float, is_simulated: bool, cap: float | None, is_band_model: bool) -> str:
    """The `loss` and the `cap` are in per cent."""
    fact = (
        f"Car delay rises by {loss:.0f}%"
        if is_simulated
        else f"Car delay at signals is predicted to rise by {loss:.0f}%"
    )
    if cap is not None:
        return f"{fact}, with --max-car-loss {cap:g}."
    if is_band_model:
        return f"{fact}. With the default model, --max-car-loss P holds that to P per cent."
    return f"{fact}. --max-car-loss P holds that to P per cent."


@finding("warning")
def cap_exceeded(names: Names, loss: float, cap: float) -> str:
    return (
        f"Car delay at signals is predicted to rise by {loss:.0f}%, beyond --max-car-loss {cap:g}. "
        "No timings were found that keep both that and the other options."
    )


@finding("warning")
def cap_unchecked_for_rules(names: Names) -> str:
    return "--max-car-loss holds for the timings alone: only runs with traffic show what the switching rules cost cars."


def _by_who(planned: Delays, existing: Delays) -> list[tuple[str, float, float]]:
    """Without those of whom the scenario has none."""
    return [each for each in zip(("bus", "car", "person"), planned, existing, strict=True) if each[2]]


def _from_to(planned: Delays, existing: Delays) -> str:
    parts = [
        f"{who} delay from {old:.1f} to {new:.1f} s ({_per_cent(new, old)})"
        for who, new, old in _by_who(planned, existing)
    ]
    return ", ".join(parts)


def _changes(planned: Delays, existing: Delays) -> str:
    parts = [f"{who} delay by {_per_cent(new, old)}" for who, new, old in _by_who(planned, existing)]
    return in_series(parts) if parts else "nothing"


def _per_cent(new: float, old: float) -> str:
    return f"{signed(100 * (new / old - 1))}%"
