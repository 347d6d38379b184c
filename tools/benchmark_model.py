"""How well the flow model predicts, by kind of scenario. Prints the Markdown table of docs/delay.md.

python -m tools.benchmark_model 2001-2040 [SCENARIO.sumocfg ...] --store FOLDER [--plans N]
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, geometric_mean, median

import numpy as np
from scipy.stats import spearmanr

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.network import Network
from tools.model_trials import Design, Trial, Tried, add_arguments, tried
from tools.tables import markdown

PLAN_SEED, RUN_SEED = 2024, 201
HEADER = ("kind", "level", "change for persons", "change for buses", "ranking", "a movement")


def at_signals(trial: Trial, network: Network) -> float:
    """The seconds that a person lost on the way to stop lines."""
    people = network.bus_load * trial.measures["buses"] + network.car_load * trial.measures["cars"]
    return sum(each.person_seconds for each in trial.movements.values()) / people


def row(kind: str, scenarios: Sequence[Tried]) -> list[str]:
    levels, rankings, movement_errors = [], [], []
    change_errors = defaultdict(list)
    for scenario in scenarios:
        predictions = scenario.predictions(Behaviour())
        levels.append(predictions[0].person_delay / at_signals(scenario.trials[0], scenario.network))
        for measure in ("person_delay", "bus_delay"):
            predicted = np.array([getattr(prediction, measure) for prediction in predictions])
            simulated = np.array([trial.measures[measure] for trial in scenario.trials])
            change_errors[measure] += list(np.abs(predicted - predicted[0] - (simulated - simulated[0]))[1:])
            if measure == "person_delay":
                rankings.append(spearmanr(predicted, simulated).statistic)
        for prediction, trial in zip(predictions, scenario.trials, strict=True):
            movement_errors += [abs(prediction.movement_delay[name] - seen) for name, seen in trial.car_delays.items()]
    return [
        kind,
        f"{geometric_mean(levels):.2f}",
        *(f"{median(errors):.1f} s" for errors in change_errors.values()),
        f"{fmean(rankings):.2f}",
        f"{median(movement_errors):.1f} s",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare predicted with simulated delay.")
    add_arguments(parser, plans=6)
    args = parser.parse_args()
    scenarios = list(tried(args.scenarios, Design(args.plans, False, PLAN_SEED, RUN_SEED), args.store))
    kinds = dict.fromkeys(scenario.kind for scenario in scenarios)
    rows = [row(kind, [each for each in scenarios if each.kind == kind]) for kind in kinds]
    print(markdown(HEADER, [*rows, row("all", scenarios)]))


if __name__ == "__main__":
    main()
