"""The flow model's data as flat arrays, which is what compiled code can read.

Each table is an array of records. A class here names the fields of one, and the constant in capitals is its dtype.
Fields `x0` and `x1` bound a slice of the table of x: a signal's approaches are the rows from `approach0` up to,
but not including, `approach1`. Flows are in vehicles a second, times in seconds, and lengths of road in cars.
"""

from typing import Any, NamedTuple, get_type_hints

import numpy as np
from numpy.typing import NDArray

from sumo_busband.flow.behaviour import Behaviour

Array = NDArray[Any]

SURGE_STEP = 0.025
"""The difference in degree of saturation between two columns of `Tables.surges`."""
OUTSIDE = -1
"""The signal of a link on which platoons enter the network. Its source is a row of `beats` and of `platoons`."""
NO_BUSES = -1
"""The `wait_row` of a stream that no bus uses."""

SHIFT = 0
"""The kind of move that adds its `shift` to the offsets."""
PLACE = 1
"""The kind that shifts them all so that the first signal's offset becomes `shift`."""
RENEW = 2
"""The kind that changes nothing, and has timings worked out that are already set."""


class SignalRow(NamedTuple):
    """Its phases are a slice of `State.durations`."""

    phase0: int
    phase1: int
    approach0: int
    approach1: int


class ApproachRow(NamedTuple):
    """The lanes of one edge at a signal. Its jams are those in which its queue holds up other cars."""

    signal: int
    movement0: int
    movement1: int
    lane0: int
    lane1: int
    rider0: int
    rider1: int
    jam0: int
    jam1: int


class MovementRow(NamedTuple):
    """The cars from one edge to another. Its links bring them, and its foes are the movements that they yield to."""

    link0: int
    link1: int
    foe0: int
    foe1: int
    follower0: int
    follower1: int
    flow: float
    steady: float
    """The part of the flow that arrives evenly, and not in platoons."""
    tail: float
    """The mean seconds by which dispersion draws a platoon out."""
    sneakers: float
    """Yielding vehicles a cycle that leave as their green ends."""


class LinkRow(NamedTuple):
    """Cars that come from the movement `source`, at the upstream `signal`."""

    source: int
    signal: int
    flow: float
    lag: float
    """The travel time of a platoon's head."""


class LaneRow(NamedTuple):
    """One queue at a stop line. A lane in which drivers sort themselves by their greens has several."""

    stream0: int
    stream1: int
    flow: float
    """Its cars, buses and bicycles."""
    cars: float
    crowding: float
    """The flow that its mean vehicle finds itself in, over the mean flow."""
    randomness: float
    """The variance of its arrivals a cycle, over their mean."""
    headroom: float
    """The factor by which a free-running controller can raise its capacity above the mean."""
    reserve: float
    """The same for a coordinated NEMA controller."""
    responding: float
    """The wait at its signal while that runs free, over the wait under the mean greens."""
    pocket: float
    """The cars that fit between the stop line and a fork into several lanes."""
    neighbours: float
    """The flow to that fork's other lanes, over its own."""
    front_storage: float
    """The cars that fit in front of the narrowest place of the road."""
    refill: float
    """The flow that gets through that place."""
    storage: float
    """The cars that it holds before they reach a signal upstream."""
    cut_off: float
    """The cars that it keeps out of the link when it is full, for each of its own."""
    length: float
    """The cars that it holds before its road ends."""
    stop_delay: float
    """A car's mean wait behind buses that stand at a stop."""
    limit: float
    """The degree of saturation beyond which the search pays a penalty."""


class StreamRow(NamedTuple):
    """The part of a movement that uses one lane."""

    movement: int
    light0: int
    """Where its light in the signal's first phase stands in `Tables.lights`. Those of the other phases follow."""
    wait_row: int
    """Its row of `State.waits`, or `NO_BUSES`."""
    cars: float
    others: float
    """Its buses and bicycles, which count as arriving evenly."""
    saturation: float
    """The saturation flow."""


class JamRow(NamedTuple):
    """The part of an approach's queue, `near` to `far` seconds before the stop line, that holds up other traffic."""

    approach: int
    near: float
    far: float
    weight: float
    """For a bus, the seconds that it loses for each second of that queue. For cars, the same times their flow."""


class RunRow(NamedTuple):
    """A stretch of a bus line. Its jams are other approaches' queues on its way."""

    step0: int
    step1: int
    jam0: int
    jam1: int
    counted: int
    """The first step whose delay counts. Those before only lead in."""
    scheduled: bool
    """Whether its buses come at known times, and not at any second of the cycle."""
    flow: float
    people: float
    """Its passengers a second."""
    chosen: float
    """Its weight in the bus delay that has a cap: its flow times the usual load, or 0 if its line is not chosen."""


class StepRow(NamedTuple):
    """A run's passage of one stop line."""

    signal: int
    lane: int
    wait_row: int
    restart: float
    """The seconds that a bus loses in pulling away after a wait."""


class TimingRow(NamedTuple):
    """One signal's timings, besides its durations."""

    period: int
    """The seconds in its profiles: its cycle, or two of them beside a signal whose cycle is twice as long."""
    free: bool
    """Whether it runs free."""
    offset: float
    cycle: float


class LaneResultRow(NamedTuple):
    """What the timings make of one queue."""

    delay: float
    """A vehicle's mean delay."""
    overflow: float
    """The part of that spent behind vehicles that are left over from earlier cycles."""
    saturation: float
    """The degree of saturation."""
    backlog: float
    """The seconds of its approach's longest queue. Only the first lane of an approach has it."""
    blocking: float
    """The seconds that other cars lose each second in that queue. Likewise."""
    stopped: float
    """The vehicles that stop in it in a cycle."""


class ShownRow(NamedTuple):
    """A phase, counted within its signal, and the seconds of the period in which it shows."""

    phase: int
    second0: int
    second1: int


class MoveRow(NamedTuple):
    """A change of timings to try. Its signals are a slice of the array of members that comes with it."""

    member0: int
    member1: int
    shorter: int = 0
    longer: int = 0
    """Where these two differ, they are the phases that give and that take seconds."""
    kind: int = SHIFT
    shift: float = 0.0
    """Seconds; with a change of split, seconds for each second that is handed over."""
    amount: float = 0.0
    """The seconds that are handed over, as far as the phases' limits allow."""
    threshold: float = 0.0
    """The move is kept if it raises the score by less."""


def _dtype(row: type) -> np.dtype[Any]:
    fields = get_type_hints(row).items()
    return np.dtype([(name, np.float64 if kind is float else np.int64) for name, kind in fields])


SIGNAL = _dtype(SignalRow)
APPROACH = _dtype(ApproachRow)
MOVEMENT = _dtype(MovementRow)
LINK = _dtype(LinkRow)
LANE = _dtype(LaneRow)
STREAM = _dtype(StreamRow)
JAM = _dtype(JamRow)
RUN = _dtype(RunRow)
STEP = _dtype(StepRow)
BEHAVIOUR = _dtype(Behaviour)
TIMING = _dtype(TimingRow)
LANE_RESULT = _dtype(LaneResultRow)
SHOWN = _dtype(ShownRow)
MOVE = _dtype(MoveRow)


class Tables(NamedTuple):
    """What no timing changes."""

    signals: Array
    approaches: Array
    movements: Array
    links: Array
    beats: Array
    """The timing of each source of platoons outside the network."""
    platoons: Array
    """For each of those, its flow in each second, over the mean."""
    lanes: Array
    surges: Array
    """For each lane, the delay from uneven demand at each degree of saturation."""
    streams: Array
    lights: Array
    """What each stream is shown in each phase: `RED`, `YIELD` or `GREEN`."""
    foes: Array
    followers: Array
    """The approaches that each movement's departures bear on."""
    riders: Array
    """The runs whose delay depends on each approach."""
    order: Array
    """The approaches, upstream first."""
    runs: Array
    steps: Array
    jams: Array
    travel: Array
    """For each step and sampled bus, the seconds since it left the step before."""
    earliest: Array
    """For each step and sampled bus, the time before which its timetable does not let it arrive."""
    period: float
    """The seconds for which the traffic lasts."""
    car_load: float
    behaviour: Array
    """One record."""


class State(NamedTuple):
    """Timings and what follows from them. Profiles have one entry a second from the start of the signal's phase 0."""

    timings: Array
    durations: Array
    """Those of all phases, one signal after another."""
    outflow: Array
    """The profile of each movement's departures, over its mean flow."""
    waits: Array
    """For each stream with buses, how long one that arrives in each second is held."""
    lanes: Array
    run_delays: Array
    """A bus's mean delay on each run."""
    totals: Array
    """The cost, and the delay on the chosen bus lines, both in person-seconds a second."""

    def copy(self) -> "State":
        return State(*(array.copy() for array in self))


class Profiles(NamedTuple):
    """Working memory for the lane that is being worked out, second by second."""

    shown: Array
    """Its signal's phases, with their seconds."""
    rate: Array
    """The flow at which it can discharge."""
    blocked: Array
    """The share of its vehicles that face a red."""
    opens: Array
    """1 where a green starts."""
    arriving: Array
    queue: Array
    served: Array
    spare: Array
    """For whatever a step needs for a moment."""
    arrivals: Array
    departures: Array
    """These two have a row for each movement of its approach."""
