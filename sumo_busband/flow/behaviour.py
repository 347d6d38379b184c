"""The fitted constants of the flow model. `python -m tools.fit_behaviour` fits them to SUMO again."""

from typing import NamedTuple


class Behaviour(NamedTuple):
    """How drivers behave. A value whose unit is not given is a ratio."""

    green_lag: float = 1.0
    """Seconds by which the use of a green trails its showing, at both ends."""
    stop_loss: float = 1.5
    """Seconds that a stop costs a car on top of its wait."""
    start_loss: float = 0.95
    """The share of its first second of green in which a lane serves nobody."""
    rolling: float = 1.04
    """The rate at which a queue leaves after that, over the saturation flow, which is the mean of a usual green."""
    pace: float = 1.12
    """A platoon's travel time over that of a lone car."""
    spread: float = 0.12
    """The mean length of a platoon's tail, as a share of its travel time."""
    critical_gap: float = 7.5
    """Seconds of gap that a yielding driver needs."""
    turning: float = 0.12
    """The share of its saturation flow that a lane loses when traffic crawls round a corner."""
    insertion: float = 0.45
    """Vehicles a second that enter a lane of the network when a queue reaches back to its start."""
    squeeze: float = 0.75
    """The share of its saturation flow that a lane delivers where drivers fan out from it into several."""
    sneakers: float = 0.5
    """Yielding vehicles a cycle that leave as their green ends, besides those that can wait inside the junction."""
    forcing: float = 0.09
    """Yielding vehicles a second that get through however dense the opposing flow is."""
    one_lane: float = 0.3
    """Opposing vehicles a second beyond which they come side by side."""
    safe_storage: float = 70.0
    """Cars. A permissive turn across such a flow gets less of `forcing` where its approach stores fewer.

    Its queue would block the junction behind.
    """
    packing: float = 0.55
    """The share of the space inside a junction that waiting vehicles take up."""
    passing: float = 0.3
    """The factor by which each further lane cuts the share of traffic that cannot get past a queue bound elsewhere."""
    blocking: float = 2.0
    """Seconds that others lose for each second in a queue bound elsewhere, with the crossings that it blocks."""
    randomness: float = 1.2
    """The variance of arrivals a cycle over their mean, where no signal upstream has evened them out."""
    doubt: float = 0.04
    """The share by which a lane's real capacity may be off, either way. It makes plans avoid nearly full lanes."""
    evening: float = 0.6
    """The share of the variance of arrivals that a signal upstream takes out."""
    spillback: float = 0.12
    """The share of a cycle lost by a vehicle that finds its link full."""
    pocket_blocking: float = 0.1
    """The share of a cycle lost by a vehicle that a queue in the next lane cuts off from its own."""
    responding: float = 0.8
    """The wait at a free-running signal over that under its mean greens. It is less, as greens extend for arrivals."""
    skipping: float = 1.0
    """The same at a NEMA controller. Skipped phases make its reds uneven, which takes that gain away."""
    bus_spread: float = 0.06
    """The deviation that traffic adds to a bus's running time, as a share of it."""
    coming: float = 3.0
    """Seconds before its stop line from which a vehicle keeps those waiting that must give way to it."""
    leaving: float = 2.0
    """Seconds after its stop line for which it still does."""
    yielding_gap: float = 4.0
    """Seconds of gap in the opposing flow by which a driver who chooses a lane judges a yielding green."""
    shunning: float = 1.5
    """The factor by which a lane must be busier than another for buses to leave it."""
    least_sd: float = 2.0
    """Seconds by which a bus's running time varies on any leg."""
    signal_wait: float = 15.0
    """Seconds that a signal adds to a bus's time, and their deviation, where its timings are not followed."""
    berth_clearance: float = 8.0
    """Seconds for which a bus takes up its berth besides its dwell, in pulling in and out."""
