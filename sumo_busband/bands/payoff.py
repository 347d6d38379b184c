"""Whether bus bands pay on a street: what they are predicted to save over the cars' own bands."""

from sumo_busband.bands.corridor.chain import is_corridor
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.planner import with_offsets
from sumo_busband.bands.solve import solve_bands
from sumo_busband.findings import Finding
from sumo_busband.flow.model import predict
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.runtime.budget import Budget
from sumo_busband.wording.planning import bus_bands_payoff

CLEAR_SAVING = 0.15
"""The share of the buses' predicted delay at signals from which a saving also shows in SUMO (docs/published.md)."""
LEAST_SAVING = 1.0
"""Seconds a bus. Less is no clear saving, however large a share it is."""
MOST_SIGNALS = 12
"""On a longer street, solving MULTIBAND would hold the plan up."""


def under_car_bands(network: Network) -> Network:
    """The network under MULTIBAND's quick solution."""
    solution = solve_bands(network, "multiband", Options.reliability, Budget(), prove=False)
    return with_offsets(network, solution.offsets)


def payoff(plan: Plan, options: Options) -> Finding | None:
    """Sets an M-1 or M-2 plan for one short street against MULTIBAND on the same cycle. None for any other plan."""
    network = plan.planned.network
    ours = plan.planned.prediction
    if plan.model not in ("m1", "m2") or not ours or not network.car_flow or options.time_limit or plan.cut_short:
        return None
    parts = BandLayout(network, "multiband", options.reliability).parts()
    if len(parts) != 1 or len(parts[0].signals) > MOST_SIGNALS or not is_corridor(parts[0]):
        return None
    theirs = predict(under_car_bands(network))
    bus_change = ours.bus_delay - theirs.bus_delay
    pays = -bus_change >= max(LEAST_SAVING, CLEAR_SAVING * theirs.bus_delay)
    return bus_bands_payoff(pays=pays, bus_change=bus_change, car_change=ours.car_delay - theirs.car_delay)
