"""From a Scenario to a checked Plan. The command line, studies, `make_plan` and `refine` all come this way."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from typing import Any

from sumo_busband.bands.timings import with_predictions
from sumo_busband.errors import SimulationError
from sumo_busband.options import Conditions, Engine, Refining
from sumo_busband.plan import Plan
from sumo_busband.planning.confirming import stands
from sumo_busband.planning.draft import Draft, Repair
from sumo_busband.planning.explain import explain
from sumo_busband.planning.model_file import model_file
from sumo_busband.planning.periods import Day
from sumo_busband.planning.repair import repaired
from sumo_busband.planning.request import Request
from sumo_busband.planning.steps.confirmation import confirmed, given_up, with_confirmed_timings
from sumo_busband.planning.steps.context import REFINING, Context
from sumo_busband.planning.steps.rules import with_rules
from sumo_busband.planning.steps.settings import CONFIRMING
from sumo_busband.planning.steps.timings import planned_by_the_models, with_the_whole_cap, with_timings
from sumo_busband.runtime.budget import Allowance, Budget
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.runtime.progress import Progress, silent
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.execution.executors import open_executor


def make_plan(scenario: Scenario, *, progress: Progress = silent, **options: Any) -> Plan:
    """Plan a scenario as the command line does, with its lights checked in SUMO and its gain confirmed in traffic.

    `options` are those of `optimize`, and `no_confirm`, `periods`, `write_model`, `calibrate`, `refine`, `refine_runs`,
    `jobs`, `scheduler`, `engine` and `patience`.
    `progress` is told each stage, and how much of how much of it is done.
    """
    request = Request.of(options)
    if request.model_path:
        check_writable(request.model_path, scenario.network.sources)
    plan = run_pipeline(scenario, request, progress)
    if request.model_path:
        write_file(request.model_path, model_file(plan, request.options, request.model_path))
    return plan


def refine(
    scenario: Scenario,
    seconds: float,
    *,
    refine_runs: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    engine: Engine = Conditions.engine,
    patience: float = Conditions.patience,
    progress: Callable[[float, float], None] | None = None,
    **options: Any,
) -> Plan:
    """Calibrate, plan and improve the plan in SUMO, within `seconds` in all. `options` are those of `optimize`.

    The plan stands only if, on fresh seeds, it has less person delay than the existing timings and no more bus delay.
    The calibration run and two such seeds are made even where they overrun the budget.
    With `refine_runs` the search ends after about so many runs, and repeats if `seconds` is ample.
    `progress` is told how many of how many seconds have gone.
    """

    def tell(stage: str, done: float, total: float) -> None:
        if progress and stage.endswith(REFINING):
            progress(done, total)

    execution = {"jobs": jobs, "scheduler": scheduler, "engine": engine, "patience": patience}
    refining = Refining(refine=seconds, refine_runs=refine_runs)
    return make_plan(scenario, progress=tell, **{**vars(refining), **execution, **options})


def run_pipeline(scenario: Scenario, request: Request, progress: Progress) -> Plan:
    """Each step is taken for all periods before the next, so that Ctrl-C leaves every period with a plan.

    The models' plan is repaired before SUMO chooses. So no run is spent on a signal that will be left alone, and
    planning again around such a signal makes no run twice.
    """
    options = request.options
    whole = Budget()
    day = Day(scenario, request.periods, options, progress, whole)
    seconds = (request.refining.refine or 0.0) / len(day.parts)
    with ExitStack() as to_close:

        @cache
        def pool() -> Executor:
            return to_close.enter_context(open_executor(request.execution.jobs, request.execution.scheduler))

        contexts = [Context.calibrated(part, request, pool, Allowance(seconds, whole)) for part in day.parts]
        to_close.enter_context(whole.interruptible())

        def by_the_models(left_alone: Sequence[Repair]) -> list[Draft]:
            return [planned_by_the_models([*day.unschedulable, *left_alone], context) for context in contexts]

        drafts = repaired(by_the_models([]), day, options, replan=by_the_models)
        drafts = repaired(list(map(_chosen, drafts, contexts)), day, options)
        drafts = _confirmed_and_checked(drafts, contexts, day)
        if whole.interrupted and not any(draft.interrupted for draft in drafts):
            drafts[-1] = replace(drafts[-1], interrupted=True)  # so that the caller stops too
        plans = [_finished(draft, request) for draft in drafts]
        return replace(day.joined(plans, drafts[0].repairs), confirmed=all(plan.confirmed for plan in plans))


def _chosen(draft: Draft, context: Context) -> Draft:
    for step in (with_timings, with_confirmed_timings, with_rules, with_the_whole_cap):
        draft = _taken(step, draft, context)
    return draft


def _confirmed_and_checked(drafts: list[Draft], contexts: Sequence[Context], day: Day) -> list[Draft]:
    """The confirmation may choose another plan, and the check of its lights may change that one."""
    options = contexts[0].options
    for _ in range(CONFIRMING.most_passes):
        chosen = [_taken(confirmed, draft, context) for draft, context in zip(drafts, contexts, strict=True)]
        drafts = repaired(chosen, day, options)
        if [draft.plan.signals for draft in drafts] == [draft.plan.signals for draft in chosen]:
            return drafts
    return given_up(drafts, options)


def _taken(step: Callable[[Draft, Context], Draft], draft: Draft, context: Context) -> Draft:
    """Where SUMO cannot run the scenario's own traffic, the step is taken without runs, and the plan says so."""
    try:
        return step(draft, context)
    except SimulationError as error:
        if not context.request.confirms or context.refines:
            raise
        return step(replace(draft, traffic_fails=str(error)), context)


def _finished(draft: Draft, request: Request) -> Plan:
    checked = replace(
        with_predictions(draft.plan), checked=True, confirmed=request.confirms and stands(draft, request.options)
    )
    return explain(replace(draft, plan=checked), request.options, request.refining)
