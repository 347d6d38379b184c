"""Fit the constants of sumo_busband/flow/behaviour.py to SUMO again, and print them beside those in use.

    python -m tools.fit_behaviour SCENARIO.sumocfg ... [--plans N] [--only NAME ...]

Each scenario is simulated under random plans. Two thirds of them fit the constants, and the rest say whether that
helped. Only differences between plans are fitted, since SUMO also counts delay that no timing changes.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from tools.benchmark_model import simulated_plans
from tools.tables import markdown

PLAN_SEED, RUN_SEED = 1, 1
SMALL_DELAY = 25.0
"""Errors count in seconds below this delay, and as ratios above it."""
PRIOR = 0.02
"""The price of moving a constant by the factor e, which keeps in place those that the runs say nothing of."""
SHARES = ("start_loss", "turning", "evening", "doubt")
"""These must stay below 1."""


class Observed(NamedTuple):
    """One scenario's plans, and under each the delay by movement and then that of a bus."""

    plans: Sequence[Network]
    movements: list[str]
    delays: np.ndarray


def observe(config: Path, count: int) -> Observed:
    plans, results, seen = simulated_plans(config, count, PLAN_SEED, RUN_SEED)
    names = sorted(set.intersection(*map(set, seen)))
    delays = [
        [*(each[name] for name in names), run.measures["bus_delay"]] for each, run in zip(seen, results, strict=True)
    ]
    return Observed(plans, names, np.maximum(delays, 0.0))


def errors(behaviour: Behaviour, observed: Observed, rows: Sequence[int]) -> np.ndarray:
    """Weighted so that their squares add up to a mean over the cars plus one over the buses."""
    predicted = []
    for plan in (observed.plans[row] for row in rows):
        model = FlowModel(plan, behaviour)
        prediction = model.prediction(model.state(list(plan.signals.values())))
        predicted.append([*(prediction.movement_delay[name] for name in observed.movements), prediction.bus_delay])
    seen = observed.delays[list(rows)]
    constant = np.maximum(0.0, np.median(seen - predicted, axis=0))
    flows = np.array([observed.plans[0].movements[name].car_flow for name in observed.movements])
    weights = np.sqrt(np.append(flows / flows.sum(), 1.0) / len(rows))
    return (weights * np.log((predicted + constant + SMALL_DELAY) / (seen + SMALL_DELAY))).ravel()


def fit(scenarios: Sequence[Observed], names: Sequence[str], rows: Sequence[int], start: Behaviour) -> Behaviour:
    def moved(steps: np.ndarray) -> Behaviour:
        return start._replace(
            **{name: getattr(start, name) * float(np.exp(step - 1)) for name, step in zip(names, steps, strict=True)}
        )

    def residuals(steps: np.ndarray) -> np.ndarray:
        return np.concatenate([*(errors(moved(steps), each, rows) for each in scenarios), PRIOR * (steps - 1)])

    highest = [min(2.0, 1 - np.log(getattr(start, name) / 0.99)) if name in SHARES else 2.0 for name in names]
    return moved(least_squares(residuals, np.ones(len(names)), bounds=(0, highest), diff_step=0.04, max_nfev=8).x)


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the flow model's constants to SUMO.")
    parser.add_argument("configs", nargs="+", type=Path, metavar="SCENARIO")
    parser.add_argument("--plans", type=int, default=12, metavar="N", help="for each scenario, at least 6")
    parser.add_argument("--only", nargs="+", choices=Behaviour._fields, default=Behaviour._fields, metavar="NAME")
    args = parser.parse_args()
    scenarios, split = [observe(config, args.plans) for config in args.configs], 2 * args.plans // 3
    both = Behaviour(), fit(scenarios, args.only, range(split), Behaviour())
    rows = [[name, *(f"{getattr(each, name):.3g}" for each in both)] for name in args.only]
    for title, plans in (
        ("error on the fitted plans", range(split)),
        ("error on the others", range(split, args.plans)),
    ):
        rows.append(
            [title, *(f"{np.mean([np.linalg.norm(errors(b, s, plans)) for s in scenarios]):.3f}" for b in both)]
        )
    print(markdown(["constant", "in use", "fitted"], rows))


if __name__ == "__main__":
    main()
