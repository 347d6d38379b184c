"""Tells the user how long a confirmation will take, and how to do without it."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from sumo_busband.plan import Timings
from sumo_busband.planning.steps.settings import CONFIRMING
from sumo_busband.runtime.progress import Progress, duration

FIRST_RUNS = 2 * CONFIRMING.first_seeds
"""Those of the plan and of the existing timings, which are all that a clear gain takes."""
LONG = 20.0
"""Seconds from which the time is named."""
VEHICLE_STEPS = 200_000
"""How often a second SUMO moves a vehicle, on one core. It is a guess within a factor of two, until a run has ended."""
WAYS_OUT = "Ctrl-C writes the plan unconfirmed; --no-confirm skips this"


def seconds_for_a_run(timings: Timings) -> float:
    """A guess, from the seconds that all vehicles spend in driving and at signals."""
    network = timings.network
    assert timings.prediction
    cars_driving = sum(link.car_flow * link.travel_time for link in network.links)
    cars_waiting = network.car_flow * timings.prediction.car_delay
    buses = sum(line.flow * leg.running_time for line in network.lines for leg in line.legs)
    steps = (network.end - network.begin) / network.step
    return (cars_driving + cars_waiting + buses) * steps / VEHICLE_STEPS


class Further(NamedTuple):
    """The most runs that may follow the first, and the seconds that they would take."""

    runs: int
    seconds: float


class Countdown:
    """Counts toward the first runs, and where those leave the result open, toward the most that there may be."""

    def __init__(
        self, progress: Progress, seconds_a_run: float, workers: int, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._progress = progress
        self._workers = workers
        self._clock = clock
        self._started = clock()
        self._first_seconds = seconds_a_run * math.ceil(FIRST_RUNS / workers)
        self._further: Further | None = None
        self._runs_before: int | None = None
        self._told = 0

    def tell(self, runs: int) -> None:
        """`runs` counts those of earlier choices too. The same count comes again when a further batch starts."""
        if self._runs_before is None:
            self._runs_before = runs
        done = runs - self._runs_before
        if self._further is None and done >= FIRST_RUNS and done == self._told:
            left = CONFIRMING.most_runs - done
            self._further = Further(left, seconds=left * (self._clock() - self._started) / done)
        self._told = done

        if self._further is None:
            self._say("Confirming in traffic", "about", self._first_seconds, min(done, FIRST_RUNS), FIRST_RUNS)
        else:
            further_done = done - (CONFIRMING.most_runs - self._further.runs)
            stage = "Confirming in traffic, with further runs"
            self._say(stage, "at most", self._further.seconds, further_done, self._further.runs)

    def _say(self, stage: str, about: str, seconds: float, done: int, total: int) -> None:
        if seconds < LONG:
            self._progress(f"{stage} ({WAYS_OUT})", 0, 0)
        else:
            self._progress(f"{stage}, for {about} {duration(seconds)} ({WAYS_OUT})", done, total)
