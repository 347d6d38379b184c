"""The flow model's data as flat arrays, which is what compiled code can read.

An approach is the lanes of one edge at a signal, and a stream is the part of a movement that uses one lane.
A run is a stretch of a bus line and a step one of its passages. A jam is the part of an approach's queue, from
`near` to `far` seconds before the stop line, that stands in the way of traffic bound elsewhere.
Fields `x0` and `x1` bound a slice of table x. A lane's `stopped` are the vehicles that stop in its queue in a cycle.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_busband.flow.behaviour import Behaviour

Array = NDArray[Any]

SURGE_STEP = 0.025
"""The difference in degree of saturation between two columns of `Tables.surges`."""


def _record(whole: str, real: str = "") -> np.dtype[Any]:
    return np.dtype([(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()])


SIGNAL = _record("phase0 phase1 approach0 approach1")
APPROACH = _record("signal movement0 movement1 lane0 lane1 rider0 rider1 jam0 jam1")
MOVEMENT = _record("link0 link1 foe0 foe1 follower0 follower1", "flow steady tail sneakers")
LINK = _record("source signal", "flow lag")
OUTSIDE = -1
"""The signal of a link on which platoons enter the network. Its source is a row of `beats` and of `platoons`."""
LANE = _record(
    "stream0 stream1",
    "flow cars crowding randomness headroom reserve pocket neighbours front_storage refill "
    "storage cut_off length stop_delay limit",
)
STREAM = _record("movement light0 wait_row", "cars buses saturation")
JAM = _record("approach", "near far weight")
RUN = _record("step0 step1 jam0 jam1 counted scheduled", "flow people chosen")
STEP = _record("signal lane wait_row", "restart")

BEHAVIOUR = _record("", " ".join(Behaviour._fields))

TIMING = _record("period free", "offset cycle")
LANE_RESULT = _record("", "delay overflow saturation backlog blocking stopped")
SHOWN = _record("phase second0 second1")
MOVE = _record("member0 member1 shorter longer kind", "shift amount threshold")
SHIFT, PLACE, RENEW = range(3)
"""The kinds of move: by `shift`, to the offset `shift` for the first member, or to timings that are already set."""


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
    beats: Array
    platoons: Array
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
    behaviour: Array


class State(NamedTuple):
    """Timings and what follows from them. Profiles have one entry a second from the start of the signal's phase 0.

    `outflow` is each movement's departures, over its mean flow. `waits` is, for each stream with buses, how
    long one that arrives in each second is held. `totals` are the cost and the chosen buses' delay.
    """

    timings: Array
    durations: Array
    outflow: Array
    waits: Array
    lanes: Array
    run_delays: Array
    totals: Array


class Profiles(NamedTuple):
    """The lane in hand, second by second: the `rate` at which it can discharge, the share that is `blocked` by a red,
    whether a green `opens`, and the vehicles `arriving`, in the `queue` and `served`.

    `shown` lists its signal's phases with their seconds. `arrivals` and `departures` have a row for each movement
    of its approach.
    """

    shown: Array
    rate: Array
    blocked: Array
    opens: Array
    arriving: Array
    queue: Array
    served: Array
    spare: Array
    arrivals: Array
    departures: Array
