"""Whether bus bands pay on a street: what they are predicted to save over the cars' own bands."""

from collections.abc import Callable
from dataclasses import replace

from sumo_busband.bands.corridor.chain import is_corridor
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.planner import with_offsets
from sumo_busband.bands.solve import solve_bands
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan, Prediction
from sumo_busband.runtime.budget import Budget

PAYOFF = "bus bands against car bands"
"""The subject of the finding."""
CLEAR_SAVING = 0.15
"""The share of the buses' predicted delay at signals from which a saving also shows in SUMO (docs/published.md)."""
MOST_SIGNALS = 12


def under_car_bands(network: Network) -> Network:
    """The network under MULTIBAND's quick solution."""
    return with_offsets(network, solve_bands(network, "multiband", Options.reliability, Budget(), prove=False).offsets)


def with_payoff(plan: Plan, options: Options, predict: Callable[[Network], Prediction]) -> Plan:
    """An M-1 or M-2 plan for one short street, with a note that sets it against MULTIBAND on the same cycle."""
    network, ours = plan.planned.network, plan.planned.prediction
    if plan.model not in ("m1", "m2") or not ours or not network.car_flow or options.time_limit or plan.cut_short:
        return plan
    parts = BandLayout(network, "multiband", options.reliability).parts()
    if len(parts) != 1 or len(parts[0].signals) > MOST_SIGNALS or not is_corridor(parts[0]):
        return plan
    theirs = predict(under_car_bands(network))
    saved, cost = theirs.bus_delay - ours.bus_delay, ours.car_delay - theirs.car_delay
    pays = saved >= max(1.0, CLEAR_SAVING * theirs.bus_delay)
    message = (
        f"Bus bands {'pay' if pays else 'do not clearly pay'} on this street: against the cars' bands "
        f"(--model multiband), a bus is predicted to wait {_more_or_less(-saved)} at signals, "
        f"and a car {_more_or_less(cost)}."
    )
    return replace(plan, findings=(Finding("note", PAYOFF, message), *plan.findings))


def _more_or_less(seconds: float) -> str:
    return f"{abs(seconds):.0f} s {'longer' if seconds > 0 else 'less'}" if round(seconds) else "as long"
