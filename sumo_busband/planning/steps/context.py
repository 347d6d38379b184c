"""What the steps of one period share: the request, the calibrated scenario, its runs, and the clock."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.planning.periods import Part
from sumo_busband.planning.request import Request
from sumo_busband.planning.selection.evaluator import Evaluator, InSumo
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.planning.steps.countdown import FIRST_RUNS, Countdown, seconds_for_a_run
from sumo_busband.planning.steps.focus import without_distant_cars
from sumo_busband.planning.steps.settings import REFINEMENT
from sumo_busband.runtime.budget import Allowance, Budget
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.calibrate import calibrated
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.sumo.outputs import DrivenRoute

REFINING = "Refining in SUMO"

Pool = Callable[[], Executor]
"""Gives the one pool of the whole plan, which is opened at the first call."""


@dataclass(frozen=True)
class Calibration:
    """The network `as_read` before calibration, every vehicle's route in that run, and the seconds that it took."""

    as_read: Network
    routes: Mapping[str, DrivenRoute]
    seconds: float


class Context:
    """The `allowance` is the period's share of --refine, and `budget` ends only on Ctrl-C."""

    def __init__(
        self, part: Part, request: Request, pool: Pool, allowance: Allowance, calibration: Calibration | None = None
    ) -> None:
        self.scenario = part.scenario
        self.progress = part.progress
        self.request = request
        self.options = request.options
        self.refines = bool(request.refining.refine)
        self.allowance = allowance
        self.budget = allowance.whole
        self._pool = pool
        self._calibration = calibration
        self._countdown: Countdown | None = None

    @classmethod
    def calibrated(cls, part: Part, request: Request, pool: Pool, allowance: Allowance) -> "Context":
        """With the calibrated scenario, if --calibrate or --refine asks for that."""
        if not (request.refining.calibrate or request.refining.refine):
            return cls(part, request, pool, allowance)
        part.progress("Calibrating in SUMO", 0, 0)
        with allowance.spending() as clock:
            scenario, routes = calibrated(part.scenario, conditions=request.conditions, executor=pool())
            calibration = Calibration(part.scenario.network, routes, seconds=clock.elapsed)
        return cls(part._replace(scenario=scenario), request, pool, allowance, calibration)

    def with_options(self, options: Options) -> "Context":
        """For planning under other options. The runs that have been made so far are shared."""
        other = copy(self)
        other.options = options
        other.request = replace(self.request, options=options)
        return other

    @property
    def network_as_read(self) -> Network:
        return self._calibration.as_read if self._calibration else self.scenario.network

    @cached_property
    def _bench(self) -> Bench:
        return Bench(self.scenario, self.request.conditions)

    @cached_property
    def evaluator(self) -> Evaluator:
        """For whole runs of the whole scenario."""
        existing = self.options.applied_to(self.scenario.network).signals
        return Evaluator(InSumo(self._bench, self._pool(), existing), self.tell)

    def abridged_evaluator(self, network: Network) -> Evaluator:
        """For runs of only the time and the traffic that bear on the signals of this network which may change."""
        assert self._calibration
        bench = copy(self._bench)
        bench.bundle = without_distant_cars(bench.bundle, network, self._calibration.routes)
        in_sumo = InSumo(bench, self._pool(), network.signals, latest_stop=network.end + REFINEMENT.drain)
        return Evaluator(in_sumo, self.tell)

    def refining_stop(self, seeds: Sequence[int], budget: Budget) -> Stop:
        runs = self.request.refining.refine_runs or math.inf
        return Stop(
            seeds=seeds, enough_runs=runs, budget=budget, doubt=REFINEMENT.doubt, usual_noise=REFINEMENT.usual_noise
        )

    @property
    def round_size(self) -> int:
        """The candidates that keep all workers busy, unless the result must not depend on how many there are."""
        return 1 if self.request.refining.refine_runs else self._pool().workers

    @property
    def seconds_to_confirm(self) -> float:
        """For two seeds of the existing timings and of the plan."""
        assert self._calibration
        needed = self._calibration.seconds * math.ceil(FIRST_RUNS / self._pool().workers)
        return max(needed, REFINEMENT.confirming_share * self.allowance.seconds)

    @contextmanager
    def confirming(self, plan: Plan) -> Iterator[None]:
        """Within it, progress is told as that of this plan's confirmation."""
        self._countdown = Countdown(self.progress, seconds_for_a_run(plan.existing), self._pool().workers)
        try:
            yield
        finally:
            self._countdown = None

    def tell(self, runs: int = 0) -> None:
        """Reports progress: by time under --refine, and else by runs."""
        if self.refines:
            self.progress(REFINING, min(self.allowance.spent, self.allowance.seconds), self.allowance.seconds)
        elif self._countdown:
            self._countdown.tell(runs)
        elif runs:
            self.progress(f"Deciding in SUMO (run {runs})", 0, 0)
        else:
            self.progress("Deciding in SUMO", 0, 0)
