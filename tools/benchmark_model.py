"""How well the flow model ranks plans and predicts movements. Prints the Markdown table of docs/delay.md.

python -m tools.benchmark_model SCENARIO.sumocfg ... [--plans N]
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.stats import spearmanr

from sumo_busband.flow.model import predict
from sumo_busband.network import Network
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Result
from sumo_busband.timing.common_cycle import can_run
from sumo_busband.timing.cycles import coordinate, fit_durations
from sumo_busband.timing.limits import green_limits
from tools.tables import markdown

PLAN_SEED, RUN_SEED = 2024, 201
CYCLES = range(50, 130, 10)
SPLIT_SPREAD = 0.12
FEWEST_CARS = 5


def varied(network: Network, retimed: bool, rng: np.random.Generator) -> Network:
    """Random offsets; if `retimed`, also a random cycle that most signals can run, and splits drawn about the old."""
    signals = list(network.signals.values())
    cycle = rng.choice([cycle for cycle in CYCLES if 2 * sum(can_run(s, cycle) for s in signals) > len(signals)])

    def drawn(signal: Signal) -> Signal:
        limits = green_limits(signal)
        wanted = [round(duration * rng.lognormal(0, SPLIT_SPREAD)) for duration in signal.durations]
        if retimed and (durations := fit_durations(wanted, limits, int(cycle))):
            signal = coordinate(network, signal.with_durations(durations), fixed_time=False)
        return signal if signal.control == "actuated" else replace(signal, offset=float(rng.integers(signal.cycle)))

    return network.with_signals(drawn(signal) for signal in signals if not signal.locked)


def simulated_plans(
    config: Path, count: int, plan_seed: int, run_seed: int
) -> tuple[list[Network], list[Result], list[dict[str, float]]]:
    """Random plans, a run of each, and each movement's delay in it."""
    scenario, rng = read_scenario(config), np.random.default_rng(plan_seed)
    network, bench = scenario.network, Bench(scenario)
    plans = [varied(network, number % 3 > 0, rng) for number in range(count)]
    jobs = [
        bench.job(bench.variant(plan.signals.values()), run_seed, ["movements"], key) for key, plan in enumerate(plans)
    ]
    with open_executor() as executor:
        results = [result for _, result in sorted(executor.run(jobs), key=lambda done: done[0].key)]
    return plans, results, [car_delays(result) for result in results]


def car_delays(result: Result) -> dict[str, float]:
    """A car's mean delay at each movement that enough of them made."""
    return {name: each.car_seconds / each.cars for name, each in result.movements.items() if each.cars >= FEWEST_CARS}


def row(config: Path, count: int) -> Iterator[str]:
    plans, results, delays = simulated_plans(config, count, PLAN_SEED, RUN_SEED)
    predictions = [predict(plan) for plan in plans]
    yield config.resolve().parent.name
    for measure in ("person_delay", "bus_delay", "car_delay"):
        pairs = [getattr(p, measure) for p in predictions], [result.measures[measure] for result in results]
        yield f"{spearmanr(*pairs).statistic:.2f}"
    movements = [
        (prediction.movement_delay[name], delay)
        for prediction, seen in zip(predictions, delays, strict=True)
        for name, delay in seen.items()
    ]
    predicted, simulated = np.array(movements).T
    yield f"{spearmanr(predicted, simulated).statistic:.2f}"
    yield f"{np.median(np.abs(predicted - simulated)):.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description="Rank correlation of predicted with simulated delay.")
    parser.add_argument("configs", nargs="+", type=Path, metavar="SCENARIO")
    parser.add_argument("--plans", type=int, default=30, metavar="N")
    args = parser.parse_args()
    header = ["scenario", "person delay", "bus delay", "car delay", "movements", "a movement's median error"]
    print(markdown(header, [list(row(config, args.plans)) for config in args.configs]))


if __name__ == "__main__":
    main()
