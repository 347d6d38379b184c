"""The flow model's data as flat arrays, which is what compiled code can read.

An approach is the lanes of one edge at a signal, and a stream is the part of a movement that uses one lane.
A run is a stretch of a bus line and a step one of its passages. A jam is the part of an approach's queue, from
`near` to `far` seconds before the stop line, that stands in the way of traffic bound elsewhere.
Fields `x0` and `x1` bound a slice of table x.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

RED, YIELD, GREEN = 0, 1, 2
SURGE_STEP = 0.025
"""The difference in degree of saturation between two columns of `Tables.surges`."""


def _record(whole: str, real: str = "") -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()])


SIGNAL = _record("phase0 phase1 approach0 approach1")
APPROACH = _record("signal movement0 movement1 lane0 lane1 rider0 rider1 jam0 jam1")
MOVEMENT = _record("link0 link1 foe0 foe1 follower0 follower1", "flow steady tail sneakers")
LINK = _record("source signal", "flow lag")
LANE = _record(
    "stream0 stream1",
    "flow cars crowding randomness headroom pocket neighbours room refill storage length stop_delay limit",
)
STREAM = _record("movement light0 gate", "cars buses saturation")
JAM = _record("approach", "near far weight")
RUN = _record("step0 step1 jam0 jam1 counted scheduled", "flow people chosen")
STEP = _record("signal lane gate", "restart")

TIMING = _record("period free", "offset cycle")
LANE_RESULT = _record("", "delay overflow saturation backlog blocking")
MOVE = _record("member0 member1 shorter longer", "shift amount threshold")


class Behaviour(NamedTuple):
    """How drivers behave, in seconds and vehicles. docs/delay.md says how these were checked against SUMO."""

    green_lag: float = 1.0
    """By how much the use of a green trails its showing, at both ends."""
    stop_loss: float = 1.5
    """What a halt costs a car on top of its wait."""
    start_loss: float = 0.95
    """The share of its first second of green in which a lane serves nobody."""
    rolling: float = 1.04
    """The rate at which a queue leaves after that, over the saturation flow, which is the mean of a usual green."""
    pace: float = 1.12
    """A platoon's travel time over that of a lone car."""
    spread: float = 0.12
    """The mean length of a platoon's tail, as a share of its travel time."""
    critical_gap: float = 7.5
    """The gap that a yielding driver needs."""
    turning: float = 0.18
    """The share of its saturation flow that a lane loses when traffic crawls round a corner."""
    insertion: float = 0.45
    """The rate at which vehicles enter a lane of the network when a queue reaches back to its start."""
    squeeze: float = 0.75
    """The share of its saturation flow that a lane delivers where drivers fan out from it into several."""
    sneakers: float = 0.5
    """Yielding vehicles that leave as their green ends, besides those that have room to wait inside the junction."""
    forcing: float = 0.075
    """The rate at which yielding drivers get through however dense the opposing flow is."""
    packing: float = 0.7
    """The share of the room inside a junction that waiting vehicles take up."""
    passing: float = 0.3
    """The factor by which each further lane cuts the share of traffic that cannot get past a queue bound elsewhere."""
    randomness: float = 1.2
    """The variance of arrivals a cycle over their mean, where no signal upstream has evened them out."""
    doubt: float = 0.04
    """The share by which a lane's real capacity may be off, either way. It makes plans shy of near-full lanes."""
    evening: float = 0.6
    """The share of that variance which a signal upstream takes out."""
    spillback: float = 0.06
    """The share of a cycle lost by a vehicle that finds its link full."""
    pocket_blocking: float = 0.1
    """The share of a cycle lost by a vehicle that a queue in the next lane cuts off from its own."""
    responding: float = 0.8
    """The wait at a free-running signal over that under its mean greens, since it holds them for those who come."""
    bus_spread: float = 0.06
    """The deviation that traffic adds to a bus's running time, as a share of it."""


class Tables(NamedTuple):
    """What no timing changes.

    `riders` are the runs through each approach, `followers` the approaches that a movement's departures bear on,
    and `order` lists approaches upstream first. A sampled bus reaches a step `travel` after leaving the last one,
    and no sooner than the time `earliest`. `surges` has each lane's delay from uneven demand, by saturation.
    """

    signals: Array
    approaches: Array
    movements: Array
    links: Array
    lanes: Array
    surges: Array
    streams: Array
    lights: Array
    foes: Array
    followers: Array
    riders: Array
    order: Array
    runs: Array
    steps: Array
    jams: Array
    travel: Array
    earliest: Array
    period: float
    car_load: float
    behaviour: Behaviour


class State(NamedTuple):
    """Timings and what follows from them. Profiles have one entry a second from the start of the signal's phase 0.

    `outflow` is each movement's departures, scaled to a mean of 1. `waits` is, for each stream with buses
    (a gate), how long one that arrives in each second is held. `totals` are the cost and the chosen buses' delay.
    """

    timings: Array
    durations: Array
    outflow: Array
    waits: Array
    lanes: Array
    run_delays: Array
    totals: Array
