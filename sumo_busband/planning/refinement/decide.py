"""A fixed small number of runs decides between a few plans, where the flow model is unsure or cannot say."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from sumo_busband.bands.timings import restated, with_separate_cycles
from sumo_busband.findings import Finding
from sumo_busband.options import Conditions, Execution, Options
from sumo_busband.plan import Plan
from sumo_busband.planning.refinement.race import BUS_WEIGHT, Entry, Race
from sumo_busband.priority.equip import Strategy
from sumo_busband.priority.strategies import Choice, Strategist
from sumo_busband.runtime.budget import Budget
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.timing.common_cycle import separate_neighbours

SEEDS = 2001, 2002
SECOND_ROUND = 2
"""So many plans run the second seed, beside the one that they must beat."""
CAR_TOLERANCE = 0.03
"""The share by which car delay may rise before that counts against a plan a second time."""
DECIDING = "person_delay", "bus_delay"
TUNING_SEEDS, TUNING_CHALLENGERS = 3000, 3


class Trial:
    """Runs of one scenario under any timings, which are kept for as long as the trial is open."""

    def __init__(self, bench: Bench, race_of: Callable[[Entry], Race]) -> None:
        self._bench, self._race_of = bench, race_of
        self._entries: dict[tuple[Signal, ...], Entry] = {}

    def entry(self, signals: Sequence[Signal], existing: Sequence[Signal]) -> Entry:
        if (key := tuple(signals)) not in self._entries:
            changed = (new for new, old in zip(signals, existing, strict=True) if new != old)
            self._entries[key] = Entry(key, self._bench.variant(changed, "a proposed plan"))
        return self._entries[key]

    def decide(self, base: Entry, others: Sequence[Entry], budget: Budget, matched: Sequence[str]) -> Entry:
        """The best of them. To replace `base`, another must be no worse in any of the `matched` measures."""
        race, alive = self._race_of(base), [entry for entry in dict.fromkeys(others) if entry is not base]
        for rounds, seed in enumerate(SEEDS, 1):
            if not alive:
                break
            race.run([(entry, seed) for entry in (base, *alive)], budget)
            seeds = SEEDS[:rounds]
            ran = [entry for entry in alive if seed in entry.runs and seed in base.runs]
            alive = sorted(ran, key=lambda entry: _score(entry, base, seeds))[:SECOND_ROUND]
        alive = [entry for entry in alive if all(entry.mean(m, SEEDS) <= base.mean(m, SEEDS) for m in matched)]
        return min([base, *alive], key=lambda entry: _score(entry, base, SEEDS)) if alive else base

    def tune(
        self, base: Entry, leader: Entry, propose: Callable[[Entry, int], list[Entry]], budget: Budget, runs: float
    ) -> Entry:
        """The leader after as many rounds against its variations as the budget allows."""
        race = self._race_of(base)
        race.leader, first = leader, leader
        for number in range(1_000_000):
            if race.runs >= runs or budget.remaining < (TUNING_CHALLENGERS + 1) * race.seconds_a_run + 1:
                break
            race.round(propose(race.leader, number), TUNING_SEEDS + number, budget.less(4 * race.seconds_a_run))
        if race.leader is first:
            return first
        return self.decide(base, [first, race.leader], budget.unlimited(), DECIDING)


@contextmanager
def open_trial(scenario: Scenario, options: Options, where: Execution, report: Callable[[], None]) -> Iterator[Trial]:
    bench = Bench(scenario, Conditions.among(vars(options) | vars(where)))
    with open_executor(where.jobs, where.scheduler) as executor:
        yield Trial(bench, lambda base: Race(bench, executor, base, report))


def best_plan(trial: Trial, plans: Sequence[Plan]) -> Plan:
    """Of these plans for one network, the one that does best in SUMO, and no worse for people than the last."""
    existing = list(plans[0].existing.network.signals.values())
    entries = [trial.entry(list(plan.signals.values()), existing) for plan in plans]
    with (budget := Budget()).interruptible():
        best = trial.decide(entries[-1], entries, budget, ["person_delay"])
    best = entries[0] if budget.interrupted else best
    plan = plans[entries.index(best)]
    if budget.interrupted or not all(seed in best.runs for seed in SEEDS):
        return replace(plan, cut_short="interrupt") if budget.interrupted else plan

    def against(rivals: Sequence[Entry]) -> str:
        rival = min(rivals, key=lambda entry: _score(entry, entries[-1], list(entry.runs)))
        seeds = list(rival.runs)
        person, bus = ([f"{entry.mean(name, seeds):.1f} s" for entry in (best, rival)] for name in DECIDING)
        return f"person delay was {person[0]} against {person[1]}, and bus delay {bus[0]} against {bus[1]}"

    apart = {entry: len(separate_neighbours(each.planned.network)) for entry, each in zip(entries, plans, strict=True)}
    others = [entry for entry in apart if entry is not best and entry.runs]
    if joined := [entry for entry in others if apart[entry] < apart[best]]:
        plan = with_separate_cycles(plan, f"set in SUMO against the best plan with a shared cycle, {against(joined)}")
    elif plan is not plans[0]:
        plan = with_separate_cycles(plan, "the search found no plan in which fewer do")
    message = f"SUMO chose among {len(apart)} plans. Beside the next, {against(others)}." if others else ""
    return replace(plan, findings=(*[Finding("note", "", message)] * bool(message), *plan.findings))


def with_priority(
    trial: Trial,
    passive: Plan,
    options: Options,
    *,
    keep_cycles: bool = False,
    seconds: float = 0.0,
    runs: float = math.inf,
) -> Plan:
    """The passive plan with the rules that do best, if any match it, tuned for `seconds` or so many `runs`."""
    strategist = Strategist(passive.existing.network, passive.planned.network, options, keep_cycles)
    existing, tried = list(passive.existing.network.signals.values()), dict[Entry, Choice]()

    def entry_of(choice: Choice) -> Entry:
        tried.setdefault(entry := trial.entry(strategist.signals(choice), existing), choice)
        return entry

    def variations(leader: Entry, number: int) -> list[Entry]:
        rng, found = np.random.default_rng(number), dict[Entry, None]()
        for _ in range(10 * TUNING_CHALLENGERS):
            group = strategist.groups[rng.integers(len(strategist.groups))]
            names = group if rng.random() < 0.5 else [group[rng.integers(len(group))]]
            strategy = Strategy(*(rng.random(3) < 0.5).tolist())
            if (
                len(found) < TUNING_CHALLENGERS
                and (new := entry_of({**tried[leader], **dict.fromkeys(names, strategy)})) is not leader
            ):
                found[new] = None
        return list(found)

    base, budget = trial.entry(list(passive.signals.values()), existing), Budget(seconds or None)
    with budget.interruptible():
        candidates = [entry_of(choice) for choice in strategist.choices()]
        best = trial.decide(base, candidates, budget.unlimited(), DECIDING)
        if seconds and best is not base:
            best = trial.tune(base, best, variations, budget, runs)
    signals, findings = strategist.explained(best.signals, simulated=True)
    verdict = Finding("verdict", "", _verdict(base, best, [entry for entry in candidates if entry is not base]))
    plan = restated(passive, options, signals, news=[verdict, *findings])
    return replace(plan, cut_short="interrupt") if budget.interrupted else plan


def _verdict(base: Entry, best: Entry, candidates: Sequence[Entry]) -> str:
    if not candidates:
        return "The plan stays passive: no signal can use detectors, for the reasons below."
    if best is base:
        return "The plan stays passive: in SUMO, no rules matched it both for buses and for persons."
    changes = (
        f"{who} delay from {base.mean(f'{who}_delay', SEEDS):.1f} to {best.mean(f'{who}_delay', SEEDS):.1f} s"
        for who in ("bus", "car", "person")
    )
    return f"In the runs that chose them, the switching rules took {', '.join(changes)}, against the passive plan."


def _ratio(entry: Entry, base: Entry, who: str, seeds: Sequence[int]) -> float:
    return (entry.mean(f"{who}_delay", seeds) + 1e-9) / (base.mean(f"{who}_delay", seeds) + 1e-9)


def _score(entry: Entry, base: Entry, seeds: Sequence[int]) -> float:
    bus, car, person = (_ratio(entry, base, who, seeds) for who in ("bus", "car", "person"))
    return person + BUS_WEIGHT * bus + max(0.0, car - 1 - CAR_TOLERANCE)
