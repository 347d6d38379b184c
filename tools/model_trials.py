"""Runs of many plans, for fitting the flow model and for judging it. A store keeps them for the next time."""

import argparse
import hashlib
import pickle
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sumo_busband import optimize
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.early_return import as_run
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.plan import Prediction
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.arrivals import MovementDelay
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.timing.common_cycle import can_run
from sumo_busband.timing.cycles import coordinate, fit_durations
from sumo_busband.timing.limits import green_limits
from tools import varied

CYCLES = range(50, 130, 10)
SPLIT_SPREAD = 0.12
FEWEST_CARS = 5


class Trial(NamedTuple):
    """One run under these `signals`."""

    signals: list[Signal]
    measures: dict[str, float]
    movements: dict[str, MovementDelay]

    @property
    def car_delays(self) -> dict[str, float]:
        """A car's mean delay at each movement that enough of them made."""
        return {name: each.car_seconds / each.cars for name, each in self.movements.items() if each.cars >= FEWEST_CARS}


class Tried(NamedTuple):
    """A scenario's runs. The first has its existing timings."""

    kind: str
    network: Network
    trials: list[Trial]

    def predictions(self, behaviour: Behaviour) -> list[Prediction]:
        model = FlowModel(self.network, behaviour)
        predictions = []
        for trial in self.trials:
            signals = list(as_run(self.network.with_signals(trial.signals), model).signals.values())
            own = model.under(signals)
            predictions.append(own.prediction(own.state(signals)))
        return predictions


class Design(NamedTuple):
    """The existing timings, the default model's if they are `planned` too, and random ones up to `plans` in all."""

    plans: int
    planned: bool
    plan_seed: int
    run_seed: int


def add_arguments(parser: argparse.ArgumentParser, plans: int) -> None:
    parser.add_argument("scenarios", nargs="+", metavar="SCENARIO", help="a .sumocfg, or seeds of tools.varied: 1-9")
    parser.add_argument("--plans", type=int, default=plans, metavar="N", help="runs for each scenario")
    parser.add_argument("--store", type=Path, required=True, metavar="FOLDER", help="keeps scenarios and runs")


def tried(scenarios: Sequence[str], design: Design, store: Path) -> Iterator[Tried]:
    store.mkdir(parents=True, exist_ok=True)
    for kind, config in _configs(scenarios, store):
        scenario = read_scenario(config)
        key = hashlib.sha256(f"{config.resolve()} {design}".encode()).hexdigest()[:16]
        kept = store / f"{key}.pickle"
        if not kept.exists():
            kept.write_bytes(pickle.dumps(_run(scenario, design)))
        yield Tried(kind, scenario.network, pickle.loads(kept.read_bytes()))


def _configs(scenarios: Sequence[str], store: Path) -> Iterator[tuple[str, Path]]:
    for text in scenarios:
        first, _, last = text.partition("-")
        if first.isdecimal() and last.isdecimal():
            for seed in range(int(first), int(last) + 1):
                yield varied.recipe(seed).kind, varied.write(store / str(seed), seed)
        else:
            yield Path(text).resolve().parent.name, Path(text)


def _run(scenario: Scenario, design: Design) -> list[Trial]:
    network = scenario.network
    plans = [network]
    if design.planned and (plan := optimize(network)).changed:
        plans.append(plan.planned.network)
    rng = np.random.default_rng(design.plan_seed)
    has_offsets = any(signal.keeps_cycle and not signal.locked for signal in network.signals.values())
    while len(plans) < design.plans:
        plans.append(random_plan(network, retimed=len(plans) % 3 != 1 or not has_offsets, rng=rng))
    bench = Bench(scenario)
    timings = [list(plan.signals.values()) for plan in plans]
    jobs = [bench.job(bench.variant(each), design.run_seed, ["movements"], key) for key, each in enumerate(timings)]
    with open_executor() as executor:
        results = {job.key: result for job, result in executor.run(jobs)}
    return [Trial(each, dict(results[key].measures), dict(results[key].movements)) for key, each in enumerate(timings)]


def random_plan(network: Network, retimed: bool, rng: np.random.Generator) -> Network:
    """Random offsets; if `retimed`, also a random cycle that most signals can run, and splits drawn about the old."""
    signals = list(network.signals.values())
    cycle = rng.choice([cycle for cycle in CYCLES if 2 * sum(can_run(s, cycle) for s in signals) > len(signals)])

    def drawn(signal: Signal) -> Signal:
        limits = green_limits(signal)
        wanted = [round(duration * rng.lognormal(0, SPLIT_SPREAD)) for duration in signal.durations]
        if retimed and (durations := fit_durations(wanted, limits, int(cycle))):
            signal = coordinate(network, signal.with_durations(durations), fixed_time=False)
        return replace(signal, offset=float(rng.integers(signal.cycle))) if signal.keeps_cycle else signal

    return network.with_signals(drawn(signal) for signal in signals if not signal.locked)
